//! Terms as dags without contexts, which is how provers hold them.

use super::{Grammar, Head, Term};
use crate::base::{Error, Result};
use crate::position;
use crate::store::{Kind, NodeId, Role, SymbolId};

/// A dag as flat arrays. Nodes are numbered from 0, children before parents.
///
/// `f(a, g(a))` has the heads `[a, g, f]`, the arguments `[0, 0, 1]` and the roots `[2]`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dag {
    /// The symbol or variable of each node.
    pub heads: Vec<Head>,
    /// The children of all nodes, one node after another; each has as many as its head's arity.
    pub arguments: Vec<usize>,
    /// The node of each term that was exported.
    pub roots: Vec<usize>,
}

impl Grammar {
    /// An equal term that is free of contexts, context variables aside: its minimal dag.
    ///
    /// If the term has more than `limit` distinct subterms, the work stops there with
    /// [`Error::TooLarge`].
    pub fn minimal_dag(&mut self, term: Term, limit: usize) -> Result<Term> {
        let term = self.term_id(term)?;
        let dag = self.call(|grammar| position::minimal_dag(&mut grammar.store, &[term], limit))?;
        Ok(self.term_handle(dag.roots[0]))
    }

    /// The joint minimal dag of `terms`, with at most `limit` nodes, or [`Error::TooLarge`].
    pub fn export_dag(&mut self, terms: &[Term], limit: usize) -> Result<Dag> {
        self.call(|grammar| {
            let terms = grammar.term_ids(terms)?;
            let subterms = position::minimal_dag(&mut grammar.store, &terms, limit)?;
            let (store, mut dag) = (&grammar.store, Dag::default());
            let (budget, place) = (&store.budget, |&id: &NodeId| subterms.place(id));
            for &id in &subterms.nodes {
                let (node, children) = (&store[id], store.children(id));
                let (head, arguments) = match node.kind {
                    Kind::Plug => (store[node.outer()].symbol, &children[1..]),
                    _ => (node.symbol, children),
                };
                budget.steps(1 + arguments.len())?;
                budget.push(&mut dag.heads, grammar.head_handle(head))?;
                budget.extend(&mut dag.arguments, arguments.iter().map(place))?;
            }
            dag.roots = budget.collect(subterms.roots.iter().map(place))?;
            Ok(dag)
        })
    }

    /// The term of every node of a dag that is laid out as in [`Dag`]. It need not be minimal.
    pub fn import_dag(&mut self, heads: &[Head], arguments: &[usize]) -> Result<Vec<Term>> {
        const MISCOUNT: Error =
            Error::InvalidArgument("a dag needs as many arguments as its heads' arities add up to");
        const DISORDER: Error =
            Error::InvalidArgument("each argument in a dag must be the number of an earlier node");
        self.call(|grammar| {
            let (mut nodes, mut children, mut arguments) = (Vec::new(), Vec::new(), arguments);
            grammar.store.budget.reserve(&mut nodes, heads.len())?;
            for &head in heads {
                let (head, budget) = (grammar.head_id(head)?, &grammar.store.budget);
                let arity = grammar.store.symbols[head].arity as usize;
                budget.step()?;
                children.clear();
                for &place in arguments.split_off(..arity).ok_or(MISCOUNT)? {
                    budget.push(&mut children, *nodes.get(place).ok_or(DISORDER)?)?;
                }
                nodes.push(grammar.dag_node(head, &children)?);
            }
            if !arguments.is_empty() {
                return Err(MISCOUNT);
            }
            grammar.term_handles(&nodes)
        })
    }

    fn dag_node(&mut self, head: SymbolId, children: &[NodeId]) -> Result<NodeId> {
        let info = &self.store.symbols[head];
        match info.role {
            Role::ContextVariable => self.store.plug(info.leaf, children[0]),
            _ => self.store.application(head, children),
        }
    }
}
