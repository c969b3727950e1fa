//! Asking an index.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};
use termzip::{BankedTerm, Relation};

use crate::arguments::{self, Arg};
use crate::index::Index;
use crate::owned::Owned;
use crate::substitution::Substitution;
use crate::{Object, numbers};

/// The answers to a query that have not been given yet. It can go on after an exception.
#[pyclass(module = "termzip._native", frozen)]
struct Retrieval {
    owned: Owned<State>,
    index: Py<Index>,
    substitution: Option<Py<Substitution>>,
}

struct State {
    retrieval: termzip::Retrieval,
    /// The number of bindings before those of the last answer, while these stand.
    mark: Option<usize>,
}

impl Retrieval {
    fn start(
        index: &Bound<'_, Index>,
        relation: Relation,
        Arg(query): Arg<BankedTerm>,
        substitution: Option<&Object<'_>>,
        bank: u32,
    ) -> PyResult<Self> {
        let (py, owned) = (index.py(), &index.get().owned);
        let substitution = substitution.map(arguments::instance::<Substitution>);
        let substitution = substitution.transpose()?.cloned().map(Bound::unbind);
        let retrieval = owned.run(py, |library, state| {
            let mut retrieval = library.retrieval(&state.index)?;
            library.retrieve(&mut retrieval, relation, query, bank)?;
            Ok(retrieval)
        })?;
        let mark = None;
        Ok(Self {
            owned: Owned::new(owned.grammar.bind(py), State { retrieval, mark }),
            index: index.clone().unbind(),
            substitution,
        })
    }
}

#[pymethods]
impl Retrieval {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Py<PyTuple>>> {
        let entry = self.owned.run(py, |library, state| {
            let Some(substitution) = &self.substitution else {
                return library.next_entry(&mut state.retrieval, None);
            };
            let mut substitution = substitution.get().write(library)?;
            let bound = library.mark(&substitution)?;
            let mark = state.mark.take().map_or(bound, |mark| mark.min(bound));
            library.undo(&mut substitution, mark)?;
            let entry = library.next_entry(&mut state.retrieval, Some(&mut substitution))?;
            state.mark = entry.map(|_| mark);
            Ok(entry)
        })?;
        Ok(entry.and_then(|(_, word)| self.index.get().pair(py, word)))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.owned.grammar)?;
        visit.call(&self.index)?;
        visit.call(&self.substitution)
    }
}

#[pymethods]
impl Index {
    /// The entries that unify with the query.
    ///
    /// Given neither `bank` nor a substitution, they share no variable with the query, whatever
    /// its bank. With a substitution alone, they are in bank 0.
    #[pyo3(signature = (query, substitution=None, bank=None))]
    fn unifiable(
        slf: &Bound<'_, Self>,
        query: Arg<BankedTerm>,
        substitution: Option<&Object<'_>>,
        bank: Option<&Object<'_>>,
    ) -> PyResult<Retrieval> {
        let bank = match bank {
            Some(bank) => numbers::bank(bank)?,
            None => u32::from(substitution.is_none() && query.0.bank == 0),
        };
        Retrieval::start(slf, Relation::Unifiable, query, substitution, bank)
    }

    /// The entries that, as patterns, match the query.
    #[pyo3(signature = (query, substitution=None, bank=0))]
    fn generalizations(
        slf: &Bound<'_, Self>,
        query: Arg<BankedTerm>,
        substitution: Option<&Object<'_>>,
        #[pyo3(from_py_with = numbers::bank)] bank: u32,
    ) -> PyResult<Retrieval> {
        Retrieval::start(slf, Relation::Generalization, query, substitution, bank)
    }

    /// The entries that the query, as a pattern, matches.
    #[pyo3(signature = (query, substitution=None, bank=0))]
    fn instances(
        slf: &Bound<'_, Self>,
        query: Arg<BankedTerm>,
        substitution: Option<&Object<'_>>,
        #[pyo3(from_py_with = numbers::bank)] bank: u32,
    ) -> PyResult<Retrieval> {
        Retrieval::start(slf, Relation::Instance, query, substitution, bank)
    }

    /// The entries that a renaming turns into the query.
    #[pyo3(signature = (query, substitution=None, bank=0))]
    fn variants(
        slf: &Bound<'_, Self>,
        query: Arg<BankedTerm>,
        substitution: Option<&Object<'_>>,
        #[pyo3(from_py_with = numbers::bank)] bank: u32,
    ) -> PyResult<Retrieval> {
        Retrieval::start(slf, Relation::Variant, query, substitution, bank)
    }
}
