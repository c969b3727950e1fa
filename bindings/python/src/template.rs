//! Rules with parameters.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use termzip::{Expr, Term, Variable};

use crate::Object;
use crate::arguments::{Arg, Items};
use crate::grammar::Grammar;
use crate::handles::make;
use crate::owned::{Owned, plain_resident};

/// A rule such as `@swap(A,B) := pair(B,A)`. Call it with a term for each parameter.
///
/// One argument may be a context if its parameter occurs exactly once, and then the result is one.
/// Unless parameters are repeated, a call adds only a few rules for each, whatever the body's size.
#[pyclass(module = "termzip", frozen, weakref)]
pub struct Template {
    owned: Owned<termzip::Template>,
    /// The number of parameters.
    #[pyo3(get)]
    arity: usize,
}

plain_resident!(Template);

impl Template {
    pub fn new(grammar: &Bound<'_, Grammar>, template: termzip::Template) -> Self {
        Self {
            arity: template.arity(),
            owned: Owned::new(grammar, template),
        }
    }
}

#[pymethods]
impl Template {
    #[pyo3(signature = (*arguments))]
    fn __call__<'py>(&self, arguments: &Bound<'py, PyTuple>) -> PyResult<Object<'py>> {
        let exprs: Items<'_, Expr> = arguments.extract()?;
        make(self.owned.grammar.bind(arguments.py()), |library| {
            let template = self.owned.read(library)?;
            library.call_template(&template, &exprs.items)
        })
    }
}

#[pymethods]
impl Grammar {
    /// The rule whose calls give `body` with their arguments for the parameters.
    fn template(
        slf: &Bound<'_, Self>,
        parameters: Items<'_, Variable>,
        body: Arg<Term>,
    ) -> PyResult<Template> {
        let template = slf.get().run(slf.py(), |library| {
            library.template(body.0, &parameters.items)
        })?;
        Ok(Template::new(slf, template))
    }
}
