//! Python's `int` as the library's numbers, and back. Big ones cross as bytes, in linear time.

use pyo3::exceptions::PyOverflowError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use termzip::Natural;

use crate::{Object, errors};

/// Reads a machine number. `what` names it in the RangeError for one that does not fit.
#[inline]
pub fn unsigned<T: TryFrom<u64>>(number: &Object<'_>, what: &str) -> PyResult<T> {
    match fitting::<u64>(number)?.map(T::try_from) {
        Some(Ok(number)) => Ok(number),
        _ => {
            let bits = 8 * size_of::<T>();
            let message = format!("{what} must be at least 0 and less than 2**{bits}");
            Err(errors::new(number.py(), "RangeError", &message))
        }
    }
}

pub fn signed(number: &Object<'_>, what: &str) -> PyResult<i64> {
    fitting(number)?.ok_or_else(|| {
        let message = format!("{what} must fit in 64 bits with its sign");
        errors::new(number.py(), "RangeError", &message)
    })
}

pub fn bank(number: &Object<'_>) -> PyResult<u32> {
    unsigned(number, "a bank")
}

pub fn mark(number: &Object<'_>) -> PyResult<usize> {
    unsigned(number, "a mark")
}

/// `None`, and all that is too large to reach, is no limit.
pub fn limit(number: &Object<'_>) -> PyResult<Option<u64>> {
    if number.is_none() {
        return Ok(None);
    }
    let limit = natural(number, "a limit")?.to_u64();
    Ok(limit.filter(|&limit| limit < u64::MAX))
}

/// [`limit`] for the size of a result.
pub fn size_limit(number: &Object<'_>) -> PyResult<usize> {
    let size = limit(number)?.and_then(|size| size.try_into().ok());
    Ok(size.unwrap_or(usize::MAX))
}

pub fn natural(number: &Object<'_>, what: &str) -> PyResult<Natural> {
    if let Some(small) = fitting::<u64>(number)? {
        return Ok(small.into());
    }
    let py = number.py();
    let number = number.call_method0(intern!(py, "__index__"))?;
    if number.lt(0)? {
        let message = format!("{what} must not be negative");
        return Err(errors::new(py, "RangeError", &message));
    }
    let bits: usize = number.call_method0(intern!(py, "bit_length"))?.extract()?;
    let layout = (bits.div_ceil(8), intern!(py, "little"));
    let bytes = number.call_method1(intern!(py, "to_bytes"), layout)?;
    Natural::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes())
        .map_err(|error| errors::exception(py, error))
}

pub fn integer<'py>(py: Python<'py>, number: &Natural) -> PyResult<Object<'py>> {
    if let Some(small) = number.to_u64() {
        return Ok(PyInt::new(py, small).into_any());
    }
    let bytes = PyBytes::new(py, &number.to_le_bytes());
    let int = py.get_type::<PyInt>();
    int.call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))
}

/// `None` for an integer that is out of range, and a TypeError for anything else.
#[inline]
fn fitting<'a, 'py, T: FromPyObject<'a, 'py, Error = PyErr>>(
    number: &'a Object<'py>,
) -> PyResult<Option<T>> {
    match number.extract() {
        Ok(fitting) => Ok(Some(fitting)),
        Err::<_, PyErr>(error) if error.is_instance_of::<PyOverflowError>(number.py()) => Ok(None),
        Err(error) => Err(error),
    }
}
