//! One rule of the grammar in 32 bytes, with the facts that are cheap to cache.

use static_assertions::assert_eq_size;

use super::SymbolId;

/// The index of a node. Slots are reused, so indices say nothing about the order of nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    /// The empty context. It is no term, so where a term is expected it reads as "no node".
    pub const HOLE: Self = Self(0);
    /// A constant that no caller can name. Plugged into a context, it makes the hole a letter.
    pub const MARKER: Self = Self(1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn in_bank(self, bank: u32) -> Banked {
        Banked { node: self, bank }
    }
}

/// A node whose variables are read in one bank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Banked {
    pub node: NodeId,
    pub bank: u32,
}

impl Banked {
    /// Set in the bank of a matching target: its variables are constants and never bound.
    pub const RIGID: u32 = 1 << 31;

    #[inline]
    pub fn is_rigid(self) -> bool {
        self.bank & Self::RIGID != 0
    }
}

impl From<NodeId> for Banked {
    #[inline]
    fn from(node: NodeId) -> Self {
        node.in_bank(0)
    }
}

/// The rule forms of the paper's Def. 2.2, and powers.
///
/// The form `f(A1, .., C, .., Am)` is a `Layer` composed with `C`, so a context is a word over
/// layers. The λ-rule `A → A1` needs no node: both are the same index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The term `f(A1, .., Am)`; a constant has no children.
    Application,
    /// A first-order variable.
    Variable,
    /// The term `C[A]`, with children `[C, A]`. `C` is never the hole.
    Plug,
    /// The context `[.]`.
    Hole,
    /// The context `f(A1, .., [.], .., Am)`: exactly one child is [`NodeId::HOLE`].
    Layer,
    /// The context `F([.])`, with the hole as its child. `F(A)` is always a `Plug`.
    ContextVariable,
    /// The context `C1[C2]`, with children `[C1, C2]`. Neither is the hole.
    Compose,
    /// The context `C^n` for n ≥ 2, with child `[C]`. `C` is never the hole.
    Power,
    /// A reclaimed slot.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// Of an application, a layer or a variable of either kind.
    pub symbol: SymbolId,
    /// Up to three children. A *wide* node, with more, has `[first child, offset, length]` of its
    /// children in the pool. A power has its base, and the place of its exponent in the pool. If
    /// the last slot is spare, it holds one parent of this node: see [`Node::parent_slot`].
    pub(super) slots: [NodeId; Node::INLINE],
    /// The upper bits of the node's handle.
    pub stamp: u32,
    /// The number of symbols, a context's hole not counted, but at most [`Node::HUGE`].
    pub capped_size: u32,
    /// A Bloom filter of the function symbols, each with its path from the root. A plain pattern
    /// has no bit that its instances lack. A node that is not plain has all bits.
    pub outline: u32,
    /// A Bloom filter of the variables: see [`SymbolId::bit`].
    pub variables: u16,
    pub kind: Kind,
    /// The number of inline children in the low two bits, and the flags below.
    pub(super) flags: u8,
}

assert_eq_size!(Node, [u8; 32]);

impl Node {
    /// Unit tests cap sizes early, so that their small terms lie on both sides of the cap.
    pub const HUGE: u32 = if cfg!(test) { 7 } else { u32::MAX };
    pub const INLINE: usize = 3;

    pub(super) const COUNT: u8 = 0b11;
    /// The children are in the pool.
    pub(super) const WIDE: u8 = 1 << 2;
    pub(super) const HAS_CONTEXT: u8 = 1 << 3;
    pub(super) const HAS_CONTEXT_VARIABLE: u8 = 1 << 4;
    pub(super) const HAS_RIGHT: u8 = 1 << 5;
    /// The node is in the store's table.
    pub(super) const LISTED: u8 = 1 << 6;
    /// The table may hold a node whose anchor this one is.
    pub(super) const HAS_LISTED_PARENT: u8 = 1 << 7;

    pub(super) const FREE: Self = Self {
        symbol: SymbolId(0),
        slots: [NodeId::HOLE; Self::INLINE],
        stamp: 0,
        capped_size: 0,
        outline: 0,
        variables: 0,
        kind: Kind::Free,
        flags: 0,
    };

    /// The bit of a symbol at the root in [`Node::outline`].
    #[inline]
    pub(super) fn outline_of_root(symbol: SymbolId) -> u32 {
        1 << (symbol.0 % u32::BITS)
    }

    /// What this node adds to the outline of a parent whose child number `index` it is.
    #[inline]
    pub(super) fn outline_as_child(&self, index: usize) -> u32 {
        // Rotating by an odd amount sends a bit through all 32 places before it comes back.
        self.outline.rotate_left((5 + 6 * index) as u32)
    }

    #[inline]
    pub fn is_term(&self) -> bool {
        matches!(self.kind, Kind::Application | Kind::Variable | Kind::Plug)
    }

    /// Whether the rule itself writes `self.symbol`.
    #[inline]
    pub fn has_symbol(&self) -> bool {
        use Kind::{Application, ContextVariable, Layer, Variable};
        matches!(self.kind, Application | Variable | Layer | ContextVariable)
    }

    /// The number of symbols, unless it has reached the cap.
    #[inline]
    pub fn known_size(&self) -> Option<u32> {
        (self.capped_size != Self::HUGE).then_some(self.capped_size)
    }

    /// Free of variables of either kind.
    #[inline]
    pub fn is_ground(&self) -> bool {
        self.variables == 0
    }

    /// Free of contexts. Plain terms are equal only if they are the same node.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.flags & Self::HAS_CONTEXT == 0
    }

    #[inline]
    pub fn has_context_variable(&self) -> bool {
        self.flags & Self::HAS_CONTEXT_VARIABLE != 0
    }

    /// Whether any symbol of this context follows its hole in preorder.
    #[inline]
    pub fn has_right(&self) -> bool {
        self.flags & Self::HAS_RIGHT != 0
    }

    /// The first child of a plug, a composition or a power.
    #[inline]
    pub fn outer(&self) -> NodeId {
        self.slots[0]
    }

    /// The second child of a plug or a composition.
    #[inline]
    pub fn inner(&self) -> NodeId {
        self.slots[1]
    }

    /// The number of children, or 0 if they are in the pool.
    #[inline]
    pub fn inline_count(&self) -> u8 {
        self.flags & Self::COUNT
    }

    /// The first [`Node::inline_count`] of these are children. So is the very first of a wide node.
    #[inline]
    pub fn inline_children(&self) -> &[NodeId; Self::INLINE] {
        &self.slots
    }

    /// The arguments of an application or a variable, padded with holes, if there are at most two.
    #[inline(always)]
    pub fn pair(&self) -> Option<[NodeId; 2]> {
        (self.flags & (Self::COUNT | Self::WIDE) < 3).then_some([self.slots[0], self.slots[1]])
    }

    /// The slot for one node whose anchor this one is, if there is room. The hole means none.
    #[inline]
    pub(super) fn parent_slot(&mut self) -> Option<&mut NodeId> {
        let has_room = self.inline_count() < 3 && self.flags & Self::WIDE == 0;
        has_room.then_some(&mut self.slots[2])
    }

    #[inline]
    pub(super) fn exponent_place(&self) -> usize {
        self.slots[1].index()
    }

    /// Where the children of a wide node lie in the pool.
    #[inline]
    pub(super) fn pooled_children(&self) -> Option<std::ops::Range<usize>> {
        let pooled = self.flags & Self::WIDE != 0;
        pooled.then(|| self.slots[1].index()..self.slots[1].index() + self.slots[2].index())
    }
}
