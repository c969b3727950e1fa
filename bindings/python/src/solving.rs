//! First-order solving: unifying, matching, subsuming and generalising.

use pyo3::prelude::*;
use termzip::{BankedTerm, Literal, Symbol, Term};

use crate::Object;
use crate::arguments::{Arg, Argument, Items, Pairs, as_handle};
use crate::exprs::{PyTerm, ask};
use crate::grammar::Grammar;
use crate::handles::wrap;
use crate::substitution::Substitution;
use crate::values::{named_tuple, value};

type Side = Arg<BankedTerm>;
type Equations<'py> = Pairs<'py, BankedTerm>;
type Clause<'py> = Items<'py, Literal>;

impl Argument for Literal {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        let py = object.py();
        let is_negative =
            as_handle(object).is_none() && object.is_instance(value!(py, "Negated")?)?;
        let atom = match is_negative {
            true => Term::read(&object.get_item(0)?)?,
            false => Term::read(object)?,
        };
        Ok(Self { atom, is_negative })
    }
}

#[pymethods]
impl Grammar {
    /// A most general unifier, with the occurs check; None if there is none.
    fn unify(slf: &Bound<'_, Self>, left: Side, right: Side) -> PyResult<Option<Substitution>> {
        Substitution::solved(slf, |library, unifier| {
            library.unify(unifier, left.0, right.0)
        })
    }

    /// `unify` for several equations at once.
    fn unify_all(
        slf: &Bound<'_, Self>,
        equations: Equations<'_>,
    ) -> PyResult<Option<Substitution>> {
        Substitution::solved(slf, |library, unifier| {
            library.unify_all(unifier, &equations.items)
        })
    }

    /// A match that turns the literals of `general` into as many distinct ones of `special`.
    ///
    /// An atom whose root is `equality` matches either way round. The problem is NP-complete.
    #[pyo3(signature = (general, special, equality=None))]
    fn subsumes(
        slf: &Bound<'_, Self>,
        general: Clause<'_>,
        special: Clause<'_>,
        equality: Option<Arg<Symbol>>,
    ) -> PyResult<Option<Substitution>> {
        let equality = equality.map(|symbol| symbol.0);
        Substitution::solved(slf, |library, found| {
            library.subsumes(Some(found), &general.items, &special.items, equality)
        })
    }

    /// The least general generalisation. Its new variables are the lowest unused numbers.
    fn generalize<'py>(
        slf: &Bound<'py, Self>,
        left: Arg<Term>,
        right: Arg<Term>,
    ) -> PyResult<Object<'py>> {
        let py = slf.py();
        let (term, to_left, to_right) = slf.get().run(py, |library| {
            let mut to_left = library.empty_substitution()?;
            let mut to_right = library.empty_substitution()?;
            let term =
                library.generalize(left.0, right.0, Some(&mut to_left), Some(&mut to_right))?;
            Ok((library.value(term)?, to_left, to_right))
        })?;
        let term = wrap(slf, term)?;
        let [to_left, to_right] = [to_left, to_right].map(|found| Substitution::new(slf, found));
        named_tuple(value!(py, "Generalization")?, (term, to_left, to_right))
    }
}

#[pymethods]
impl Substitution {
    /// Extends a unifier to a most general one of two terms, with the occurs check.
    fn unify(&self, py: Python<'_>, left: Side, right: Side) -> PyResult<bool> {
        self.change(py, |library, unifier| {
            library.unify(unifier, left.0, right.0)
        })
    }

    /// `unify` for several equations at once.
    fn unify_all(&self, py: Python<'_>, equations: Equations<'_>) -> PyResult<bool> {
        self.change(py, |library, unifier| {
            library.unify_all(unifier, &equations.items)
        })
    }

    /// Extends a first-order match. The target's variables are constants.
    fn r#match(&self, py: Python<'_>, pattern: Side, target: Side) -> PyResult<bool> {
        self.change(py, |library, found| {
            library.match_term(found, pattern.0, target.0)
        })
    }

    /// `match` for several pairs of pattern and target at once.
    fn match_all(&self, py: Python<'_>, equations: Equations<'_>) -> PyResult<bool> {
        self.change(py, |library, found| {
            library.match_all(found, &equations.items)
        })
    }

    /// Extends a match as `Grammar.subsumes` finds one.
    #[pyo3(signature = (general, special, equality=None))]
    fn subsumes(
        &self,
        py: Python<'_>,
        general: Clause<'_>,
        special: Clause<'_>,
        equality: Option<Arg<Symbol>>,
    ) -> PyResult<bool> {
        let equality = equality.map(|symbol| symbol.0);
        self.change(py, |library, found| {
            library.subsumes(Some(found), &general.items, &special.items, equality)
        })
    }
}

#[pymethods]
impl PyTerm {
    /// Whether two terms differ only by a one-to-one renaming of their variables.
    fn is_variant(slf: &Bound<'_, Self>, other: Arg<Term>) -> PyResult<bool> {
        ask(slf, |library, term| library.is_variant(term, other.0))
    }
}
