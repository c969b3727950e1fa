//! A term read from the top, layer by layer, without making a rule.
//!
//! The stack holds the contexts that are still to come. Opening one replaces it by its parts, so it
//! is no higher than the rules are deep. A power stays one piece, with a count of its copies.

use crate::base::{Budget, Number, Result, only};
use crate::store::{Banked, Kind, Node, NodeId, Store};

/// The term `pieces[n-1][.. pieces[0][foot]]`, all in the bank of the foot.
#[derive(Debug, Default)]
pub(crate) struct LayerStack {
    /// Contexts, the outermost last. A power stands for the copies that are left of it.
    pieces: Vec<NodeId>,
    /// The copies left of each power among the pieces, at least one.
    copies: Vec<Number>,
    pub foot: Banked,
}

impl LayerStack {
    /// Makes this the term `foot`.
    #[inline]
    pub fn reset(&mut self, foot: Banked) {
        self.pieces.clear();
        self.copies.clear();
        self.foot = foot;
    }

    /// The outermost context, or `None` if only the foot is left.
    #[inline]
    pub fn top(&self) -> Option<NodeId> {
        self.pieces.last().copied()
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    /// The copies left of each power, the outermost last.
    pub fn copies(&self) -> &[Number] {
        &self.copies
    }

    #[inline(always)]
    fn push(&mut self, store: &Store, context: NodeId) -> Result<()> {
        self.push_node(store, context, &store[context])
    }

    #[inline(always)]
    fn push_node(&mut self, store: &Store, context: NodeId, node: &Node) -> Result<()> {
        if node.kind == Kind::Power {
            self.push_copies(store, context)?;
        }
        store.budget.push(&mut self.pieces, context)
    }

    #[inline(never)]
    fn push_copies(&mut self, store: &Store, power: NodeId) -> Result<()> {
        store.budget.push(&mut self.copies, store.exponent(power))
    }

    /// Moves the context of a foot `C[A]` to the pieces.
    #[inline]
    pub fn unplug(&mut self, store: &Store) -> Result<()> {
        let plug = &store[self.foot.node];
        self.foot.node = plug.inner();
        self.push(store, plug.outer())
    }

    /// Replaces the top, a composition or a power, by its halves or by one copy and the rest.
    #[inline(always)]
    pub fn open(&mut self, store: &Store, top: NodeId) -> Result<()> {
        let node = &store[top];
        self.pass(store, top, &Number::ONE)?;
        if node.kind == Kind::Compose {
            self.push(store, node.inner())?;
        }
        self.push(store, node.outer())
    }

    /// Drops the top, or `count` copies if it is a power.
    #[inline(always)]
    pub fn pass(&mut self, store: &Store, top: NodeId, count: &Number) -> Result<()> {
        if store[top].kind != Kind::Power || self.pass_copies(&store.budget, count)? {
            self.pieces.pop();
        }
        Ok(())
    }

    /// Says whether they were the last of the outermost power.
    #[inline(never)]
    fn pass_copies(&mut self, budget: &Budget, count: &Number) -> Result<bool> {
        let copies = self.copies.last_mut().expect("a power has its copies");
        copies.decrease(count, budget)?;
        Ok(self.copies.pop_if(|copies| copies.is_zero()).is_some())
    }

    /// Drops copies of a power, but not all.
    pub fn skip(&mut self, budget: &Budget, power: usize, count: &Number) -> Result<()> {
        self.copies[power].decrease(count, budget)
    }

    /// Takes off the top layer or context variable, and tells `passed` of each rule on the way.
    #[inline(always)]
    pub fn take_layer<'a>(
        &mut self,
        store: &Store,
        nodes: &'a [Node],
        mut passed: impl FnMut(NodeId) -> Result<()>,
    ) -> Result<Option<&'a Node>> {
        let Some(mut context) = self.pieces.pop() else {
            return Ok(None);
        };
        let mut is_counted = true;
        loop {
            let node = &nodes[context.index()];
            match node.kind {
                Kind::Compose => {
                    self.push_node(store, node.inner(), &nodes[node.inner().index()])?
                }
                Kind::Power => self.take_copy(store, context, is_counted)?,
                _ => return Ok(Some(node)),
            }
            passed(context)?;
            (context, is_counted) = (node.outer(), false);
        }
    }

    /// Pushes a power without one of its copies. If it `is_counted`, it has just been popped.
    #[inline(never)]
    fn take_copy(&mut self, store: &Store, power: NodeId, is_counted: bool) -> Result<()> {
        if !is_counted {
            self.push_copies(store, power)?;
        }
        store.budget.push(&mut self.pieces, power)?;
        self.pass(store, power, &Number::ONE)
    }

    /// The rules for the term: one for each piece, and one more for what is left of a power. The
    /// next stack of it has the same pieces, so taking a list apart adds a few rules per item.
    pub fn build(&self, store: &mut Store) -> Result<Banked> {
        let (mut term, mut copies) = (self.foot.node, self.copies.iter());
        for &piece in &self.pieces {
            let mut context = piece;
            if store[piece].kind == Kind::Power {
                let copies = copies.next().expect("a power has its copies");
                context = store.power(store[piece].outer(), copies)?;
            }
            term = store.plug(context, term)?;
        }
        Ok(store.banked(term, self.foot.bank))
    }

    pub fn duplicate(&self, budget: &Budget) -> Result<Self> {
        Ok(Self {
            pieces: budget.collect(self.pieces.iter().copied())?,
            copies: budget.collect(self.copies.iter().cloned())?,
            foot: self.foot,
        })
    }

    /// The one power that has lost copies since `earlier`, if nothing else differs.
    pub fn only_shrunk_power(&self, earlier: &Self) -> Option<usize> {
        if self.pieces != earlier.pieces {
            return None;
        }
        let differs = |&power: &usize| self.copies[power] != earlier.copies[power];
        let power = only((0..self.copies.len()).filter(differs))?;
        (self.copies[power] < earlier.copies[power]).then_some(power)
    }
}
