//! `Banked`, a frozen pair of a term or context and a bank. Both are checked where it is used.

use pyo3::prelude::*;
use pyo3::types::{PyInt, PyType};
use pyo3::{PyTraverseError, PyVisit};

use crate::Object;
use crate::handles::hash_of;

/// A term or context whose variables lie in a bank. Different banks share no variable.
#[pyclass(module = "termzip", frozen, generic, weakref, get_all)]
pub struct Banked {
    pub expr: Py<PyAny>,
    pub bank: Py<PyAny>,
}

impl Banked {
    pub fn of(expr: Object<'_>, bank: u32) -> PyResult<Object<'_>> {
        let py = expr.py();
        let banked = Self::new(expr.unbind(), PyInt::new(py, bank).into_any().unbind());
        Ok(Bound::new(py, banked)?.into_any())
    }

    /// [`Banked::of`], but the bare `expr` in bank 0.
    #[inline]
    pub fn unless_0(expr: Object<'_>, bank: u32) -> PyResult<Object<'_>> {
        match bank {
            0 => Ok(expr),
            _ => Self::of(expr, bank),
        }
    }
}

#[pymethods]
impl Banked {
    #[new]
    pub fn new(expr: Py<PyAny>, bank: Py<PyAny>) -> Self {
        Self { expr, bank }
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        let (expr, bank) = (self.expr.bind(py), self.bank.bind(py));
        Ok(hash_of((expr.hash()?, bank.hash()?)))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.bank.bind(py).eq(&other.bank)? && self.expr.bind(py).eq(&other.expr)?)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (&Py<PyAny>, &Py<PyAny>)) {
        (py.get_type::<Self>(), (&self.expr, &self.bank))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.expr)?;
        visit.call(&self.bank)
    }
}
