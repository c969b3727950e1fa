//! Compressing terms.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use termzip::Expr;

use crate::Object;
use crate::arguments::Items;
use crate::exprs::{PyTerm, derive};
use crate::grammar::Grammar;
use crate::handles::make_all;

/// The least time between two reports of progress.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

#[pymethods]
impl Grammar {
    /// Equal terms and contexts that share their repeated contexts.
    ///
    /// During long work, `progress` is told how much is done, from 0 to 1. It must not use the
    /// grammar. If it raises an exception, that stops the work.
    #[pyo3(signature = (exprs, progress=None))]
    fn compress_all<'py>(
        slf: &Bound<'py, Self>,
        exprs: Items<'py, Expr>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        make_all(slf, |library| {
            let ((grammar, callback), mut told) = (library.with_callback(), Instant::now());
            let compressed = grammar.compress_all(&exprs.items, |done| {
                if let Some(progress) = &progress
                    && told.elapsed() >= PROGRESS_INTERVAL
                {
                    callback.run(|py| progress.bind(py).call1((done,)).map(drop));
                    told = Instant::now();
                }
            })?;
            callback.check().map(|()| compressed)
        })
    }

    /// The size of their rules together, which is what compressing makes small.
    fn edges(&self, py: Python<'_>, exprs: Items<'_, Expr>) -> PyResult<u64> {
        self.run(py, |library| library.edges(&exprs.items))
    }
}

#[pymethods]
impl PyTerm {
    /// An equal term in which repeated contexts are shared.
    fn compress<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        derive(slf, |library, term| library.compress(term))
    }
}
