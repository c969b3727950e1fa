//! Context matching with constraints, and the places of a marked term.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use termzip::{ContextVariable, Expr, Result, Step, Symbol, Term};

use crate::arguments::{Arg, Argument, Items, Pairs, as_handle};
use crate::context_matching::Solutions;
use crate::grammar::{Grammar, Library};
use crate::handles::make;
use crate::owned::{Owned, plain_resident};
use crate::positions::Position;
use crate::resuming::Resumable;
use crate::substitution::Substitution;
use crate::{Object, numbers};

/// A context matching problem with constraints, all of which must hold, and maybe a mark.
///
/// The methods that change it return it, so that they can be chained.
#[pyclass(module = "termzip", frozen)]
pub struct Search {
    owned: Owned<termzip::Search>,
}

plain_resident!(Search);

/// A symbol, the number of an argument, or a pair of both.
impl Argument for Step {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        if let Ok(pair) = object.cast::<PyTuple>() {
            let (Arg(symbol), Arg(argument)) = pair.extract()?;
            let (symbol, argument) = (Some(symbol), Some(argument));
            Ok(Self { symbol, argument })
        } else if as_handle(object).is_some() {
            Symbol::read(object).map(Self::from_symbol)
        } else {
            usize::read(object).map(Self::to)
        }
    }
}

impl Search {
    pub fn new(grammar: &Bound<'_, Grammar>, search: termzip::Search) -> Self {
        let owned = Owned::new(grammar, search);
        Self { owned }
    }

    fn change<'py>(
        slf: Bound<'py, Self>,
        work: impl FnMut(&mut Library, &mut termzip::Search) -> Result<()> + Send,
    ) -> PyResult<Bound<'py, Self>> {
        slf.get().owned.run(slf.py(), work).map(|()| slf)
    }
}

#[pymethods]
impl Grammar {
    /// A search for the matches of the patterns with their targets, as yet without constraints.
    fn search(slf: &Bound<'_, Self>, equations: Pairs<'_, Term>) -> PyResult<Search> {
        let search = |library: &mut Library| library.search(&equations.items);
        Ok(Search::new(slf, slf.get().run(slf.py(), search)?))
    }
}

#[pymethods]
impl Search {
    /// Each step of the variable's hole path is one of these.
    ///
    /// A step is a symbol, the number of an argument from 0, or a pair of both.
    fn along<'py>(
        slf: Bound<'py, Self>,
        variable: Arg<ContextVariable>,
        steps: Items<'_, Step>,
    ) -> PyResult<Bound<'py, Self>> {
        Self::change(slf, |library, search| {
            library.along(search, variable.0, &steps.items)
        })
    }

    /// No step of the variable's hole path is one of these.
    fn avoids<'py>(
        slf: Bound<'py, Self>,
        variable: Arg<ContextVariable>,
        steps: Items<'_, Step>,
    ) -> PyResult<Bound<'py, Self>> {
        Self::change(slf, |library, search| {
            library.avoids(search, variable.0, &steps.items)
        })
    }

    /// The variable's hole path has exactly so many steps, at most 64.
    fn depth<'py>(
        slf: Bound<'py, Self>,
        variable: Arg<ContextVariable>,
        steps: &Object<'_>,
    ) -> PyResult<Bound<'py, Self>> {
        let steps = numbers::unsigned(steps, "a depth")?;
        Self::change(slf, |library, search| {
            library.depth(search, variable.0, steps)
        })
    }

    /// A variable differs from another of its kind, or from a term or context without variables.
    fn differ<'py>(
        slf: Bound<'py, Self>,
        variable: Arg<Expr>,
        other: Arg<Expr>,
    ) -> PyResult<Bound<'py, Self>> {
        Self::change(slf, |library, search| {
            library.differ(search, variable.0, other.0)
        })
    }

    /// Marks the subterm at a position of one equation's pattern, in place of any earlier mark.
    #[pyo3(signature = (position, equation = Arg(0)), text_signature = "($self, position, equation=0)")]
    fn mark<'py>(
        slf: Bound<'py, Self>,
        position: Position,
        equation: Arg<usize>,
    ) -> PyResult<Bound<'py, Self>> {
        Self::change(slf, |library, search| {
            library.mark_term(search, equation.0, position.get())
        })
    }

    /// The target of the equation that has the mark. `target[place]` is what stands at a place.
    #[getter]
    fn target<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        make(self.owned.grammar.bind(py), |library| {
            library.marked_target(&*self.owned.read(library)?)
        })
    }

    /// The number of `solutions`, found without listing them.
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let count = (self.owned).run(py, |library, search| library.search_count(search))?;
        numbers::integer(py, &count)
    }

    /// Every match that satisfies the constraints, lazily. It can go on after a limit.
    fn solutions(&self, py: Python<'_>) -> PyResult<Solutions> {
        let solutions = (self.owned).run(py, |library, search| library.search_solutions(search))?;
        Ok(Solutions::new(self.owned.grammar.bind(py), solutions))
    }

    /// Whether a substitution is one of the `solutions`.
    fn verify(&self, py: Python<'_>, candidate: &Substitution) -> PyResult<bool> {
        candidate.ask(py, |library, found| {
            let search = self.owned.read(library)?;
            library.search_verify(found, &search)
        })
    }

    /// The number of `places`, found without listing them.
    fn count_places<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let count = (self.owned).run(py, |library, search| library.count_places(search))?;
        numbers::integer(py, &count)
    }

    /// The indexes in `target` at which the marked term stands in some solution, ascending and lazily.
    fn places(&self, py: Python<'_>) -> PyResult<Places> {
        let places = (self.owned).run(py, |library, search| library.places(search))?;
        let owned = Owned::new(self.owned.grammar.bind(py), Resumable::new(places));
        Ok(Places { owned })
    }
}

/// The places that have not been given yet.
#[pyclass(module = "termzip._native", frozen)]
struct Places {
    owned: Owned<Resumable<termzip::Places>>,
}

plain_resident!(Places);

#[pymethods]
impl Places {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        let place = self.owned.run(py, |library, places| {
            places.advance(library, |library, places| library.next_place(places))
        })?;
        place.map(|index| numbers::integer(py, &index)).transpose()
    }
}
