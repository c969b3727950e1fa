//! The package's plain values, which are written in Python: enums, named tuples and exceptions.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;

use crate::Object;
use crate::exit::interpreting;

const MODULE: &str = "termzip._values";

static VALUES: PyOnceLock<Py<PyModule>> = PyOnceLock::new();

/// Joins the two halves of the package. The classes here are made once in a process, so a second
/// import gets the first one's values too, and all objects of both fit together.
pub fn connect(native: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = native.py();
    let values = VALUES.get_or_try_init(py, || {
        let protocols = py.import("termzip._protocols")?;
        protocols.call_method1("complete", (native,))?;
        py.import(MODULE).map(Bound::unbind)
    })?;
    let modules = py.import("sys")?.getattr("modules")?;
    modules.set_item(MODULE, values)
}

pub fn module(py: Python<'_>) -> &Bound<'_, PyModule> {
    VALUES.get(py).expect("the module is imported").bind(py)
}

/// Looks up a dotted name such as `Form.HOLE`.
pub fn find(py: Python<'_>, path: &str) -> PyResult<Py<PyAny>> {
    let start: Object<'_> = module(py).clone().into_any();
    let found = path
        .split('.')
        .try_fold(start, |at, name| interpreting(|| at.getattr(name)));
    found.map(Bound::unbind)
}

/// `value!(py, "Form.HOLE")` is a `PyResult` of that object, which is looked up only once.
macro_rules! value {
    ($py:expr, $path:literal) => {{
        static FOUND: pyo3::sync::PyOnceLock<pyo3::Py<pyo3::PyAny>> = pyo3::sync::PyOnceLock::new();
        let found = FOUND.get_or_try_init($py, || $crate::values::find($py, $path));
        found.map(|found| found.bind($py))
    }};
}

pub(crate) use value;

/// Makes a named tuple without running its `__new__`, which is bytecode and slow.
pub fn named_tuple<'py>(
    class: &Object<'py>,
    fields: impl IntoPyObject<'py, Target = PyTuple>,
) -> PyResult<Object<'py>> {
    let py = class.py();
    let tuple = py.get_type::<PyTuple>();
    tuple.call_method1(intern!(py, "__new__"), (class, fields))
}

/// Makes a frozen dataclass without running its `__init__`. Ctrl-C could come in that, and lose an
/// answer that a listing has already given up.
pub fn dataclass<'py>(
    class: &Object<'py>,
    fields: &[(&str, Object<'py>)],
) -> PyResult<Object<'py>> {
    let py = class.py();
    let made = class.call_method1(intern!(py, "__new__"), (class,))?;
    let attributes = made.getattr(intern!(py, "__dict__"))?;
    for (name, value) in fields {
        attributes.set_item(name, value)?;
    }
    Ok(made)
}
