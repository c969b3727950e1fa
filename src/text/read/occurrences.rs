//! The checks on the variables of a query or a rewrite rule, which look through its rules.
//!
//! A query must not use a name both for a term and for a context. Only names that the grammar has
//! in both kinds can offend. One pass over the rules of all such queries gives each rule two 64-bit
//! filters of those names. A query is searched only if its filters meet, which with up to 64 such
//! names means that it has the fault.

use super::advice::Excerpt;
use super::parsed::{QueryKind, Statement};
use super::parser::Parser;
use crate::base::{Error, Result};
use crate::store::{Kind, Node, NodeId, NodeMap, Postorder, Role, Store};
use crate::substitution::variables;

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
            let bit = 1 << (count % u64::BITS);
            for (node, terms, contexts) in [(variable, bit, 0), (id, 0, bit)] {
                uses.set(store, node, Uses { terms, contexts })?;
            }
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

fn is_first_order(store: &Store, sides: &[NodeId]) -> bool {
    !sides.iter().any(|&id| store[id].has_context_variable())
}

/// A variable of `right` that `left` lacks.
fn unbound(store: &Store, [left, right]: [NodeId; 2]) -> Result<Option<NodeId>> {
    if store[right].is_ground() {
        return Ok(None);
    }
    let bound = store.postorder(&[left], |node| !node.is_ground())?;
    let mut variables = variables(store, &[right])?.into_iter();
    Ok(variables.find(|&variable| bound.place(variable).is_none()))
}

impl Parser<'_> {
    pub fn check_variables(&mut self) -> Result<()> {
        let (mut suspects, mut roots) = (Vec::new(), Vec::new());
        for (index, query) in self.parsed.queries.iter().enumerate() {
            let sides = self.parsed.equations[query.equations.clone()].as_flattened();
            self.store.budget.steps(sides.len())?;
            if is_first_order(self.store, sides) {
                continue;
            } else if !query.kind.takes_context_variables() {
                return Err(self.not_first_order(Statement::Query(index))?);
            }
            let (budget, first) = (&self.store.budget, roots.len());
            budget.extend(&mut roots, sides.iter().copied())?;
            budget.push(&mut suspects, (index, first..roots.len()))?;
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

    pub fn check_rewrites(&mut self) -> Result<()> {
        for index in 0..self.parsed.rewrites.len() {
            self.store.budget.step()?;
            let rewrite = &self.parsed.rewrites[index];
            let sides = rewrite.sides;
            if !is_first_order(self.store, &sides) {
                return Err(self.not_first_order(Statement::Rewrite(index))?);
            } else if rewrite.is_equation {
                continue;
            } else if self.store[sides[0]].kind == Kind::Variable {
                self.scanner.at = rewrite.body;
                let place = self.scanner.next_place();
                return Err(fault!(
                    self,
                    place,
                    "the left side of a rewrite rule is a variable"
                ));
            } else if self.store.scoped(|store| unbound(store, sides))?.is_some() {
                return Err(self.only_on_the_right(index)?);
            }
        }
        Ok(())
    }

    /// Reads a statement again, to learn where its variables and nonterminals stand.
    fn retrace(&mut self, statement: Statement) -> Result<Vec<(NodeId, usize)>> {
        self.trace = Some(Vec::new());
        self.scanner.at = match statement {
            Statement::Query(index) => self.parsed.queries[index].body,
            Statement::Rewrite(index) => self.parsed.rewrites[index].body,
            _ => unreachable!("only sides are checked"),
        };
        self.body(statement)?;
        Ok(self.trace.take().expect("nothing else takes it"))
    }

    fn not_first_order(&mut self, statement: Statement) -> Result<Error> {
        let mut trace = self.retrace(statement)?.into_iter();
        let found = trace.find(|&(id, _)| self.store[id].has_context_variable());
        let (_, place) = found.expect("every variable comes in through a name");
        let name = self.name_at(place);
        let verb = if name.0.starts_with('@') {
            "holds"
        } else {
            "is"
        };
        let keyword = match statement {
            Statement::Query(index) => self.parsed.queries[index].kind.keyword(),
            _ => "rewrite",
        };
        let (but, why) = match keyword == QueryKind::Unify.keyword() {
            true => ("which", "cannot solve for: use `match`"),
            false => ("but", "takes only first-order terms"),
        };
        Ok(fault!(
            self,
            place,
            "{name} {verb} a context variable, {but} `{keyword}` {why}"
        ))
    }

    fn only_on_the_right(&mut self, index: usize) -> Result<Error> {
        // Each `_` is a new variable again, so the search starts from the new sides.
        let trace = self.retrace(Statement::Rewrite(index))?;
        let variable = unbound(self.store, self.parsed.rewrites[index].sides)?;
        let variable = variable.expect("the text is the same");
        let mut seen = Postorder::default();
        for (id, place) in trace {
            seen.extend(self.store, id, |node| !node.is_ground())?;
            if seen.place(variable).is_none() {
                continue;
            }
            let symbol = self.store[variable].symbol;
            let name = match self.fresh.made.contains(&symbol) {
                true => Excerpt("_"),
                false => Excerpt(self.store.symbols.name(symbol)),
            };
            let cause = "is on the right side of this rewrite rule, but not on the left";
            return Ok(fault!(self, place, "the variable {name} {cause}"));
        }
        unreachable!("every variable comes in through a name")
    }

    /// The error stands where the second of the two uses comes in.
    fn used_both_ways(&mut self, query: usize, pair: [NodeId; 2]) -> Result<Error> {
        let (mut seen, mut place) = (Postorder::default(), 0);
        for (id, next) in self.retrace(Statement::Query(query))? {
            if pair.iter().all(|&id| seen.place(id).is_some()) {
                break;
            }
            seen.extend(self.store, id, |node| !node.is_ground())?;
            place = next;
        }
        let name = Excerpt(self.store.symbols.name(self.store[pair[0]].symbol));
        Ok(fault!(
            self,
            place,
            "the variable {name} stands both for a term and for a context in this query: \
             rename one of them"
        ))
    }
}
