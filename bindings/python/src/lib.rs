//! `termzip._native`: the classes of the Python package that stand for something in a grammar.
//!
//! Each file adds one topic's classes, and that topic's methods to `Grammar`. Doc comments on those
//! are Python's docstrings, and their types are in `_native.pyi`.

#[cfg(any(Py_GIL_DISABLED, PyPy, GraalPy))]
compile_error!("termzip needs CPython with its GIL, not a free-threaded build or another Python");

// How a call reaches the library.
mod exit;
mod garbage;
mod gil;
mod grammar;
mod owned;
mod resuming;
mod turns;

// How values cross.
mod arguments;
mod errors;
mod handles;
mod numbers;
mod values;

// The topics.
mod banked;
mod building;
mod compress;
mod context_matching;
mod dags;
mod document;
mod exprs;
mod heads;
mod index;
mod limits;
mod mapping;
mod orders;
mod pickling;
mod positions;
mod retrieval;
mod rewriting;
mod search;
mod solving;
mod substitution;
mod template;
mod text;

use pyo3::prelude::*;

/// Any Python object.
type Object<'py> = Bound<'py, PyAny>;

/// The classes of termzip that stand for something in a grammar.
#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        banked::Banked,
        document::Document,
        exprs::{PyContext, PyExpr, PyTerm},
        grammar::Grammar,
        handles::Handle,
        heads::{PyContextVariable, PyHead, PySymbol, PyVariable},
        index::Index,
        mapping::Keys,
        orders::Order,
        rewriting::RewriteSystem,
        search::Search,
        substitution::{Renumbering, Substitution},
        template::Template,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("version", env!("CARGO_PKG_VERSION"))?;
        crate::values::connect(module)
    }
}
