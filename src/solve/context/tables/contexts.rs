//! Numbers for contexts in a dag, so that a repeated context variable can be part of a key.
//!
//! A context is a shorter one and a layer, and a layer is a node less one argument. Its hash follows
//! from the node's in constant time. Equal hashes are confirmed, so equal numbers mean equal contexts.

use hashbrown::HashTable;

use super::dag::Dag;
use crate::base::{Budget, Result, bytes_of, hash_of, limits, spread};
use crate::solve::context::backtrack::Turn;
use crate::solve::context::trail::Step;
use crate::store::{NodeId, Store};

/// The context `above` around `node`, less `argument`.
#[derive(Clone, Copy)]
struct Extension {
    above: u32,
    node: u32,
    argument: u32,
    hash: u32,
}

/// Number 0 is the hole, and number n is extension n - 1.
#[derive(Default)]
pub(super) struct Contexts {
    extensions: Vec<Extension>,
    table: HashTable<u32>,
    /// The last path that was numbered: each step with the number of the context down to it, and
    /// the sum of the hashes of the arguments above it.
    last: Vec<(Extension, u32, u64)>,
    /// The extension after the last that was met again. A second walk of the same nodes meets them
    /// in their order, which spares it the table's cache misses.
    expected: usize,
}

impl Contexts {
    pub fn number(&mut self, budget: &Budget, dag: &Dag, path: &[Step<Turn<u32>>]) -> Result<u32> {
        let mut above = 0;
        for (level, pair) in path.windows(2).enumerate() {
            budget.step()?;
            let (node, argument) = (pair[0].to.term, pair[1].to.argument);
            let arguments = dag.arguments(node);
            let sum = match self.last.get(level) {
                Some(&(last, number, _))
                    if (last.above, last.node, last.argument) == (above, node, argument) =>
                {
                    above = number;
                    continue;
                }
                Some(&(last, _, sum)) if last.node == node => sum,
                _ => (0u32..)
                    .zip(arguments)
                    .map(|(at, &own)| hash_of((at, dag.class(own))))
                    .fold(0, u64::wrapping_add),
            };
            let rest =
                sum.wrapping_sub(hash_of((argument, dag.class(arguments[argument as usize]))));
            let extension = Extension {
                above,
                node,
                argument,
                hash: hash_of((above, dag.symbol(node), rest)) as u32,
            };
            above = self.intern(budget, dag, extension)?;
            self.last.truncate(level);
            budget.push(&mut self.last, (extension, above, sum))?;
        }
        Ok(above)
    }

    fn intern(&mut self, budget: &Budget, dag: &Dag, new: Extension) -> Result<u32> {
        let name = |own: &Extension| (own.above, own.node, own.argument);
        if self.extensions.get(self.expected).map(name) == Some(name(&new)) {
            self.expected += 1;
            return Ok(self.expected as u32);
        }
        let is_it = |&number: &u32| {
            let old = &self.extensions[number as usize - 1];
            let mut pairs = dag
                .arguments(old.node)
                .iter()
                .zip(dag.arguments(new.node))
                .zip(0..);
            (old.hash, old.above, old.argument) == (new.hash, new.above, new.argument)
                && dag.symbol(old.node) == dag.symbol(new.node)
                && (old.node == new.node
                    || pairs
                        .all(|((&a, &b), at)| dag.class(a) == dag.class(b) || at == new.argument))
        };
        if let Some(&number) = self.table.find(spread(new.hash), is_it) {
            if self.extensions[number as usize - 1].node == new.node {
                self.expected = number as usize;
            }
            return Ok(number);
        }
        limits::check(
            "the number of rules",
            self.extensions.len(),
            limits::MAX_RULES,
        )?;
        budget.push(&mut self.extensions, new)?;
        let hash = |&number: &u32| spread(self.extensions[number as usize - 1].hash);
        budget.reserve_slot(&mut self.table, hash)?;
        let number = self.extensions.len() as u32;
        self.table.insert_unique(spread(new.hash), number, hash);
        Ok(number)
    }

    /// A context as rules, given the term of each node.
    pub fn write(&self, store: &mut Store, terms: &[NodeId], mut number: u32) -> Result<NodeId> {
        store.scoped(|store| {
            let mut layers = Vec::new();
            while let Some(at) = number.checked_sub(1) {
                let own = self.extensions[at as usize];
                let layer = store.layer_at(terms[own.node as usize], own.argument as usize)?;
                store.budget.push(&mut layers, layer)?;
                number = own.above;
            }
            layers.reverse();
            store.compose_all(&mut layers)
        })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.extensions) + self.table.allocation_size() + bytes_of(&self.last)
    }
}
