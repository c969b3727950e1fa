//! The checks on a query's variables, which look through its rules.
//!
//! Only a query with a context variable can use a name both ways, and only if the grammar knows
//! the name both ways. One pass over the rules of all such queries gives each rule two 64-bit
//! filters of those names. A query is searched only if its filters meet, which with up to 64 such
//! names means that it is wrong.

use super::advice::Excerpt;
use super::parser::{Parser, QueryKind, Statement};
use crate::bank::{Kind, Node, NodeId, NodeMap, Postorder, Role, Store};
use crate::base::{Error, Result};

/// The names that occur for a term and for a context, a bit each.
#[derive(Clone, Copy, Debug, Default)]
struct Uses {
    terms: u64,
    contexts: u64,
}

fn union(uses: &NodeMap<Uses>, nodes: &[NodeId]) -> Uses {
    let add = |sum: Uses, next: Uses| Uses {
        terms: sum.terms | next.terms,
        contexts: sum.contexts | next.contexts,
    };
    nodes
        .iter()
        .map(|&id| uses.get(id))
        .fold(Uses::default(), add)
}

/// The first-order variable with the name of `id`, if that is a context variable.
fn namesake(store: &Store, id: NodeId) -> Option<NodeId> {
    let (node, symbols) = (&store[id], &store.symbols);
    let name = (node.kind == Kind::ContextVariable).then(|| symbols.name(node.symbol))?;
    Some(symbols[symbols.find(name, 0, Role::Variable)?].leaf)
}

/// The filters of the rules below `roots`, or nothing if no name is known both ways.
fn filters(store: &Store, roots: &[NodeId]) -> Result<Option<NodeMap<Uses>>> {
    let (mut uses, mut count) = (NodeMap::<Uses>::default(), 0);
    for id in store.postorder(roots, Node::has_context_variable)?.nodes {
        if let Some(variable) = namesake(store, id) {
            let (bit, none) = (1 << (count % u64::BITS), Uses::default());
            uses.set(store, variable, Uses { terms: bit, ..none })?;
            uses.set(
                store,
                id,
                Uses {
                    contexts: bit,
                    ..none
                },
            )?;
            count += 1;
        }
    }
    if count == 0 {
        return Ok(None);
    }
    for id in store.postorder(roots, |node| !node.is_ground())?.nodes {
        store.budget.step()?;
        if !matches!(store[id].kind, Kind::Variable | Kind::ContextVariable) {
            uses.set(store, id, union(&uses, store.children(id)))?;
        }
    }
    Ok(Some(uses))
}

/// A context variable below `sides` and its namesake there.
fn clash(store: &Store, sides: &[NodeId]) -> Result<Option<[NodeId; 2]>> {
    let order = store.postorder(sides, |node| !node.is_ground())?;
    let mut pairs = order
        .nodes
        .iter()
        .filter_map(|&id| Some([id, namesake(store, id)?]));
    Ok(pairs.find(|&[_, variable]| order.place(variable).is_some()))
}

impl Parser<'_> {
    pub fn check_variables(&mut self) -> Result<()> {
        let (mut suspects, mut roots) = (Vec::new(), Vec::new());
        for (index, query) in self.parsed.queries.iter().enumerate() {
            let sides = self.parsed.equations[query.equations.clone()].as_flattened();
            self.store.budget.steps(sides.len())?;
            if !sides
                .iter()
                .any(|&id| self.store[id].has_context_variable())
            {
                continue;
            } else if query.kind == QueryKind::Unify {
                return Err(self.context_variable_in_unify(index)?);
            }
            let first = roots.len();
            self.store
                .budget
                .extend(&mut roots, sides.iter().copied())?;
            self.store
                .budget
                .push(&mut suspects, (index, first..roots.len()))?;
        }
        let Some(uses) = filters(self.store, &roots)? else {
            return Ok(());
        };
        for (index, sides) in suspects {
            let Uses { terms, contexts } = union(&uses, &roots[sides.clone()]);
            if terms & contexts != 0
                && let Some(pair) = self.store.scoped(|store| clash(store, &roots[sides]))?
            {
                return Err(self.used_both_ways(index, pair)?);
            }
        }
        Ok(())
    }

    /// Reads a query again, to learn where its variables and nonterminals stand.
    fn retrace(&mut self, query: usize) -> Result<Vec<(NodeId, usize)>> {
        self.trace = Some(Vec::new());
        self.scanner.at = self.parsed.queries[query].body;
        self.body(Statement::Query(query))?;
        Ok(self.trace.take().unwrap_or_default())
    }

    fn context_variable_in_unify(&mut self, query: usize) -> Result<Error> {
        let mut trace = self.retrace(query)?.into_iter();
        let found = trace.find(|&(id, _)| self.store[id].has_context_variable());
        let (_, place) = found.unwrap_or_default();
        let name = self.name_at(place);
        let verb = if name.0.starts_with('@') {
            "holds"
        } else {
            "is"
        };
        Ok(self.fault(
            place,
            format_args!(
                "{name} {verb} a context variable, which `unify` cannot solve for: use `match`"
            ),
        ))
    }

    /// The error stands where the second of the two uses comes in.
    fn used_both_ways(&mut self, query: usize, pair: [NodeId; 2]) -> Result<Error> {
        let (mut seen, mut place) = (Postorder::default(), 0);
        for (id, next) in self.retrace(query)? {
            if pair.iter().all(|&id| seen.place(id).is_some()) {
                break;
            }
            seen.extend(self.store, id, |node| !node.is_ground())?;
            place = next;
        }
        let name = Excerpt(self.store.symbols.name(self.store[pair[0]].symbol));
        Ok(self.fault(
            place,
            format_args!(
                "the variable {name} stands both for a term and for a context in this query: \
             rename one of them"
            ),
        ))
    }
}
