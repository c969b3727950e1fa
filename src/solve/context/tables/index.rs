//! All that is remembered about a set of targets to search it by tables. But for the dag, each part
//! is made when it is first needed.

use triomphe::Arc;

use super::chains::Chains;
use super::dag::Dag;
use super::intervals::{Reach, reaches};
use crate::base::{Budget, Error, Number, Result, bytes_of};
use crate::position;
use crate::solve::context::query::StepTest;
use crate::store::{Keep, Lost, NodeId, Store};

pub(crate) struct Index {
    pub(super) dag: Dag,
    /// Each node as a term of the store, or nothing since some were lost.
    pub(super) terms: Vec<NodeId>,
    pub(super) chains: Vec<Chains>,
    /// In an unfolded index, for some sets of steps.
    pub(super) reaches: Vec<(Vec<StepTest>, Vec<Reach>)>,
    /// For each target, how often each node occurs in it; nothing if that is past 64 bits.
    occurrences: Vec<Option<Vec<u64>>>,
    /// At most one: the target that was last unfolded, and that index.
    unfolded: Vec<(usize, Self)>,
    /// The youngest of `terms` and the chains' blocks. A rollback that spares it spares all.
    pub(super) youngest: NodeId,
    /// Each listing that runs on it holds a clone.
    pub(super) users: Arc<()>,
}

/// Makes `youngest` the younger of itself and `id`.
pub(super) fn note_age(store: &Store, youngest: &mut NodeId, id: NodeId) {
    if store.age_rank(id) > store.age_rank(*youngest) {
        *youngest = id;
    }
}

impl Index {
    /// The index of targets without context variables, unless they are compressed and their minimal
    /// dag has more than `limit` nodes.
    pub fn new(store: &mut Store, targets: &[NodeId], limit: usize) -> Result<Option<Self>> {
        let mut dags = store.budget.collect(targets.iter().copied())?;
        if targets.iter().any(|&target| !store[target].is_plain()) {
            let Some(written) = position::minimal_dag_within(store, targets, limit)? else {
                return Ok(None);
            };
            dags = written;
        }
        let order = store.postorder(&dags, |_| true)?;
        let mut index = Self::of(&store.budget, Dag::new(store, &order, &dags)?)?;
        index.terms = order.nodes;
        index.note_terms(store);
        Ok(Some(index))
    }

    fn of(budget: &Budget, dag: Dag) -> Result<Self> {
        Ok(Self {
            terms: Vec::new(),
            chains: Vec::new(),
            reaches: Vec::new(),
            occurrences: budget.filled(dag.roots.len(), None)?,
            unfolded: Vec::new(),
            youngest: NodeId::HOLE,
            users: Arc::try_new(()).map_err(|_| Error::OutOfMemory)?,
            dag,
        })
    }

    pub fn has_unfolded(&self, target: usize) -> bool {
        self.unfolded.iter().any(|own| own.0 == target)
    }

    /// The index of the same targets with one of them as a tree. It names no rule.
    pub fn unfolded(&mut self, budget: &Budget, target: usize) -> Result<&mut Self> {
        if !self.has_unfolded(target) {
            self.unfolded = Vec::new();
            let tree = Self::of(budget, self.dag.unfolded(budget, target)?)?;
            budget.reserve_one(&mut self.unfolded)?;
            self.unfolded.push((target, tree));
        }
        Ok(&mut self.unfolded[0].1)
    }

    fn note_terms(&mut self, store: &Store) {
        for &root in &self.dag.roots {
            note_age(store, &mut self.youngest, self.terms[root as usize]);
        }
    }

    pub fn len(&self) -> usize {
        self.dag.len()
    }

    /// The targets as plain terms, if the store has those.
    pub fn plain_targets(&self) -> Option<impl Iterator<Item = NodeId>> {
        let roots = self.dag.roots.iter();
        (!self.terms.is_empty()).then(|| roots.map(|&root| self.terms[root as usize]))
    }

    /// Fills `terms`.
    #[inline]
    pub(super) fn write_terms(&mut self, store: &mut Store) -> Result<()> {
        if self.terms.is_empty() {
            self.terms = self.dag.terms(store)?;
            self.note_terms(store);
        }
        Ok(())
    }

    /// Where the chains for these steps stand in `chains`.
    pub(super) fn chains_for(&mut self, budget: &Budget, steps: &[StepTest]) -> Result<usize> {
        budget.steps(self.chains.len())?;
        if let Some(known) = self.chains.iter().position(|chains| chains.steps == steps) {
            return Ok(known);
        }
        let chains = Chains::new(budget, &self.dag, steps)?;
        budget.push(&mut self.chains, chains)?;
        Ok(self.chains.len() - 1)
    }

    /// The same for `reaches`.
    pub(super) fn reaches_for(&mut self, budget: &Budget, steps: &[StepTest]) -> Result<usize> {
        budget.steps(self.reaches.len())?;
        if let Some(known) = self.reaches.iter().position(|own| own.0 == steps) {
            return Ok(known);
        }
        let own = budget.collect(steps.iter().copied())?;
        budget.push(&mut self.reaches, (own, reaches(budget, &self.dag, steps)?))?;
        Ok(self.reaches.len() - 1)
    }

    /// How often a node occurs in `whole`, if that is a target and the numbers are small.
    pub(super) fn occurrences(
        &mut self,
        budget: &Budget,
        whole: u32,
    ) -> Result<Option<impl Fn(u32) -> Number>> {
        // Each target's table takes a pass over them all.
        const FEW_TARGETS: usize = 4;
        let (dag, mut few) = (&self.dag, self.dag.roots.iter().take(FEW_TARGETS));
        let Some(target) = few.position(|&root| root == whole) else {
            return Ok(None);
        };
        if self.occurrences[target].is_none() {
            let mut counts = budget.filled(dag.len(), 0u64)?;
            counts[whole as usize] = 1;
            for node in dag.nodes().rev() {
                budget.step()?;
                for &child in dag.arguments(node) {
                    let sum = counts[child as usize].saturating_add(counts[node as usize]);
                    counts[child as usize] = sum;
                }
            }
            self.occurrences[target] = Some(match counts.contains(&u64::MAX) {
                true => Vec::new(),
                false => counts,
            });
        }
        let counts = self.occurrences[target]
            .as_ref()
            .filter(|all| !all.is_empty());
        Ok(counts.map(|counts| |node| counts[node as usize].into()))
    }

    pub(super) fn is_in_use(&self) -> bool {
        !self.users.is_unique()
    }

    /// A listing would have to make these rules again after each collection.
    pub(super) fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let blocks = self.chains.iter().flat_map(|chains| &chains.blocks);
        let targets = self.plain_targets().into_iter().flatten();
        let all = targets.chain(blocks.copied());
        all.take_while(|_| self.is_in_use()).try_for_each(keep)
    }

    pub(super) fn forget(&mut self, lost: &Lost<'_>) {
        if self
            .plain_targets()
            .is_some_and(|mut all| all.any(|id| lost.contains(id)))
        {
            self.terms.clear();
        }
        let blocks = self.chains.iter_mut().flat_map(|chains| &mut chains.blocks);
        for block in blocks.filter(|block| lost.contains(**block)) {
            *block = NodeId::HOLE;
        }
        // What a later rollback takes is younger than all that is left.
        self.youngest = NodeId::HOLE;
    }

    pub(super) fn bytes(&self) -> usize {
        let chains = bytes_of(&self.chains) + self.chains.iter().map(Chains::bytes).sum::<usize>();
        let counts = self
            .occurrences
            .iter()
            .flatten()
            .map(bytes_of)
            .sum::<usize>();
        let unfolded =
            bytes_of(&self.unfolded) + self.unfolded.first().map_or(0, |own| own.1.bytes());
        let reaches = (self.reaches.iter()).map(|own| bytes_of(&own.0) + bytes_of(&own.1));
        self.dag.bytes()
            + bytes_of(&self.reaches)
            + reaches.sum::<usize>()
            + unfolded
            + bytes_of(&self.terms)
            + chains
            + bytes_of(&self.occurrences)
            + counts
    }
}
