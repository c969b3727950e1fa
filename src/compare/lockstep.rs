//! Two cursors that move down two preorder words together, from one difference to the next.
//!
//! Where the fingerprints of the two top pieces agree on their overlap, both cursors skip it and
//! the walk notes a [`Claim`]. Where they do not, a piece is opened. The cursors never go back, so
//! many bindings cost one pass and not one each. If the claims hold, every difference was the
//! first one that remained, just as in the paper's Fig. 5; [`Lockstep::certify`] decides that exactly.
//!
//! Opening a piece without a test is always right, and is done where a test would be dear. It
//! happens to each node at most once between two bindings, which keeps the walk polynomial.

use super::cursor::Cursor;
use super::preorder::{Piece, Preorder, State, letter_of};
use crate::bank::Side;
use crate::bank::{Banked, Kind, NodeMap, Store};
use crate::base::{Result, Set, UBig, bytes_of_number};
use crate::substitution::Bindings;
use crate::word::{Claim, Place, Program, Word};

/// How often the grammar may be spelled anew before that has to be earned by opening pieces.
const FREE_PASSES: usize = 3;
/// How many nodes may be spelled anew for each piece opened without a test.
const RESPELLINGS_PER_OPENING: usize = 2;
/// A test inside a word of at most this depth is cheap.
const CHEAP_DEPTH: usize = 64;
/// This many steps after a binding, the next variable is looked for rather than skipped to.
const GLANCE: u64 = 512;

/// Where [`Lockstep::advance`] stopped.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// Both words are passed.
    End,
    /// An unbound variable on this side faces another term.
    Variable(usize),
    /// Two different constant letters face each other, or the bindings form a cycle.
    Conflict,
}

#[derive(Debug)]
pub(crate) struct Lockstep {
    pub(super) words: Preorder,
    cursors: [Cursor; 2],
    claims: Set<Claim>,
    /// Whether each claim is certified before it is used, so that no collision can mislead.
    is_wary: bool,
    /// The number of letters passed, if the caller asked for it.
    pub(super) position: Option<UBig>,
    /// Counts restarts and bindings.
    round: u32,
    /// The budget's steps when the round began.
    round_start: u64,
    /// The last round in which each part of a node was opened.
    opened: NodeMap<[u32; 2]>,
    untested_openings: usize,
    /// Shortens chains of variables.
    shortcuts: NodeMap<Banked>,
    /// The right term that each left one last faced.
    partners: NodeMap<Banked>,
}

impl Lockstep {
    /// Another `draw` gives other fingerprints.
    pub fn new(store: &Store, draw: usize) -> Self {
        Self {
            words: Preorder::new(Program::new(
                draw,
                store.thresholds::<crate::facts::FingerprintMask>().0,
            )),
            cursors: Default::default(),
            claims: Set::default(),
            is_wary: false,
            position: None,
            round: 0,
            round_start: 0,
            opened: NodeMap::default(),
            untested_openings: 0,
            shortcuts: NodeMap::default(),
            partners: NodeMap::default(),
        }
    }

    /// Puts the cursors before the left and the right sides of `pairs`.
    pub fn start(
        &mut self,
        store: &Store,
        pairs: &[(Banked, Banked)],
        is_wary: bool,
    ) -> Result<()> {
        self.is_wary = is_wary;
        self.next_round(store);
        for (side, cursor) in self.cursors.iter_mut().enumerate() {
            while cursor.pop().is_some() {}
            for term in pairs.iter().rev().map(|&(left, right)| [left, right][side]) {
                cursor.push(store, term.node, term.bank, Side::Left)?;
            }
        }
        Ok(())
    }

    /// Moves to the next difference.
    pub fn advance(&mut self, store: &mut Store, bindings: &Bindings) -> Result<Stop> {
        loop {
            store.budget.step()?;
            let tops = match [
                self.resolve(store, bindings, 0)?,
                self.resolve(store, bindings, 1)?,
            ] {
                [Some(left), Some(right)] => [left, right],
                [None, None] => return Ok(Stop::End),
                // Only a false claim ends one word before the other.
                _ => return Ok(Stop::Conflict),
            };
            if tops[0] == tops[1] && self.cursors[0].offset == self.cursors[1].offset {
                self.pass_identical(store, bindings, tops[0])?;
                continue;
            }
            let is_unbound =
                |top: &Piece| store[top.at.node].kind == Kind::Variable && !top.at.is_rigid();
            if let Some(side) = tops.iter().position(is_unbound) {
                if tops[1 - side].part == Side::Left && self.cursors[1 - side].offset.is_zero() {
                    return Ok(Stop::Variable(side));
                }
                self.open(store, bindings, 1 - side)?;
                continue;
            }
            let heads = self.cursors.each_ref().map(|cursor| cursor.head(store));
            if let [Some(left), Some(right)] = heads
                && letter_of(store, left) != letter_of(store, right)
            {
                return Ok(Stop::Conflict);
            }
            if self.met_before(store, tops)? {
                self.pop_both();
                continue;
            }
            let side = match (0..2).find(|&side| self.is_dear_to_spell(store, tops[side])) {
                Some(side) => {
                    self.untested_openings += 1;
                    side
                }
                None => {
                    let left = self.words.word(store, bindings, tops[0])?;
                    let Some(left) = left else {
                        return Ok(Stop::Conflict);
                    };
                    let right = self.words.word(store, bindings, tops[1])?;
                    let Some(right) = right else {
                        return Ok(Stop::Conflict);
                    };
                    match self.skip_overlap(store, tops, [left, right])? {
                        Some(side) => side,
                        None => continue,
                    }
                }
            };
            // A letter is passed on both sides at once.
            if heads[side].is_some() {
                self.open(store, bindings, 1 - side)?;
                if heads[1 - side].is_none() {
                    continue;
                }
                self.count_passed(&UBig::ONE);
            }
            self.open(store, bindings, side)?;
        }
    }

    /// After [`Stop::Variable`], binds it to the term that it faces and passes both. There is no
    /// occurs check, but false if a cycle among earlier bindings shows.
    pub fn bind(
        &mut self,
        store: &mut Store,
        bindings: &mut Bindings,
        side: usize,
    ) -> Result<bool> {
        let value = self.cursors[1 - side].take_subterm(store, bindings, &mut self.words)?;
        let (Some(value), Some(variable)) = (value, self.cursors[side].pop()) else {
            return Ok(false);
        };
        bindings.bind(
            store,
            store[variable.at.node].symbol,
            variable.at.bank,
            value,
        )?;
        self.next_round(store);
        self.words.invalidate(store, variable.at).map(|()| true)
    }

    fn next_round(&mut self, store: &Store) {
        self.round = self.round.wrapping_add(1);
        self.round_start = store.budget.spent();
    }

    /// Whether every skip so far was right.
    pub fn certify(&mut self, store: &Store) -> Result<bool> {
        let claims = store
            .budget
            .collect(self.claims.drain().map(|(claim, ())| claim))?;
        self.words.program.certify(&store.budget, claims)
    }

    pub fn bytes(&self) -> usize {
        self.words.bytes() + self.opened.bytes() + self.claims.allocation_size()
    }

    /// The top piece of a side, after bound variables are replaced by their values.
    #[inline]
    fn resolve(
        &mut self,
        store: &Store,
        bindings: &Bindings,
        side: usize,
    ) -> Result<Option<Piece>> {
        if let Some(top) = self.cursors[side].top()
            && bindings.value(store, top.at).is_some()
        {
            let end = bindings.follow(store, &mut self.shortcuts, top.at)?;
            self.cursors[side].replace_top(end);
        }
        Ok(self.cursors[side].top())
    }

    fn pass_identical(&mut self, store: &mut Store, bindings: &Bindings, top: Piece) -> Result<()> {
        if self.position.is_some() {
            let node = store[top.at.node];
            let length = if let Some(size) = node.known_size().filter(|_| node.is_term()) {
                size.into()
            } else {
                let word = self
                    .words
                    .word(store, bindings, top)?
                    .unwrap_or(Word::EMPTY);
                self.words.program.length(word).clone()
            };
            self.count_passed(&(length - &self.cursors[0].offset));
        }
        self.pop_both();
        Ok(())
    }

    fn pop_both(&mut self) {
        for cursor in &mut self.cursors {
            cursor.pop();
        }
    }

    /// Whether two whole terms faced each other before. Then they are equal by now, or each holds
    /// itself. This gets a shared dag passed without its lengths, unless the position needs them.
    fn met_before(&mut self, store: &Store, [left, right]: [Piece; 2]) -> Result<bool> {
        let is_whole = |top: Piece, side: usize| {
            store[top.at.node].is_term() && self.cursors[side].offset.is_zero()
        };
        if self.position.is_some() || !is_whole(left, 0) || !is_whole(right, 1) {
            return Ok(false);
        }
        let met = self.partners.get(left.at) == right.at;
        self.partners.set(store, left.at, right.at).map(|()| met)
    }

    fn count_passed(&mut self, letters: &UBig) {
        if let Some(position) = &mut self.position {
            *position += letters;
        }
    }

    /// Whether `piece` may be opened without a test. What is left of a power is a new node each
    /// time, so a power never may.
    fn may_open(&self, store: &Store, piece: Piece) -> bool {
        store[piece.at.node].kind != Kind::Power
            && self.opened.get(piece.at)[piece.part as usize] != self.round
    }

    /// A term is not spelled on its first visit: most are passed once, and some need no lengths at
    /// all. A stale piece is not when bindings keep undoing that work.
    fn is_dear_to_spell(&self, store: &Store, piece: Piece) -> bool {
        let Preorder {
            spelled, respelled, ..
        } = self.words;
        let allowance = FREE_PASSES * spelled + RESPELLINGS_PER_OPENING * self.untested_openings;
        let is_dear = match self.words.state(piece.at) {
            State::Unspelled => store[piece.at.node].is_term(),
            State::Stale => respelled > allowance,
            State::Fresh | State::Pending => false,
        };
        is_dear && self.may_open(store, piece)
    }

    /// A test inside a word goes down through its rules. That does not pay in a word that is deep
    /// for its length, and seldom in one that likely holds a difference: a variable not yet met.
    fn is_dear_to_test(&self, store: &Store, piece: Piece, word: Word) -> bool {
        let (depth, length) = (
            self.words.program.depth(word),
            self.words.program.length(word),
        );
        let is_suspect = || {
            (depth > CHEAP_DEPTH || store.budget.spent() - self.round_start < GLANCE)
                && self.words.is_open(piece.at)
                && self.opened.get(piece.at)[piece.part as usize] == 0
        };
        (depth > 32 * bytes_of_number(length) || is_suspect()) && self.may_open(store, piece)
    }

    /// Skips the overlap of the top pieces if it seems equal, and else says which side to open.
    fn skip_overlap(
        &mut self,
        store: &Store,
        tops: [Piece; 2],
        words: [Word; 2],
    ) -> Result<Option<usize>> {
        let (budget, program) = (&store.budget, &self.words.program);
        let offsets = self.cursors.each_ref().map(|cursor| &cursor.offset);
        let lengths = words.map(|word| program.length(word));
        let is_aligned = lengths[0] == lengths[1] && offsets.iter().all(|offset| offset.is_zero());
        let is_dear = |&side: &usize| self.is_dear_to_test(store, tops[side], words[side]);
        if !is_aligned && let Some(side) = (0..2).find(is_dear) {
            return Ok(Some(side));
        }
        let rests = [0, 1].map(|side| lengths[side] - offsets[side]);
        let claim = Claim {
            places: [0, 1].map(|side| Place(words[side], offsets[side].clone())),
            length: (&rests[0]).min(&rests[1]).clone(),
        };
        let overlap = claim.length.clone();
        budget.arithmetic(&overlap)?;
        if claim.places[0] != claim.places[1] && !self.accept(store, claim)? {
            return Ok(Some(self.side_to_open(store, tops, words)));
        }
        self.count_passed(&overlap);
        for (cursor, rest) in self.cursors.iter_mut().zip(rests) {
            if rest == overlap {
                cursor.pop();
            } else {
                cursor.offset += &overlap;
            }
        }
        Ok(None)
    }

    fn accept(&mut self, store: &Store, claim: Claim) -> Result<bool> {
        let (budget, program) = (&store.budget, &mut self.words.program);
        if !program.seems_true(budget, &claim)? {
            Ok(false)
        } else if self.is_wary {
            program.certify_one(budget, claim)
        } else {
            claim.pay(budget)?;
            budget.add(&mut self.claims, claim).map(|_| true)
        }
    }

    /// The side to open when the overlap holds a difference. A power opens one copy at a time, so
    /// it waits for another power; those two differ within their first copies (Fine and Wilf).
    fn side_to_open(&self, store: &Store, tops: [Piece; 2], words: [Word; 2]) -> usize {
        let rank = |side: usize| {
            let (Piece { at, part }, node) = (tops[side], &store[tops[side].at.node]);
            let word = match node.kind {
                Kind::Power => self.words.cached(node.outer().in_bank(at.bank), part),
                _ => words[side],
            };
            (node.kind != Kind::Power, self.words.program.length(word))
        };
        usize::from(rank(0) < rank(1))
    }

    fn open(&mut self, store: &mut Store, bindings: &Bindings, side: usize) -> Result<()> {
        if let Some(Piece { at, part }) = self.cursors[side].top() {
            let mut rounds = self.opened.get(at);
            rounds[part as usize] = self.round;
            self.opened.set(store, at, rounds)?;
        }
        self.cursors[side].open(store, bindings, &mut self.words)
    }
}
