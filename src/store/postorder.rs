//! Visiting rules from the bottom up, each once and without recursion.

use super::{Kind, Node, NodeId, NodeMap, Store};
use crate::base::Result;

/// The nodes below some roots, each once, children before parents and from left to right.
#[derive(Debug, Default)]
pub(crate) struct Postorder {
    pub nodes: Vec<NodeId>,
    /// One more than each node's place in `nodes`.
    places: NodeMap<u32>,
}

impl Postorder {
    /// Where `id` stands in `nodes`, if it does.
    #[inline]
    pub fn place(&self, id: NodeId) -> Option<usize> {
        (self.places.get(id) as usize).checked_sub(1)
    }

    /// Appends what is new below `root`, leaving out each node that `enter` refuses.
    pub fn extend(
        &mut self,
        store: &Store,
        root: NodeId,
        enter: impl Fn(&Node) -> bool,
    ) -> Result<()> {
        self.extend_by_id(store, root, |id| enter(&store[id]))
    }

    /// [`Postorder::extend`] where what the caller knows about a node may end the descent.
    pub fn extend_by_id(
        &mut self,
        store: &Store,
        root: NodeId,
        enter: impl Fn(NodeId) -> bool,
    ) -> Result<()> {
        let is_done = |order: &Self, id| !enter(id) || order.place(id).is_some();
        store.bottom_up(self, root, is_done, |order, id| {
            store.budget.reserve(&mut order.nodes, 1)?;
            order.places.set(store, id, order.nodes.len() as u32 + 1)?;
            order.nodes.push(id);
            Ok(())
        })
    }
}

/// Which rules of a [`Postorder`] are used more than once.
pub(crate) struct Sharing {
    pub order: Postorder,
    /// By place in `order`, saturated.
    uses: Vec<u8>,
}

impl Sharing {
    /// Each root counts as `root_uses` uses, and the base of a power as two.
    pub fn new(store: &Store, order: Postorder, roots: &[NodeId], root_uses: u8) -> Result<Self> {
        let mut uses = store.budget.filled(order.nodes.len(), 0u8)?;
        let mut count = |ids: &[NodeId], times| {
            for place in ids.iter().filter_map(|&id| order.place(id)) {
                uses[place] = uses[place].saturating_add(times);
            }
            store.budget.steps(1 + ids.len())
        };
        count(roots, root_uses)?;
        for &id in &order.nodes {
            let times = 1 + u8::from(store[id].kind == Kind::Power);
            count(store.children(id), times)?;
        }
        Ok(Self { order, uses })
    }

    /// Where one of the rules stands in `order`.
    #[inline]
    pub fn place(&self, id: NodeId) -> usize {
        self.order.place(id).expect("the rule lies below a root")
    }

    #[inline]
    pub fn is_shared(&self, id: NodeId) -> bool {
        self.order.place(id).is_some_and(|at| self.uses[at] > 1)
    }
}

/// The values that a [`Store::fold`] has computed so far.
pub(crate) struct Folded<'a, V> {
    order: &'a Postorder,
    values: &'a [V],
}

impl<V> std::ops::Index<NodeId> for Folded<'_, V> {
    type Output = V;

    #[inline]
    fn index(&self, child: NodeId) -> &V {
        &self.values[self.order.places.get(child) as usize - 1]
    }
}

impl Store {
    /// Calls `visit` on each rule below `root` that is not done, children first. It must leave the
    /// rule done, so `state` itself marks what was visited.
    #[inline(always)]
    pub fn bottom_up<S>(
        &self,
        state: &mut S,
        root: NodeId,
        is_done: impl Fn(&S, NodeId) -> bool,
        mut visit: impl FnMut(&mut S, NodeId) -> Result<()>,
    ) -> Result<()> {
        if is_done(state, root) {
            return Ok(());
        }
        let (mut id, mut next, mut path) = (root, 0u32, Vec::new());
        loop {
            self.budget.step()?;
            if let Some(&child) = self.children(id).get(next as usize) {
                next += 1;
                if !is_done(state, child) {
                    self.budget.push(&mut path, (id, next))?;
                    (id, next) = (child, 0);
                }
                continue;
            }
            visit(state, id)?;
            match path.pop() {
                Some(parent) => (id, next) = parent,
                None => return Ok(()),
            }
        }
    }

    pub fn postorder(&self, roots: &[NodeId], enter: impl Fn(&Node) -> bool) -> Result<Postorder> {
        let mut order = Postorder::default();
        for &root in roots {
            order.extend(self, root, &enter)?;
        }
        Ok(order)
    }

    /// The nodes from `root` down that `enter` accepts, each once, children before parents.
    pub fn descendants(&self, root: NodeId, enter: impl Fn(NodeId) -> bool) -> Result<Vec<NodeId>> {
        let mut order = Postorder::default();
        order.extend_by_id(self, root, enter)?;
        Ok(order.nodes)
    }

    /// Computes a value per node from those of its children, and returns the root's.
    ///
    /// A value is dropped after its last use, so a long chain of big numbers holds few at a time.
    pub fn fold<V: Default>(
        &self,
        root: NodeId,
        mut combine: impl FnMut(NodeId, &Folded<'_, V>) -> Result<V>,
    ) -> Result<V> {
        let (budget, order) = (&self.budget, self.postorder(&[root], |_| true)?);
        let places = |id| self.children(id).iter().filter_map(|&c| order.place(c));
        let mut last_use = budget.filled(order.nodes.len(), 0)?;
        for (place, &id) in order.nodes.iter().enumerate() {
            places(id).for_each(|child| last_use[child] = place as u32);
        }
        let mut values = Vec::new();
        budget.reserve(&mut values, order.nodes.len())?;
        for (place, &id) in order.nodes.iter().enumerate() {
            let done = Folded {
                order: &order,
                values: &values,
            };
            let value = combine(id, &done)?;
            budget.steps(1 + self.children(id).len())?;
            values.push(value);
            for child in places(id).filter(|&child| last_use[child] == place as u32) {
                values[child] = V::default();
            }
        }
        Ok(values.pop().expect("the root comes last"))
    }
}
