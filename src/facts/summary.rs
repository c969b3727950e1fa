//! Measures that need no big numbers, each in one pass over the rules.

use std::f64::consts::LOG10_2;

use crate::base::Result;
use crate::store::{Kind, Node, NodeId, Store};

/// The number of rules below `root`, and the longest chain of them.
pub(crate) fn rules_and_depth(store: &Store, root: NodeId) -> Result<(usize, usize)> {
    let mut rules = 0;
    let depth = store.fold(root, |id, depths| {
        let is_rule = usize::from(id != NodeId::HOLE || id == root);
        let below = store.children(id).iter().map(|&child| depths[child]);
        rules += is_rule;
        Ok(is_rule + below.max().unwrap_or(0))
    })?;
    Ok((rules, depth))
}

/// The decimal logarithm of each root's size, a context's hole included.
pub(crate) fn log_sizes(store: &Store, roots: &[NodeId]) -> Result<Vec<f64>> {
    let budget = &store.budget;
    let order = store.postorder(roots, |node| node.capped_size == Node::HUGE)?;
    let log2_size = |id: NodeId, done: &[f64]| match order.place(id) {
        Some(place) => done[place],
        None => f64::from(store[id].capped_size).log2(),
    };
    let mut done = Vec::new();
    for &id in &order.nodes {
        let (node, children) = (&store[id], store.children(id));
        budget.steps(children.len())?;
        let below = children.iter().map(|&child| log2_size(child, &done));
        let log = match node.kind {
            Kind::Power => log2_size(node.outer(), &done) + store.exponent(id).log2(),
            // The rule's own symbol is lost in the rounding.
            _ => below.fold(f64::NEG_INFINITY, log2_of_sum),
        };
        budget.push(&mut done, log)?;
    }
    budget.steps(roots.len())?;
    budget.collect(roots.iter().map(|&id| match store[id].is_term() {
        true => LOG10_2 * log2_size(id, &done),
        false => LOG10_2 * log2_of_sum(0.0, log2_size(id, &done)),
    }))
}

pub(crate) fn log2_of_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    match low {
        f64::NEG_INFINITY => high,
        _ => high + (1.0 + (low - high).exp2()).log2(),
    }
}
