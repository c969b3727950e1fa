//! Sizes, and how much of a context lies before, after or above its hole (Lemma 2.10).
//!
//! Extents are remembered, but a doubling dag of 10^6 rules has 60 GB of them. So a descent asks
//! only up to the number that it looks for, and learns of a larger extent only that it is larger.
//! An exact one that would overflow the share of big numbers is added up by a
//! [`Tally`](super::Tally).

use super::fill::fill;
use crate::base::{Number, Result};
use crate::store::{Kind, Measure, Node, NodeId, Side, Store};

/// Numbers of this many bits take no memory on the heap, so they are always remembered.
const INLINE_BITS: usize = 128;
/// A call that has added up from the top so often will likely go on. It then remembers all extents,
/// past the share, which trades memory until the call ends for a pass per question.
const TALLIES: u32 = 4;

/// Which symbols of a rule to count. A hole is never counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extent {
    Whole,
    /// Those before a context's hole in preorder.
    Left,
    /// Those after it.
    Right,
    /// Those above it: the hole depth.
    Depth,
}

impl Extent {
    /// The kind under which this extent is remembered. With nothing on the right, left is whole.
    #[inline]
    pub(super) fn of(self, node: &Node) -> Self {
        match self {
            Self::Left if !node.has_right() => Self::Whole,
            _ => self,
        }
    }

    /// The extent, if the node itself tells it.
    #[inline]
    fn evident(self, node: &Node) -> Option<u32> {
        match self {
            Self::Whole => node.known_size(),
            Self::Left => None,
            Self::Right => (!node.has_right()).then_some(0),
            Self::Depth if node.has_symbol() => Some(1),
            Self::Depth => (node.kind == Kind::Hole).then_some(0),
        }
    }

    /// The extent of a rule as a sum: a number for its own symbol, plus one kind of extent of some
    /// children. A power multiplies that by its exponent.
    pub(super) fn summands(self, store: &Store, id: NodeId) -> (u64, Self, &[NodeId]) {
        match self {
            _ if !store[id].has_symbol() => (0, self, store.children(id)),
            Self::Whole => (1, Self::Whole, store.children(id)),
            Self::Left => (1, Self::Whole, store.arguments_in(id, Side::Left)),
            Self::Right => (0, Self::Whole, store.arguments_in(id, Side::Right)),
            Self::Depth => (1, Self::Whole, &[]),
        }
    }
}

#[inline]
fn look_up(store: &Store, id: NodeId, extent: Extent) -> Option<Measure> {
    let extent = extent.of(&store[id]);
    match extent.evident(&store[id]) {
        Some(count) => Some(Measure::Exact(count.into())),
        None => store.remembered.borrow().extents[extent as usize]
            .get(id)
            .cloned(),
    }
}

/// The extent, if it takes no work.
#[inline]
pub(super) fn known(store: &Store, id: NodeId, extent: Extent) -> Option<Number> {
    match look_up(store, id, extent)? {
        Measure::Exact(number) => Some(number),
        Measure::Beyond(_) => None,
    }
}

/// How much to learn about extents.
#[derive(Clone, Copy)]
enum Precision {
    /// The exact ones of at most so many bits.
    Bits(usize),
    /// As many as the share of big numbers allows.
    Share,
}

impl Precision {
    fn bits(self, store: &Store) -> usize {
        match self {
            Self::Bits(bits) => bits,
            Self::Share if store.remembered.borrow().overflows > 0 => INLINE_BITS,
            Self::Share => usize::MAX,
        }
    }
}

fn learn_all(store: &Store, root: NodeId, extent: Extent, precision: Precision) -> Result<()> {
    let extent = extent.of(&store[root]);
    // Only whole extents exist for terms. `learn` asks for those that a layer's side is made of.
    let is_known = |id: NodeId| match look_up(store, id, extent) {
        _ if extent != Extent::Whole && store[id].is_term() => true,
        Some(Measure::Beyond(bits)) => bits >= precision.bits(store),
        measure => measure.is_some(),
    };
    fill(store, root, is_known, |id| {
        learn(store, id, extent, precision)
    })
}

fn learn(store: &Store, id: NodeId, extent: Extent, precision: Precision) -> Result<()> {
    let (budget, extent) = (&store.budget, extent.of(&store[id]));
    let (own, part, children) = extent.summands(store, id);
    let mut measure = Measure::Exact(own.into());
    for &child in children {
        if store[id].has_symbol() {
            // This nests only once: the children of whole terms are known by now.
            learn_all(store, child, part, precision)?;
        }
        let summand = look_up(store, child, part).expect("children come first");
        match (&mut measure, summand) {
            (Measure::Exact(sum), Measure::Exact(summand)) => sum.increase(summand, budget)?,
            (Measure::Beyond(bits), Measure::Beyond(more)) => *bits = more.max(*bits),
            (Measure::Beyond(_), Measure::Exact(_)) => {}
            (Measure::Exact(_), beyond) => measure = beyond,
        }
    }
    if let Measure::Exact(sum) = &mut measure {
        if store[id].kind == Kind::Power {
            *sum = sum.times(store.exponent(id), budget)?;
        }
        match sum.bit_length() {
            bits if bits > precision.bits(store) => measure = Measure::Beyond(bits - 1),
            _ => count_towards_share(store, sum),
        }
    }
    store.remembered.borrow_mut().extents[extent as usize].set(budget, id, measure)
}

/// Notes a number that is about to be remembered.
pub(super) fn count_towards_share(store: &Store, number: &Number) {
    let mut remembered = store.remembered.borrow_mut();
    remembered.big_bytes += number.heap_bytes();
    if remembered.big_bytes > store.big_number_share() {
        remembered.overflows = remembered.overflows.max(1);
    }
}

/// The exact extent if the share of big numbers has room for all that it is made of.
pub(super) fn within_share(store: &Store, id: NodeId, extent: Extent) -> Result<Option<Number>> {
    let precision = match store.remembered.borrow().overflows > TALLIES {
        true => Precision::Bits(usize::MAX),
        false => Precision::Share,
    };
    learn_all(store, id, extent, precision)?;
    Ok(known(store, id, extent))
}

/// The extent if it is at most `bound`. No number much longer than the bound is computed.
#[inline]
pub(crate) fn extent_up_to(
    store: &Store,
    id: NodeId,
    extent: Extent,
    bound: &Number,
) -> Result<Option<Number>> {
    store.budget.arithmetic(bound)?;
    let number = match known(store, id, extent) {
        None if extent.of(&store[id]) == Extent::Whole && *bound < Node::HUGE.into() => None,
        None => {
            // Rounding up keeps growing bounds from causing a pass each.
            let bits = bound.bit_length().next_power_of_two().max(INLINE_BITS);
            learn_all(store, id, extent, Precision::Bits(bits))?;
            known(store, id, extent)
        }
        number => number,
    };
    Ok(number.filter(|number| number <= bound))
}
