//! Mutable state that the GIL guards, so that a short call takes no lock.

#![allow(unsafe_code, reason = "the compiler does not know what the GIL guards")]

use std::cell::{Ref, RefCell, RefMut};

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

/// Borrow it only between two pieces of Python: even an allocation or a drop can run a finalizer,
/// which may come back here or let another thread in. A second borrow then panics.
#[derive(Default)]
pub struct Guarded<T>(RefCell<T>);

// SAFETY: each access proves that its thread holds the GIL, and `lib.rs` refuses a Python without.
unsafe impl<T: Send> Sync for Guarded<T> {}

impl<T> Guarded<T> {
    pub const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    #[inline]
    pub fn read<'a>(&'a self, _: Python<'a>) -> Ref<'a, T> {
        self.0.borrow()
    }

    #[inline]
    pub fn write<'a>(&'a self, _: Python<'a>) -> RefMut<'a, T> {
        self.0.borrow_mut()
    }

    /// For `__traverse__`, which runs with the GIL but gets no token.
    pub fn traverse(
        &self,
        visit: PyVisit<'_>,
        each: impl FnOnce(&T, PyVisit<'_>) -> Result<(), PyTraverseError>,
    ) -> Result<(), PyTraverseError> {
        each(&self.0.borrow(), visit)
    }
}

/// The token for the `Drop` of what only a Python object holds, which Python frees with the GIL.
/// `Python::attach` would do, at a cost that shows in every term.
///
/// # Safety
/// The thread holds the GIL.
#[inline]
pub unsafe fn token_in_drop<'py>() -> Python<'py> {
    unsafe { Python::assume_attached() }
}
