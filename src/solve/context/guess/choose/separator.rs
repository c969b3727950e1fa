//! The goal in the middle of a long chain or a large tree of goals.
//!
//! Each guess takes a pass over its component. Guessing from one end of a chain makes that
//! quadratic, and guessing in the middle halves the component instead.

use crate::base::{Result, Set};
use crate::solve::context::guess::branch::components::{Component, Link, Partition};
use crate::store::Store;

/// A goal without whose variables no piece has more than three quarters of the goals.
pub(super) fn separator(store: &Store, component: &Component) -> Result<Option<usize>> {
    let (budget, count) = (&store.budget, component.goals.len());
    // A spanning tree: each goal's number of neighbours, and their numbers added up.
    let (mut tree, mut partition) = (
        budget.filled(count, (0usize, 0usize))?,
        Partition::new(budget, count)?,
    );
    for &Link { goals: [a, b], .. } in &component.links {
        budget.step()?;
        if partition.unite(a, b) {
            tree[a] = (tree[a].0 + 1, tree[a].1 + b);
            tree[b] = (tree[b].0 + 1, tree[b].1 + a);
        }
    }
    // Leaves are merged into their neighbours until one goal stands for more than half.
    let (mut weights, mut centre) = (budget.filled(count, 1)?, 0);
    'merging: for start in 0..count {
        centre = start;
        while let (1, neighbour) = tree[centre] {
            budget.step()?;
            tree[centre].0 = 0;
            tree[neighbour] = (tree[neighbour].0 - 1, tree[neighbour].1 - centre);
            weights[neighbour] += weights[centre];
            centre = neighbour;
            if 2 * weights[centre] > count {
                break 'merging;
            }
        }
    }
    let (mut fixed, mut partition) = (Set::default(), Partition::new(budget, count)?);
    for link in component
        .links
        .iter()
        .filter(|link| link.goals.contains(&centre))
    {
        budget.add(&mut fixed, link.shared)?;
    }
    for link in component
        .links
        .iter()
        .filter(|link| !fixed.contains_key(&link.shared))
    {
        budget.step()?;
        partition.unite(link.goals[0], link.goals[1]);
    }
    weights.fill(0);
    (0..count).for_each(|goal| weights[partition.leader(goal)] += 1);
    Ok(weights
        .iter()
        .all(|&piece| 4 * piece <= 3 * count)
        .then_some(centre))
}
