//! A position in the preorder word of a term, as the stack of the pieces that are still to come.
//!
//! Opening the top piece replaces it by its parts, so the stack is as high as the rules are deep,
//! times their arity. Only what is left of a power becomes a new rule.

use super::preorder::{Piece, Preorder};
use crate::base::{Number, Result};
use crate::position;
use crate::store::{Banked, Kind, NodeId, Side, Store};
use crate::substitution::Bindings;

/// Invariant: no piece is empty, and `offset` lies inside the top one. While the offset is not 0,
/// the top piece's word is up to date with the bindings.
#[derive(Debug, Default)]
pub(super) struct Cursor {
    pieces: Vec<Piece>,
    /// How many letters of the top piece are already passed.
    pub offset: Number,
}

impl Cursor {
    #[inline]
    pub fn top(&self) -> Option<Piece> {
        self.pieces.last().copied()
    }

    /// The piece so far below the top one.
    pub fn below_top(&self, count: usize) -> Option<Piece> {
        self.pieces.iter().rev().nth(count).copied()
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Piece> {
        self.offset = Number::ZERO;
        self.pieces.pop()
    }

    /// Puts an equal term in place of the top piece.
    pub fn replace_top(&mut self, at: Banked) {
        if let Some(top) = self.pieces.last_mut() {
            top.at = at;
        }
    }

    #[inline]
    pub fn push(&mut self, store: &Store, node: NodeId, bank: u32, side: Side) -> Result<()> {
        if node == NodeId::HOLE || (side == Side::Right && !store[node].has_right()) {
            return Ok(());
        }
        let at = store.banked(node, bank);
        store.budget.push(&mut self.pieces, Piece { at, side })
    }

    /// The top piece, if the next letter is the symbol that its own rule writes.
    #[inline]
    pub fn head(&self, store: &Store) -> Option<Banked> {
        let is_head = |top: &Piece| top.side == Side::Left && store[top.at.node].has_symbol();
        let top = self.top().filter(|_| self.offset.is_zero());
        top.filter(is_head).map(|top| top.at)
    }

    /// Replaces the top piece by those that its rule is made of. At a [`Cursor::head`] this passes
    /// one letter; elsewhere the position stays.
    pub fn open(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        words: &mut Preorder,
    ) -> Result<()> {
        let Some(Piece { at, side }) = self.pieces.pop() else {
            return Ok(());
        };
        let (node, bank) = (store[at.node], at.bank);
        match node.kind {
            Kind::Variable => {
                if let Some(value) = bindings.value(store, at) {
                    self.push(store, value.node, value.bank, side)?;
                }
            }
            Kind::Power => {
                let (mut copies, was_inside) = (store.exponent(at.node), !self.offset.is_zero());
                if was_inside {
                    let base = words.cached(store.banked(node.outer(), bank), side);
                    let base = words.program.length(base);
                    let passed;
                    (passed, self.offset) = self.offset.divided(base, &store.budget)?;
                    copies.decrease(passed, &store.budget)?;
                }
                // At the boundary between two copies, what is left stays one power.
                let is_peeled = !was_inside || !self.offset.is_zero();
                copies.decrease(u64::from(is_peeled), &store.budget)?;
                let rest = store.power(node.outer(), &copies)?;
                self.push(store, rest, bank, side)?;
                if is_peeled {
                    self.push(store, node.outer(), bank, side)?;
                }
            }
            _ => {
                let pieces = store.pieces(at.node, side);
                store.budget.steps(pieces.len())?;
                for (piece, side) in pieces.rev() {
                    self.push(store, piece, bank, side)?;
                }
                if side == Side::Left && node.has_symbol() && !self.offset.is_zero() {
                    self.offset.decrease(1, &store.budget)?;
                }
            }
        }
        self.drop_passed(store, bindings, words)
    }

    /// Pops the pieces that the offset covers.
    pub fn drop_passed(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        words: &mut Preorder,
    ) -> Result<()> {
        while let Some(top) = self.top().filter(|_| !self.offset.is_zero()) {
            let word = words.word(store, bindings, top)?;
            let word = word.expect("a passed piece has no cycle");
            let length = words.program.length(word);
            store.budget.arithmetic(&self.offset)?;
            if self.offset < *length {
                break;
            }
            self.offset.decrease(length, &store.budget)?;
            self.pieces.pop();
        }
        Ok(())
    }

    /// Passes the subterm that starts with the top piece, a left part at offset 0, and returns it
    /// (the paper's `kExt`, without going back to the root). `None` if bindings form a cycle.
    ///
    /// The subterm is the left parts on top of the stack, around the first whole term. Their right
    /// parts are the next letters after that term.
    pub fn take_subterm(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        words: &mut Preorder,
    ) -> Result<Option<Banked>> {
        let (mut above, mut bank, mut after) = (Vec::new(), 0, Number::ZERO);

        let term = loop {
            let Piece { at, .. } = self.pieces.pop().expect("a subterm ends in a term");
            // Ground pieces are in bank 0, and all others here in the same one.
            bank |= at.bank;
            if store[at.node].is_term() {
                break at.node;
            }
            store.budget.push(&mut above, at.node)?;
            if store[at.node].has_right() {
                let side = Side::Right;
                let Some(word) = words.word(store, bindings, Piece { at, side })? else {
                    return Ok(None);
                };
                after.increase(words.program.length(word), &store.budget)?;
            }
        };
        if let Some(top) = self.top().filter(|_| !after.is_zero())
            && words.word(store, bindings, top)?.is_none()
        {
            return Ok(None);
        }
        self.offset = after;
        self.drop_passed(store, bindings, words)?;
        // The binding that follows may change lengths, so no offset may stay.
        while !self.offset.is_zero() {
            self.open(store, bindings, words)?;
        }
        let context = position::assemble(store, &mut above)?;
        Ok(Some(store.plug(context, term)?.in_bank(bank)))
    }
}
