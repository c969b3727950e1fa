//! From trees and dags to small grammars: digram replacement with one hole, after TreeRePair.
//!
//! The input is a minimal dag already, so all that is left to share is contexts. A layer
//! `f(A, [.], B)` can repeat only if `A` and `B` do, which decides where nearly every hole goes.
//! So the rules fall apart into words over layers ([`spines`]), in which frequent pairs and runs
//! are replaced as in a string ([`pairing`]); what does not pay is pruned ([`rebuild`]).
//! Contexts that many cuts have worn are first parsed anew ([`reparse`]).
//!
//! Every step is linear in the edges of the rules: nothing is unfolded.

mod pairing;
mod rebuild;
mod reparse;
mod spines;

use crate::bank::{Kind, NodeId, Postorder, Role, Spelling, Store};
use crate::base::{Budget, Result, Set};

/// The rules below some roots, and which of them are shared.
struct Rules {
    order: Postorder,
    /// By place in `order`, saturated. A root and the base of a power count as shared.
    uses: Vec<u8>,
}

impl Rules {
    fn new(store: &Store, roots: &[NodeId]) -> Result<Self> {
        let order = store.postorder(roots, |_| true)?;
        let mut uses = store.budget.filled(order.nodes.len(), 0u8)?;
        let mut count = |ids: &[NodeId], weight| {
            for place in ids.iter().filter_map(|&id| order.place(id)) {
                uses[place] = uses[place].saturating_add(weight);
            }
            store.budget.steps(1 + ids.len())
        };
        count(roots, 2)?;
        for &id in &order.nodes {
            count(
                store.children(id),
                1 + u8::from(store[id].kind == Kind::Power),
            )?;
        }
        Ok(Self { order, uses })
    }

    /// Where one of the rules stands in `order`.
    fn place(&self, id: NodeId) -> usize {
        self.order.place(id).expect("the rule lies below a root")
    }

    fn is_shared(&self, id: NodeId) -> bool {
        self.order.place(id).is_some_and(|at| self.uses[at] > 1)
    }

    fn edges(&self, store: &Store, roots: &[NodeId]) -> Result<u64> {
        let (budget, nil) = (&store.budget, nil(store));
        let is_edge = |&&child: &&NodeId| Some(child) != nil;
        let own = |id: NodeId| store.children(id).iter().filter(is_edge).count();
        // A context of one edge costs as much as its name, so it has a rule only where it must.
        let is_short =
            |id: NodeId| !store[id].is_term() && store.children(id).len() <= 2 && own(id) == 1;
        let is_name = |&&id: &&NodeId| is_short(id) || (!store[id].is_term() && self.is_shared(id));
        let (mut edges, mut named) = (0, Set::default());
        for &root in roots.iter().filter(|&&root| is_short(root)) {
            budget.add(&mut named, root)?;
        }
        for &id in &self.order.nodes {
            let (node, children) = (&store[id], store.children(id));
            budget.steps(1 + children.len())?;
            edges += match node.kind {
                Kind::Plug | Kind::Compose => children.iter().filter(is_name).count(),
                _ if is_short(id) => 0,
                _ => own(id),
            };
            // The context's hole has been counted, and here it holds no edge.
            edges -= usize::from(node.kind == Kind::Plug && Some(node.inner()) == nil);
            if node.kind == Kind::Power && is_short(node.outer()) && !store.is_unary(node.outer()) {
                budget.add(&mut named, node.outer())?;
            }
        }
        Ok((edges + named.len()) as u64)
    }
}

/// The arguments other than `nil` in the rules below `roots`, as they are printed.
pub(crate) fn edges(store: &Store, roots: &[NodeId]) -> Result<u64> {
    Rules::new(store, roots)?.edges(store, roots)
}

/// Tells the caller how far the work is, from 0 to 1.
struct Progress<'a> {
    report: &'a mut dyn FnMut(f64),
    /// The share of the whole that the current stage starts and ends at.
    stage: (f64, f64),
}

impl Progress<'_> {
    const INTERVAL: usize = 1 << 14;

    fn begin_stage(&mut self, until: f64) {
        self.stage = (self.stage.1, until);
        (self.report)(self.stage.0);
    }

    /// Pays for item `done` of the stage's `total`.
    #[inline]
    fn step(&mut self, budget: &Budget, done: usize, total: usize) -> Result<()> {
        if done.is_multiple_of(Self::INTERVAL) {
            let (start, end) = self.stage;
            (self.report)(end.min(start + (end - start) * done as f64 / total as f64));
        }
        budget.step()
    }
}

/// Equal terms and contexts, with fewer [`edges`] or the same rules.
pub(crate) fn compress(
    store: &mut Store,
    roots: &[NodeId],
    report: &mut dyn FnMut(f64),
) -> Result<Vec<NodeId>> {
    let stage = (0.0, 0.0);
    let mut progress = Progress { report, stage };
    let mut best = store.budget.collect(roots.iter().copied())?;
    let mut fewest = u64::MAX;
    let mut offer = |store: &Store, candidate: &[NodeId], edges: u64| {
        if edges < fewest {
            fewest = edges;
            best.copy_from_slice(candidate);
        }
        store
            .budget
            .steps(candidate.len())
            .map(|()| edges == fewest)
    };
    let smaller = store.scoped(|store| -> Result<_> {
        let mut rules = Rules::new(store, roots)?;
        offer(store, roots, rules.edges(store, roots)?)?;
        let (parsed, mut roots) = (reparse::reparse(store, &rules, roots)?, roots);
        if let Some(parsed) = &parsed {
            let others = Rules::new(store, parsed)?;
            if offer(store, parsed, others.edges(store, parsed)?)? {
                (rules, roots) = (others, parsed);
            }
        }
        let (spines, mut words) = spines::cut(store, &rules, roots, &mut progress)?;
        words.replace_pairs(&store.budget, &mut progress)?;
        rebuild::rebuild(store, &rules, &spines, &words, roots, &mut progress)
    })?;
    store.budget.charge(size_of_val(roots))?;
    offer(store, &smaller, edges(store, &smaller)?)?;
    progress.begin_stage(1.0);
    Ok(best)
}

/// The constant `nil`, if there is one. In the binary encoding of a document it marks a missing
/// child, and so counts as no edge.
pub(crate) fn nil(store: &Store) -> Option<NodeId> {
    let symbol = store
        .symbols
        .find("nil", 0, Role::Function(Spelling::Natural))?;
    Some(store.symbols[symbol].leaf)
}
