//! A position in the preorder word of a term, as the stack of the pieces that are still to come.

use super::preorder::{Piece, Preorder};
use crate::bank::Side;
use crate::bank::{Banked, Kind, NodeId, Store};
use crate::base::{Result, UBig};
use crate::substitution::Bindings;
use crate::word::Word;

/// Invariant: no piece is empty, and `offset` lies inside the top one. While it is not 0, the top
/// piece's word is fresh.
#[derive(Debug, Default)]
pub(super) struct Cursor {
    pieces: Vec<Piece>,
    /// How many letters of the top piece are already passed.
    pub offset: UBig,
}

impl Cursor {
    #[inline]
    pub fn top(&self) -> Option<Piece> {
        self.pieces.last().copied()
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Piece> {
        self.offset = UBig::ZERO;
        self.pieces.pop()
    }

    /// Puts an equal term in place of the top piece.
    pub fn replace_top(&mut self, at: Banked) {
        if let Some(top) = self.pieces.last_mut() {
            top.at = at;
        }
    }

    #[inline]
    pub fn push(&mut self, store: &Store, node: NodeId, bank: u32, part: Side) -> Result<()> {
        if node == NodeId::HOLE || (part == Side::Right && !store[node].has_right()) {
            return Ok(());
        }
        let at = store.banked(node, bank);
        store.budget.push(&mut self.pieces, Piece { at, part })
    }

    /// The piece that starts with the next letter and has it as its root, if that is the top one.
    #[inline]
    pub fn head(&self, store: &Store) -> Option<Banked> {
        let is_head = |top: &Piece| top.part == Side::Left && store[top.at.node].has_symbol();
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
        let Some(Piece { at, part }) = self.pieces.pop() else {
            return Ok(());
        };
        let (node, bank) = (store[at.node], at.bank);
        match (node.kind, part) {
            (Kind::Variable, _) => {
                if let Some(value) = bindings.value(store, at) {
                    self.push(store, value.node, value.bank, part)?;
                }
            }
            (Kind::Plug, _) => {
                self.push(store, node.outer(), bank, Side::Right)?;
                self.push(store, node.inner(), bank, Side::Left)?;
                self.push(store, node.outer(), bank, Side::Left)?;
            }
            (Kind::Compose, Side::Left) => {
                self.push(store, node.inner(), bank, part)?;
                self.push(store, node.outer(), bank, part)?;
            }
            (Kind::Compose, Side::Right) => {
                self.push(store, node.outer(), bank, part)?;
                self.push(store, node.inner(), bank, part)?;
            }
            (Kind::Power, _) => {
                let (mut copies, was_inside) = (store.exponent(at.node), !self.offset.is_zero());
                if was_inside {
                    let base = words
                        .program
                        .length(words.cached(store.banked(node.outer(), bank), part));
                    copies -= &self.offset / base;
                    self.offset %= base;
                }
                // Between two copies, what is left stays one power.
                let is_peeled = !was_inside || !self.offset.is_zero();
                let rest = store.power(node.outer(), &(copies - u8::from(is_peeled)))?;
                self.push(store, rest, bank, part)?;
                if is_peeled {
                    self.push(store, node.outer(), bank, part)?;
                }
            }
            _ => {
                let arguments = store.arguments_in(at.node, part);
                store.budget.steps(arguments.len())?;
                for &argument in arguments.iter().rev() {
                    self.push(store, argument, bank, Side::Left)?;
                }
                if part == Side::Left && !self.offset.is_zero() {
                    self.offset -= 1u8;
                }
            }
        }
        self.drop_passed(store, bindings, words)
    }

    /// Pops the pieces that the offset covers.
    fn drop_passed(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        words: &mut Preorder,
    ) -> Result<()> {
        while let Some(top) = self.top().filter(|_| !self.offset.is_zero()) {
            let word = fresh_word(store, bindings, words, top)?;
            store.budget.arithmetic(&self.offset)?;
            if self.offset < *words.program.length(word) {
                break;
            }
            self.offset -= words.program.length(word);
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
        let (mut above, mut bank, mut after) = (NodeId::HOLE, 0, UBig::ZERO);
        while let Some(Piece { at, .. }) = self.pieces.pop() {
            // Ground pieces are in bank 0, and all others here in the same one.
            bank |= at.bank;
            above = store.plug(above, at.node)?;
            if store[at.node].is_term() {
                break;
            }
            if store[at.node].has_right() {
                let part = Side::Right;
                let Some(word) = words.word(store, bindings, Piece { at, part })? else {
                    return Ok(None);
                };
                after += words.program.length(word);
            }
        }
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
        Ok(Some(above.in_bank(bank)))
    }
}

/// The word of a part of a piece that is known to be free of cycles.
fn fresh_word(
    store: &mut Store,
    bindings: &Bindings,
    words: &mut Preorder,
    piece: Piece,
) -> Result<Word> {
    Ok(words.word(store, bindings, piece)?.unwrap_or(Word::EMPTY))
}
