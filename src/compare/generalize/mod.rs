//! Variants, and the least general generalisation.

use crate::bank::{Kind, NodeId, Store};
use crate::base::{Map, Result};
use crate::substitution::{self, Bindings, Renumbering};
use crate::{compare, position};

/// A generalisation of two terms.
#[derive(Debug)]
pub(crate) struct Generalization {
    pub term: NodeId,
    /// Its new variables, each with its values in the left and the right term.
    pub differences: Vec<(NodeId, [NodeId; 2])>,
}

/// Whether two first-order terms differ only by a one-to-one renaming of variables.
pub(crate) fn are_variants(store: &mut Store, left: NodeId, right: NodeId) -> Result<bool> {
    let mut renumber = |term: NodeId| {
        let (none, mut names) = (Bindings::default(), Renumbering::default());
        substitution::apply_with(store, &none, term.into(), Some(&mut names))
    };
    let (left, right) = (renumber(left)?, renumber(right)?);
    compare::equal(store, left, right)
}

/// The least general generalisation of two first-order terms.
pub(crate) fn generalize(store: &mut Store, left: NodeId, right: NodeId) -> Result<Generalization> {
    let taken = substitution::variables(store, &[left, right])?;
    let (mut known, mut due) = (Map::default(), store.budget.filled(1, [left, right])?);
    let (mut differences, mut next) = (Vec::<(NodeId, [NodeId; 2])>::new(), 0);
    'due: while let Some(&[s, t]) = due.last() {
        store.budget.step()?;
        let ((f, ours), (g, theirs)) = (position::unfold(store, s)?, position::unfold(store, t)?);
        let mut result = None;
        if compare::equal(store, s, t)? {
            result = Some(s);
        } else if f == g && store[s].kind != Kind::Variable {
            let mut arguments = Vec::new();
            for (&a, &b) in ours.iter().zip(&theirs) {
                let Some(&argument) = known.get(&[a, b]) else {
                    store.budget.push(&mut due, [a, b])?;
                    continue 'due;
                };
                store.budget.push(&mut arguments, argument)?;
            }
            result = Some(store.application(f, &arguments)?);
        }
        for &(variable, [a, b]) in &differences {
            if result.is_none() && compare::equal(store, a, s)? && compare::equal(store, b, t)? {
                result = Some(variable);
            }
        }
        while result.is_none() {
            store.budget.step()?;
            let variable = store.numbered_variable(next)?;
            next += 1;
            if !taken.contains(&variable) {
                store.budget.push(&mut differences, (variable, [s, t]))?;
                result = Some(variable);
            }
        }
        let result = result.expect("the loop ends with one");
        store.budget.insert(&mut known, [s, t], result)?;
        due.pop();
    }
    let term = known[&[left, right]];
    Ok(Generalization { term, differences })
}
