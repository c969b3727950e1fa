//! Python's arguments as the library's. A foreign type is a TypeError, and a handle of the wrong
//! kind a KindError.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};
use pyo3::{PyClass, intern};
use termzip::{BankedTerm, Context, ContextVariable, Error, Expr, Head, Symbol, Term, Variable};

use crate::banked::Banked;
use crate::exit::interpreting;
use crate::exprs::PyTerm;
use crate::grammar::Grammar;
use crate::handles::{Handle, Value};
use crate::heads::PyVariable;
use crate::{Object, errors, numbers};

/// What can be read from a Python object, and is valid for as long as that lives.
pub trait Argument: Sized {
    fn read(object: &Object<'_>) -> PyResult<Self>;
}

/// A kind of handle that a call takes.
pub trait Kind: Sized {
    const NAME: &str;

    fn of(value: Value) -> Option<Self>;

    #[inline(always)]
    fn expect(py: Python<'_>, value: Value) -> PyResult<Self> {
        Self::of(value).ok_or_else(|| wrong_kind(py, Self::NAME, value))
    }
}

macro_rules! kinds {
    ($($kind:ty, $name:literal, $of:expr;)*) => {$(
        impl Kind for $kind {
            const NAME: &str = $name;

            #[inline]
            fn of(value: Value) -> Option<Self> {
                $of(value)
            }
        }

        impl Argument for $kind {
            #[inline(always)]
            fn read(object: &Object<'_>) -> PyResult<Self> {
                Self::expect(object.py(), handle(object)?.value)
            }
        }
    )*};
}

kinds! {
    Value, "a symbol, term or context", Some;
    Expr, "a term or a context", Value::expr;
    Head, "a symbol or a variable", Value::head;
    Term, "a term", |value: Value| value.expr()?.try_into().ok();
    Context, "a context", |value: Value| value.expr()?.try_into().ok();
    Symbol, "a symbol", |value| match value {
        Value::Symbol(symbol) => Some(symbol),
        _ => None,
    };
    Variable, "a variable", |value| match value {
        Value::Variable(variable) => Some(variable),
        _ => None,
    };
    ContextVariable, "a context variable", |value| match value {
        Value::ContextVariable(variable) => Some(variable),
        _ => None,
    };
}

#[cold]
pub fn wrong_kind(py: Python<'_>, expected: &'static str, value: Value) -> PyErr {
    let found = match value {
        Value::Symbol(_) => "a symbol",
        Value::Variable(_) => "a variable",
        Value::ContextVariable(_) => "a context variable",
        Value::Term(_) => "a term",
        Value::Context(_) => "a context",
    };
    errors::exception(py, Error::WrongKind { expected, found })
}

#[inline(always)]
pub fn as_handle<'a>(object: &'a Object<'_>) -> Option<&'a Handle> {
    // Quicker than asking for a base.
    if let Ok(term) = object.cast_exact::<PyTerm>() {
        Some(term.as_super().as_super().get())
    } else if let Ok(variable) = object.cast_exact::<PyVariable>() {
        Some(variable.as_super().as_super().as_super().get())
    } else {
        object.cast::<Handle>().ok().map(Bound::get)
    }
}

#[inline(always)]
pub fn handle<'a>(object: &'a Object<'_>) -> PyResult<&'a Handle> {
    as_handle(object).ok_or_else(|| errors::expected(Value::NAME, object))
}

/// The `self` of a method of a symbol, term or context: its grammar and its handle.
#[inline]
pub fn open<'a, 'py, T: Kind>(slf: &'a Object<'py>) -> PyResult<(&'a Bound<'py, Grammar>, T)> {
    let (py, handle) = (slf.py(), handle(slf)?);
    Ok((handle.grammar.bind(py), T::expect(py, handle.value)?))
}

/// A handle and the bank of its variables, which is 0 unless it is `Banked`.
#[derive(Clone, Copy, PartialEq)]
pub struct InBank<T>(pub T, pub u32);

impl<T: Argument> Argument for InBank<T> {
    #[inline]
    fn read(object: &Object<'_>) -> PyResult<Self> {
        let Ok(banked) = object.cast_exact::<Banked>() else {
            return Ok(Self(T::read(object)?, 0));
        };
        let (py, Banked { expr, bank }) = (object.py(), banked.get());
        Ok(Self(T::read(expr.bind(py))?, numbers::bank(bank.bind(py))?))
    }
}

impl Argument for BankedTerm {
    #[inline]
    fn read(object: &Object<'_>) -> PyResult<Self> {
        InBank::<Term>::read(object).map(|InBank(term, bank)| term.in_bank(bank))
    }
}

/// An [`Argument`] as the parameter of a method.
#[derive(Clone, Copy)]
pub struct Arg<T>(pub T);

impl<'py, T: Argument> FromPyObject<'_, 'py> for Arg<T> {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        T::read(&object).map(Self)
    }
}

/// The items of any iterable. It keeps their objects alive, whatever happens to a list meanwhile.
pub struct Items<'py, T> {
    pub items: Vec<T>,
    _alive: Bound<'py, PyTuple>,
}

impl<'py, T: Argument> FromPyObject<'_, 'py> for Items<'py, T> {
    type Error = PyErr;

    fn extract(iterable: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let alive = tuple(&iterable)?;
        let mut items = Vec::with_capacity(alive.len());
        for item in alive.iter_borrowed() {
            items.push(T::read(&item)?);
        }
        Ok(Self {
            items,
            _alive: alive,
        })
    }
}

/// [`Items`] that are pairs, such as equations.
pub struct Pairs<'py, A, B = A> {
    pub items: Vec<(A, B)>,
    _alive: Vec<Bound<'py, PyTuple>>,
}

impl<'py, A: Argument, B: Argument> FromPyObject<'_, 'py> for Pairs<'py, A, B> {
    type Error = PyErr;

    fn extract(iterable: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (mut items, mut alive) = (Vec::new(), Vec::new());
        for pair in tuple(&iterable)? {
            let pair = tuple(&pair)?;
            let (left, right): (Object<'_>, Object<'_>) = pair.extract()?;
            items.push((A::read(&left)?, B::read(&right)?));
            alive.push(pair);
        }
        Ok(Self {
            items,
            _alive: alive,
        })
    }
}

impl<'py, A: Argument, B: Argument> Pairs<'py, A, B> {
    pub fn of_mapping(mapping: &Object<'py>) -> PyResult<Self> {
        let items = mapping.getattr_opt(intern!(mapping.py(), "items"))?;
        let items = items.ok_or_else(|| errors::expected("a mapping", mapping))?;
        interpreting(|| items.call0())?.extract()
    }
}

/// `tuple(iterable)`.
#[inline]
pub fn tuple<'py>(iterable: &Object<'py>) -> PyResult<Bound<'py, PyTuple>> {
    if let Ok(tuple) = iterable.cast::<PyTuple>() {
        return Ok(tuple.clone());
    }
    if let Ok(list) = iterable.cast_exact::<PyList>() {
        return Ok(list.to_tuple());
    }
    let class = iterable.py().get_type::<PyTuple>();
    Ok(interpreting(|| class.call1((iterable,)))?.cast_into()?)
}

/// An object of one of the package's classes, such as an order.
#[inline]
pub fn instance<'a, 'py, T: PyClass>(object: &'a Object<'py>) -> PyResult<&'a Bound<'py, T>> {
    let name = <T as PyClass>::NAME;
    object.cast().map_err(|_| errors::expected(name, object))
}

/// Text to parse: `str` or `bytes`. The parser refuses a lone surrogate, and says where it is.
pub fn source<'a>(text: &'a Object<'_>) -> PyResult<Cow<'a, [u8]>> {
    if let Ok(string) = text.cast::<PyString>() {
        return match string.to_str() {
            Ok(utf8) => Ok(utf8.as_bytes().into()),
            Err(_) => {
                let bytes = string.call_method1("encode", ("utf-8", "surrogatepass"))?;
                Ok(bytes.cast::<PyBytes>()?.as_bytes().to_vec().into())
            }
        };
    }
    match text.cast::<PyBytes>() {
        Ok(bytes) => Ok(bytes.as_bytes().into()),
        Err(_) => Err(errors::expected("text", text)),
    }
}

/// The name of a symbol, a variable or a rule.
pub fn name<'a>(text: &'a Object<'_>) -> PyResult<&'a str> {
    let utf8 = match text.cast::<PyString>() {
        Ok(string) => string.to_str().ok(),
        Err(_) => match text.cast::<PyBytes>() {
            Ok(bytes) => str::from_utf8(bytes.as_bytes()).ok(),
            Err(_) => return Err(errors::expected("text", text)),
        },
    };
    utf8.ok_or_else(|| errors::new(text.py(), "ArgumentError", "a name is not UTF-8"))
}

impl Argument for String {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        name(object).map(str::to_owned)
    }
}
