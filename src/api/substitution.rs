//! Substitutions: marking, undoing, reading and writing their bindings.

use static_assertions::assert_impl_all;

use super::handles::check_bank;
use super::leases::Lease;
use super::solve::Mode;
use super::{BankedTerm, Context, ContextVariable, Expr, Grammar, Head, Variable};
use crate::base::{Error, Result};
use crate::store::{Banked, Store, SymbolId};
use crate::substitution::{Bindings, Entry};

/// Bindings of variables, which solving extends and [`Grammar::undo`] takes back.
///
/// It belongs to the grammar that made it, and keeps its values alive there. It may be dropped on
/// any thread, before or after the grammar. At any time it holds either a unifier, whose values
/// may hold bound variables, or a match, whose values are applied once.
#[derive(Debug)]
pub struct Substitution(pub(super) Lease);

assert_impl_all!(Substitution: Send, Sync);

/// One binding of a [`Substitution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// The variable, of either kind.
    pub variable: Head,
    /// The variable's bank.
    pub bank: u32,
    /// The value as it was bound: [`Grammar::apply`] gives it in full.
    pub value: Expr,
    /// The bank of the value's variables. It means nothing for a ground value.
    pub value_bank: u32,
}

const ALREADY_BOUND: Error = Error::InvalidArgument("the variable is already bound");
const MARK_TOO_HIGH: Error = Error::OutOfRange("the mark is past the last binding");

impl Grammar {
    /// Makes an empty substitution. One can serve any number of calls.
    pub fn substitution(&mut self) -> Result<Substitution> {
        self.store.budget.begin();
        let leases = &mut self.objects.substitutions;
        leases
            .grant(&self.store, Bindings::default())
            .map(Substitution)
    }

    /// The number of bindings, which [`Grammar::undo`] can return to.
    #[inline]
    pub fn mark(&self, substitution: &Substitution) -> Result<usize> {
        Ok(self.bindings(substitution)?.len())
    }

    /// Whether it holds a match, and not a unifier. An empty one may become either.
    pub fn is_match(&self, substitution: &Substitution) -> Result<bool> {
        let bindings = self.bindings(substitution)?;
        Ok(bindings.is_match && bindings.len() > 0)
    }

    /// Takes back all but the first `mark` bindings.
    #[inline]
    pub fn undo(&mut self, substitution: &mut Substitution, mark: usize) -> Result<()> {
        let (_, bindings) = self.bindings_mut(substitution)?;
        if mark > bindings.len() {
            return Err(MARK_TOO_HIGH);
        }
        bindings.undo(mark);
        Ok(())
    }

    /// [`Grammar::undo`] to 0, if that takes only a few stores. Says whether it did.
    #[inline(always)]
    #[cfg(feature = "capi")]
    pub(crate) fn clear_if_small(&mut self, substitution: &mut Substitution) -> bool {
        (self.bindings_mut(substitution)).is_ok_and(|(_, bindings)| bindings.clear_if_small())
    }

    /// The binding at `index`, oldest first, which must be below the [`Grammar::mark`].
    pub fn binding(&self, substitution: &Substitution, index: usize) -> Result<Binding> {
        let entry = self.bindings(substitution)?.trail().get(index);
        let entry = entry.ok_or(Error::OutOfRange("the index is past the last binding"))?;
        Ok(self.binding_handles(entry))
    }

    /// The bindings made since `mark`, oldest first, so all of them for 0.
    #[inline]
    pub fn bindings_since(
        &self,
        substitution: &Substitution,
        mark: usize,
    ) -> Result<impl ExactSizeIterator<Item = Binding> + Clone + use<'_>> {
        let entries = self.bindings(substitution)?.trail().get(mark..);
        let entries = entries.ok_or(MARK_TOO_HIGH)?.iter();
        Ok(entries.map(
            #[inline(always)]
            |entry| self.binding_handles(entry),
        ))
    }

    /// The value of a variable as it was bound, if it is.
    #[inline]
    pub fn lookup(
        &self,
        substitution: &Substitution,
        variable: Variable,
        bank: u32,
    ) -> Result<Option<BankedTerm>> {
        let value = self.value(substitution, self.variable_id(variable)?, bank)?;
        Ok(value.map(|value| self.term_handle(value.node).in_bank(value.bank)))
    }

    /// The value of a context variable and the bank of that value, if it is bound.
    pub fn lookup_context(
        &self,
        substitution: &Substitution,
        variable: ContextVariable,
        bank: u32,
    ) -> Result<Option<(Context, u32)>> {
        let value = self.value(substitution, self.context_variable_id(variable)?, bank)?;
        Ok(value.map(|value| (self.context_handle(value.node), value.bank)))
    }

    /// Binds an unbound variable as a unifier does. False, with nothing changed, if it occurs in
    /// `value`; binding it to itself succeeds and adds nothing.
    pub fn bind(
        &mut self,
        substitution: &mut Substitution,
        variable: Variable,
        bank: u32,
        value: impl Into<BankedTerm>,
    ) -> Result<bool> {
        if self.lookup(substitution, variable, bank)?.is_some() {
            return Err(ALREADY_BOUND);
        }
        self.unify(
            substitution,
            super::Term::from(variable).in_bank(bank),
            value,
        )
    }

    /// Binds an unbound variable as a match does: `value` is taken as it is.
    pub fn assign(
        &mut self,
        substitution: &mut Substitution,
        variable: Variable,
        bank: u32,
        value: impl Into<BankedTerm>,
    ) -> Result<()> {
        let (symbol, value) = (self.variable_id(variable)?, self.banked_id(value.into())?);
        self.assign_symbol(substitution, symbol, bank, value)
    }

    /// [`Grammar::assign`] for a context variable.
    pub fn assign_context(
        &mut self,
        substitution: &mut Substitution,
        variable: ContextVariable,
        bank: u32,
        value: impl Into<Context>,
        value_bank: u32,
    ) -> Result<()> {
        let symbol = self.context_variable_id(variable)?;
        let value = self
            .context_id(value.into())?
            .in_bank(check_bank(value_bank)?);
        self.assign_symbol(substitution, symbol, bank, value)
    }

    #[inline]
    pub(super) fn bindings(&self, substitution: &Substitution) -> Result<&Bindings> {
        self.objects.substitutions.get(&self.store, &substitution.0)
    }

    #[inline(always)]
    pub(super) fn bindings_mut(
        &mut self,
        of: &Substitution,
    ) -> Result<(&mut Store, &mut Bindings)> {
        let bindings = self.objects.substitutions.get_mut(&self.store, &of.0)?;
        Ok((&mut self.store, bindings))
    }

    #[inline(always)]
    fn binding_handles(&self, entry: &Entry) -> Binding {
        Binding {
            variable: self.head_handle(entry.symbol),
            bank: entry.bank,
            value: self.expr_handle(entry.value.node),
            value_bank: entry.value.bank & !Banked::RIGID,
        }
    }

    #[inline]
    fn value(
        &self,
        substitution: &Substitution,
        symbol: SymbolId,
        bank: u32,
    ) -> Result<Option<Banked>> {
        let value = self.bindings(substitution)?.get(symbol, check_bank(bank)?);
        Ok(value.map(|value| value.node.in_bank(value.bank & !Banked::RIGID)))
    }

    fn assign_symbol(
        &mut self,
        substitution: &mut Substitution,
        symbol: SymbolId,
        bank: u32,
        mut value: Banked,
    ) -> Result<()> {
        if self.value(substitution, symbol, bank)?.is_some() {
            return Err(ALREADY_BOUND);
        }
        let (store, bindings) = self.bindings_mut(substitution)?;
        Mode::Match.claim(bindings)?;
        value.bank |= Mode::Match.rigidity();
        store.budget.begin();
        bindings.bind(store, symbol, bank, value)
    }
}
