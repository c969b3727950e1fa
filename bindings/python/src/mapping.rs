//! A substitution as a mapping from variables to their applied values.
//!
//! Values may share their rules, so applying them one by one can take quadratic time. But `dict`,
//! `items` and `values` ask for the keys that iterating gave them, in order. So a large
//! substitution remembers those, and applies them all at once when it is asked for the first.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyMapping, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use smallvec::SmallVec;
use termzip::{BankedTerm, Error, Expr, Head, Result, Term};

use crate::arguments::{self, InBank};
use crate::banked::Banked;
use crate::document::missing;
use crate::exit::interpreting;
use crate::gil::Guarded;
use crate::grammar::{Grammar, Library};
use crate::handles::{Arrivals, Value, wrap};
use crate::substitution::Substitution;
use crate::values::value;
use crate::{Object, numbers};

const FEW_BINDINGS: usize = 8;

type Key = InBank<Head>;
type KeyList = SmallVec<[Key; FEW_BINDINGS]>;

/// The keys of the latest iteration.
pub struct Listing {
    keys: KeyList,
    pub values: Option<Py<PyTuple>>,
    /// How many were read.
    read: usize,
    /// The substitution's changes until then.
    changes: u64,
}

/// What Python offers as a key.
enum Offered<'a> {
    Variable(Key),
    Name(&'a str),
}

impl Offered<'_> {
    /// The variable and its value as it was bound, if it is. This makes no variable.
    #[inline(always)]
    fn find(
        &self,
        library: &Library,
        substitution: &termzip::Substitution,
    ) -> Result<Option<(Key, InBank<Expr>)>> {
        let bound = |key| {
            Ok(library
                .bound_value(substitution, key)?
                .map(|value| (key, value)))
        };
        match *self {
            Self::Variable(key) => bound(key),
            Self::Name(name) => {
                let first_order = library.find_variable(name).map(Head::from);
                let contextual = library.find_context_variable(name).map(Head::from);
                let named = first_order.into_iter().chain(contextual);
                named
                    .filter_map(|head| bound(InBank(head, 0)).transpose())
                    .next()
                    .transpose()
            }
        }
    }
}

fn as_expr(InBank(variable, bank): Key) -> InBank<Expr> {
    InBank(
        Value::from(variable).expr().expect("a variable is bound"),
        bank,
    )
}

fn as_term(InBank(expr, bank): InBank<Expr>) -> Result<BankedTerm> {
    Ok(Term::try_from(expr)?.in_bank(bank))
}

/// Most values are their own instances.
#[inline(always)]
fn applied(
    library: &mut Library,
    substitution: &termzip::Substitution,
    (key, InBank(bound, bank)): (Key, InBank<Expr>),
) -> Result<Value> {
    let value = library.value(bound)?;
    let is_final = match value.head() {
        Some(variable) => library
            .bound_value(substitution, InBank(variable, bank))?
            .is_none(),
        None => library.is_ground(bound)?,
    };
    if is_final {
        return Ok(value);
    }
    let instance = library.instance(substitution, as_expr(key))?;
    library.value(instance)
}

/// Whether two substitutions bind the same variables to the same applied values, with their banks.
/// Nothing is applied, so no variables can clash.
fn are_equal(library: &mut Library, left: &Substitution, right: &Substitution) -> Result<bool> {
    // If one is a unifier, it comes second.
    let (left, right) = match library.is_match(&*left.read(library)?)? {
        true => (left, right),
        false => (right, left),
    };
    let (left, mut right) = (left.read(library)?, right.write(library)?);
    let (trail, mut pairs) = (library.trail(&left)?, Vec::new());
    if trail.len() != library.mark(&right)? {
        return Ok(false);
    }
    for &(key, value) in &trail {
        match library.bound_value(&right, key)? {
            Some(other) => pairs.push((value, other)),
            None => return Ok(false),
        }
    }
    if library.is_match(&right)? {
        for (InBank(value, bank), InBank(other, other_bank)) in pairs {
            if !(bank == other_bank || library.is_ground(value)?) || !library.equal(value, other)? {
                return Ok(false);
            }
        }
        return Ok(true);
    }
    if library.is_match(&left)? {
        // A match is applied once, so it may leave a variable that it binds. A unifier never does.
        for &(_, InBank(value, bank)) in &trail {
            for variable in library.variables(value)? {
                let is_contextual = matches!(variable, Head::ContextVariable(_));
                if is_contextual
                    || library
                        .bound_value(&right, InBank(variable, bank))?
                        .is_some()
                {
                    return Ok(false);
                }
            }
        }
    }
    // With the same variables bound, a unifier that already solves the other's bindings equals it.
    let equations = trail
        .iter()
        .map(|&(key, value)| Ok((as_term(as_expr(key))?, as_term(value)?)));
    let equations = equations.collect::<Result<Vec<_>>>()?;
    let is_equal =
        library.unify_all(&mut right, &equations)? && library.mark(&right)? == trail.len();
    library.undo(&mut right, trail.len())?;
    Ok(is_equal)
}

impl Substitution {
    /// `None` for what is no variable of this grammar, and no name.
    #[inline(always)]
    fn offered<'a>(&self, key: &'a Object<'_>) -> PyResult<Option<Offered<'a>>> {
        let py = key.py();
        let (handle, bank) = if let Some(handle) = arguments::as_handle(key) {
            (handle, 0)
        } else if let Ok(banked) = key.cast::<Banked>() {
            let Banked { expr, bank } = banked.get();
            (
                arguments::handle(expr.bind(py))?,
                numbers::bank(bank.bind(py))?,
            )
        } else {
            let name = key.cast::<PyString>().ok();
            return Ok(name.and_then(|name| name.to_str().ok()).map(Offered::Name));
        };
        let head = handle
            .value
            .head()
            .filter(|_| handle.grammar.is(self.home(py)));
        Ok(head.map(|head| Offered::Variable(InBank(head, bank))))
    }

    fn set_listing(&self, py: Python<'_>, listing: Option<Box<Listing>>) {
        // Weak references' callbacks must not run during the borrow.
        let old = std::mem::replace(&mut *self.listing.write(py), listing);
        drop(old);
    }

    /// The value of the listing's next key, if `key` is that.
    fn next_listed<'py>(&self, py: Python<'py>, key: Key) -> PyResult<Option<Object<'py>>> {
        let is_next = |listing: &mut Box<Listing>| {
            listing.changes == self.changes() && listing.keys[listing.read] == key
        };
        let Some(mut listing) = self.listing.write(py).take_if(is_next) else {
            return Ok(None);
        };
        if listing.values.is_none() {
            listing.values = self.apply_listed(py, &listing)?;
        }
        let Some(values) = &listing.values else {
            return Ok(None);
        };
        let value = values.bind(py).get_item(listing.read)?;
        listing.read += 1;
        if listing.read < listing.keys.len() {
            self.set_listing(py, Some(listing));
        }
        Ok(Some(value))
    }

    /// Context variables, or limits that suit single values, leave the work to single calls.
    fn apply_listed(&self, py: Python<'_>, listing: &Listing) -> PyResult<Option<Py<PyTuple>>> {
        let values = self.ask(py, |library, substitution| {
            let terms = listing.keys.iter().map(|&key| as_term(as_expr(key)));
            let terms = terms.collect::<Result<Vec<_>>>();
            match terms.and_then(|terms| library.apply_all(substitution, &terms)) {
                Ok(values) if listing.changes == self.changes() => library.values(values).map(Some),
                Err(Error::Interrupted) => Err(Error::Interrupted),
                _ => Ok(None),
            }
        })?;
        let tuple = |values: Vec<Value>| {
            Arrivals::new(self.home(py))
                .tuple(&values)
                .map(Bound::unbind)
        };
        values.map(tuple).transpose()
    }

    /// As `Mapping.__eq__`, but values that cannot be applied equal nothing.
    fn equals_mapping(slf: &Bound<'_, Self>, other: &Bound<'_, PyMapping>) -> PyResult<bool> {
        let (py, dict) = (slf.py(), slf.py().get_type::<PyDict>());
        match dict.call1((slf,)) {
            Ok(applied) => interpreting(|| applied.eq(dict.call1((other.items()?,))?)),
            Err(clash) if clash.is_instance(py, value!(py, "ArgumentError")?) => Ok(false),
            Err(error) => Err(error),
        }
    }
}

#[pymethods]
impl Substitution {
    fn __bool__(&self) -> bool {
        true
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        self.mark(py)
    }

    fn __contains__(&self, key: &Object<'_>) -> PyResult<bool> {
        let Some(offered) = self.offered(key)? else {
            return Ok(false);
        };
        self.ask(key.py(), |library, substitution| {
            Ok(offered.find(library, substitution)?.is_some())
        })
    }

    fn __getitem__<'py>(&self, key: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, offered) = (key.py(), self.offered(key)?.ok_or_else(|| missing(key))?);
        if let Offered::Variable(key) = offered
            && let Some(value) = self.next_listed(py, key)?
        {
            return Ok(value);
        }
        let value = self.ask(py, |library, substitution| {
            let found = offered.find(library, substitution)?;
            found
                .map(|found| applied(library, substitution, found))
                .transpose()
        })?;
        wrap(self.home(py), value.ok_or_else(|| missing(key))?)
    }

    fn __iter__(&self, py: Python<'_>) -> PyResult<KeyIterator> {
        let mut keys = KeyList::new();
        let changes = self.ask(py, |library, substitution| {
            let bindings = library.bindings_since(substitution, 0)?;
            keys.extend(bindings.map(|each| InBank(each.variable, each.bank)));
            Ok(self.changes())
        })?;
        let listing = (keys.len() > FEW_BINDINGS).then(|| Listing {
            keys: keys.clone(),
            values: None,
            read: 0,
            changes,
        });
        self.set_listing(py, listing.map(Box::new));
        Ok(KeyIterator {
            grammar: self.home(py).clone().unbind(),
            keys,
            next: Default::default(),
        })
    }

    /// A view of the bound variables.
    fn keys(slf: Py<Self>) -> Keys {
        Keys { _mapping: slf }
    }

    fn __eq__<'py>(slf: &Bound<'py, Self>, other: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, this) = (slf.py(), slf.get());
        let is_equal = match other.cast::<Self>().map(Bound::get) {
            _ if slf.is(other) => true,
            Ok(other) if this.home(py).is(other.home(py)) => {
                let grammar = this.home(py).get();
                grammar.run(py, |library| are_equal(library, this, other))?
            }
            Ok(other) => this.mark(py)? == 0 && other.mark(py)? == 0,
            Err(_) => match interpreting(|| other.cast::<PyMapping>().ok()) {
                Some(mapping) => Self::equals_mapping(slf, mapping)?,
                None => return Ok(py.NotImplemented().into_bound(py)),
            },
        };
        Ok(PyBool::new(py, is_equal).to_owned().into_any())
    }

    /// One that spans banks shows its bindings as they were made, since only those have a bank.
    fn __repr__(slf: &Bound<'_, Self>) -> PyResult<String> {
        let (py, bindings) = (slf.py(), slf.get().binding_objects(slf.py(), 0)?);
        let dict = py.get_type::<PyDict>();
        if bindings
            .iter()
            .all(|&(_, bank, _, value_bank)| bank == 0 && value_bank == 0)
        {
            return Ok(format!("<Substitution {}>", dict.call1((slf,))?.repr()?));
        }
        let shown = dict.call0()?;
        for (variable, bank, value, value_bank) in bindings {
            let is_ground = value.getattr("is_ground")?.is_truthy()?;
            let value = Banked::unless_0(value, if is_ground { 0 } else { value_bank })?;
            shown.set_item(Banked::unless_0(variable, bank)?, value)?;
        }
        Ok(format!("<Substitution {}>", interpreting(|| shown.repr())?))
    }
}

/// A `KeysView` that is made and iterated without running Python, for the sake of `dict`.
#[pyclass(module = "termzip._native", frozen)]
pub struct Keys {
    #[pyo3(get)]
    _mapping: Py<Substitution>,
}

#[pymethods]
impl Keys {
    fn __iter__(&self, py: Python<'_>) -> PyResult<KeyIterator> {
        self._mapping.get().__iter__(py)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self._mapping)
    }
}

#[pyclass(module = "termzip._native", frozen)]
struct KeyIterator {
    grammar: Py<Grammar>,
    keys: KeyList,
    next: Guarded<usize>,
}

#[pymethods]
impl KeyIterator {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        let Some(&InBank(variable, bank)) = self.keys.get(*self.next.read(py)) else {
            return Ok(None);
        };
        *self.next.write(py) += 1;
        Banked::unless_0(wrap(self.grammar.bind(py), variable)?, bank).map(Some)
    }

    /// Without it, `dict` looks for `__length_hint__`, which takes ten times as long.
    fn __len__(&self, py: Python<'_>) -> usize {
        self.keys.len() - *self.next.read(py)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.grammar)
    }
}
