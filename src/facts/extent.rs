//! How much of a rule lies before, after or above its hole, without a big number per rule.
//!
//! A doubling dag of 10^6 rules has 60 GB of exact sizes. So [`Capped`] gives up on a number as
//! soon as it passes the index that is looked for, and [`Tally`] adds extents from the top down,
//! holding only the multiplicities of the rules that are still due. Both are linear in the rules.

use crate::bank::{Banked, Kind, Node, NodeId, NodeMap, Store};
use crate::base::{Map, Result, UBig, bytes_of_number};

/// Which symbols of a rule to count. A hole is never counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extent {
    Whole,
    /// Those before a context's hole in preorder.
    Left,
    /// Those after it.
    Right,
    /// Those above it: the hole depth.
    Spine,
}

impl Extent {
    fn key(self, id: NodeId) -> Banked {
        id.in_bank(self as u32)
    }

    /// The extent, if the node itself tells it.
    fn known(self, node: &Node) -> Option<u32> {
        let size = node.known_size();
        match self {
            Self::Whole => size,
            Self::Left => size.filter(|_| !node.has_right()),
            Self::Right => (!node.has_right()).then_some(0),
            Self::Spine if node.has_symbol() => Some(1),
            Self::Spine => size.filter(|&size| size == 0),
        }
    }

    /// An extent is the rule's own share plus a part of some children, times a power's exponent.
    fn summands(self, store: &Store, id: NodeId) -> (u8, Self, &[NodeId]) {
        let children = store.children(id);
        match self {
            _ if !store[id].has_symbol() => (0, self, children),
            Self::Whole => (1, Self::Whole, children),
            Self::Left => (1, Self::Whole, &children[..store.hole_position(id)]),
            Self::Right => (0, Self::Whole, &children[store.hole_position(id)..]),
            Self::Spine => (1, Self::Whole, &[]),
        }
    }
}

/// The extents that are at most `cap`, computed as they are asked for.
pub(crate) struct Capped<'a> {
    cap: &'a UBig,
    /// One more than the place in `values`, or [`Capped::BEYOND`].
    places: NodeMap<u32>,
    values: Vec<UBig>,
}

/// An extent whose summands are being added.
struct Sum<'a> {
    key: Banked,
    part: Extent,
    due: &'a [NodeId],
    total: UBig,
}

impl<'a> Capped<'a> {
    const BEYOND: u32 = u32::MAX;

    pub fn new(cap: &'a UBig) -> Self {
        Self {
            cap,
            places: NodeMap::default(),
            values: Vec::new(),
        }
    }

    /// The extent, or `None` if it is more than the cap.
    pub fn get(&mut self, store: &Store, id: NodeId, part: Extent) -> Result<Option<UBig>> {
        store.budget.arithmetic(self.cap)?;
        if let Some(answer) = self.look_up(store, id, part) {
            return Ok(answer);
        }
        let open = |id: NodeId, of: Extent| {
            let (own, part, due) = of.summands(store, id);
            let (key, total) = (of.key(id), own.into());
            Sum {
                key,
                part,
                due,
                total,
            }
        };
        let (mut sum, mut waiting) = (open(id, part), Vec::new());
        loop {
            store.budget.arithmetic(&sum.total)?;
            if let Some((&child, rest)) = sum.due.split_first() {
                match self.look_up(store, child, sum.part) {
                    Some(Some(value)) => (sum.total, sum.due) = (sum.total + value, rest),
                    Some(None) => break,
                    None => {
                        let inner = open(child, sum.part);
                        store.budget.number(&sum.total)?;
                        store.budget.push(&mut waiting, sum)?;
                        sum = inner;
                    }
                }
                continue;
            }
            if store[sum.key.node].kind == Kind::Power {
                sum.total *= store.exponent(sum.key.node);
            }
            if sum.total > *self.cap {
                break;
            }
            store.budget.number(&sum.total)?;
            store.budget.push(&mut self.values, sum.total)?;
            self.places.set(store, sum.key, self.values.len() as u32)?;
            match waiting.pop() {
                Some(outer) => sum = outer,
                None => return Ok(self.values.last().cloned()),
            }
        }
        // What holds a number past the cap is past the cap too.
        for sum in waiting.iter().chain([&sum]) {
            self.places.set(store, sum.key, Self::BEYOND)?;
        }
        Ok(None)
    }

    /// The extent if it is at most `bound`, which is at most the cap.
    pub fn up_to(
        &mut self,
        store: &Store,
        id: NodeId,
        part: Extent,
        bound: &UBig,
    ) -> Result<Option<UBig>> {
        Ok(self.get(store, id, part)?.filter(|extent| extent <= bound))
    }

    fn look_up(&self, store: &Store, id: NodeId, part: Extent) -> Option<Option<UBig>> {
        if let Some(extent) = part.known(&store[id]) {
            return Some(Some(extent.into()).filter(|extent| extent <= self.cap));
        }
        match self.places.get(part.key(id)) {
            0 if part == Extent::Whole && *self.cap < Node::HUGE.into() => Some(None),
            0 => None,
            Self::BEYOND => Some(None),
            place => Some(Some(self.values[place as usize - 1].clone())),
        }
    }
}

/// An exact sum of multiples of extents.
#[derive(Default)]
pub(crate) struct Tally {
    total: UBig,
    /// How often each extent is still to be added.
    due: Map<(NodeId, Extent), UBig>,
}

impl Tally {
    pub fn add_one(&mut self) {
        self.total += 1u8;
    }

    pub fn add(&mut self, store: &Store, id: NodeId, part: Extent, times: &UBig) -> Result<()> {
        store.budget.arithmetic(times)?;
        if let Some(extent) = part.known(&store[id]) {
            self.total += times * extent;
            return Ok(());
        }
        store.budget.reserve_entry(&mut self.due)?;
        let count = self.due.entry((id, part)).or_default();
        let before = bytes_of_number(count);
        *count += times;
        store.budget.charge(bytes_of_number(count) - before)
    }

    pub fn finish(mut self, store: &Store) -> Result<UBig> {
        let roots = store.budget.collect(self.due.keys().map(|&(id, _)| id))?;
        let only_spines = self.due.keys().all(|&(_, part)| part == Extent::Spine);
        let enter =
            |node: &Node| !node.is_term() || (node.capped_size == Node::HUGE && !only_spines);
        for &id in store.postorder(&roots, enter)?.nodes.iter().rev() {
            for of in [Extent::Whole, Extent::Left, Extent::Right, Extent::Spine] {
                store.budget.step()?;
                if let Some(times) = self.due.remove(&(id, of)) {
                    self.hand_down(store, id, of, times)?;
                }
            }
        }
        Ok(self.total)
    }

    fn hand_down(&mut self, store: &Store, id: NodeId, of: Extent, mut times: UBig) -> Result<()> {
        let budget = &store.budget;
        budget.release_scratch(budget.scratch_mark() - bytes_of_number(&times));
        if store[id].kind == Kind::Power {
            times *= store.exponent(id);
        }
        let (own, part, children) = of.summands(store, id);
        if own > 0 {
            self.total += &times;
        }
        let add = |&child: &NodeId| self.add(store, child, part, &times);
        children.iter().try_for_each(add)
    }
}

/// The exact number of symbols in a part of a term or context. It is remembered.
pub(crate) fn extent(store: &Store, id: NodeId, of: Extent) -> Result<UBig> {
    let mut tally = Tally::default();
    tally.add(store, id, of, &UBig::ONE)?;
    tally.finish(store)
}

/// The number of symbols above a context's hole.
pub(crate) fn hole_depth(store: &Store, context: NodeId) -> Result<UBig> {
    extent(store, context, Extent::Spine)
}
