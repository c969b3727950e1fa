//! The few values that a repeated variable can have, even in a target of exponential height.
//!
//! Only subterms on the paths to holes are exponentially many. Take a symbol of the pattern above
//! the variable. If every rule of the target with that symbol has an occurrence of the variable in
//! an argument that is not its hole, each rule gives at most one value. That always holds where
//! two occurrences part. Once the variable has a value, it no longer keeps a shape from being exact.

use crate::base::{Map, Result, Set};
use crate::solve::context::guess::engine::Engine;
use crate::solve::context::guess::filter::shape::{Shape, Test};
use crate::solve::context::guess::targets::root_and_arguments;
use crate::solve::context::query::Equation;
use crate::store::{NodeId, Store};

/// An occurrence of a variable, seen from a symbol above it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Site {
    /// The variable's first place in [`Shape::variables`].
    variable: usize,
    /// The row of the symbol, and its argument that holds the occurrence.
    top: usize,
    argument: usize,
    /// The row of the occurrence.
    row: usize,
}

impl Engine {
    /// A repeated first-order variable and all that it can be, if that is a short list.
    pub fn values_beside_paths(
        &mut self,
        store: &mut Store,
        goals: &[Equation],
        shapes: &[Shape],
    ) -> Result<Option<(NodeId, Vec<NodeId>)>> {
        let mut occurrences = Map::<NodeId, usize>::default();
        for &(_, variable) in shapes.iter().flat_map(|shape| &shape.variables) {
            store.budget.reserve_entry(&mut occurrences)?;
            *occurrences.entry(variable).or_default() += 1;
        }
        for (goal, shape) in goals.iter().zip(shapes) {
            let sites = sites(store, shape, |variable| occurrences[&variable] > 1)?;
            let rules = store.descendants(goal.target, |_| !sites.is_empty())?;
            for sites in sites.chunk_by(|a, b| (a.variable, a.top) == (b.variable, b.top)) {
                if let Some(values) = self.values_at(store, &rules, shape, sites)? {
                    return Ok(Some((shape.variables[sites[0].variable].1, values)));
                }
            }
        }
        Ok(None)
    }

    /// The values at the sites below one symbol, unless they all lie in the hole of some rule.
    fn values_at(
        &mut self,
        store: &mut Store,
        rules: &[NodeId],
        shape: &Shape,
        sites: &[Site],
    ) -> Result<Option<Vec<NodeId>>> {
        let (mut values, mut seen) = (Vec::new(), Set::default());
        for &rule in rules {
            store.budget.step()?;
            let (node, arguments) = (&store[rule], store.children(rule));
            if !node.has_symbol() || shape.rows[sites[0].top].test != Test::Symbol(node.symbol) {
                continue;
            }
            let is_beside = |site: &&Site| arguments[site.argument] != NodeId::HOLE;
            let Some(site) = sites.iter().find(is_beside) else {
                return Ok(None);
            };
            let argument = arguments[site.argument];
            if let Some(value) = self.value_at(store, shape, site, argument)? {
                self.add_distinct(store, value, (&mut values, &mut seen))?;
            }
        }
        Ok(Some(values))
    }

    /// Follows the pattern down from an argument of the site's symbol to its variable.
    fn value_at(
        &mut self,
        store: &mut Store,
        shape: &Shape,
        site: &Site,
        mut term: NodeId,
    ) -> Result<Option<NodeId>> {
        let (mut rows, mut row) = (Vec::new(), site.row);
        while shape.rows[row].parent != site.top {
            store.budget.push(&mut rows, row)?;
            row = shape.rows[row].parent;
        }
        for &row in rows.iter().rev() {
            let symbol = root_and_arguments(store, term, &mut self.branch.arguments)?;
            if shape.rows[shape.rows[row].parent].test != Test::Symbol(symbol) {
                return Ok(None);
            }
            term = self.branch.arguments[shape.place(row)];
        }
        Ok(Some(term))
    }
}

/// The sites with no context variable between symbol and occurrence, sorted.
fn sites(store: &Store, shape: &Shape, is_wanted: impl Fn(NodeId) -> bool) -> Result<Vec<Site>> {
    let mut sites = Vec::new();
    for &(row, name) in shape.variables.iter().filter(|(_, name)| is_wanted(*name)) {
        let variable = shape.variables.iter().take_while(|v| v.1 != name).count();
        let mut below = row;
        while let top = shape.rows[below].parent
            && shape.rows[top].test != Test::AnyContext
        {
            store.budget.step()?;
            let site = Site {
                variable,
                top,
                argument: shape.place(below),
                row,
            };
            store.budget.push(&mut sites, site)?;
            below = top;
        }
    }
    sites.sort_unstable();
    Ok(sites)
}
