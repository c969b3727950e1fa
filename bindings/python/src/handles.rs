//! Symbols, terms and contexts as Python objects, which compare and hash by value.

#![allow(unsafe_code, reason = "see `token_in_drop`, and the end of `wrap`")]

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};
use termzip::{Context, ContextVariable, Expr, Head, Result, Symbol, Term, Variable};

use crate::Object;
use crate::arguments::as_handle;
use crate::exprs::{PyContext, PyExpr, PyTerm};
use crate::gil::token_in_drop;
use crate::grammar::{Grammar, Library};
use crate::heads::{PyContextVariable, PyHead, PySymbol, PyVariable};

/// A handle of the library, by the class that it has in Python.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Symbol(Symbol),
    Variable(Variable),
    ContextVariable(ContextVariable),
    /// Not a bare variable.
    Term(Term),
    /// Not a bare context variable.
    Context(Context),
}

impl From<Head> for Value {
    #[inline]
    fn from(head: Head) -> Self {
        match head {
            Head::Symbol(symbol) => Self::Symbol(symbol),
            Head::Variable(variable) => Self::Variable(variable),
            Head::ContextVariable(variable) => Self::ContextVariable(variable),
        }
    }
}

impl Value {
    #[inline]
    pub fn expr(self) -> Option<Expr> {
        match self {
            Self::Symbol(_) => None,
            Self::Variable(variable) => Some(variable.into()),
            Self::ContextVariable(variable) => Some(variable.into()),
            Self::Term(term) => Some(term.into()),
            Self::Context(context) => Some(context.into()),
        }
    }

    #[inline]
    pub fn head(self) -> Option<Head> {
        match self {
            Self::Symbol(symbol) => Some(symbol.into()),
            Self::Variable(variable) => Some(variable.into()),
            Self::ContextVariable(variable) => Some(variable.into()),
            Self::Term(_) | Self::Context(_) => None,
        }
    }
}

impl Library {
    /// Tells variables from other terms and contexts, while the turn lasts.
    #[inline(always)]
    pub fn value(&self, expr: impl Into<Expr>) -> Result<Value> {
        let expr = expr.into();
        Ok(match (self.as_variable(expr)?, expr) {
            (Some(variable), _) => variable.into(),
            (None, Expr::Term(term)) => Value::Term(term),
            (None, Expr::Context(context)) => Value::Context(context),
        })
    }

    pub fn values(&self, exprs: impl IntoIterator<Item: Into<Expr>>) -> Result<Vec<Value>> {
        let exprs = exprs.into_iter();
        let mut values = Vec::with_capacity(exprs.size_hint().0);
        for expr in exprs {
            values.push(self.value(expr)?);
        }
        Ok(values)
    }

    /// The hash of the value's Python object. Only its own handle is equal to a symbol or variable.
    pub fn hash_value(&self, value: Value) -> Result<u64> {
        match value {
            Value::Term(term) => self.hash(term),
            Value::Context(context) => self.hash(context),
            head => Ok(hash_of(head)),
        }
    }
}

pub fn hash_of(value: impl std::hash::Hash) -> u64 {
    foldhash::fast::FixedState::default().hash_one(value)
}

/// What symbols, terms and contexts share: they are immutable, and compared by value.
#[pyclass(module = "termzip._native", frozen, subclass, weakref)]
pub struct Handle {
    /// The grammar that it lives in.
    #[pyo3(get)]
    pub grammar: Py<Grammar>,
    pub value: Value,
    /// Its slot among the grammar's roots. Symbols and variables need none, as they stay.
    root: Option<usize>,
    /// 0 until it is asked for.
    hash: AtomicU64,
}

impl Drop for Handle {
    #[inline]
    fn drop(&mut self) {
        if let Some(slot) = self.root {
            // SAFETY: only its Python object holds a handle, or `wrap` on the way to that.
            let py = unsafe { token_in_drop() };
            self.grammar.get().roots.write(py).remove(slot);
        }
    }
}

/// Has the hashes of a term, or of those in a tuple, ready. Then finding it by its hash needs no
/// room in a full grammar.
pub fn hash_to_release(key: &Object<'_>) -> PyResult<()> {
    let prepare = |part: &Object<'_>| match as_handle(part) {
        Some(handle) if handle.hash.load(Relaxed) == 0 => {
            let (grammar, value) = (handle.grammar.get(), handle.value);
            let hash = grammar.release(part.py(), |library| library.hash_value(value))?;
            handle.hash.store(hash, Relaxed);
            Ok(())
        }
        _ => Ok(()),
    };
    match key.cast::<PyTuple>() {
        Ok(parts) => parts.iter().try_for_each(|part| prepare(&part)),
        Err(_) => prepare(key),
    }
}

#[pymethods]
impl Handle {
    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        let value = self.value;
        if value.head().is_some() {
            return Ok(hash_of(value));
        }
        if self.hash.load(Relaxed) == 0 {
            let grammar = self.grammar.get();
            let hash = grammar.run(py, |library| library.hash_value(value))?;
            self.hash.store(hash, Relaxed);
        }
        Ok(self.hash.load(Relaxed))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        let grammar = self.grammar.get();
        match (self.value, other.value) {
            _ if !self.grammar.is(&other.grammar) => Ok(false),
            (left, right) if left == right => Ok(true),
            (Value::Term(left), Value::Term(right)) => {
                grammar.run(py, |library| library.equal(left, right))
            }
            (Value::Context(left), Value::Context(right)) => {
                grammar.run(py, |library| library.equal(left, right))
            }
            _ => Ok(false),
        }
    }

    fn __copy__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    #[expect(unused_variables, reason = "the name shows in Python")]
    fn __deepcopy__<'py>(slf: Bound<'py, Self>, memo: &Object<'py>) -> Bound<'py, Self> {
        slf
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.grammar)
    }
}

/// The object for a value that is live: fresh from a call, or held by something else.
///
/// Allocating may run finalizers, and so a collection. For a call with several results that only
/// it keeps alive, use [`Arrivals`].
#[inline(always)]
pub fn wrap<'py>(grammar: &Bound<'py, Grammar>, value: impl Into<Value>) -> PyResult<Object<'py>> {
    let (py, value) = (grammar.py(), value.into());
    let root = |expr: Expr| Some(grammar.get().roots.write(py).add(expr));
    let base = |root| {
        PyClassInitializer::from(Handle {
            grammar: grammar.clone().unbind(),
            value,
            root,
            hash: AtomicU64::new(0),
        })
    };
    let term = |root| base(root).add_subclass(PyExpr).add_subclass(PyTerm);
    let context = |root| base(root).add_subclass(PyExpr).add_subclass(PyContext);
    let object = match value {
        Value::Term(raw) => Bound::new(py, term(root(raw.into())))?.into_any(),
        Value::Context(raw) => Bound::new(py, context(root(raw.into())))?.into_any(),
        Value::Variable(_) => Bound::new(py, term(None).add_subclass(PyVariable))?.into_any(),
        Value::ContextVariable(_) => {
            Bound::new(py, context(None).add_subclass(PyContextVariable))?.into_any()
        }
        Value::Symbol(_) => {
            Bound::new(py, base(None).add_subclass(PyHead).add_subclass(PySymbol))?.into_any()
        }
    };
    // Only a grammar of a subclass can refer to its terms. Others are in no cycle, and millions of
    // them would slow Python's own collections.
    if grammar.is_exact_instance_of::<Grammar>() {
        // SAFETY: it is tracked, and PyO3 frees an untracked object as well.
        unsafe { pyo3::ffi::PyObject_GC_UnTrack(object.as_ptr().cast()) };
    }
    Ok(object)
}

/// Holds off collections while the results of a call become objects. Make it before any Python
/// runs after the call.
pub struct Arrivals<'a, 'py>(&'a Bound<'py, Grammar>);

impl<'a, 'py> Arrivals<'a, 'py> {
    #[inline]
    pub fn new(grammar: &'a Bound<'py, Grammar>) -> Self {
        grammar.get().roots.write(grammar.py()).arriving += 1;
        Self(grammar)
    }

    #[inline]
    pub fn wrap(&self, value: impl Into<Value>) -> PyResult<Object<'py>> {
        wrap(self.0, value)
    }

    #[inline]
    pub fn tuple(&self, values: &[impl Into<Value> + Copy]) -> PyResult<Bound<'py, PyTuple>> {
        let arrivals = values.iter().map(|&value| Arrival(self.0, value.into()));
        PyTuple::new(self.0.py(), arrivals)
    }
}

impl Drop for Arrivals<'_, '_> {
    #[inline]
    fn drop(&mut self) {
        self.0.get().roots.write(self.0.py()).arriving -= 1;
    }
}

struct Arrival<'a, 'py>(&'a Bound<'py, Grammar>, Value);

impl<'py> IntoPyObject<'py> for Arrival<'_, 'py> {
    type Target = PyAny;
    type Output = Object<'py>;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, _: Python<'py>) -> PyResult<Object<'py>> {
        wrap(self.0, self.1)
    }
}

/// [`Grammar::run`] for work that gives a term or context.
#[inline]
pub fn make<'py, E: Into<Expr>>(
    grammar: &Bound<'py, Grammar>,
    mut work: impl FnMut(&mut Library) -> Result<E> + Send,
) -> PyResult<Object<'py>> {
    let value = grammar.get().run(grammar.py(), |library| {
        let made = work(library)?;
        library.value(made)
    })?;
    wrap(grammar, value)
}

/// [`make`] for work that gives several.
pub fn make_all<'py, E: Into<Expr>>(
    grammar: &Bound<'py, Grammar>,
    mut work: impl FnMut(&mut Library) -> Result<Vec<E>> + Send,
) -> PyResult<Bound<'py, PyTuple>> {
    let values = grammar.get().run(grammar.py(), |library| {
        let made = work(library)?;
        library.values(made)
    })?;
    Arrivals::new(grammar).tuple(&values)
}
