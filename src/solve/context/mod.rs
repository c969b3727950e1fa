//! Context matching (the paper's sections 3 and 5).
//!
//! Equations are simplified until each has the form `F(A) = B` with a new `F`. The search then
//! guesses the distinct subterm `B'` of `B` that `A` is, and records only `F ∈ Contexts(B, B')`.
//! Should `F` meet another target, their joint context fixes it. So branches are disjoint, and a
//! dag of `n` nodes has at most `n^k` of them for `k` context variables.
//!
//! | Module | Job |
//! |---|---|
//! | [`problem`] | Does all that needs no guess, once. |
//! | [`branch`] | What is known on a branch, what follows from it, and its independent components. |
//! | [`guess`] | Selects a guess, and lists its branches. |
//! | [`filter`] | Rules branches out, or counts them at once. |
//! | [`heavy`] | Lists or counts the matches in a target of exponential height. |
//! | [`search`] | Walks the branches. |
//! | [`targets`] | Compares and cuts targets. |

mod branch;
mod engine;
mod filter;
mod guess;
mod heavy;
mod problem;
mod search;
mod targets;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use problem::Equation;
pub(crate) use search::count::count;
pub(crate) use search::enumeration::{Enumeration, FormValue};
pub(crate) use targets::joint::joint_context;

use super::solve_large;
use crate::bank::{Banked, NodeId, Postorder, Store};
use crate::base::{Error, Result};
use crate::substitution;
use crate::substitution::Bindings;

/// Whether `bindings` solve the equations (Theorem 5.10).
pub(crate) fn verify(
    store: &mut Store,
    bindings: &Bindings,
    equations: &[Equation],
) -> Result<bool> {
    let mut instances = store
        .budget
        .collect(equations.iter().map(|e| e.pattern.into()))?;
    match substitution::apply_all(store, bindings, &mut instances, None) {
        // No target has two variables of one name.
        Err(Error::NameClash { .. }) => return Ok(false),
        applied => applied?,
    }
    let mut pairs = Vec::new();
    for (instance, equation) in instances.iter().zip(equations) {
        let sides = [instance.node, equation.target];
        let [left, right] = sides.map(|side| side.in_bank(Banked::RIGID));
        store.budget.push(&mut pairs, (left, right))?;
    }
    // Not `match_all`, whose first gear would bind a variable that the substitution leaves free.
    solve_large(store, &mut Bindings::default(), &pairs)
}

/// The nodes from `root` down that `enter` accepts, each once, children before parents.
fn descendants(store: &Store, root: NodeId, enter: impl Fn(NodeId) -> bool) -> Result<Vec<NodeId>> {
    let mut order = Postorder::default();
    order.extend_by_id(store, root, enter)?;
    Ok(order.nodes)
}
