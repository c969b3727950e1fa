//! Applying substitutions, with the variables that remain kept or renumbered.

use super::handles::check_bank;
use super::leases::Lease;
use super::{BankedTerm, Context, Grammar, Head, Substitution, Term};
use crate::base::Result;
use crate::store::{Banked, Checkpoint, NodeId, Store};
use crate::{position, substitution};

/// Fresh numbers for the unbound variables of any banks, which last over several
/// [`Grammar::apply_renumbered`] calls: the literals of one clause, say.
///
/// It belongs to the grammar that made it, and may be dropped on any thread at any time.
#[derive(Debug)]
pub struct Renumbering(Lease);

impl Grammar {
    /// The instance of `term` under `substitution`. Unbound variables keep their names. Where a
    /// unifier would bring together two of one name from different banks, the call fails with
    /// [`NameClash`](crate::Error::NameClash): use [`Grammar::apply_renumbered`] then.
    ///
    /// The result stays compressed. A long path to a variable becomes a context, so that repeated
    /// applications reach exponential height in polynomial space.
    #[inline(always)]
    pub fn apply(
        &mut self,
        substitution: &Substitution,
        term: impl Into<BankedTerm>,
    ) -> Result<Term> {
        let root = self.banked_id(term.into())?;
        self.instance(substitution, root)
            .map(|id| self.term_handle(id))
    }

    /// [`Grammar::apply`] for a context.
    pub fn apply_context(
        &mut self,
        substitution: &Substitution,
        context: impl Into<Context>,
        bank: u32,
    ) -> Result<Context> {
        let root = self.context_id(context.into())?.in_bank(check_bank(bank)?);
        self.instance(substitution, root)
            .map(|id| self.context_handle(id))
    }

    /// [`Grammar::apply`] for many terms, in one pass over the rules that they share. Each
    /// instance stands alone: two of them may have one name for variables of different banks.
    pub fn apply_all(
        &mut self,
        substitution: &Substitution,
        terms: &[BankedTerm],
    ) -> Result<Vec<Term>> {
        self.call(|grammar| {
            let mut roots = grammar.each_checked(terms, |&term| grammar.banked_id(term))?;
            let (store, bindings) = grammar.bindings_mut(substitution)?;
            let before = store.checkpoint();
            substitution::apply_all(store, bindings, &mut roots, None)?;
            for root in &mut roots {
                root.node = in_shape(store, before, root.node)?;
            }
            let instances = roots.iter().map(|root| grammar.term_handle(root.node));
            grammar.store.budget.collect(instances)
        })
    }

    /// [`Grammar::apply`], with each unbound variable replaced by its number in `renumbering`.
    /// New ones are numbered in the order in which they occur in the expanded result.
    #[inline]
    pub fn apply_renumbered(
        &mut self,
        substitution: &Substitution,
        term: impl Into<BankedTerm>,
        renumbering: &mut Renumbering,
    ) -> Result<Term> {
        let root = self.banked_id(term.into())?;
        self.call(|grammar| {
            let (store, objects) = (&mut grammar.store, &mut grammar.objects);
            let bindings = objects.substitutions.get(store, &substitution.0)?;
            let names = objects.renumberings.get_mut(store, &renumbering.0)?;
            let (mark, before) = (names.renamed.len(), store.checkpoint());
            let instance = grammar.plan.apply(store, bindings, root, Some(names));
            let instance = instance.and_then(|instance| in_shape(store, before, instance));
            instance.inspect_err(|_| names.renamed.undo(mark))
        })
        .map(|id| self.term_handle(id))
    }

    /// Makes a renumbering that starts at 0.
    pub fn renumbering(&mut self) -> Result<Renumbering> {
        self.store.budget.begin();
        let leases = &mut self.objects.renumberings;
        leases
            .grant(&self.store, Default::default())
            .map(Renumbering)
    }

    /// Forgets the variables met so far, and numbers the next ones from `first`.
    #[inline]
    pub fn restart_renumbering(&mut self, renumbering: &mut Renumbering, first: u32) -> Result<()> {
        let leases = &mut self.objects.renumberings;
        let names = leases.get_mut(&self.store, &renumbering.0)?;
        names.renamed.undo(0);
        names.first = first;
        Ok(())
    }

    /// The number that the next new variable will get.
    pub fn next_number(&self, renumbering: &Renumbering) -> Result<u32> {
        let names = self.objects.renumberings.get(&self.store, &renumbering.0)?;
        Ok(names.next_number() as u32)
    }

    /// The variables that `renumbering` has met, each with its bank, in the order of their numbers.
    ///
    /// With [`Grammar::apply_renumbered`] this gives an instance with its banks, which is how to
    /// show or compare a unifier that spans several.
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let (empty, mut numbers) = (grammar.substitution()?, grammar.renumbering()?);
    /// let y = grammar.parse_term("Y")?;
    /// grammar.apply_renumbered(&empty, y.in_bank(7), &mut numbers)?;
    /// let met = Vec::from_iter(grammar.renumbered(&numbers)?);
    /// assert_eq!(met, [(grammar.named_variable("Y")?.into(), 7)]);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn renumbered(
        &self,
        renumbering: &Renumbering,
    ) -> Result<impl ExactSizeIterator<Item = (Head, u32)> + use<'_>> {
        let names = self.objects.renumberings.get(&self.store, &renumbering.0)?;
        let met = names.renamed.trail().iter();
        Ok(met.map(|entry| (self.head_handle(entry.symbol), entry.bank)))
    }

    /// The instance of a small term under a match often exists already. Finding it needs no budget
    /// and no rollback.
    #[inline(always)]
    fn instance(&mut self, substitution: &Substitution, root: Banked) -> Result<NodeId> {
        let (store, plan) = (&self.store, &mut self.plan);
        let bindings = self.objects.substitutions.get(store, &substitution.0)?;
        if !bindings.is_match || store.budget.is_interrupted() {
            return self.make_instance(substitution, root);
        }
        match plan.look_up(store, bindings, root) {
            Some(0) => Ok(plan.root()),
            Some(missing) => self.finish_plan(missing),
            None => self.make_instance(substitution, root),
        }
    }

    #[inline(never)]
    fn finish_plan(&mut self, missing: usize) -> Result<NodeId> {
        self.quick_call(|Grammar { store, plan, .. }| {
            let before = store.checkpoint();
            let instance = plan.make(store, missing)?;
            in_shape(store, before, instance)
        })
    }

    #[inline(never)]
    fn make_instance(&mut self, substitution: &Substitution, root: Banked) -> Result<NodeId> {
        self.call(|grammar| {
            let (store, objects) = (&mut grammar.store, &grammar.objects);
            let bindings = objects.substitutions.get(store, &substitution.0)?;
            let before = store.checkpoint();
            let instance = grammar.plan.apply(store, bindings, root, None)?;
            in_shape(store, before, instance)
        })
    }
}

/// An instance that existed `before` keeps its handle, which the caller may hold.
#[inline(always)]
fn in_shape(store: &mut Store, before: Checkpoint, instance: NodeId) -> Result<NodeId> {
    match position::may_have_long_top(store, instance) && store.is_made_since(before, instance) {
        true => position::fold_top(store, instance),
        false => Ok(instance),
    }
}
