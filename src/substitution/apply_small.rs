//! Applying a substitution to a small plain term, in fixed room.
//!
//! A first pass lists the applications that change, in preorder, and lays their arguments side by
//! side. A second makes them, last first, and writes each over its place among the arguments.
//! Nothing is memoised, so the cost is the instance's size as a tree, which the room bounds.

use super::clashes::BankFilters;
use super::{Bindings, Renumbering};
use crate::base::Result;
use crate::position::LONG_CHAIN;
use crate::store::{Banked, Kind, Node, NodeId, Store, SymbolId};

/// The most arguments of all applications together. More would not fit the byte that holds a place.
const PLACES: usize = 256;
const APPLICATIONS: usize = 128;
const PENDING: usize = 64;

#[derive(Clone, Copy, Debug, Default)]
struct Application {
    symbol: SymbolId,
    /// Where the result goes.
    place: u8,
    /// Where the arguments start.
    first: u8,
    arity: u8,
}

/// The two passes' arrays. A grammar keeps one, to save initialising it for each call.
#[derive(Debug)]
pub(crate) struct Plan {
    /// The root, and the arguments. A few to spare let every rule be copied with the same moves.
    terms: [NodeId; PLACES + Node::INLINE],
    applications: [Application; APPLICATIONS],
    /// The places that are still to be visited, and their banks.
    pending: [u8; PENDING],
    banks: [u32; PENDING],
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            terms: [NodeId::HOLE; PLACES + Node::INLINE],
            applications: [Application::default(); APPLICATIONS],
            pending: [0; PENDING],
            banks: [0; PENDING],
        }
    }
}

impl Plan {
    /// The instance of `root`, or `None` if that is not small and plain, or may hold one name in
    /// two banks. `names` may have numbered its first variables then.
    #[inline(always)]
    pub(super) fn apply_small(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        root: Banked,
        names: Option<&mut Renumbering>,
    ) -> Result<Option<NodeId>> {
        match self.list(store, bindings, root, names)? {
            Some(count) if self.is_shallow(count) => self.make(store, count).map(Some),
            _ => Ok(None),
        }
    }

    /// [`Plan::apply_small`] for a match, as far as that makes no rule and needs no budget. Returns how
    /// many applications are left for [`Plan::make`].
    #[inline(never)]
    pub fn look_up(&mut self, store: &Store, bindings: &Bindings, root: Banked) -> Option<usize> {
        let count = self.list_matched(store, bindings, root)?;
        if !self.is_shallow(count) || store.budget.at_most(count as u64) < count as u64 {
            return None;
        }
        for (index, application) in self.applications.get(..count)?.iter().enumerate().rev() {
            let (symbol, arity) = (application.symbol, usize::from(application.arity));
            let few = self.terms[usize::from(application.first)..].first_chunk()?;
            if arity > Node::INLINE {
                return Some(index + 1);
            }
            match store.find_short(symbol, few, arity) {
                Some(known) => self.terms[usize::from(application.place)] = known,
                None => return Some(index + 1),
            }
        }
        Some(0)
    }

    /// The instance, once all applications are made.
    #[inline(always)]
    pub fn root(&self) -> NodeId {
        self.terms[0]
    }

    /// Lays out the arguments of `node` from `first` on, as application number `index`, and
    /// returns their number.
    #[inline(always)]
    fn open(
        &mut self,
        store: &Store,
        node: &Node,
        (index, place, first): (usize, usize, usize),
    ) -> Option<usize> {
        let mut arity = usize::from(node.inline_count());
        if node.kind != Kind::Application || first > PLACES - Node::INLINE {
            return None;
        }
        self.terms[first..][..Node::INLINE].copy_from_slice(node.inline_children());
        if arity == 0 {
            arity = self.lay_out_wide(store, node, first)?;
        }
        *self.applications.get_mut(index)? = Application {
            symbol: node.symbol,
            place: place as u8,
            first: first as u8,
            arity: arity as u8,
        };
        Some(arity)
    }

    #[cold]
    fn lay_out_wide(&mut self, store: &Store, node: &Node, first: usize) -> Option<usize> {
        let children = store.children_of(node);
        let room = self.terms[..PLACES].get_mut(first..first + children.len())?;
        room.copy_from_slice(children);
        Some(children.len())
    }

    /// [`Plan::list`] for a match without renumbering. Its values are final, so there is one bank,
    /// and the places can be visited in order.
    #[inline(always)]
    fn list_matched(&mut self, store: &Store, bindings: &Bindings, root: Banked) -> Option<usize> {
        let (nodes, filter) = (store.nodes(), bindings.filter());
        let (mut id, mut place, mut end, mut count) = (root.node, 0, 1, 0);
        self.terms[0] = id;
        loop {
            let node = nodes.get(id.index())?;
            if node.kind == Kind::Variable {
                let value = bindings.get_from_slot(node.symbol, root.bank);
                if let Some(value) = value.or_else(|| bindings.get_apart(node.symbol, root.bank)) {
                    self.terms[place % PLACES] = value.node;
                }
            } else if node.variables & filter != 0 {
                end += self.open(store, node, (count, place, end))?;
                count += 1;
            }
            place += 1;
            if place == end {
                return Some(count);
            }
            id = self.terms[place % PLACES];
        }
    }

    /// Puts the instances of the leaves in their places, and returns the number of applications.
    #[inline(always)]
    fn list(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        mut at: Banked,
        mut names: Option<&mut Renumbering>,
    ) -> Result<Option<usize>> {
        let filter = names.as_ref().map_or(bindings.filter(), |_| u16::MAX);
        let (mut place, mut end, mut count, mut top) = (0, 1, 0, 0usize);
        let mut filters = BankFilters::new(at.bank);
        loop {
            at = bindings.resolve(store, at)?;
            let node = &store[at.node];
            let variables = node.variables;
            if node.kind == Kind::Variable {
                if let Some(names) = &mut names {
                    at.node = names.rename(store, at)?;
                }
            } else if variables & filter != 0 && (names.is_some() || !at.is_rigid()) {
                let Some(arity) = self.open(store, node, (count, place, end)) else {
                    return Ok(None);
                };
                let Some(new_top) = self.postpone(top, end, arity, at.bank) else {
                    return Ok(None);
                };
                (place, end, count, top) = (end, end + arity, count + 1, new_top);
                at.node = node.inline_children()[0];
                continue;
            }
            self.terms[place % PLACES] = at.node;
            if names.is_none() {
                filters.note(at.bank, variables);
            }
            top = top.wrapping_sub(1);
            let Some(&next) = self.pending.get(top) else {
                return Ok((!filters.may_clash(bindings)).then_some(count));
            };
            place = usize::from(next);
            at = self.terms[place].in_bank(self.banks[top]);
        }
    }

    /// Pushes the places of all arguments but the first, the second on top. Returns the new top.
    #[inline(always)]
    fn postpone(&mut self, top: usize, first: usize, arity: usize, bank: u32) -> Option<usize> {
        // Writing two for any small arity saves a branch that is hard to predict.
        let push = |plan: &mut Self, offset: usize| {
            *plan.pending.get_mut(top + offset)? = (first + arity - 1).wrapping_sub(offset) as u8;
            plan.banks[top + offset] = bank;
            Some(())
        };
        push(self, 1)?;
        push(self, 0)?;
        if arity > Node::INLINE {
            (2..arity - 1).try_for_each(|offset| push(self, offset))?;
        }
        Some(top + arity - 1)
    }

    /// Whether no path through the first `count` applications is long enough to become a context.
    #[inline(always)]
    fn is_shallow(&self, count: usize) -> bool {
        count <= LONG_CHAIN || self.height(count) <= LONG_CHAIN
    }

    #[cold]
    fn height(&self, count: usize) -> usize {
        let mut depths = [0u8; PLACES];
        for application in &self.applications[..count] {
            let depth = depths[usize::from(application.place)] + 1;
            depths[usize::from(application.first)..][..usize::from(application.arity)].fill(depth);
        }
        depths.into_iter().fold(0, u8::max).into()
    }

    /// Makes the first `count` applications. It may run again after a rollback.
    #[inline(always)]
    pub fn make(&mut self, store: &mut Store, count: usize) -> Result<NodeId> {
        store.budget.steps(count)?;
        for application in self.applications[..count].iter().rev() {
            let (symbol, arity) = (application.symbol, usize::from(application.arity));
            let arguments = &self.terms[usize::from(application.first)..];
            self.terms[usize::from(application.place)] = match arguments.first_chunk() {
                Some(&few) if arity <= Node::INLINE => {
                    store.short_application(symbol, few, arity)?
                }
                _ => make_wide(store, symbol, &arguments[..arity])?,
            };
        }
        Ok(self.root())
    }
}

#[inline(never)]
fn make_wide(store: &mut Store, symbol: SymbolId, arguments: &[NodeId]) -> Result<NodeId> {
    store.application(symbol, arguments)
}
