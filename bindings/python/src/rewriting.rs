//! Rewrite systems, whose rules carry Python's values in the place of the library's words.

use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use termzip::{Result, Term};

use crate::arguments::{self, Arg, Argument};
use crate::exit::interpreting;
use crate::gil::Guarded;
use crate::grammar::{Grammar, Library};
use crate::handles::{hash_to_release, wrap};
use crate::orders::Order;
use crate::owned::{Owned, lives_in_a_grammar};
use crate::values::{named_tuple, value};
use crate::{Object, errors, numbers};

/// Rules and ordered equations, which may come and go. It remembers normal forms in between.
///
/// Each has a label by which it is removed and reported: anything hashable, which several may
/// share, and by default the pair `(left, right)`.
///
/// Rewriting takes arguments first, and then the oldest rule that matches at the root. Many loops
/// over compressed terms are made in one leap. Set a limit unless the rules surely terminate.
#[pyclass(module = "termzip", frozen, weakref)]
pub struct RewriteSystem {
    owned: Owned<termzip::RewriteSystem>,
    labels: Guarded<Labels>,
    /// A list of words for each label.
    words: Py<PyDict>,
}

lives_in_a_grammar!(RewriteSystem);

/// A rule's word has its label here from before the rule comes until after it has gone.
#[derive(Default)]
struct Labels {
    by_word: HashMap<u64, Py<PyAny>>,
    next_word: u64,
}

type Add = fn(&mut Library, &mut termzip::RewriteSystem, [Term; 2], u64) -> Result<()>;

impl RewriteSystem {
    pub fn new(grammar: &Bound<'_, Grammar>, system: termzip::RewriteSystem) -> Self {
        Self {
            owned: Owned::new(grammar, system),
            labels: Guarded::default(),
            words: PyDict::new(grammar.py()).unbind(),
        }
    }

    pub fn new_word(&self, label: &Object<'_>) -> u64 {
        let mut labels = self.labels.write(label.py());
        let word = labels.next_word;
        labels.next_word += 1;
        labels.by_word.insert(word, label.clone().unbind());
        word
    }

    /// Lets `remove` find a word by its label.
    pub fn list(&self, label: &Object<'_>, word: u64) -> PyResult<()> {
        let py = label.py();
        let (_, words) = interpreting(|| {
            (self.words.bind(py)).set_default_with_result(label, PyList::empty(py))
        })?;
        words.cast::<PyList>()?.append(word)
    }

    fn forget(&self, py: Python<'_>, word: u64) {
        // The label's finalizer must not run during the borrow.
        let label = self.labels.write(py).by_word.remove(&word);
        drop(label);
    }

    fn label(&self, py: Python<'_>, word: u64) -> Option<Py<PyAny>> {
        let labels = self.labels.read(py);
        labels.by_word.get(&word).map(|label| label.clone_ref(py))
    }

    fn add(&self, sides: [&Object<'_>; 2], label: Option<&Object<'_>>, add: Add) -> PyResult<()> {
        let (py, terms) = (
            sides[0].py(),
            [Term::read(sides[0])?, Term::read(sides[1])?],
        );
        let label = match label {
            Some(label) => label.clone(),
            None => PyTuple::new(py, sides)?.into_any(),
        };
        interpreting(|| label.hash())?;
        let word = self.new_word(&label);
        let added = self
            .owned
            .run(py, |library, system| add(library, system, terms, word));
        added.inspect_err(|_| self.forget(py, word))?;
        self.list(&label, word).or_else(|error| {
            self.remove_words(py, &[word])?;
            Err(error)
        })
    }

    fn remove_words(&self, py: Python<'_>, words: &[u64]) -> PyResult<()> {
        self.owned.grammar.get().release(py, |library| {
            let mut system = self.owned.write(library)?;
            (words.iter())
                .try_for_each(|&word| library.remove_rewrite_rules(&mut system, word).map(drop))
        })?;
        words.iter().for_each(|&word| self.forget(py, word));
        Ok(())
    }
}

#[pymethods]
impl RewriteSystem {
    /// Adds `left -> right`. The left side is no variable, and has all those of the right.
    #[pyo3(signature = (left, right, label=None))]
    fn add_rule(
        &self,
        left: &Object<'_>,
        right: &Object<'_>,
        label: Option<&Object<'_>>,
    ) -> PyResult<()> {
        self.add(
            [left, right],
            label,
            |library, system, [left, right], word| {
                library.add_rewrite_rule(system, left, right, word)
            },
        )
    }

    /// Adds both directions, each for the instances that it makes smaller in the order.
    #[pyo3(signature = (left, right, label=None))]
    fn add_equation(
        &self,
        left: &Object<'_>,
        right: &Object<'_>,
        label: Option<&Object<'_>>,
    ) -> PyResult<()> {
        self.add(
            [left, right],
            label,
            |library, system, [left, right], word| library.add_equation(system, left, right, word),
        )
    }

    /// Removes the rules and equations with this label, and says whether there were any.
    fn remove(&self, label: &Object<'_>) -> PyResult<bool> {
        let py = label.py();
        hash_to_release(label)?;
        let listed = interpreting(|| self.words.bind(py).call_method1("pop", (label, py.None())))?;
        let Some(words) = listed.extract::<Option<Vec<u64>>>()? else {
            return Ok(false);
        };
        // Ctrl-C can end the wait for another thread's call.
        self.remove_words(py, &words).or_else(|error| {
            words.iter().try_for_each(|&word| self.list(label, word))?;
            Err(error)
        })?;
        Ok(true)
    }

    /// The normal form. LoopError if rewriting comes back to a term.
    fn normalize<'py>(&self, py: Python<'py>, term: Arg<Term>) -> PyResult<Object<'py>> {
        let normal_form = self.owned.run(py, |library, system| {
            let normal_form = library.normalize(system, term.0)?;
            library.value(normal_form)
        })?;
        wrap(self.owned.grammar.bind(py), normal_form)
    }

    /// The normal form, and the labels of the rules that were used: each once, oldest first.
    fn normalize_traced<'py>(
        &self,
        py: Python<'py>,
        term: Arg<Term>,
    ) -> PyResult<(Object<'py>, Bound<'py, PyList>)> {
        let (normal_form, words) = self.owned.run(py, |library, system| {
            let (normal_form, words) = library.normalize_traced(system, term.0)?;
            Ok((library.value(normal_form)?, words))
        })?;
        // Before any Python runs, and another thread can remove a rule.
        let labels = Vec::from_iter(words.into_iter().map(|word| self.label(py, word)));
        let (normal_form, distinct) = (
            wrap(self.owned.grammar.bind(py), normal_form)?,
            PyDict::new(py),
        );
        for label in labels {
            interpreting(|| distinct.set_item(label, py.None()))?;
        }
        Ok((normal_form, distinct.keys()))
    }

    /// Whether no rule applies anywhere.
    fn is_normal(&self, py: Python<'_>, term: Arg<Term>) -> PyResult<bool> {
        self.owned
            .run(py, |library, system| library.is_normal(system, term.0))
    }

    /// Rewrites the leftmost innermost redex once; None if the term is normal.
    fn step<'py>(&self, py: Python<'py>, term: Arg<Term>) -> PyResult<Option<Object<'py>>> {
        let step = self.owned.run(py, |library, system| {
            let step = library.rewrite_step(system, term.0)?;
            step.map(|step| Ok((library.value(step.result)?, step)))
                .transpose()
        })?;
        let Some((result, step)) = step else {
            return Ok(None);
        };
        let label = self.label(py, step.word);
        let result = wrap(self.owned.grammar.bind(py), result)?;
        let parts = (result, label, numbers::integer(py, &step.index)?);
        named_tuple(value!(py, "Step")?, parts).map(Some)
    }

    fn __reduce__(slf: &Bound<'_, Self>) -> PyResult<()> {
        Err(errors::no_pickle(slf))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.owned.grammar)?;
        visit.call(&self.words)?;
        self.labels.traverse(visit, |labels, visit| {
            labels
                .by_word
                .values()
                .try_for_each(|label| visit.call(label))
        })
    }

    fn __clear__(&self, py: Python<'_>) {
        let labels = std::mem::take(&mut self.labels.write(py).by_word);
        drop(labels);
    }
}

#[pymethods]
impl Grammar {
    /// A system without rules. Equations need the order, whose later changes it follows.
    #[pyo3(signature = (order=None))]
    fn rewrite_system(
        slf: &Bound<'_, Self>,
        order: Option<&Object<'_>>,
    ) -> PyResult<RewriteSystem> {
        let order = order.map(arguments::instance::<Order>).transpose()?;
        let order = order.map(Bound::get);
        let system = slf.get().run(slf.py(), |library| {
            let order = order.map(|order| order.owned.read(library)).transpose()?;
            library.rewrite_system(order.as_deref())
        })?;
        Ok(RewriteSystem::new(slf, system))
    }
}
