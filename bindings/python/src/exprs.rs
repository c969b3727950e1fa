//! Terms and contexts: printing, measuring and reading them.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use smallvec::SmallVec;
use termzip::{Context, ContextRule, Expr, Head, Natural, Result, Term, TermRule};

use crate::arguments::{Arg, Argument, Kind, Pairs, open};
use crate::banked::Banked;
use crate::grammar::Library;
use crate::handles::{Arrivals, Handle, Value, make, wrap};
use crate::orders::ordering_object;
use crate::values::{named_tuple, value};
use crate::{Object, numbers, values};

/// `str` writes a term out in full up to this length.
const PLAIN_TEXT_BYTES: usize = 1000;
const REPR_BYTES: usize = 80;

/// A term or a context. No operation expands it, and `==` ignores how it is stored.
#[pyclass(name = "Expr", module = "termzip", frozen, subclass, extends = Handle)]
pub struct PyExpr;

/// A term. `term[position]` is a subterm.
#[pyclass(name = "Term", module = "termzip", frozen, subclass, mapping, extends = PyExpr)]
pub struct PyTerm;

/// A term with one hole. Call it to fill the hole; `context ** n` repeats it.
#[pyclass(name = "Context", module = "termzip", frozen, subclass, extends = PyExpr)]
pub struct PyContext;

/// Runs `work` on the handle of `slf`, in its grammar.
#[inline]
pub fn ask<K: Kind + Copy + Send, T>(
    slf: &Object<'_>,
    mut work: impl FnMut(&mut Library, K) -> Result<T> + Send,
) -> PyResult<T> {
    let (grammar, handle) = open(slf)?;
    let work = move |library: &mut Library| work(library, handle);
    grammar.get().run(slf.py(), work)
}

/// [`ask`] for a number.
pub fn measure<'py, K: Kind + Copy + Send>(
    slf: &Object<'py>,
    work: impl FnMut(&mut Library, K) -> Result<Natural> + Send,
) -> PyResult<Object<'py>> {
    numbers::integer(slf.py(), &ask(slf, work)?)
}

/// [`ask`] for a term or context.
#[inline]
pub fn derive<'py, K: Kind + Copy + Send, E: Into<Expr>>(
    slf: &Object<'py>,
    mut work: impl FnMut(&mut Library, K) -> Result<E> + Send,
) -> PyResult<Object<'py>> {
    let (grammar, handle) = open(slf)?;
    make(grammar, move |library| work(library, handle))
}

/// The arguments of `**`.
pub fn exponent(times: &Object<'_>, modulus: &Object<'_>) -> PyResult<Natural> {
    if !modulus.is_none() {
        return Err(PyTypeError::new_err(
            "a power of a context takes no modulus",
        ));
    }
    numbers::natural(times, "an exponent")
}

/// The rules that an expression needs, and then the expression.
pub fn write(library: &Library, expr: Expr) -> Result<String> {
    let listing = library.write_values(&[expr])?;
    Ok([
        listing.rules(),
        listing.value(0).expect("one was asked for"),
    ]
    .concat())
}

struct Weight(u64);

impl Argument for Weight {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        weight(object).map(Self)
    }
}

fn weight(object: &Object<'_>) -> PyResult<u64> {
    numbers::unsigned(object, "a weight")
}

/// The name of a rule's form, its head, its children and its exponent.
type Rule = (&'static str, Option<Head>, Vec<Expr>, Option<Natural>);

fn rule(library: &Library, expr: Expr) -> Result<Rule> {
    let exprs = |terms: Vec<Term>| terms.into_iter().map(Expr::Term);
    Ok(match expr {
        Expr::Term(term) => match library.term_rule(term)? {
            TermRule::Variable(variable) => ("VARIABLE", Some(variable.into()), vec![], None),
            TermRule::Application(symbol, arguments) => {
                let children = exprs(arguments).collect();
                ("APPLICATION", Some(symbol.into()), children, None)
            }
            TermRule::Plug(outer, inner) => ("PLUG", None, vec![outer.into(), inner.into()], None),
            other => unreachable!("{other:?} has no Form"),
        },
        Expr::Context(context) => match library.context_rule(context)? {
            ContextRule::Hole => ("HOLE", None, vec![], None),
            ContextRule::Variable(variable) => {
                ("CONTEXT_VARIABLE", Some(variable.into()), vec![], None)
            }
            ContextRule::Layer {
                symbol,
                before,
                after,
            } => {
                let hole = [library.hole().into()];
                let children = exprs(before).chain(hole).chain(exprs(after));
                ("LAYER", Some(symbol.into()), children.collect(), None)
            }
            ContextRule::Compose(outer, inner) => {
                ("COMPOSE", None, vec![outer.into(), inner.into()], None)
            }
            ContextRule::Power(base, times) => ("POWER", None, vec![base.into()], Some(times)),
            other => unreachable!("{other:?} has no Form"),
        },
    })
}

#[pymethods]
impl PyExpr {
    fn __str__(slf: &Bound<'_, Self>) -> PyResult<String> {
        ask(slf, |library, expr: Expr| {
            let text = library.write_expanded(expr, PLAIN_TEXT_BYTES)?;
            match text.ends_with("...") {
                true => write(library, expr),
                false => Ok(text),
            }
        })
    }

    fn __repr__(slf: &Bound<'_, Self>) -> PyResult<String> {
        let text = ask(slf, |library, expr: Expr| {
            library.write_expanded(expr, REPR_BYTES)
        })?;
        Ok(format!("<{} {text}>", slf.get_type().name()?))
    }

    /// Renames it apart from those of other banks. Without this, it is in bank 0.
    fn in_bank(slf: Bound<'_, Self>, bank: Py<PyAny>) -> Banked {
        Banked::new(slf.into_any().unbind(), bank)
    }

    /// Written out in full, but cut with `...` after `max_bytes`. None is for small terms.
    fn expanded(
        slf: &Bound<'_, Self>,
        #[pyo3(from_py_with = numbers::size_limit)] max_bytes: usize,
    ) -> PyResult<String> {
        ask(slf, |library, expr: Expr| {
            library.write_expanded(expr, max_bytes)
        })
    }

    /// The number of symbols and variables. A hole counts as one.
    #[getter]
    fn size<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        measure(slf, |library, expr: Expr| library.size(expr))
    }

    /// The length of the longest path down from the root.
    #[getter]
    fn height<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        measure(slf, |library, expr: Expr| library.height(expr))
    }

    /// Whether it has no variable of either kind.
    #[getter]
    fn is_ground(slf: &Bound<'_, Self>) -> PyResult<bool> {
        ask(slf, |library, expr: Expr| library.is_ground(expr))
    }

    /// The distinct variables of either kind, in the order in which they first occur.
    #[getter]
    fn variables<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let (grammar, expr) = open::<Expr>(slf)?;
        let variables = grammar
            .get()
            .run(slf.py(), |library| library.variables(expr))?;
        Arrivals::new(grammar).tuple(&variables)
    }

    /// The number of rules in which it is stored.
    #[getter]
    fn rule_count(slf: &Bound<'_, Self>) -> PyResult<usize> {
        ask(slf, |library, expr| Ok(library.rules_and_depth(expr)?.0))
    }

    /// The longest chain of its rules in which each uses the next.
    #[getter]
    fn rule_depth(slf: &Bound<'_, Self>) -> PyResult<usize> {
        ask(slf, |library, expr| Ok(library.rules_and_depth(expr)?.1))
    }

    /// How it is stored.
    #[getter]
    fn rule<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let (py, (grammar, expr)) = (slf.py(), open::<Expr>(slf)?);
        let (form, head, children, times) = grammar.get().run(py, |library| {
            let (form, head, children, times) = rule(library, expr)?;
            Ok((form, head, library.values(children)?, times))
        })?;
        let children = Arrivals::new(grammar).tuple(&children)?;
        let head = head.map(|head| wrap(grammar, head)).transpose()?;
        let times = times.map(|times| numbers::integer(py, &times));
        let form = values::find(py, &format!("Form.{form}"))?;
        named_tuple(
            value!(py, "Rule")?,
            (form, head, children, times.transpose()?),
        )
    }

    /// Compares two sizes without converting them, however large they are.
    fn compare_size<'py>(slf: &Bound<'py, Self>, other: Arg<Expr>) -> PyResult<Object<'py>> {
        let ordering = ask(slf, |library, expr: Expr| {
            library.compare_sizes(expr, other.0)
        })?;
        ordering_object(slf.py(), ordering)
    }

    fn __contains__(slf: &Bound<'_, Self>, head: Arg<Head>) -> PyResult<bool> {
        ask(slf, |library, expr: Expr| library.occurs(head.0, expr))
    }

    /// How often a symbol or variable occurs in it. `head in term` says whether it does.
    fn count<'py>(slf: &Bound<'py, Self>, head: Arg<Head>) -> PyResult<Object<'py>> {
        measure(slf, |library, expr: Expr| library.occurrences(head.0, expr))
    }

    /// The sum of the weights of all occurrences. A hole weighs nothing.
    #[pyo3(signature = (weights, default=1))]
    fn weighted_size<'py>(
        slf: &Bound<'py, Self>,
        weights: &Object<'py>,
        #[pyo3(from_py_with = weight)] default: u64,
    ) -> PyResult<Object<'py>> {
        let weights = Pairs::<Head, Weight>::of_mapping(weights)?.items;
        let weights = std::collections::HashMap::<_, _>::from_iter(weights);
        measure(slf, |library, expr: Expr| {
            // This refuses the heads of another grammar.
            for &head in weights.keys() {
                library.arity(head)?;
            }
            library.weighted_size(expr, |head| {
                weights.get(&head).map_or(default, |given| given.0)
            })
        })
    }
}

#[pymethods]
impl PyTerm {
    /// A term can have more subterms than any loop can visit.
    #[classattr]
    #[pyo3(name = "__iter__")]
    const ITER: Option<bool> = None;

    /// The symbol or variable at the root.
    #[getter]
    fn head<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let (grammar, term) = open::<Term>(slf)?;
        let head = grammar.get().run(slf.py(), |library| {
            let shown = library.shallow_root(term)?.map(|(head, _)| head);
            shown.map_or_else(|| library.head_at(term, &[]), Ok)
        })?;
        wrap(grammar, head)
    }

    /// The subterms right below the root.
    #[getter]
    fn arguments<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let (grammar, term) = open::<Term>(slf)?;
        let mut values = SmallVec::<[Value; 8]>::new();
        grammar.get().run(slf.py(), |library| {
            if let Some((_, arguments)) = library.shallow_root(term)? {
                for argument in arguments {
                    values.push(library.value(argument)?);
                }
                return Ok(());
            }
            let (_, arguments) = library.root(term)?;
            values = library.values(arguments)?.into();
            Ok(())
        })?;
        Arrivals::new(grammar).tuple(&values)
    }

    /// Whether it is stored without contexts.
    #[getter]
    fn is_plain(slf: &Bound<'_, Self>) -> PyResult<bool> {
        ask(slf, |library, term| library.is_plain(term))
    }
}

#[pymethods]
impl PyContext {
    fn __call__<'py>(slf: &Bound<'py, Self>, filler: Arg<Expr>) -> PyResult<Object<'py>> {
        derive(slf, |library, outer: Context| match filler.0 {
            Expr::Term(term) => library.plug(outer, term).map(Expr::Term),
            Expr::Context(inner) => library.compose(outer, inner).map(Expr::Context),
        })
    }

    fn __pow__<'py>(
        slf: &Bound<'py, Self>,
        times: &Object<'py>,
        modulus: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        let times = exponent(times, modulus)?;
        derive(slf, |library, base: Context| library.power(base, &times))
    }
}
