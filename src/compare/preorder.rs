//! The preorder words of terms under a growing substitution (the paper's Fig. 4).
//!
//! A term has one word; a context has the word left of its hole and the word right of it. They
//! are made on demand and cached per node and bank. Binding a variable marks the nodes above it
//! stale, and no others; their old words stay in the program, so claims about them stay valid.

use prefetch_index::prefetch_index;

use crate::base::Result;
use crate::store::{Banked, Kind, Node, NodeId, NodeMap, Side, SideTable, Store};
use crate::substitution::{Bindings, Traversal, Visit, Visitor};
use crate::word::{Letter, Program, Word};

/// A stretch of a preorder word that one node spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Piece {
    pub at: Banked,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum State {
    #[default]
    Unspelled,
    /// On the path of the running traversal.
    Pending,
    Fresh,
    Stale,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    words: [Word; 2],
    state: State,
    /// Whether a later binding could change the words.
    is_open: bool,
    /// The list of the nodes that were spelled from this one: one more than its start in `links`.
    users: u32,
}

#[derive(Debug, Default)]
pub(super) struct Preorder {
    pub program: Program,
    entries: NodeMap<Entry>,
    /// The words of earlier calls, which this one adds to. `None` if variables can be bound.
    pub remembered: Option<SideTable<[Word; 2]>>,
    /// Linked lists of users: a node, and the next link.
    links: Vec<(Banked, u32)>,
    traversal: Traversal,
    row: Vec<Word>,
    stale: Vec<Banked>,
    /// How many nodes were spelled for the first time, and how many again.
    pub spelled: usize,
    pub respelled: usize,
}

/// The letter at the root of a node that has a symbol. Variables differ from bank to bank.
#[inline]
pub(super) fn letter_of(store: &Store, at: Banked) -> Letter {
    let node = &store[at.node];
    let is_variable = matches!(node.kind, Kind::Variable | Kind::ContextVariable);
    Letter(node.symbol.0, if is_variable { at.bank } else { 0 })
}

impl Preorder {
    pub fn new(program: Program) -> Self {
        Self {
            program,
            ..Self::default()
        }
    }

    #[inline]
    pub fn state(&self, at: Banked) -> State {
        self.entries.get(at).state
    }

    /// Whether a fresh node holds an unbound variable that is not rigid.
    pub fn is_open(&self, at: Banked) -> bool {
        self.entries.get(at).is_open
    }

    /// The word of `piece`, or `None` if the bindings below it form a cycle.
    #[inline]
    pub fn word(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        piece: Piece,
    ) -> Result<Option<Word>> {
        if self.state(piece.at) != State::Fresh && !self.spell(store, bindings, piece.at)? {
            return Ok(None);
        }
        Ok(Some(self.cached(piece.at, piece.side)))
    }

    /// The word of a node that is fresh.
    #[inline]
    pub fn cached(&self, at: Banked, side: Side) -> Word {
        let entry = self.entries.get(at);
        match entry.state {
            State::Unspelled => self.recall(at.node).expect("it is remembered")[side as usize],
            _ => entry.words[side as usize],
        }
    }

    fn spell(&mut self, store: &mut Store, bindings: &Bindings, at: Banked) -> Result<bool> {
        let mut traversal = std::mem::take(&mut self.traversal);
        let acyclic = traversal.run(store, bindings, at, &mut Speller(self, bindings));
        self.traversal = traversal;
        acyclic
    }

    /// Marks all that holds the newly bound `variable` as stale.
    pub fn invalidate(&mut self, store: &Store, variable: Banked) -> Result<()> {
        store.budget.push(&mut self.stale, variable)?;
        while let Some(at) = self.stale.pop() {
            let mut entry = self.entries.get(at);
            if entry.state != State::Fresh {
                continue;
            }
            while let Some(link) = entry.users.checked_sub(1) {
                store.budget.step()?;
                let (user, next) = self.links[link as usize];
                store.budget.push(&mut self.stale, user)?;
                entry.users = next;
            }
            entry.state = State::Stale;
            self.entries.set(store, at, entry)?;
        }
        Ok(())
    }

    /// The words that an earlier call made of a node.
    #[inline]
    pub fn recall(&self, node: NodeId) -> Option<[Word; 2]> {
        self.remembered.as_ref()?.get(node).copied()
    }

    /// The words of a node whose children are fresh.
    fn combine(&mut self, store: &Store, at: Banked) -> Result<[Word; 2]> {
        let (budget, program, node) = (&store.budget, &mut self.program, &store[at.node]);
        let words = |child: NodeId| self.entries.get(store.banked(child, at.bank)).words;
        Ok(match node.kind {
            Kind::Plug | Kind::Compose => {
                let ([left, right], [first, last]) = (words(node.outer()), words(node.inner()));
                let before = program.concat(budget, left, first)?;
                match node.kind {
                    Kind::Plug => [program.concat(budget, before, right)?, Word::EMPTY],
                    _ => [before, program.concat(budget, last, right)?],
                }
            }
            Kind::Power => {
                let ([left, right], times) = (words(node.outer()), store.exponent(at.node));
                let left = program.repeat(budget, left, &times)?;
                [left, program.repeat(budget, right, &times)?]
            }
            Kind::Hole | Kind::Free => [Word::EMPTY; 2],
            Kind::Application | Kind::Variable | Kind::Layer | Kind::ContextVariable => {
                self.row.clear();
                budget.push(&mut self.row, program.letter(budget, letter_of(store, at))?)?;
                let children = store.children(at.node).iter();
                budget.extend(&mut self.row, children.map(|&child| words(child)[0]))?;
                let (left, right) = self.row.split_at_mut(1 + store.hole_position(at.node));
                let left = program.concat_all(budget, left)?;
                [left, program.concat_all(budget, right)?]
            }
        })
    }
}

struct Speller<'a>(&'a mut Preorder, &'a Bindings);

impl Visitor for Speller<'_> {
    #[inline]
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        let mut entry = self.0.entries.get(at);
        match entry.state {
            State::Fresh => {
                for word in entry.words {
                    self.0.program.prefetch(word);
                }
                return Ok(Visit::Skip);
            }
            State::Pending => return Ok(Visit::Stop),
            State::Unspelled => match self.0.recall(at.node) {
                Some(words) => {
                    (entry.words, entry.state) = (words, State::Fresh);
                    return self.0.entries.set(store, at, entry).map(|()| Visit::Skip);
                }
                None => self.0.spelled += 1,
            },
            State::Stale => self.0.respelled += 1,
        }
        // Shared rules lie far apart, and waiting for each in turn would take most of the time.
        for &child in store.children(at.node).iter().take(Node::INLINE) {
            prefetch_index(store.nodes(), child.index());
            self.0.entries.prefetch(child);
        }
        entry.state = State::Pending;
        self.0.entries.set(store, at, entry).map(|()| Visit::Enter)
    }

    #[inline]
    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        let Self(preorder, bindings) = self;
        let value = bindings.value(store, at);
        let mut is_open = false;
        if !store[at.node].is_ground() && !at.is_rigid() {
            is_open = value.is_none() && store[at.node].kind == Kind::Variable;
            for child in (0..).map_while(|index| bindings.below(store, at, index)) {
                let mut entry = preorder.entries.get(child);
                if entry.is_open {
                    store.budget.push(&mut preorder.links, (at, entry.users))?;
                    let links = preorder.links.len();
                    crate::base::limits::check("the number of links", links, u32::MAX as usize)?;
                    (entry.users, is_open) = (links as u32, true);
                    preorder.entries.set(store, child, entry)?;
                }
            }
        }
        let entry = Entry {
            words: match value {
                Some(value) => preorder.entries.get(value).words,
                None => preorder.combine(store, at)?,
            },
            state: State::Fresh,
            is_open,
            users: 0,
        };
        if let Some(remembered) = &mut preorder.remembered {
            remembered.set(&store.budget, at.node, entry.words)?;
        }
        preorder.entries.set(store, at, entry)
    }
}
