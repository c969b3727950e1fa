//! Substitutions: their bindings as they were made, and applying them.

#![allow(unsafe_code, reason = "see `token_in_drop`")]

use std::cell::{Ref, RefMut};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};
use termzip::{BankedTerm, Binding, Context, Expr, Head, Result, Term, Variable};

use crate::arguments::{self, Arg, InBank, Items};
use crate::banked::Banked;
use crate::gil::{Guarded, token_in_drop};
use crate::grammar::{Grammar, Library};
use crate::handles::{Arrivals, Value, make, make_all, wrap};
use crate::mapping::Listing;
use crate::owned::{Owned, lives_in_a_grammar, plain_resident};
use crate::values::{named_tuple, value};
use crate::{Object, errors, numbers};

/// How many dropped substitutions are kept for reuse.
const SPARES: usize = 4;
/// One with more bindings than this is not, as it holds on to memory.
const SPARE_BINDINGS: usize = 256;

/// A unifier or a match: a mapping from bound variables to their fully applied values.
///
/// A key is a variable, its name, or `variable.in_bank(n)`. A solving method extends the
/// substitution, and leaves it as it was if it returns False or raises. Like a regular
/// expression's match, a substitution is true even when empty, so `if grammar.unify(..)` works.
#[pyclass(module = "termzip", frozen, weakref, mapping)]
pub struct Substitution {
    /// `None` only while it is dropped.
    owned: Owned<Option<termzip::Substitution>>,
    /// The number of calls that may have changed it.
    changes: AtomicU64,
    pub listing: Guarded<Option<Box<Listing>>>,
}

lives_in_a_grammar!(Substitution);

impl Library {
    /// Lets `solve` fill an empty substitution, and gives that if it says true.
    #[inline]
    pub fn solve(
        &mut self,
        solve: impl FnOnce(&mut Self, &mut termzip::Substitution) -> Result<bool>,
    ) -> Result<Option<termzip::Substitution>> {
        let mut substitution = self.empty_substitution()?;
        match solve(self, &mut substitution) {
            Ok(true) => Ok(Some(substitution)),
            unsolved => {
                self.spare(substitution);
                unsolved.map(|_| None)
            }
        }
    }

    #[inline]
    pub fn empty_substitution(&mut self) -> Result<termzip::Substitution> {
        self.spares.pop().map_or_else(|| self.substitution(), Ok)
    }

    #[inline]
    fn spare(&mut self, mut substitution: termzip::Substitution) {
        let is_small = self
            .mark(&substitution)
            .is_ok_and(|bindings| bindings <= SPARE_BINDINGS);
        if is_small && self.spares.len() < SPARES && self.undo(&mut substitution, 0).is_ok() {
            self.spares.push(substitution);
        }
    }

    /// The instance of a term or context.
    #[inline]
    pub fn instance(
        &mut self,
        substitution: &termzip::Substitution,
        InBank(expr, bank): InBank<Expr>,
    ) -> Result<Expr> {
        Ok(match expr {
            Expr::Term(term) => self.apply(substitution, term.in_bank(bank))?.into(),
            Expr::Context(context) => self.apply_context(substitution, context, bank)?.into(),
        })
    }

    /// A variable's value as it was bound.
    #[inline(always)]
    pub fn bound_value(
        &self,
        substitution: &termzip::Substitution,
        InBank(variable, bank): InBank<Head>,
    ) -> Result<Option<InBank<Expr>>> {
        Ok(match variable {
            Head::Symbol(_) => None,
            Head::Variable(variable) => (self.lookup(substitution, variable, bank)?)
                .map(|value| InBank(value.term.into(), value.bank)),
            Head::ContextVariable(variable) => {
                (self.lookup_context(substitution, variable, bank)?)
                    .map(|(value, bank)| InBank(value.into(), bank))
            }
        })
    }

    /// Adds a binding to a match.
    fn assign_either(
        &mut self,
        substitution: &mut termzip::Substitution,
        InBank(variable, bank): InBank<Head>,
        InBank(value, value_bank): InBank<Expr>,
    ) -> Result<()> {
        match variable {
            Head::Variable(variable) => {
                let value = Term::try_from(value)?.in_bank(value_bank);
                self.assign(substitution, variable, bank, value)
            }
            Head::ContextVariable(variable) => {
                let value = Context::try_from(value)?;
                self.assign_context(substitution, variable, bank, value, value_bank)
            }
            Head::Symbol(_) => Err(NO_VARIABLE),
        }
    }

    /// A new substitution with these bindings, in this order.
    pub fn rebuild(
        &mut self,
        is_match: bool,
        bindings: &[(InBank<Head>, InBank<Expr>)],
    ) -> Result<termzip::Substitution> {
        let mut substitution = self.empty_substitution()?;
        for &(variable, value) in bindings {
            match variable {
                InBank(Head::Variable(variable), bank) if !is_match => {
                    let value = Term::try_from(value.0)?.in_bank(value.1);
                    self.bind(&mut substitution, variable, bank, value)?;
                }
                _ => self.assign_either(&mut substitution, variable, value)?,
            }
        }
        Ok(substitution)
    }

    /// The bindings as they were made.
    pub fn trail(
        &self,
        substitution: &termzip::Substitution,
    ) -> Result<Vec<(InBank<Head>, InBank<Expr>)>> {
        let sides = |each: Binding| {
            (
                InBank(each.variable, each.bank),
                InBank(each.value, each.value_bank),
            )
        };
        Ok(self.bindings_since(substitution, 0)?.map(sides).collect())
    }
}

const NO_VARIABLE: termzip::Error = termzip::Error::WrongKind {
    expected: "a variable",
    found: "a symbol",
};

impl Substitution {
    #[inline]
    pub fn new(grammar: &Bound<'_, Grammar>, substitution: termzip::Substitution) -> Self {
        Self {
            owned: Owned::new(grammar, Some(substitution)),
            changes: AtomicU64::new(0),
            listing: Guarded::default(),
        }
    }

    /// [`Library::solve`] as a call of its own.
    #[inline]
    pub fn solved(
        grammar: &Bound<'_, Grammar>,
        mut solve: impl FnMut(&mut Library, &mut termzip::Substitution) -> Result<bool> + Send,
    ) -> PyResult<Option<Self>> {
        let solved = grammar
            .get()
            .run(grammar.py(), |library| library.solve(&mut solve))?;
        Ok(solved.map(|substitution| Self::new(grammar, substitution)))
    }

    #[inline]
    pub fn home<'a, 'py>(&'a self, py: Python<'py>) -> &'a Bound<'py, Grammar> {
        self.owned.grammar.bind(py)
    }

    pub fn changes(&self) -> u64 {
        self.changes.load(Relaxed)
    }

    /// As [`Owned::read`].
    #[inline]
    pub fn read(&self, library: &Library) -> Result<Ref<'_, termzip::Substitution>> {
        let state = self.owned.read(library)?;
        Ok(Ref::map(state, |state| {
            state.as_ref().expect("it is alive")
        }))
    }

    /// As [`Owned::write`].
    #[inline]
    pub fn write(&self, library: &Library) -> Result<RefMut<'_, termzip::Substitution>> {
        let state = self.owned.write(library)?;
        self.changes.store(self.changes() + 1, Relaxed);
        Ok(RefMut::map(state, |state| {
            state.as_mut().expect("it is alive")
        }))
    }

    /// [`Grammar::run`] for work that changes it.
    #[inline]
    pub fn change<T>(
        &self,
        py: Python<'_>,
        mut work: impl FnMut(&mut Library, &mut termzip::Substitution) -> Result<T> + Send,
    ) -> PyResult<T> {
        let grammar = self.home(py).get();
        grammar.run(py, |library| work(library, &mut *self.write(library)?))
    }

    /// [`Grammar::run`] for work that reads it.
    #[inline(always)]
    pub fn ask<T>(
        &self,
        py: Python<'_>,
        mut work: impl FnMut(&mut Library, &termzip::Substitution) -> Result<T> + Send,
    ) -> PyResult<T> {
        let grammar = self.home(py).get();
        grammar.run(py, |library| work(library, &*self.read(library)?))
    }

    /// The bindings since a mark: each variable, its bank, its value and that one's bank.
    pub fn binding_objects<'py>(
        &self,
        py: Python<'py>,
        since: usize,
    ) -> PyResult<Vec<(Object<'py>, u32, Object<'py>, u32)>> {
        let bindings: Vec<(Binding, Value)> = self.ask(py, |library, substitution| {
            let bindings = library.bindings_since(substitution, since)?;
            bindings
                .map(|each| Ok((each, library.value(each.value)?)))
                .collect()
        })?;
        let arrivals = Arrivals::new(self.home(py));
        let objects = |(each, value): (Binding, Value)| {
            let (variable, value) = (arrivals.wrap(each.variable)?, arrivals.wrap(value)?);
            Ok((variable, each.bank, value, each.value_bank))
        };
        bindings.into_iter().map(objects).collect()
    }
}

impl Drop for Substitution {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: only its Python object holds it, or a method on the way to that.
        let py = unsafe { token_in_drop() };
        let (grammar, state) = self.owned.parts();
        if let Some(substitution) = state.take() {
            grammar.peek_if_free(py, |library| library.spare(substitution));
        }
    }
}

#[pymethods]
impl Substitution {
    /// Adds a binding to a unifier, unless the variable occurs in the value.
    fn bind(
        &self,
        py: Python<'_>,
        variable: Arg<InBank<Variable>>,
        value: Arg<BankedTerm>,
    ) -> PyResult<bool> {
        let Arg(InBank(variable, bank)) = variable;
        self.change(py, |library, unifier| {
            library.bind(unifier, variable, bank, value.0)
        })
    }

    /// Adds a binding of either kind to a match.
    fn assign(
        &self,
        py: Python<'_>,
        variable: Arg<InBank<Head>>,
        value: Arg<InBank<Expr>>,
    ) -> PyResult<()> {
        self.change(py, |library, found| {
            library.assign_either(found, variable.0, value.0)
        })
    }

    /// A point that `undo` can go back to: the number of bindings.
    pub fn mark(&self, py: Python<'_>) -> PyResult<usize> {
        self.ask(py, |library, substitution| library.mark(substitution))
    }

    /// Drops all bindings but the first `mark`.
    #[pyo3(signature = (mark=0))]
    fn undo(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = numbers::mark)] mark: usize,
    ) -> PyResult<()> {
        self.change(py, |library, substitution| library.undo(substitution, mark))
    }

    /// A variable's value as it was bound, with the bank of that value's variables.
    fn lookup<'py>(
        &self,
        py: Python<'py>,
        variable: Arg<InBank<Head>>,
    ) -> PyResult<Option<Object<'py>>> {
        if let Head::Symbol(_) = variable.0.0 {
            return Err(errors::exception(py, NO_VARIABLE));
        }
        let found = self.ask(py, |library, substitution| {
            let found = library.bound_value(substitution, variable.0)?;
            found
                .map(|InBank(value, bank)| Ok((library.value(value)?, bank)))
                .transpose()
        })?;
        let banked = |(value, bank)| Banked::of(wrap(self.home(py), value)?, bank);
        found.map(banked).transpose()
    }

    /// The bindings as they were made, oldest first: all, or those after a mark.
    #[pyo3(signature = (since=0))]
    fn bindings<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = numbers::mark)] since: usize,
    ) -> PyResult<Vec<Object<'py>>> {
        let (class, bindings) = (value!(py, "Binding")?, self.binding_objects(py, since)?);
        bindings
            .into_iter()
            .map(|parts| named_tuple(class, parts))
            .collect()
    }

    /// The instance of a term or context, which stays compressed.
    ///
    /// Unbound variables keep their names. Where two of one name from different banks would meet,
    /// that is an ArgumentError: a renumbering keeps them apart.
    #[pyo3(signature = (expr, renumbering=None))]
    fn apply<'py>(
        &self,
        py: Python<'py>,
        expr: Arg<InBank<Expr>>,
        renumbering: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let renumbering = renumbering.map(arguments::instance::<Renumbering>);
        let (renumbering, Arg(expr)) = (renumbering.transpose()?.map(Bound::get), expr);
        make(self.home(py), |library| {
            let substitution = self.read(library)?;
            let Some(renumbering) = renumbering else {
                return library.instance(&substitution, expr);
            };
            let term = Term::try_from(expr.0)?.in_bank(expr.1);
            let mut numbers = renumbering.owned.write(library)?;
            library
                .apply_renumbered(&substitution, term, &mut numbers)
                .map(Expr::Term)
        })
    }

    /// `apply` in one pass over the rules that the terms share.
    fn apply_all<'py>(
        &self,
        py: Python<'py>,
        terms: Items<'py, BankedTerm>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        make_all(self.home(py), |library| {
            let substitution = self.read(library)?;
            library.apply_all(&substitution, &terms.items)
        })
    }

    /// The same bindings in the same order, in a substitution that changes on its own.
    fn copy(&self, py: Python<'_>) -> PyResult<Self> {
        let copy = self.ask(py, |library, original| {
            let (is_match, trail) = (library.is_match(original)?, library.trail(original)?);
            library.rebuild(is_match, &trail)
        })?;
        Ok(Self::new(self.home(py), copy))
    }

    fn __copy__(&self, py: Python<'_>) -> PyResult<Self> {
        self.copy(py)
    }

    fn __deepcopy__(&self, memo: &Object<'_>) -> PyResult<Self> {
        self.copy(memo.py())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.owned.grammar)?;
        self.listing.traverse(visit, |listing, visit| {
            listing
                .iter()
                .try_for_each(|listing| visit.call(&listing.values))
        })
    }
}

/// Numbers unbound variables as `Substitution.apply` meets them, from call to call.
#[pyclass(module = "termzip", frozen, weakref)]
pub struct Renumbering {
    owned: Owned<termzip::Renumbering>,
}

plain_resident!(Renumbering);

fn variable_number(number: &Object<'_>) -> PyResult<u32> {
    numbers::unsigned(number, "a variable's number")
}

#[pymethods]
impl Renumbering {
    /// Forgets all variables, and goes on with the number `first`.
    #[pyo3(signature = (first=0))]
    fn restart(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = variable_number)] first: u32,
    ) -> PyResult<()> {
        self.owned.run(py, |library, numbers| {
            library.restart_renumbering(numbers, first)
        })
    }

    /// The number that the next new variable will get.
    #[getter]
    fn next_number(&self, py: Python<'_>) -> PyResult<u32> {
        self.owned
            .run(py, |library, numbers| library.next_number(numbers))
    }
}

#[pymethods]
impl Grammar {
    /// An empty substitution, to extend and reuse.
    fn substitution(slf: &Bound<'_, Self>) -> PyResult<Substitution> {
        let empty = slf.get().run(slf.py(), Library::empty_substitution)?;
        Ok(Substitution::new(slf, empty))
    }

    /// A renumbering that starts at 0.
    fn renumbering(slf: &Bound<'_, Self>) -> PyResult<Renumbering> {
        let numbers = slf.get().run(slf.py(), |library| library.renumbering())?;
        let owned = Owned::new(slf, numbers);
        Ok(Renumbering { owned })
    }
}
