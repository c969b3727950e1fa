//! Making a grammar, its limits, and its memory.

use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::grammar::Grammar;
use crate::values::{named_tuple, value};
use crate::{Object, errors, numbers, pickling};

/// The argument `memory_limit`, whose `None` is not its default.
pub enum MemoryLimit {
    Default,
    Given(Option<usize>),
}

impl<'py> FromPyObject<'_, 'py> for MemoryLimit {
    type Error = PyErr;

    fn extract(size: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        bytes(&size).map(Self::Given)
    }
}

fn bytes(size: &Object<'_>) -> PyResult<Option<usize>> {
    Ok(numbers::limit(size)?.and_then(|size| size.try_into().ok()))
}

pub fn duration(seconds: &Object<'_>) -> PyResult<Option<Duration>> {
    match seconds.extract::<Option<f64>>()? {
        None => Ok(None),
        Some(number) if number >= 0.0 => Ok(Duration::try_from_secs_f64(number).ok()),
        Some(_) => Err(errors::new(
            seconds.py(),
            "RangeError",
            "a time limit must be at least 0",
        )),
    }
}

impl Grammar {
    pub fn set_up(
        &self,
        py: Python<'_>,
        steps: Option<u64>,
        time: Option<Duration>,
        memory: MemoryLimit,
    ) -> PyResult<()> {
        self.change_limits(py, |limits| {
            (limits.steps, limits.time) = (steps, time);
            limits.memory = match memory {
                MemoryLimit::Default => limits.default_memory,
                MemoryLimit::Given(limit) => limit,
            };
        })
    }
}

#[pymethods]
impl Grammar {
    /// It leaves the arguments to `__init__`, which a subclass may replace.
    #[new]
    #[pyo3(
        signature = (*_arguments, **_keywords),
        text_signature = "(*, step_limit=None, time_limit=None, memory_limit=...)"
    )]
    fn allocate(
        py: Python<'_>,
        _arguments: &Bound<'_, PyTuple>,
        _keywords: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        Self::new(py)
    }

    #[pyo3(signature = (*, step_limit=None, time_limit=None, memory_limit=MemoryLimit::Default))]
    fn __init__(
        slf: &Bound<'_, Self>,
        #[pyo3(from_py_with = numbers::limit)] step_limit: Option<u64>,
        #[pyo3(from_py_with = duration)] time_limit: Option<Duration>,
        memory_limit: MemoryLimit,
    ) -> PyResult<()> {
        slf.get()
            .set_up(slf.py(), step_limit, time_limit, memory_limit)?;
        // Drawn now, so that a forked process has the same.
        pickling::identify(slf).map(drop)
    }

    /// The most steps of each call. A step is about one visit to a rule.
    #[getter]
    pub fn step_limit(&self, py: Python<'_>) -> Option<u64> {
        self.limits.read(py).steps
    }

    #[setter]
    fn set_step_limit(&self, steps: &Object<'_>) -> PyResult<()> {
        let limit = numbers::limit(steps)?;
        self.change_limits(steps.py(), |limits| limits.steps = limit)
    }

    /// The most seconds of each call.
    #[getter]
    pub fn time_limit(&self, py: Python<'_>) -> Option<f64> {
        let time = self.limits.read(py).time;
        time.map(|time| time.as_nanos() as f64 / 1e9)
    }

    #[setter]
    fn set_time_limit(&self, seconds: &Object<'_>) -> PyResult<()> {
        let limit = duration(seconds)?;
        self.change_limits(seconds.py(), |limits| limits.time = limit)
    }

    /// The most bytes that the grammar, its objects and a running call hold together.
    #[getter]
    fn memory_limit(&self, py: Python<'_>) -> Option<usize> {
        self.limits.read(py).memory
    }

    #[setter]
    fn set_memory_limit(&self, size: &Object<'_>) -> PyResult<()> {
        let limit = bytes(size)?;
        self.change_limits(size.py(), |limits| limits.memory = limit)
    }

    /// From any thread, ends the running call with InterruptError. Later calls run.
    fn interrupt(&self, py: Python<'_>) {
        self.turns().interrupt(py);
    }

    /// Reclaims garbage now, rather than when there is much. Returns the number of rules.
    fn collect(&self, py: Python<'_>) -> PyResult<usize> {
        self.collect_now(py)
    }

    /// How much the grammar holds, garbage included.
    fn statistics<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let held = self.peek(py, |library| Ok(library.statistics()))?;
        named_tuple(
            value!(py, "Statistics")?,
            (held.rules, held.symbols, held.bytes),
        )
    }
}
