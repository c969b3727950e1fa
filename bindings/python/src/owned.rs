//! An object of the library, such as an index or an order, with the grammar that it lives in.

#![allow(unsafe_code, reason = "the compiler does not know what a turn guards")]

use std::cell::{Ref, RefCell, RefMut};

use pyo3::prelude::*;
use termzip::{Error, Result};

use crate::grammar::{Grammar, Library};

pub struct Owned<T> {
    pub grammar: Py<Grammar>,
    state: RefCell<T>,
}

// SAFETY: the state is reached only with the turn of its own grammar.
unsafe impl<T: Send> Sync for Owned<T> {}

impl<T> Owned<T> {
    #[inline]
    pub fn new(grammar: &Bound<'_, Grammar>, state: T) -> Self {
        Self {
            grammar: grammar.clone().unbind(),
            state: RefCell::new(state),
        }
    }

    /// The state, for the work of one [`Grammar::run`]. Another grammar's work is refused.
    #[inline]
    pub fn read(&self, library: &Library) -> Result<Ref<'_, T>> {
        self.check(library).map(|()| self.state.borrow())
    }

    /// [`Owned::read`] for work that changes it.
    #[inline]
    pub fn write(&self, library: &Library) -> Result<RefMut<'_, T>> {
        self.check(library).map(|()| self.state.borrow_mut())
    }

    /// [`Grammar::run`] in its grammar, with its state.
    #[inline]
    pub fn run<R>(
        &self,
        py: Python<'_>,
        mut work: impl FnMut(&mut Library, &mut T) -> Result<R> + Send,
    ) -> PyResult<R>
    where
        T: Send,
    {
        let grammar = self.grammar.get();
        grammar.run(py, |library| work(library, &mut *self.write(library)?))
    }

    pub fn parts(&mut self) -> (&Grammar, &mut T) {
        (self.grammar.get(), self.state.get_mut())
    }

    #[inline]
    fn check(&self, library: &Library) -> Result<()> {
        match self.grammar.get().is(library) {
            true => Ok(()),
            false => Err(Error::BadHandle),
        }
    }
}

/// What every class has whose field `owned` is an [`Owned`]: its `grammar`.
macro_rules! lives_in_a_grammar {
    ($class:ty) => {
        #[pyo3::pymethods]
        impl $class {
            /// The grammar that it lives in.
            #[getter]
            fn grammar(&self) -> &pyo3::Py<$crate::grammar::Grammar> {
                &self.owned.grammar
            }
        }
    };
}

/// [`lives_in_a_grammar`] for a class that refers to no other Python object, and has no pickle.
macro_rules! plain_resident {
    ($class:ty) => {
        $crate::owned::lives_in_a_grammar!($class);

        #[pyo3::pymethods]
        impl $class {
            fn __traverse__(&self, visit: pyo3::PyVisit<'_>) -> Result<(), pyo3::PyTraverseError> {
                visit.call(&self.owned.grammar)
            }

            fn __reduce__(slf: &pyo3::Bound<'_, Self>) -> pyo3::PyResult<()> {
                Err($crate::errors::no_pickle(slf))
            }
        }
    };
}

pub(crate) use {lives_in_a_grammar, plain_resident};
