//! Term orders.

use std::cmp::Ordering;
use std::collections::HashSet;

use pyo3::prelude::*;
use termzip::{BankedTerm, Comparison, Expr, Natural, OrderKind, Result, Symbol};

use crate::arguments::{self, Arg, Argument, Items, Pairs};
use crate::grammar::{Grammar, Library};
use crate::owned::{Owned, plain_resident};
use crate::substitution::Substitution;
use crate::values::value;
use crate::{Object, errors, numbers};

/// A KBO or an LPO. A symbol has rank 0 and weight 1 until it is set, and a variable weighs 1.
///
/// On compressed terms with variables, comparing is hard in general: set a limit.
#[pyclass(module = "termzip", frozen, weakref)]
pub struct Order {
    pub owned: Owned<termzip::Order>,
}

plain_resident!(Order);

struct Weight(Natural);

impl Argument for Weight {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        numbers::natural(object, "a weight").map(Self)
    }
}

pub fn ordering_object(py: Python<'_>, ordering: Ordering) -> PyResult<Object<'_>> {
    let comparison = match ordering {
        Ordering::Less => Comparison::Less,
        Ordering::Equal => Comparison::Equal,
        Ordering::Greater => Comparison::Greater,
    };
    comparison_object(py, comparison)
}

fn comparison_object(py: Python<'_>, comparison: Comparison) -> PyResult<Object<'_>> {
    match comparison {
        Comparison::Less => value!(py, "Comparison.LESS"),
        Comparison::Equal => value!(py, "Comparison.EQUAL"),
        Comparison::Greater => value!(py, "Comparison.GREATER"),
        Comparison::Incomparable => value!(py, "Comparison.INCOMPARABLE"),
    }
    .cloned()
}

impl Order {
    pub fn new(grammar: &Bound<'_, Grammar>, order: termzip::Order) -> Self {
        let owned = Owned::new(grammar, order);
        Self { owned }
    }

    fn with_precedence(
        grammar: &Bound<'_, Grammar>,
        kind: OrderKind,
        precedence: &[Symbol],
    ) -> PyResult<Self> {
        let py = grammar.py();
        if HashSet::<&Symbol>::from_iter(precedence).len() < precedence.len() {
            let message = "a symbol comes twice in the precedence";
            return Err(errors::new(py, "ArgumentError", message));
        }
        let order = grammar.get().run(py, |library| {
            let mut order = library.order(kind)?;
            for (&symbol, rank) in precedence.iter().rev().zip(1..) {
                library.set_precedence(&mut order, symbol, rank)?;
            }
            Ok(order)
        })?;
        Ok(Self::new(grammar, order))
    }

    /// Asks the order about two terms, under a substitution or not.
    #[inline]
    fn ask<T>(
        &self,
        py: Python<'_>,
        under: Option<&Object<'_>>,
        question: impl Fn(&mut Library, &termzip::Order, Option<&termzip::Substitution>) -> Result<T>
        + Sync,
    ) -> PyResult<T> {
        let under = under.map(arguments::instance::<Substitution>).transpose()?;
        let under = under.map(Bound::get);
        self.owned.run(py, |library, order| {
            let under = under.map(|under| under.read(library)).transpose()?;
            question(library, order, under.as_deref())
        })
    }
}

#[pymethods]
impl Order {
    /// The higher rank is above; among equal ones the greater arity, then the later name.
    fn set_precedence(&self, symbol: Arg<Symbol>, rank: &Object<'_>) -> PyResult<()> {
        let (py, rank) = (rank.py(), numbers::signed(rank, "a rank")?);
        self.owned.run(py, |library, order| {
            library.set_precedence(order, symbol.0, rank)
        })
    }

    /// In a KBO no constant may weigh 0, and a unary symbol only if it is the greatest.
    fn set_weight(&self, py: Python<'_>, symbol: Arg<Symbol>, weight: Arg<Weight>) -> PyResult<()> {
        let Arg(Weight(weight)) = weight;
        self.owned.run(py, |library, order| {
            library.set_weight(order, symbol.0, weight.clone())
        })
    }

    /// How `left` stands to `right`, or how their instances do, which are not built.
    #[pyo3(signature = (left, right, under=None))]
    fn compare<'py>(
        &self,
        py: Python<'py>,
        left: Arg<BankedTerm>,
        right: Arg<BankedTerm>,
        under: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let comparison = self.ask(py, under, |library, order, under| {
            library.compare(order, under, left.0, right.0)
        })?;
        comparison_object(py, comparison)
    }

    /// Whether `compare` says GREATER, which is often known sooner.
    #[pyo3(signature = (left, right, under=None))]
    fn is_greater(
        &self,
        py: Python<'_>,
        left: Arg<BankedTerm>,
        right: Arg<BankedTerm>,
        under: Option<&Object<'_>>,
    ) -> PyResult<bool> {
        self.ask(py, under, |library, order, under| {
            library.is_greater(order, under, left.0, right.0)
        })
    }

    /// The sum of the weights of all occurrences. A hole weighs nothing.
    fn weight<'py>(&self, py: Python<'py>, expr: Arg<Expr>) -> PyResult<Object<'py>> {
        let weight = self
            .owned
            .run(py, |library, order| library.weight(order, expr.0))?;
        numbers::integer(py, &weight)
    }

    /// Compares two weights without converting them, however large they are.
    fn compare_weights<'py>(
        &self,
        py: Python<'py>,
        left: Arg<Expr>,
        right: Arg<Expr>,
    ) -> PyResult<Object<'py>> {
        let ordering = self.owned.run(py, |library, order| {
            library.compare_weights(order, left.0, right.0)
        })?;
        ordering_object(py, ordering)
    }
}

fn symbols(iterable: &Object<'_>) -> PyResult<Vec<Symbol>> {
    Ok(iterable.extract::<Items<'_, Symbol>>()?.items)
}

#[pymethods]
impl Grammar {
    /// A Knuth-Bendix order. `precedence` has the greatest first, and others lie below it.
    #[pyo3(
        signature = (precedence=Vec::new(), weights=None),
        text_signature = "($self, precedence=(), weights=None)"
    )]
    fn kbo(
        slf: &Bound<'_, Self>,
        #[pyo3(from_py_with = symbols)] precedence: Vec<Symbol>,
        weights: Option<&Object<'_>>,
    ) -> PyResult<Order> {
        let order = Order::with_precedence(slf, OrderKind::Kbo, &precedence)?;
        if let Some(weights) = weights {
            for (symbol, weight) in Pairs::of_mapping(weights)?.items {
                order.set_weight(slf.py(), Arg(symbol), Arg(weight))?;
            }
        }
        Ok(order)
    }

    /// A lexicographic path order. `precedence` is as for `kbo`.
    #[pyo3(signature = (precedence=Vec::new()), text_signature = "($self, precedence=())")]
    fn lpo(
        slf: &Bound<'_, Self>,
        #[pyo3(from_py_with = symbols)] precedence: Vec<Symbol>,
    ) -> PyResult<Order> {
        Order::with_precedence(slf, OrderKind::Lpo, &precedence)
    }
}
