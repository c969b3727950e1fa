//! The library's errors as the package's exceptions.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use termzip::Error;

use crate::{Object, values};

#[cold]
pub fn exception(py: Python<'_>, error: Error) -> PyErr {
    let class = match error {
        Error::StepLimit => "StepLimitError",
        Error::TimeLimit => "TimeLimitError",
        Error::MemoryLimit | Error::OutOfMemory => "MemoryLimitError",
        Error::Interrupted => "InterruptError",
        Error::WrongKind { .. } | Error::WrongArity { .. } => "KindError",
        Error::OutOfRange(_) => "RangeError",
        Error::TooLarge { .. } => "TooLargeError",
        Error::NotFirstOrder => "NotFirstOrderError",
        Error::Loop => "LoopError",
        Error::Syntax(_) => "ParseError",
        _ => "ArgumentError",
    };
    let exception = new(py, class, &error.to_string());
    if let Error::Syntax(fault) = error {
        let value = exception.value(py);
        let placed = value.setattr("line", fault.line);
        if let Err(other) = placed.and_then(|()| value.setattr("column", fault.column)) {
            return other;
        }
    }
    exception
}

/// An exception of the package's class with this name.
#[cold]
pub fn new(py: Python<'_>, class: &str, message: &str) -> PyErr {
    let made = values::module(py).call_method1(class, (message,));
    made.map_or_else(|other| other, PyErr::from_value)
}

/// For an argument of a foreign type.
#[cold]
pub fn expected(what: &str, found: &Object<'_>) -> PyErr {
    match found.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {what}, not {name}")),
        Err(other) => other,
    }
}

#[cold]
pub fn no_pickle(object: &Object<'_>) -> PyErr {
    match object.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("cannot pickle or copy {name} objects")),
        Err(other) => other,
    }
}

#[cold]
pub fn torn(py: Python<'_>) -> PyErr {
    let cause = "this process was forked while another thread was in a call on this grammar, which \
                 is lost here: fork between calls, or pickle what the child needs";
    new(py, "Error", cause)
}
