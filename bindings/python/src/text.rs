//! Reading and writing the problem syntax.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use termzip::Expr;

use crate::arguments::{self, Items, Pairs};
use crate::document::Document;
use crate::grammar::Grammar;
use crate::handles::make;
use crate::{Object, numbers};

type Named<'py> = Pairs<'py, String, Expr>;

pub fn borrowed(named: &[(String, Expr)]) -> Vec<(&str, Expr)> {
    named.iter().map(|(name, expr)| (&**name, *expr)).collect()
}

#[pymethods]
impl Grammar {
    /// Reads a term such as `f(X, s^8(a))`. Rules for it may come before it.
    fn term<'py>(slf: &Bound<'py, Self>, source: &Object<'py>) -> PyResult<Object<'py>> {
        let source = arguments::source(source)?;
        make(slf, |library| library.parse_term(&source))
    }

    /// Reads a context such as `f(a, [.])`. Rules for it may come before it.
    fn context<'py>(slf: &Bound<'py, Self>, source: &Object<'py>) -> PyResult<Object<'py>> {
        let source = arguments::source(source)?;
        make(slf, |library| library.parse_context(&source))
    }

    /// Reads a whole text of rules and queries.
    fn parse(slf: &Bound<'_, Self>, source: &Object<'_>) -> PyResult<Document> {
        let source = arguments::source(source)?;
        let document = slf.get().run(slf.py(), |library| library.parse(&source))?;
        Ok(Document::new(slf, document))
    }

    /// Lets later texts use again the variables made for `_` since `statistics().symbols`.
    ///
    /// Variables are never reclaimed. A server stays flat if it reads that statistic once its own
    /// terms are loaded, and calls this after each request.
    fn reuse_anonymous(&self, symbols: &Object<'_>) -> PyResult<()> {
        let count = numbers::unsigned(symbols, "a number of symbols")?;
        self.peek(symbols.py(), |library| {
            library.reuse_anonymous(count);
            Ok(())
        })
    }

    /// Rules from which `parse` gives back equal terms and contexts under these names.
    fn write_rules(&self, named: &Object<'_>) -> PyResult<String> {
        let rules = Named::of_mapping(named)?;
        self.run(named.py(), |library| {
            library.write_rules(&borrowed(&rules.items))
        })
    }

    /// One set of rules, `named` among them, and an expression over them for each of `exprs`.
    #[pyo3(signature = (exprs, named=None))]
    fn write_values<'py>(
        &self,
        py: Python<'py>,
        exprs: Items<'py, Expr>,
        named: Option<&Object<'py>>,
    ) -> PyResult<(String, Bound<'py, PyTuple>)> {
        let named = named.map(Named::of_mapping).transpose()?;
        let rules = borrowed(named.as_ref().map_or(&[], |named| &named.items));
        let listing = self.run(py, |library| library.write_listing(&rules, &exprs.items))?;
        Ok((
            listing.rules().to_owned(),
            PyTuple::new(py, listing.values())?,
        ))
    }

    /// Draws the rules of terms and contexts for Graphviz.
    fn write_dot(&self, captioned: &Object<'_>) -> PyResult<String> {
        let drawn = Named::of_mapping(captioned)?;
        self.run(captioned.py(), |library| {
            library.write_dot(&borrowed(&drawn.items))
        })
    }
}
