//! Looking inside terms and contexts, and cutting them.

use pyo3::prelude::*;
use pyo3::types::{PyInt, PySequence, PyTuple};
use termzip::{Context, Head, Natural, Term};

use crate::arguments::{Arg, Argument, Items, open};
use crate::exit::interpreting;
use crate::exprs::{PyContext, PyTerm, ask, derive, measure};
use crate::handles::wrap;
use crate::values::value;
use crate::{Object, numbers};

pub enum Position {
    Index(Natural),
    Path(Vec<usize>),
}

impl Position {
    pub fn get(&self) -> termzip::Position<'_> {
        match self {
            Self::Index(index) => index.into(),
            Self::Path(path) => path.as_slice().into(),
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Position {
    type Error = PyErr;

    fn extract(position: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        // Asking for a sequence is slow where the answer is no.
        let is_int = position.is_instance_of::<PyInt>();
        match !is_int && interpreting(|| position.is_instance_of::<PySequence>()) {
            true => path(&position).map(Self::Path),
            false => index(&position).map(Self::Index),
        }
    }
}

/// The number of an argument, or of a node in a dag.
impl Argument for usize {
    #[inline]
    fn read(object: &Object<'_>) -> PyResult<Self> {
        numbers::unsigned(object, "the number of an argument")
    }
}

fn path(steps: &Object<'_>) -> PyResult<Vec<usize>> {
    Ok(steps.extract::<Items<'_, usize>>()?.items)
}

fn index(number: &Object<'_>) -> PyResult<Natural> {
    numbers::natural(number, "an index")
}

fn depth(number: &Object<'_>) -> PyResult<Natural> {
    numbers::natural(number, "a depth")
}

#[pymethods]
impl PyTerm {
    fn __getitem__<'py>(slf: &Bound<'py, Self>, position: Position) -> PyResult<Object<'py>> {
        derive(slf, |library, term| library.subterm(term, position.get()))
    }

    /// The symbol or variable at a position.
    fn head_at<'py>(slf: &Bound<'py, Self>, position: Position) -> PyResult<Object<'py>> {
        let head = ask(slf, |library, term| library.head_at(term, position.get()))?;
        wrap(open::<Term>(slf)?.0, head)
    }

    /// The head at which or below which a path ends. Leaving the term is no error.
    fn follow<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = self::path)] path: Vec<usize>,
    ) -> PyResult<(Object<'py>, Object<'py>)> {
        let py = slf.py();
        let (head, steps) = ask(slf, |library, term| library.follow_path(term, &path))?;
        let end = match (head, steps == path.len()) {
            (Head::Symbol(_), true) => value!(py, "PathEnd.AT_SYMBOL"),
            (Head::Symbol(_), false) => value!(py, "PathEnd.NOWHERE"),
            (_, true) => value!(py, "PathEnd.AT_VARIABLE"),
            (_, false) => value!(py, "PathEnd.BELOW_VARIABLE"),
        };
        Ok((wrap(open::<Term>(slf)?.0, head)?, end?.clone()))
    }

    /// The term with `replacement` in the place of a subterm.
    fn replace<'py>(
        slf: &Bound<'py, Self>,
        position: Position,
        replacement: Arg<Term>,
    ) -> PyResult<Object<'py>> {
        derive(slf, |library, term| {
            library.replace(term, position.get(), replacement.0)
        })
    }

    /// The term with a hole in the place of a subterm.
    fn context_at<'py>(slf: &Bound<'py, Self>, position: Position) -> PyResult<Object<'py>> {
        derive(slf, |library, term| {
            library.context_at(term, position.get())
        })
    }

    /// The preorder index of a path.
    fn index_of<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = self::path)] path: Vec<usize>,
    ) -> PyResult<Object<'py>> {
        measure(slf, |library, term| library.path_to_index(term, &path))
    }

    /// The path of a preorder index, of up to `limit` steps.
    ///
    /// `context_at(index).hole_path` is the same, compressed.
    #[pyo3(signature = (index, limit=10_000_000))]
    fn path_of<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = self::index)] index: Natural,
        #[pyo3(from_py_with = numbers::size_limit)] limit: usize,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let path = ask(slf, |library, term| {
            library.index_to_path(term, &index, limit)
        })?;
        PyTuple::new(slf.py(), path)
    }

    /// The length of the path of a preorder index.
    fn depth_of<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = self::index)] index: Natural,
    ) -> PyResult<Object<'py>> {
        measure(slf, |library, term| library.depth_at(term, &index))
    }

    /// Whether `subterm` stands at a position.
    fn has_at(slf: &Bound<'_, Self>, position: Position, subterm: Arg<Term>) -> PyResult<bool> {
        ask(slf, |library, term| {
            library.occurs_at(subterm.0, term, position.get())
        })
    }

    /// The first preorder index at which two terms differ; None if they are equal.
    fn first_difference<'py>(
        slf: &Bound<'py, Self>,
        other: Arg<Term>,
    ) -> PyResult<Option<Object<'py>>> {
        let index = ask(slf, |library, term| library.first_difference(term, other.0))?;
        index
            .map(|index| numbers::integer(slf.py(), &index))
            .transpose()
    }

    /// The context with its hole at `depth` around all the differences of two unequal terms.
    fn joint_context<'py>(
        slf: &Bound<'py, Self>,
        other: Arg<Term>,
        #[pyo3(from_py_with = self::depth)] depth: Natural,
    ) -> PyResult<Option<Object<'py>>> {
        let (grammar, term) = open::<Term>(slf)?;
        let joint = grammar.get().run(slf.py(), |library| {
            let joint = library.joint_context(term, other.0, &depth)?;
            joint.map(|joint| library.value(joint)).transpose()
        })?;
        joint.map(|joint| wrap(grammar, joint)).transpose()
    }
}

#[pymethods]
impl PyContext {
    /// The length of the path to the hole.
    #[getter]
    fn hole_depth<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        measure(slf, |library, context: Context| library.hole_depth(context))
    }

    /// The path to the hole, compressed: that of `f(a,g([.]))` is `1(0([.]))`.
    #[getter]
    fn hole_path<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        derive(slf, |library, context: Context| library.hole_path(context))
    }

    /// The context with its hole moved up to `depth`.
    fn prefix<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = self::depth)] depth: Natural,
    ) -> PyResult<Object<'py>> {
        derive(slf, |library, context: Context| {
            library.prefix(context, &depth)
        })
    }

    /// What `prefix` leaves out at the same depth.
    fn suffix<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = self::depth)] depth: Natural,
    ) -> PyResult<Object<'py>> {
        derive(slf, |library, context: Context| {
            library.suffix(context, &depth)
        })
    }
}
