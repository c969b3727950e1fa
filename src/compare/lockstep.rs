//! Two cursors that move down two preorder words together, from one difference to the next.
//!
//! The top pieces of the two cursors overlap in some letters. A *test* compares the fingerprints of
//! that overlap. If they agree, both cursors skip it and a [`Claim`] is noted. If not, one piece is
//! opened. The cursors never go back, so many bindings cost one pass and not one each. If the
//! claims hold, every difference was the first one that remained, just as in the paper's Fig. 5;
//! [`Lockstep::certify`] decides that exactly.
//!
//! A test needs the words of both pieces, and *spelling* those reads all their rules. Opening a
//! piece without a test is always right, so that is done where a test would be costly. It happens
//! to each node at most once between two bindings, which keeps the lockstep polynomial while its
//! claims are true. A false claim can make it peel a power copy by copy, so the claims are
//! certified early whenever many tests have failed.

use super::cursor::Cursor;
use super::preorder::{Piece, Preorder, State, letter_of};
use crate::base::{Number, Result, Set};
use crate::facts::{self, Extent, FingerprintMask, is_known_equal};
use crate::store::{Banked, Kind, Node, NodeMap, Side, Spelled, Store};
use crate::substitution::Bindings;
use crate::word::{Claim, Field, Place, Program, Word};

/// Bindings make words stale. Each node may be spelled again this many times on average. Past that,
/// spelling is limited by the work done without it, so neither way costs much more than the other.
const FREE_PASSES: usize = 3;
/// That limit: the nodes that may be spelled again for each piece that was opened without a test.
const RESPELLINGS_PER_OPENING: usize = 2;
/// A test inside a word of at most this depth is cheaper than opening the word down to a variable.
const CHEAP_DEPTH: usize = 64;
/// Variables tend to come close together. So for this many steps after a binding, a piece with an
/// unbound variable is opened, since its test would likely fail.
const LOOKAHEAD: u64 = 512;
/// After this many failed tests between two bindings the claims are certified, then after twice as
/// many. Fewer would spend proofs on true claims, and more would follow a false one for longer.
const REFUTATIONS: usize = 1 << 14;
/// Opening a power is what can go on for ever, so it counts as this many failed tests.
const REFUTATIONS_PER_POWER: usize = 1 << 8;
/// In deeper words, after [`STREAK`] skips in a row, ever more pieces are tested at a time.
const STRIDE_DEPTH: usize = 256;
const STREAK: u32 = 4;

/// Where [`Lockstep::advance`] stopped.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// Both words are passed.
    End,
    /// An unbound variable on this side faces another term.
    Variable(usize),
    /// Two different constant letters face each other, or the bindings form a cycle.
    Conflict,
    /// A claim was found false.
    Misled,
}

#[derive(Debug, Default)]
pub(crate) struct Lockstep {
    words: Preorder,
    cursors: [Cursor; 2],
    claims: Set<Claim>,
    /// Whether each claim is certified before it is used, so that no collision can mislead.
    certifies_at_once: bool,
    /// The number of letters passed, if the caller asked for it.
    pub(super) position: Option<Number>,
    /// A round lasts from a start or a binding to the next.
    round: u32,
    /// The budget's steps when the round began.
    round_start: u64,
    /// The last round in which each part of a node was opened.
    opened: NodeMap<[u32; 2]>,
    untested_openings: usize,
    /// The failed tests of this round, and how many are allowed before certifying.
    refutations: usize,
    most_refutations: usize,
    /// The skips since the last failed test.
    streak: u32,
    /// Shortens chains of variables.
    shortcuts: NodeMap<Banked>,
    /// The right term that each left one last faced.
    partners: NodeMap<Banked>,
}

impl Lockstep {
    /// `draw` counts the attempts. The first has fixed fingerprints, and the others random ones.
    pub fn new(store: &Store, draw: usize) -> Self {
        let field = match draw {
            0 => Field::FIXED,
            _ => Field::random(draw),
        };
        let FingerprintMask(mask) = store.thresholds();
        Self::on(Preorder::new(Program::new(field, mask)))
    }

    /// A lockstep for rigid terms, which uses and adds to the words of earlier calls.
    pub(super) fn remembering(Spelled { program, words }: Spelled) -> Self {
        let mut preorder = Preorder::new(program);
        preorder.remembered = Some(words);
        Self::on(preorder)
    }

    pub(super) fn into_remembered(self) -> Spelled {
        let words = self.words.remembered.expect("it was made to remember");
        let program = self.words.program;
        Spelled { program, words }
    }

    fn on(words: Preorder) -> Self {
        Self {
            words,
            most_refutations: REFUTATIONS,
            ..Self::default()
        }
    }

    /// Puts the cursors before the left and the right sides of `pairs`.
    pub fn start(
        &mut self,
        store: &Store,
        pairs: &[(Banked, Banked)],
        certifies_at_once: bool,
    ) -> Result<()> {
        self.certifies_at_once = certifies_at_once;
        // What faced each other before a false claim need not be equal.
        self.partners = NodeMap::default();
        self.claims.clear();
        self.next_round(store);
        for (which, cursor) in self.cursors.iter_mut().enumerate() {
            while cursor.pop().is_some() {}
            for &(left, right) in pairs.iter().rev() {
                let term = [left, right][which];
                cursor.push(store, term.node, term.bank, Side::Left)?;
            }
        }
        Ok(())
    }

    /// Moves to the next difference.
    pub fn advance(&mut self, store: &mut Store, bindings: &Bindings) -> Result<Stop> {
        loop {
            store.budget.step()?;
            let left = self.resolve(store, bindings, 0)?;
            let tops = match [left, self.resolve(store, bindings, 1)?] {
                [Some(left), Some(right)] => [left, right],
                [None, None] => return Ok(Stop::End),
                // Only a false claim ends one word before the other.
                _ => return Ok(Stop::Conflict),
            };
            if tops[0] == tops[1] && self.cursors[0].offset == self.cursors[1].offset {
                self.pass_both(store, tops[0])?;
                continue;
            }
            let is_unbound =
                |top: &Piece| store[top.at.node].kind == Kind::Variable && !top.at.is_rigid();
            if let Some(which) = tops.iter().position(is_unbound) {
                if tops[1 - which].side == Side::Left && self.cursors[1 - which].offset.is_zero() {
                    return Ok(Stop::Variable(which));
                }
                self.open(store, bindings, 1 - which)?;
                continue;
            }
            let heads = self.cursors.each_ref().map(|cursor| cursor.head(store));
            if let [Some(left), Some(right)] = heads
                && letter_of(store, left) != letter_of(store, right)
            {
                return Ok(Stop::Conflict);
            }
            if self.met_before(store, tops)? {
                self.pass_both(store, tops[0])?;
                continue;
            }
            let which = match (0..2).find(|&which| self.is_costly_to_spell(store, tops[which])) {
                Some(which) => {
                    self.untested_openings += 1;
                    which
                }
                None => {
                    let Some(left) = self.words.word(store, bindings, tops[0])? else {
                        return Ok(Stop::Conflict);
                    };
                    let Some(right) = self.words.word(store, bindings, tops[1])? else {
                        return Ok(Stop::Conflict);
                    };
                    if self.refutations > self.most_refutations {
                        self.most_refutations *= 2;
                        if !self.certify(store)? {
                            return Ok(Stop::Misled);
                        }
                    }
                    let depth = |word| self.words.program.depth(word);
                    if self.streak >= STREAK && depth(left).max(depth(right)) > STRIDE_DEPTH {
                        if !self.stride(store, bindings)? {
                            return Ok(Stop::Conflict);
                        }
                        continue;
                    }
                    match self.skip_overlap(store, tops, [left, right])? {
                        Some(which) => which,
                        None => continue,
                    }
                }
            };
            // A letter is passed on both sides at once.
            if heads[which].is_some() {
                self.open(store, bindings, 1 - which)?;
                if heads[1 - which].is_none() {
                    continue;
                }
                self.count_passed(store, &Number::ONE)?;
            }
            self.open(store, bindings, which)?;
        }
    }

    /// After [`Stop::Variable`], passes the variable and the term that it faces, and returns them.
    /// The caller must bind the one to the other. `None` if a cycle among earlier bindings shows.
    pub fn take_binding(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        which: usize,
    ) -> Result<Option<(Banked, Banked)>> {
        let value = self.cursors[1 - which].take_subterm(store, bindings, &mut self.words)?;
        let variable = self.cursors[which].pop().expect("it is at a variable").at;
        self.next_round(store);
        self.words.invalidate(store, variable)?;
        Ok(value.map(|value| (variable, value)))
    }

    fn next_round(&mut self, store: &Store) {
        self.round = self.round.wrapping_add(1);
        self.round_start = store.budget.spent();
        (self.refutations, self.streak) = (0, 0);
    }

    /// Whether every skip so far was right.
    pub fn certify(&mut self, store: &Store) -> Result<bool> {
        let claims = self.claims.drain().map(|(claim, ())| claim);
        let claims = store.budget.collect(claims)?;
        self.words.program.certify(&store.budget, claims)
    }

    /// The top piece of a side, after bound variables are replaced by their values.
    #[inline]
    fn resolve(
        &mut self,
        store: &Store,
        bindings: &Bindings,
        which: usize,
    ) -> Result<Option<Piece>> {
        if let Some(top) = self.cursors[which].top()
            && bindings.value(store, top.at).is_some()
        {
            let end = bindings.follow(store, &mut self.shortcuts, top.at)?;
            self.cursors[which].replace_top(end);
        }
        Ok(self.cursors[which].top())
    }

    /// Passes the top pieces, which are known to be equal from their offsets on.
    #[inline]
    fn pass_both(&mut self, store: &Store, top: Piece) -> Result<()> {
        if self.position.is_some() {
            let extent = match top.side {
                Side::Left => Extent::Left,
                Side::Right => Extent::Right,
            };
            let mut rest = facts::extent(store, top.at.node, extent)?;
            rest.decrease(&self.cursors[0].offset, &store.budget)?;
            self.count_passed(store, &rest)?;
        }
        for cursor in &mut self.cursors {
            cursor.pop();
        }
        Ok(())
    }

    /// Whether two whole terms have faced each other before. That meeting has made them equal,
    /// or is still under way, which means a cycle. So a shared dag is passed only once.
    fn met_before(&mut self, store: &Store, [left, right]: [Piece; 2]) -> Result<bool> {
        let is_whole = |top: Piece, which: usize| {
            store[top.at.node].is_term() && self.cursors[which].offset.is_zero()
        };
        if !is_whole(left, 0) || !is_whole(right, 1) {
            return Ok(false);
        }
        let met = self.partners.get(left.at) == right.at
            || (self.words.remembered.is_some()
                && is_known_equal(store, left.at.node, right.at.node)?);
        self.partners.set(store, left.at, right.at).map(|()| met)
    }

    #[inline]
    fn count_passed(&mut self, store: &Store, letters: &Number) -> Result<()> {
        (self.position.as_mut())
            .map_or(Ok(()), |position| position.increase(letters, &store.budget))
    }

    /// Whether `piece` may be opened without a test, which is once per round. A power never may,
    /// since what is left of it is a new node each time.
    fn may_open(&self, store: &Store, piece: Piece) -> bool {
        store[piece.at.node].kind != Kind::Power
            && self.opened.get(piece.at)[piece.side as usize] != self.round
    }

    /// A term, or a huge layer, is not spelled on its first visit: most are passed only once, and
    /// then need no word. A stale piece is not spelled again if bindings keep undoing that work.
    fn is_costly_to_spell(&self, store: &Store, piece: Piece) -> bool {
        let Preorder {
            spelled, respelled, ..
        } = self.words;
        let allowance = FREE_PASSES * spelled + RESPELLINGS_PER_OPENING * self.untested_openings;
        let is_costly = match self.words.state(piece.at) {
            State::Unspelled => {
                let node = &store[piece.at.node];
                (node.is_term() || (node.kind == Kind::Layer && node.capped_size == Node::HUGE))
                    && self.words.recall(piece.at.node).is_none()
            }
            State::Stale => respelled > allowance,
            State::Fresh | State::Pending => false,
        };
        is_costly && self.may_open(store, piece)
    }

    /// A test inside a word goes down through its rules. That does not pay in a word that is deep
    /// for its length, and seldom in one that likely holds a difference: a variable not yet met.
    fn is_costly_to_test(&self, store: &Store, piece: Piece, word: Word) -> bool {
        let depth = self.words.program.depth(word);
        let length = self.words.program.length(word);
        let is_suspect = || {
            (depth > CHEAP_DEPTH || store.budget.spent() - self.round_start < LOOKAHEAD)
                && self.words.is_open(piece.at)
                && self.opened.get(piece.at)[piece.side as usize] == 0
        };
        (depth > 256 * length.bit_length().div_ceil(64) || is_suspect())
            && self.may_open(store, piece)
    }

    /// Skips the overlap of the top pieces if it seems equal, and else says which side to open.
    fn skip_overlap(
        &mut self,
        store: &Store,
        tops: [Piece; 2],
        words: [Word; 2],
    ) -> Result<Option<usize>> {
        let program = &self.words.program;
        let offsets = self.cursors.each_ref().map(|cursor| &cursor.offset);
        let lengths = words.map(|word| program.length(word));
        let is_aligned = lengths[0] == lengths[1] && offsets.iter().all(|offset| offset.is_zero());
        let is_costly = |&which: &usize| self.is_costly_to_test(store, tops[which], words[which]);
        if !is_aligned && let Some(which) = (0..2).find(is_costly) {
            return Ok(Some(which));
        }
        let Some((overlap, ends)) = self.try_skip(store, words)? else {
            let which = self.side_to_open(store, tops, words);
            let is_power = store[tops[which].at.node].kind == Kind::Power;
            self.refutations += if is_power { REFUTATIONS_PER_POWER } else { 1 };
            return Ok(Some(which));
        };
        for (cursor, is_at_end) in self.cursors.iter_mut().zip(ends) {
            if is_at_end {
                cursor.pop();
            } else {
                cursor.offset.increase(&overlap, &store.budget)?;
            }
        }
        Ok(None)
    }

    /// Claims the overlap of two words from the cursors' offsets on, if it seems equal. Returns its
    /// length, and for each word whether it ends there.
    #[inline]
    fn try_skip(&mut self, store: &Store, words: [Word; 2]) -> Result<Option<(Number, [bool; 2])>> {
        let places = [0, 1].map(|which| Place(words[which], self.cursors[which].offset.clone()));
        let (program, budget) = (&self.words.program, &store.budget);
        let rest = |Place(word, offset): &Place| program.length(*word).minus(offset, budget);
        let rests = [rest(&places[0])?, rest(&places[1])?];
        let overlap = (&rests[0]).min(&rests[1]).clone();
        let (is_trivial, length) = (places[0] == places[1], overlap.clone());
        if !is_trivial && !self.accept(store, Claim { places, length })? {
            self.streak = 0;
            return Ok(None);
        }
        self.streak = self.streak.saturating_add(1);
        self.count_passed(store, &overlap)?;
        let ends = rests.map(|rest| rest == overlap);
        Ok(Some((overlap, ends)))
    }

    /// Tests many pieces as one. A test in a deep word costs a descent, and the cursors hold a
    /// piece per level, so testing them one by one would be quadratic. False if a cycle shows.
    #[inline(never)]
    fn stride(&mut self, store: &mut Store, bindings: &Bindings) -> Result<bool> {
        let (mut words, mut row) = ([Word::EMPTY; 2], Vec::new());
        let most = 2 << (self.streak - STREAK).min(24);
        for (which, word) in words.iter_mut().enumerate() {
            row.clear();
            while let Some(piece) = self.cursors[which].below_top(row.len())
                && (row.is_empty() || (row.len() < most && !self.is_costly_to_spell(store, piece)))
            {
                let Some(word) = self.words.word(store, bindings, piece)? else {
                    return Ok(false);
                };
                store.budget.push(&mut row, word)?;
            }
            *word = self.words.program.concat_all(&store.budget, &mut row)?;
        }
        if let Some((overlap, _)) = self.try_skip(store, words)? {
            for cursor in &mut self.cursors {
                cursor.offset.increase(&overlap, &store.budget)?;
                cursor.drop_passed(store, bindings, &mut self.words)?;
            }
        }
        Ok(true)
    }

    fn accept(&mut self, store: &Store, claim: Claim) -> Result<bool> {
        let (budget, program) = (&store.budget, &mut self.words.program);
        if !program.seems_true(budget, &claim)? {
            Ok(false)
        } else if self.certifies_at_once {
            program.certify_one(budget, claim)
        } else {
            budget.add(&mut self.claims, claim).map(|_| true)
        }
    }

    /// The side to open when the overlap holds a difference: the longer piece. But a power opens
    /// one copy at a time, so it is opened only against another power. Those two then differ within
    /// their first copies (Fine and Wilf).
    fn side_to_open(&self, store: &Store, tops: [Piece; 2], words: [Word; 2]) -> usize {
        let rank = |which: usize| {
            let (Piece { at, side }, node) = (tops[which], &store[tops[which].at.node]);
            let word = match node.kind {
                Kind::Power => self.words.cached(store.banked(node.outer(), at.bank), side),
                _ => words[which],
            };
            (node.kind != Kind::Power, self.words.program.length(word))
        };
        usize::from(rank(0) < rank(1))
    }

    fn open(&mut self, store: &mut Store, bindings: &Bindings, which: usize) -> Result<()> {
        if let Some(Piece { at, side }) = self.cursors[which].top() {
            let mut rounds = self.opened.get(at);
            rounds[side as usize] = self.round;
            self.opened.set(store, at, rounds)?;
        }
        self.cursors[which].open(store, bindings, &mut self.words)
    }
}
