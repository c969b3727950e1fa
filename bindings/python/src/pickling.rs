//! Pickles and copies.
//!
//! Pickles are a stored format. They name `Grammar._restore`, `_load_expr`, `_load_substitution`
//! and `symbol`, and the state of an index, so these must go on taking what they take now.

use std::collections::BTreeMap;
use std::time::Duration;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple, PyType, PyWeakrefReference};
use termzip::{Error, Expr, Result};

use crate::arguments::{self, Argument, InBank, open};
use crate::exprs::{self, PyExpr};
use crate::gil::Guarded;
use crate::grammar::{Grammar, Library};
use crate::handles::{Arrivals, Value, make};
use crate::index::Index;
use crate::limits::{self, MemoryLimit};
use crate::substitution::Substitution;
use crate::{Object, numbers, text};

/// What a grammar is called in pickles.
pub type Identity = [u8; 16];

type Reduced<'py> = (Object<'py>, Bound<'py, PyTuple>);

static LIVING: Guarded<BTreeMap<Identity, Py<PyWeakrefReference>>> = Guarded::new(BTreeMap::new());

const DAMAGED: Error = Error::InvalidArgument("the pickle is damaged");

/// The grammar's identity, which is drawn if it has none.
pub fn identify(grammar: &Bound<'_, Grammar>) -> PyResult<Identity> {
    let py = grammar.py();
    if let Some(identity) = *grammar.get().identity.read(py) {
        return Ok(identity);
    }
    let os = py.import(intern!(py, "os"))?;
    let identity = os
        .call_method1(intern!(py, "urandom"), (size_of::<Identity>(),))?
        .extract()?;
    register(grammar, identity).map(|_| identity)
}

/// Gives an identity to a grammar, unless a living one has it. Returns the one that has it then.
fn register<'py>(
    grammar: &Bound<'py, Grammar>,
    identity: Identity,
) -> PyResult<Bound<'py, Grammar>> {
    let (py, reference) = (grammar.py(), PyWeakrefReference::new(grammar)?);
    if let Some(other) = living(py, identity) {
        return Ok(other);
    }
    *grammar.get().identity.write(py) = Some(identity);
    LIVING.write(py).insert(identity, reference.unbind());
    Ok(grammar.clone())
}

/// A grammar that a fork has torn does not count, so that pickles get a new one in its place.
fn living(py: Python<'_>, identity: Identity) -> Option<Bound<'_, Grammar>> {
    let grammar = LIVING.read(py).get(&identity)?.bind(py).upgrade()?;
    let grammar = grammar.cast_into::<Grammar>().ok()?;
    (!grammar.get().turns().is_torn(py)).then_some(grammar)
}

/// For a grammar that is being dropped. Another may have taken its identity meanwhile.
pub fn forget(py: Python<'_>, grammar: &Grammar) {
    if let Some(identity) = *grammar.identity.read(py)
        && living(py, identity).is_none()
    {
        LIVING.write(py).remove(&identity);
    }
}

fn loader<'py>(name: &Bound<'py, PyString>) -> PyResult<Object<'py>> {
    name.py().get_type::<Grammar>().getattr(name)
}

/// One text for all, as they may share their rules. They are named `@e0`, `@e1` and so on.
fn write_numbered(library: &Library, exprs: impl Iterator<Item = Expr>) -> Result<String> {
    let named = Vec::from_iter(exprs.enumerate().map(|(at, expr)| (format!("e{at}"), expr)));
    library.write_rules(&text::borrowed(&named))
}

fn read_numbered(library: &mut Library, text: &[u8], count: usize) -> Result<Vec<Expr>> {
    let document = library.parse(text)?;
    (0..count)
        .map(|at| document.rule(&format!("e{at}")).ok_or(DAMAGED))
        .collect()
}

#[pymethods]
impl Grammar {
    fn __copy__(&self) -> PyResult<()> {
        Err(PyTypeError::new_err(
            "cannot copy a Grammar: move terms to another with Grammar.write_rules",
        ))
    }

    /// Itself, since the copies of its terms and substitutions stay in it.
    #[expect(unused_variables, reason = "the name shows in Python")]
    fn __deepcopy__<'py>(slf: Bound<'py, Self>, memo: &Object<'py>) -> Bound<'py, Self> {
        slf
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let (py, grammar) = (slf.py(), slf.get());
        let limits = *grammar.limits.read(py);
        // None is the default of the machine that loads it, so no limit is the highest one.
        let memory = limits.memory.map_or(u64::MAX, |size| size as u64);
        let memory = (limits.memory != limits.default_memory).then_some(memory);
        let identity = PyBytes::new(py, &identify(slf)?);
        let parts = (identity, limits.steps, grammar.time_limit(py), memory);
        Ok((
            slf.get_type().getattr("_restore")?,
            parts.into_pyobject(py)?,
        ))
    }

    /// The grammar that was pickled, if it lives in this process, or else one for its place.
    #[classmethod]
    fn _restore<'py>(
        class: &Bound<'py, PyType>,
        identity: Identity,
        #[pyo3(from_py_with = numbers::limit)] steps: Option<u64>,
        #[pyo3(from_py_with = limits::duration)] time: Option<Duration>,
        memory: Option<MemoryLimit>,
    ) -> PyResult<Bound<'py, Self>> {
        let py = class.py();
        if let Some(grammar) = living(py, identity) {
            return Ok(grammar);
        }
        let made = class
            .call_method1("__new__", (class,))?
            .cast_into::<Self>()?;
        made.get()
            .set_up(py, steps, time, memory.unwrap_or(MemoryLimit::Default))?;
        // Its variables for `_` must not meet those of the grammar that it stands for.
        made.get().peek(py, |library| {
            library.tag_anonymous();
            Ok(())
        })?;
        register(&made, identity)
    }

    fn _load_expr<'py>(slf: &Bound<'py, Self>, text: &Object<'py>) -> PyResult<Object<'py>> {
        let text = arguments::source(text)?;
        make(slf, |library| library.parse_expr(&text))
    }

    /// The text has each binding's variable and then its value.
    fn _load_substitution(
        slf: &Bound<'_, Self>,
        is_match: bool,
        text: &Object<'_>,
        banks: Vec<(u32, u32)>,
    ) -> PyResult<Substitution> {
        let text = arguments::source(text)?;
        let loaded = slf.get().run(slf.py(), |library| {
            let (exprs, mut bindings) =
                (read_numbered(library, &text, 2 * banks.len())?, Vec::new());
            for (sides, &(bank, value_bank)) in exprs.chunks(2).zip(&banks) {
                let variable = library.as_variable(sides[0])?.ok_or(DAMAGED)?;
                bindings.push((InBank(variable, bank), InBank(sides[1], value_bank)));
            }
            library.rebuild(is_match, &bindings)
        })?;
        Ok(Substitution::new(slf, loaded))
    }
}

#[pymethods]
impl PyExpr {
    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let (py, (grammar, expr)) = (slf.py(), open::<Expr>(slf)?);
        let text = grammar
            .get()
            .run(py, |library| exprs::write(library, expr))?;
        Ok((
            loader(intern!(py, "_load_expr"))?,
            (grammar, text).into_pyobject(py)?,
        ))
    }
}

#[pymethods]
impl Substitution {
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let (is_match, text, banks) = self.ask(py, |library, substitution| {
            let trail = library.trail(substitution)?;
            let sides = trail
                .iter()
                .flat_map(|(key, value)| [Value::from(key.0).expr(), Some(value.0)]);
            let text = write_numbered(library, sides.flatten())?;
            let banks = Vec::from_iter(trail.iter().map(|(key, value)| (key.1, value.1)));
            Ok((library.is_match(substitution)?, text, banks))
        })?;
        let parts = (self.home(py), is_match, text, banks);
        Ok((
            loader(intern!(py, "_load_substitution"))?,
            parts.into_pyobject(py)?,
        ))
    }
}

/// The state of an index: one text, the values, and the places of those that are in the text.
///
/// The text has the entries' terms, and then the values that are terms or contexts of the grammar.
type IndexState<'py> = (String, Vec<Object<'py>>, Vec<usize>);

#[pymethods]
impl Index {
    /// The entries come last, as their values may refer to the index.
    fn __reduce__<'py>(
        slf: &Bound<'py, Self>,
    ) -> PyResult<(Bound<'py, PyType>, (Py<Grammar>,), IndexState<'py>)> {
        let (py, grammar) = (slf.py(), &slf.get().owned.grammar);
        let (pairs, mut values, mut places) = (slf.get().pairs(py), Vec::new(), Vec::new());
        let (mut terms, mut written) = (Vec::new(), Vec::new());
        for (place, pair) in pairs.iter().enumerate() {
            let (term, value): (Object<'_>, Object<'_>) = pair.extract(py)?;
            terms.push(Expr::read(&term)?);
            let own = arguments::as_handle(&value).filter(|handle| handle.grammar.is(grammar));
            match own.and_then(|handle| handle.value.expr()) {
                Some(expr) => {
                    written.push(expr);
                    places.push(place);
                    values.push(py.None().into_bound(py));
                }
                None => values.push(value),
            }
        }
        let text = grammar.get().run(py, |library| {
            write_numbered(library, terms.iter().chain(&written).copied())
        })?;
        Ok((
            py.get_type::<Self>(),
            (grammar.clone_ref(py),),
            (text, values, places),
        ))
    }

    fn __setstate__(&self, state: &Object<'_>) -> PyResult<()> {
        // Version 0.2 stored a list of the entries.
        if let Ok(entries) = state.cast::<PyList>() {
            return entries.iter().try_for_each(|entry| self.add_pair(&entry));
        }
        let (py, grammar) = (state.py(), self.owned.grammar.bind(state.py()));
        let (text, values, places): (String, Bound<'_, PyList>, Vec<usize>) = state.extract()?;
        let count = values.len();
        let exprs = grammar.get().run(py, |library| {
            let exprs = read_numbered(library, text.as_bytes(), count + places.len())?;
            library.values(exprs)
        })?;
        let exprs = Arrivals::new(grammar).tuple(&exprs)?;
        let values = values.get_slice(0, count);
        for (place, expr) in places.into_iter().zip(exprs.iter().skip(count)) {
            values.set_item(place, expr)?;
        }
        let mut entries = exprs.iter().zip(values);
        entries.try_for_each(|(term, value)| self.add(&term, &value).map(drop))
    }

    fn __copy__(&self, py: Python<'_>) -> PyResult<Self> {
        let copy = Self::new(self.owned.grammar.bind(py))?;
        for pair in self.pairs(py) {
            copy.add_pair(pair.bind(py))?;
        }
        Ok(copy)
    }
}

impl Index {
    fn add_pair(&self, pair: &Object<'_>) -> PyResult<()> {
        let (term, value): (Object<'_>, Object<'_>) = pair.extract()?;
        self.add(&term, &value).map(drop)
    }
}
