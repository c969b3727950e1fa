//! Making symbols, constants and variables.

use pyo3::prelude::*;
use pyo3::types::PyString;
use termzip::Spelling;

use crate::grammar::Grammar;
use crate::handles::{Value, make, wrap};
use crate::values::value;
use crate::{Object, arguments, errors, numbers};

pub fn spelling_object(py: Python<'_>, spelling: Spelling) -> PyResult<&Object<'_>> {
    match spelling {
        Spelling::Quoted => value!(py, "Spelling.QUOTED"),
        Spelling::Distinct => value!(py, "Spelling.DISTINCT"),
        _ => value!(py, "Spelling.NATURAL"),
    }
}

fn spelling(object: &Object<'_>) -> PyResult<Spelling> {
    for spelling in [Spelling::Natural, Spelling::Quoted, Spelling::Distinct] {
        if spelling_object(object.py(), spelling)?.is(object) {
            return Ok(spelling);
        }
    }
    Err(errors::expected("a Spelling", object))
}

#[pymethods]
impl Grammar {
    /// `name` is any text, without quotes. `f/1` and `f/2` differ. The default spelling is NATURAL.
    #[pyo3(signature = (name, arity, spelling=Spelling::Natural))]
    fn symbol<'py>(
        slf: &Bound<'py, Self>,
        name: &Object<'py>,
        arity: &Object<'py>,
        #[pyo3(from_py_with = self::spelling)] spelling: Spelling,
    ) -> PyResult<Object<'py>> {
        let (name, arity) = (
            arguments::name(name)?,
            numbers::unsigned(arity, "an arity")?,
        );
        let symbol = slf.get().run(slf.py(), |library| {
            library.spelled_symbol(name, arity, spelling)
        })?;
        wrap(slf, Value::Symbol(symbol))
    }

    /// The term that is the symbol `name` of arity 0.
    fn constant<'py>(slf: &Bound<'py, Self>, name: &Object<'py>) -> PyResult<Object<'py>> {
        let name = arguments::name(name)?;
        make(slf, |library| library.constant(name))
    }

    /// A name starts with an upper-case letter or `_`. The number n stands for `_n`.
    fn variable<'py>(slf: &Bound<'py, Self>, name: &Object<'py>) -> PyResult<Object<'py>> {
        if name.is_instance_of::<PyString>() {
            let name = arguments::name(name)?;
            return make(slf, |library| library.named_variable(name));
        }
        let number = numbers::unsigned(name, "a variable's number")?;
        make(slf, |library| library.variable(number))
    }

    /// Named as for `variable`.
    fn context_variable<'py>(slf: &Bound<'py, Self>, name: &Object<'py>) -> PyResult<Object<'py>> {
        if name.is_instance_of::<PyString>() {
            let name = arguments::name(name)?;
            return make(slf, |library| library.named_context_variable(name));
        }
        let number = numbers::unsigned(name, "a variable's number")?;
        make(slf, |library| library.context_variable(number))
    }

    /// The empty context `[.]`.
    #[getter]
    fn hole<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        make(slf, |library| Ok(library.hole()))
    }
}
