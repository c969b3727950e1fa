//! The word under which a term is filed.
//!
//! It holds the term's topmost symbols, chosen breadth first and written in preorder, with the
//! variables numbered by first occurrence. A small term fits whole. In a larger one a letter stands
//! for each subterm that is cut off. The first few large ones have a [`Digest`], and so has the
//! whole term, at the end: that tells deep terms with one top apart.
//!
//! Invariant: the key depends neither on how the term is cut nor on the names of its variables.

use super::top::TermTop;
use crate::base::{Map, NONE, Number, Result, bytes_of};
use crate::facts::{self, FingerprintMask};
use crate::store::{Kind, NodeId, Store, SymbolId, Thresholds};

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// No subterm is opened once the key has this many letters. Longer keys filter better, and take
    /// more memory and more time to write.
    pub letters: usize,
    /// The least size of a cut-off subterm that is worth a digest. Smaller ones are quick to match.
    pub large: u64,
    /// The most subterms with a digest. Each costs a branch of its own in the trie.
    pub digested: usize,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        letters: 64,
        large: 16,
        digested: 8,
    };
}

/// A function symbol by its number, or one of the forms below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Letter(pub u32);

impl Letter {
    /// With a variable's number: its first occurrence.
    pub const FIRST: u32 = 1 << 31;
    /// With a variable's number: a later occurrence.
    pub const AGAIN: u32 = 3 << 30;
    /// A subterm with arguments.
    pub const CUT: Self = Self(u32::MAX - 2);
    /// The same, with a digest.
    pub const DIGESTED: Self = Self(u32::MAX - 1);
    /// Comes last, with the digest of the whole term, if anything was cut off.
    pub const TOTAL: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn is_symbol(self) -> bool {
        self.0 < Self::FIRST
    }

    #[inline(always)]
    pub fn has_digest(self) -> bool {
        self.0 >= Self::DIGESTED.0
    }
}

/// What rules out most pairs of large terms. Digests are ordered field by field.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Digest {
    pub is_ground: bool,
    pub size: Number,
    /// Variants have the same hash. It is 0 for a proper subterm with variables.
    pub hash: u64,
}

impl Digest {
    /// With `always_hash`, a term with variables gets a hash too. May make rules.
    pub fn of(store: &mut Store, term: NodeId, always_hash: bool) -> Result<Self> {
        let is_ground = store[term].is_ground();
        let hash = if is_ground {
            facts::hash(store, term)?
        } else if always_hash {
            let nameless = store.scoped(|store| without_names(store, term))?;
            facts::hash(store, nameless)?
        } else {
            0
        };
        Ok(Self {
            is_ground,
            size: facts::size(store, term)?,
            hash: hash & store.thresholds::<FingerprintMask>().0,
        })
    }
}

/// The term with one constant in the place of every variable.
fn without_names(store: &mut Store, term: NodeId) -> Result<NodeId> {
    let order = store.postorder(&[term], |node| !node.is_ground())?;
    let (mut images, mut children) = (Vec::new(), Vec::new());
    for &id in &order.nodes {
        let image_of = |&child: &NodeId| order.place(child).map_or(child, |place| images[place]);
        let image = match store[id].kind {
            Kind::Variable => NodeId::MARKER,
            _ => store.map_children(id, &mut children, image_of)?,
        };
        store.budget.push(&mut images, image)?;
    }
    Ok(*images.last().expect("the term has a variable"))
}

/// A key, and the room to write the next one in.
#[derive(Debug, Default)]
pub(crate) struct Key {
    pub(super) letters: Vec<Letter>,
    /// One for each letter that has a digest.
    pub(super) digests: Vec<Digest>,
    /// The variables of the key, by their numbers.
    pub(super) variables: Vec<SymbolId>,
    top: TermTop,
}

/// Up to this many variables are numbered by searching their list, which is faster than hashing.
const FEW_VARIABLES: usize = 32;

impl Key {
    /// Becomes the key of a first-order term. May make rules, and keeps none of them.
    pub(super) fn write(&mut self, store: &mut Store, term: NodeId) -> Result<()> {
        let tuning = store.thresholds::<Tuning>();
        self.open_top(store, term, tuning.letters)?;
        self.letters.clear();
        self.digests.clear();
        self.variables.clear();
        let length = self.top.cells.len();
        store.budget.steps(length)?;
        store.budget.reserve_kept(&mut self.letters, length + 1)?;
        let (mut at, mut is_whole, mut numbers) = (0, true, Map::default());
        while at != NONE {
            let cell = self.top.cells[at as usize];
            let (letter, next) = if cell.is_variable() {
                (self.number(store, &mut numbers, cell.symbol)?, cell.next)
            } else if cell.is_closed() {
                is_whole = false;
                (self.cut_off(store, at, tuning)?, cell.next)
            } else {
                (Letter(cell.symbol.0), self.top.down(store, at)?)
            };
            self.letters.push(letter);
            at = next;
        }
        if !is_whole {
            self.letters.push(Letter::TOTAL);
            self.digest(store, term, true)?;
        }
        Ok(())
    }

    /// Cells are made in the order in which they are opened, which is thus breadth first.
    fn open_top(&mut self, store: &Store, term: NodeId, letters: usize) -> Result<()> {
        self.top.start(store, term)?;
        let mut at = 0;
        while at < self.top.cells.len() && self.top.cells.len() < letters {
            if self.top.cells[at].is_closed() {
                self.top.down(store, at as u32)?;
            }
            at += 1;
        }
        Ok(())
    }

    /// The letter of a variable. `numbers` has the numbers of all but the first few.
    fn number(
        &mut self,
        store: &Store,
        numbers: &mut Map<SymbolId, usize>,
        variable: SymbolId,
    ) -> Result<Letter> {
        let mut few = self.variables.iter().take(FEW_VARIABLES);
        let known = few.position(|&known| known == variable);
        if let Some(number) = known.or_else(|| numbers.get(&variable).copied()) {
            return Ok(Letter(Letter::AGAIN + number as u32));
        }
        let number = self.variables.len();
        if number >= FEW_VARIABLES {
            store.budget.insert(numbers, variable, number)?;
        }
        store.budget.reserve_kept(&mut self.variables, 1)?;
        self.variables.push(variable);
        Ok(Letter(Letter::FIRST + number as u32))
    }

    fn cut_off(&mut self, store: &mut Store, at: u32, tuning: Tuning) -> Result<Letter> {
        if self.digests.len() < tuning.digested {
            let subterm = self.top.subterm(store, at)?;
            if facts::size(store, subterm)?.saturated() >= tuning.large.into() {
                self.digest(store, subterm, false)?;
                return Ok(Letter::DIGESTED);
            }
        }
        Ok(Letter::CUT)
    }

    fn digest(&mut self, store: &mut Store, term: NodeId, always_hash: bool) -> Result<()> {
        let digest = Digest::of(store, term, always_hash)?;
        store.budget.reserve_kept(&mut self.digests, 1)?;
        self.digests.push(digest);
        Ok(())
    }

    pub(super) fn is_whole(&self) -> bool {
        self.digests.is_empty()
    }

    pub fn bytes(&self) -> usize {
        let lists = bytes_of(&self.letters) + bytes_of(&self.digests) + bytes_of(&self.variables);
        lists + self.top.bytes()
    }
}
