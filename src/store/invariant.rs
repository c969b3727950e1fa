//! The store's invariant, as code.

use super::{Kind, Node, NodeId, SideTable, Store};
use crate::base::Result;

impl Store {
    /// The same nodes in the same slots, without limits and with nothing remembered.
    pub fn copy_without_facts(&self) -> Self {
        Self {
            symbols: self.symbols.clone(),
            stamp: self.stamp,
            nodes: self.nodes.clone(),
            pools: self.pools.clone(),
            table: self.table.clone(),
            unfilled: self.unfilled,
            ..Self::default()
        }
    }

    #[track_caller]
    pub fn assert_live(&self, id: NodeId, what: &str) {
        let kind = self.nodes.get(id.index()).map(|node| node.kind);
        assert!(
            kind.is_some_and(|kind| kind != Kind::Free),
            "{what} names the lost node {id:?}"
        );
    }

    /// Each entry of a table belongs to a live node, and `is_right` for it.
    pub fn check_table<V: std::fmt::Debug>(
        &self,
        table: &SideTable<V>,
        what: &str,
        mut is_right: impl FnMut(NodeId, &V) -> Result<bool>,
    ) -> Result<()> {
        for (id, value) in table.entries() {
            self.assert_live(id, what);
            assert!(is_right(id, value)?, "{what} of {id:?} is stale: {value:?}");
        }
        Ok(())
    }

    /// Nothing names a vacant slot. Each node caches the right values, and its rule finds it.
    pub fn check(&self, copy: &mut Self) -> Result<()> {
        let free = self.nodes.iter().filter(|node| node.kind == Kind::Free);
        assert_eq!(free.count(), self.slot_count() - self.node_count());
        let keys = self.retained.keys().chain(self.tags.keys());
        let named = keys.chain(&self.table).copied();
        for id in named.chain(self.symbols.leaves()) {
            self.assert_live(id, "a table of the store");
        }
        let cached = |node: Node| {
            let flags = node.flags & !(Node::LISTED | Node::HAS_LISTED_PARENT);
            (node.capped_size, node.outline, node.variables, flags)
        };
        let in_use = self.vacancies.in_use(self.nodes.len());
        for id in in_use.flatten().map(NodeId) {
            let mut node = self[id];
            let parent = node.parent_slot().copied();
            for &other in self.children(id).iter().chain(&parent).chain([&id]) {
                self.assert_live(other, "a node");
            }
            if id != NodeId::HOLE && id != self.symbols[node.symbol].leaf {
                let key = self.pools.key_of(&node);
                assert_eq!(cached(node), cached(self.describe(key)), "{id:?}");
                assert_eq!(copy.intern(key)?, id, "hash-consing misses a node");
            }
        }
        Ok(())
    }
}
