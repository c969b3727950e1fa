//! Matching with context variables: deciding, counting, listing and verifying.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use termzip::{BankedTerm, Error, Head, Result, SolvedValue, Term};

use crate::arguments::{Arg, Pairs};
use crate::grammar::{Grammar, Library};
use crate::handles::{Arrivals, Value};
use crate::owned::{Owned, plain_resident};
use crate::resuming::Resumable;
use crate::substitution::Substitution;
use crate::values::{dataclass, value};
use crate::{Object, numbers};

/// Pairs of a pattern and its target.
type Equations<'py> = Pairs<'py, Term>;

/// Takes over a problem that first-order matching has refused. It knows only bank 0.
fn match_contexts(
    library: &mut Library,
    found: &mut termzip::Substitution,
    equations: &[(BankedTerm, BankedTerm)],
) -> Result<bool> {
    let bare = |side: BankedTerm| match side.bank {
        0 => Ok(side.term),
        _ => Err(Error::InvalidArgument(
            "context matching takes only terms of bank 0",
        )),
    };
    let equations = equations
        .iter()
        .map(|&(pattern, target)| Ok((bare(pattern)?, bare(target)?)));
    library.match_contexts(found, &equations.collect::<Result<Vec<_>>>()?)
}

#[pymethods]
impl Grammar {
    /// A substitution that, applied once, turns the pattern into the target; or None.
    ///
    /// The pattern may hold context variables. Then the problem is NP-complete in general, so set
    /// a limit where input is not trusted.
    fn r#match(
        slf: &Bound<'_, Self>,
        pattern: Arg<BankedTerm>,
        target: Arg<BankedTerm>,
    ) -> PyResult<Option<Substitution>> {
        Substitution::solved(slf, |library, found| {
            match library.match_term(found, pattern.0, target.0) {
                Err(Error::NotFirstOrder) => {
                    match_contexts(library, found, &[(pattern.0, target.0)])
                }
                answer => answer,
            }
        })
    }

    /// `match` for several pairs of pattern and target at once.
    fn match_all(
        slf: &Bound<'_, Self>,
        equations: Pairs<'_, BankedTerm>,
    ) -> PyResult<Option<Substitution>> {
        Substitution::solved(slf, |library, found| {
            match library.match_all(found, &equations.items) {
                Err(Error::NotFirstOrder) => match_contexts(library, found, &equations.items),
                answer => answer,
            }
        })
    }

    /// The number of `solutions`, found without listing them.
    fn count_matches<'py>(
        &self,
        py: Python<'py>,
        equations: Equations<'py>,
    ) -> PyResult<Object<'py>> {
        let count = self.run(py, |library| library.count_matches(&equations.items))?;
        numbers::integer(py, &count)
    }

    /// Every match of the patterns with their targets, lazily. It can go on after a limit.
    fn solutions(slf: &Bound<'_, Self>, equations: Equations<'_>) -> PyResult<Solutions> {
        let solutions = slf
            .get()
            .run(slf.py(), |library| library.solutions(&equations.items))?;
        Ok(Solutions::new(slf, solutions))
    }

    /// The `solutions` as disjoint sets, lazily. It can go on after a limit.
    fn solved_forms(slf: &Bound<'_, Self>, equations: Equations<'_>) -> PyResult<SolvedForms> {
        let forms = slf
            .get()
            .run(slf.py(), |library| library.solved_forms(&equations.items))?;
        let owned = Owned::new(slf, Resumable::new(forms));
        Ok(SolvedForms { owned })
    }
}

#[pymethods]
impl Substitution {
    /// Whether it turns each pattern into its target. The time is polynomial in the rules.
    fn verify(&self, py: Python<'_>, equations: Equations<'_>) -> PyResult<bool> {
        self.ask(py, |library, found| library.verify(found, &equations.items))
    }
}

/// The solutions that have not been given yet.
#[pyclass(module = "termzip._native", frozen)]
pub struct Solutions {
    owned: Owned<Resumable<termzip::Solutions>>,
}

plain_resident!(Solutions);

impl Solutions {
    pub fn new(grammar: &Bound<'_, Grammar>, solutions: termzip::Solutions) -> Self {
        let owned = Owned::new(grammar, Resumable::new(solutions));
        Self { owned }
    }
}

#[pymethods]
impl Solutions {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Substitution>> {
        Substitution::solved(self.owned.grammar.bind(py), |library, found| {
            let mut solutions = self.owned.write(library)?;
            solutions.advance(library, |library, solutions| {
                library.next_solution(solutions, found)
            })
        })
    }
}

/// The solved forms that have not been given yet.
#[pyclass(module = "termzip._native", frozen)]
struct SolvedForms {
    owned: Owned<Resumable<termzip::SolvedForms>>,
}

plain_resident!(SolvedForms);

/// A variable and its value, or the term and the subterm of its `Contexts`.
type Entry = (Head, Value, Option<Value>);

fn entry(library: &Library, (variable, values): (Head, SolvedValue)) -> Result<Entry> {
    Ok(match values {
        SolvedValue::Term(term) => (variable, library.value(term)?, None),
        SolvedValue::Context(context) => (variable, library.value(context)?, None),
        SolvedValue::Contexts { term, subterm } => (
            variable,
            library.value(term)?,
            Some(library.value(subterm)?),
        ),
        other => unreachable!("{other:?} has no class"),
    })
}

#[pymethods]
impl SolvedForms {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        let form = self.owned.run(py, |library, forms| {
            let form = forms.advance(library, |library, forms| library.next_solved_form(forms))?;
            let Some(form) = form else {
                return Ok(None);
            };
            let entries = form.entries.into_iter().map(|each| entry(library, each));
            Ok(Some((entries.collect::<Result<Vec<_>>>()?, form.count)))
        })?;
        let Some((entries, count)) = form else {
            return Ok(None);
        };
        let arrivals = Arrivals::new(self.owned.grammar.bind(py));
        let values = PyDict::new(py);
        for (variable, value, subterm) in entries {
            let mut value = arrivals.wrap(value)?;
            if let Some(subterm) = subterm {
                let fields = [("term", value), ("subterm", arrivals.wrap(subterm)?)];
                value = dataclass(value!(py, "Contexts")?, &fields)?;
            }
            values.set_item(arrivals.wrap(variable)?, value)?;
        }
        let fields = [
            ("values", values.into_any()),
            ("count", numbers::integer(py, &count)?),
        ];
        dataclass(value!(py, "SolvedForm")?, &fields).map(Some)
    }
}
