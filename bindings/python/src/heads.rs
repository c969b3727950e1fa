//! What stands at a position: symbols, which build when they are called, and variables.

use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};
use smallvec::SmallVec;
use termzip::{Context, Expr, Head, Symbol, Term};

use crate::arguments::{Argument, Kind, open};
use crate::building::spelling_object;
use crate::exprs::{PyContext, PyTerm, exponent};
use crate::handles::{Handle, Value, make, wrap};
use crate::{Object, errors};

/// What stands at a position: a symbol, a variable or a context variable.
#[pyclass(name = "Head", module = "termzip", frozen, subclass, extends = Handle)]
pub struct PyHead;

/// A function symbol. Call it on terms for a term, or with one context for a context.
#[pyclass(name = "Symbol", module = "termzip", frozen, extends = PyHead)]
pub struct PySymbol;

// A Rust class has one base. `_protocols.py` adds `Head` to the next two.

/// A first-order variable.
#[pyclass(name = "Variable", module = "termzip", frozen, extends = PyTerm)]
pub struct PyVariable;

/// A variable that stands for a context.
#[pyclass(name = "ContextVariable", module = "termzip", frozen, extends = PyContext)]
pub struct PyContextVariable;

#[pymethods]
impl PyHead {
    /// Without quotes.
    #[getter]
    fn name<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyString>> {
        let (grammar, head) = open::<Head>(slf)?;
        let name = grammar.get().peek(slf.py(), |library| {
            Ok(SmallVec::<[u8; 32]>::from_slice(
                library.name(head)?.as_bytes(),
            ))
        })?;
        PyString::from_bytes(slf.py(), &name)
    }

    /// 0 for a variable, and 1 for a context variable.
    #[getter]
    fn arity(slf: &Bound<'_, Self>) -> PyResult<usize> {
        let (grammar, head) = open::<Head>(slf)?;
        grammar.get().peek(slf.py(), |library| library.arity(head))
    }
}

#[pymethods]
impl PySymbol {
    /// How it is written.
    #[getter]
    fn spelling<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let (py, (grammar, symbol)) = (slf.py(), open::<Symbol>(slf)?);
        let spelling = grammar.get().peek(py, |library| library.spelling(symbol))?;
        spelling_object(py, spelling).cloned()
    }

    #[pyo3(signature = (*arguments))]
    fn __call__<'py>(
        slf: &Bound<'py, Self>,
        arguments: &Bound<'py, PyTuple>,
    ) -> PyResult<Object<'py>> {
        let (py, handle) = (slf.py(), slf.as_super().as_super().get());
        let (grammar, symbol) = (handle.grammar.bind(py), Symbol::expect(py, handle.value)?);
        let mut terms = SmallVec::<[Term; 8]>::new();
        let mut inner: Option<(usize, Context)> = None;
        for place in 0..arguments.len() {
            let argument = arguments.get_borrowed_item(place)?;
            match Expr::read(&argument)? {
                Expr::Term(term) => terms.push(term),
                Expr::Context(context) if inner.is_none() => inner = Some((place, context)),
                Expr::Context(_) => {
                    let message = "only one argument may be a context";
                    return Err(errors::new(py, "KindError", message));
                }
            }
        }
        let made = grammar.get().run(py, |library| match inner {
            None => library.term(symbol, &terms).map(Value::Term),
            Some((place, inner)) => {
                let (before, after) = terms.split_at(place);
                let context = library.context(symbol, before, inner, after);
                context.map(Value::Context)
            }
        })?;
        wrap(grammar, made)
    }

    fn __pow__<'py>(
        slf: &Bound<'py, Self>,
        times: &Object<'py>,
        modulus: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        let ((grammar, symbol), times) = (open::<Symbol>(slf)?, exponent(times, modulus)?);
        make(grammar, |library| {
            let hole = library.hole();
            let layer = library.context(symbol, &[], hole, &[])?;
            library.power(layer, &times)
        })
    }

    fn __repr__(slf: &Bound<'_, Self>) -> PyResult<String> {
        let head = slf.as_super();
        let (name, arity) = (PyHead::name(head)?, PyHead::arity(head)?);
        Ok(format!("<Symbol {name}/{arity}>"))
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<(Object<'py>, Bound<'py, PyTuple>)> {
        let (head, (grammar, _)) = (slf.as_super(), open::<Symbol>(slf)?);
        let parts = (
            PyHead::name(head)?,
            PyHead::arity(head)?,
            Self::spelling(slf)?,
        );
        Ok((grammar.getattr("symbol")?, parts.into_pyobject(slf.py())?))
    }
}

fn number(variable: &Object<'_>) -> PyResult<Option<u32>> {
    let (py, (grammar, head)) = (variable.py(), open::<Head>(variable)?);
    grammar
        .get()
        .peek(py, |library| library.variable_number(head))
}

#[pymethods]
impl PyVariable {
    /// n if the name is `_n`.
    #[getter]
    fn number(slf: &Bound<'_, Self>) -> PyResult<Option<u32>> {
        number(slf)
    }
}

#[pymethods]
impl PyContextVariable {
    /// n if the name is `_n`.
    #[getter]
    fn number(slf: &Bound<'_, Self>) -> PyResult<Option<u32>> {
        number(slf)
    }
}
