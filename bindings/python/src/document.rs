//! What a parsed text holds.

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyString, PyTuple};
use termzip::{Context, Expr, Head, OrderKind, QueryKind, Term};

use crate::Object;
use crate::arguments::{self, Arg};
use crate::grammar::{Grammar, Library};
use crate::handles::{Value, make, wrap};
use crate::orders::Order;
use crate::owned::{Owned, plain_resident};
use crate::rewriting::RewriteSystem;
use crate::search::Search;
use crate::template::Template;
use crate::values::{self, named_tuple, value};

/// A parsed text: a mapping from the names of its rules, without `@`, and all else in it.
///
/// Rules with parameters are not in the mapping: see `template`.
#[pyclass(module = "termzip", frozen, weakref, mapping)]
pub struct Document {
    /// Only for the grammar: a document never changes, so reading it needs no turn.
    owned: Owned<()>,
    /// It keeps its terms and contexts alive.
    parsed: termzip::Document,
}

plain_resident!(Document);

impl Document {
    pub fn new(grammar: &Bound<'_, Grammar>, parsed: termzip::Document) -> Self {
        let owned = Owned::new(grammar, ());
        Self { owned, parsed }
    }

    fn rule(&self, name: &Object<'_>) -> PyResult<Expr> {
        let text = name.cast::<PyString>().ok();
        let rule = text.and_then(|text| self.parsed.rule(text.to_str().ok()?));
        rule.ok_or_else(|| missing(name))
    }

    fn order(&self, py: Python<'_>, kind: OrderKind) -> PyResult<Order> {
        let grammar = self.owned.grammar.bind(py);
        let order = grammar
            .get()
            .run(py, |library| library.document_order(&self.parsed, kind))?;
        Ok(Order::new(grammar, order))
    }

    /// The objects of pairs that the document keeps alive.
    fn pairs<'py, E: Into<Expr>>(
        &self,
        py: Python<'py>,
        pairs: impl Iterator<Item = (E, E)> + Send,
    ) -> PyResult<Vec<(Object<'py>, Object<'py>)>> {
        let grammar = self.owned.grammar.bind(py);
        let sides = |library: &mut Library| library.values(pairs.flat_map(<[E; 2]>::from));
        let sides = grammar.get().peek(py, sides)?;
        let pair = |pair: &[Value]| Ok((wrap(grammar, pair[0])?, wrap(grammar, pair[1])?));
        sides.chunks(2).map(pair).collect()
    }

    fn rewrite_sides<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Object<'py>, Object<'py>)>> {
        let rewrites = self.parsed.rewrites().iter();
        self.pairs(py, rewrites.map(|rewrite| (rewrite.left, rewrite.right)))
    }
}

/// In a tuple, or a key that is one would be taken for the exception's arguments.
pub fn missing(key: &Object<'_>) -> PyErr {
    PyKeyError::new_err((key.clone().unbind(),))
}

fn query_kind(py: Python<'_>, kind: QueryKind) -> PyResult<Py<PyAny>> {
    let name = format!("{kind:?}").to_uppercase();
    values::find(py, &format!("QueryKind.{name}"))
}

#[pymethods]
impl Document {
    /// `self[name]`, which must be a term.
    fn term<'py>(&self, name: &Object<'py>) -> PyResult<Object<'py>> {
        let rule = self.rule(name)?;
        make(self.owned.grammar.bind(name.py()), |_| Term::try_from(rule))
    }

    /// `self[name]`, which must be a context.
    fn context<'py>(&self, name: &Object<'py>) -> PyResult<Object<'py>> {
        let rule = self.rule(name)?;
        make(self.owned.grammar.bind(name.py()), |_| {
            Context::try_from(rule)
        })
    }

    /// The rule with parameters of this name. KeyError if there is none.
    fn template(&self, name: &Object<'_>) -> PyResult<Template> {
        let template = self.parsed.template(arguments::name(name)?);
        let template = template.ok_or_else(|| missing(name))?.clone();
        Ok(Template::new(self.owned.grammar.bind(name.py()), template))
    }

    /// The names of the rules with parameters, in the order of the text.
    fn template_names(&self) -> Vec<&str> {
        self.parsed.templates().map(|(name, _)| name).collect()
    }

    /// A new order with the text's `precedence` and `weight` settings.
    fn kbo(&self, py: Python<'_>) -> PyResult<Order> {
        self.order(py, OrderKind::Kbo)
    }

    /// A new order with the text's `precedence`.
    fn lpo(&self, py: Python<'_>) -> PyResult<Order> {
        self.order(py, OrderKind::Lpo)
    }

    /// In the order of the text.
    fn rewrites<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let (class, sides) = (value!(py, "Rewrite")?, self.rewrite_sides(py)?);
        (sides.into_iter().zip(self.parsed.rewrites()))
            .map(|((left, right), rewrite)| named_tuple(class, (left, right, rewrite.is_equation)))
            .collect()
    }

    /// A new system of the `rewrites`, each with the label `(left, right)`, and of the `kbo`.
    fn rewrite_system(&self, py: Python<'_>) -> PyResult<RewriteSystem> {
        let grammar = self.owned.grammar.bind(py);
        let system = grammar
            .get()
            .run(py, |library| library.document_system(&self.parsed))?;
        let system = RewriteSystem::new(grammar, system);
        // The words of a document's rewrites count from 0, as those of a system do.
        for sides in self.rewrite_sides(py)? {
            let label = sides.into_pyobject(py)?;
            system.list(&label, system.new_word(&label))?;
        }
        Ok(system)
    }

    /// In the order of the text.
    fn queries<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        let queries = PyList::empty(py);
        let grammar = self.owned.grammar.bind(py);
        for (index, query) in self.parsed.queries().enumerate() {
            // Bare equations would let a program drop the constraints unawares.
            let equations = if query.is_search {
                let search = |library: &mut Library| library.document_search(&self.parsed, index);
                Bound::new(py, Search::new(grammar, grammar.get().run(py, search)?))?.into_any()
            } else {
                PyTuple::new(py, self.pairs(py, query.equations.iter().copied())?)?.into_any()
            };
            let parts = (query_kind(py, query.kind)?, query.line, equations);
            queries.append(named_tuple(value!(py, "Query")?, parts)?)?;
        }
        queries.try_iter()
    }

    /// Whether the text writes this variable as a lone `_`.
    fn is_anonymous(&self, py: Python<'_>, variable: Arg<Head>) -> PyResult<bool> {
        // This refuses the heads of another grammar.
        self.owned
            .grammar
            .get()
            .peek(py, |library| library.arity(variable.0))?;
        Ok(self.parsed.is_anonymous(variable.0))
    }

    fn __getitem__<'py>(&self, name: &Object<'py>) -> PyResult<Object<'py>> {
        let rule = self.rule(name)?;
        make(self.owned.grammar.bind(name.py()), |_| Ok(rule))
    }

    fn __contains__(&self, name: &Object<'_>) -> bool {
        self.rule(name).is_ok()
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.parsed.rules().map(|(name, _)| name))?.try_iter()
    }

    fn __len__(&self) -> usize {
        self.parsed.rules().len()
    }
}
