//! The one iterative traversal that serves every bottom-up computation on rules.

use super::{Node, NodeId, NodeMap, Store};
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
        let budget = &store.budget;
        let is_due = |order: &Self, id: NodeId| enter(id) && order.place(id).is_none();
        if !is_due(self, root) {
            return Ok(());
        }
        let mut path = Vec::new();
        let (mut id, mut next) = (root, 0u32);
        loop {
            budget.step()?;
            if let Some(&child) = store.children(id).get(next as usize) {
                next += 1;
                if is_due(self, child) {
                    budget.push(&mut path, (id, next))?;
                    (id, next) = (child, 0);
                }
                continue;
            }
            budget.reserve(&mut self.nodes, 1)?;
            self.places.set(store, id, self.nodes.len() as u32 + 1)?;
            self.nodes.push(id);
            match path.pop() {
                Some(parent) => (id, next) = parent,
                None => return Ok(()),
            }
        }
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
    pub fn postorder(&self, roots: &[NodeId], enter: impl Fn(&Node) -> bool) -> Result<Postorder> {
        let mut order = Postorder::default();
        for &root in roots {
            order.extend(self, root, &enter)?;
        }
        Ok(order)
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
