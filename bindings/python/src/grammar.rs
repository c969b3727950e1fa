//! The class `Grammar`, and the frame around each call: it takes a turn, and collects garbage.

#![allow(
    unsafe_code,
    reason = "a turn, not a borrow, gives the right to the library"
)]

use std::cell::UnsafeCell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use termzip::{Error, Result};

use crate::garbage::{Roots, Schedule};
use crate::gil::{Guarded, token_in_drop};
use crate::pickling::Identity;
use crate::turns::{Turn, Turns};
use crate::{errors, pickling};

/// A bank of symbols, terms and contexts, which must not be mixed with those of another.
///
/// It reclaims what Python no longer refers to. Threads may share it and take turns, while calls
/// on different grammars run in parallel. Ctrl-C stops a long call and leaves all usable.
///
/// The memory limit is half of the machine's memory unless it is given. None lifts it.
#[pyclass(module = "termzip", frozen, subclass, weakref)]
pub struct Grammar {
    library: ManuallyDrop<UnsafeCell<Library>>,
    turns: Arc<Turns>,
    pub roots: Guarded<Roots>,
    pub limits: Guarded<Limits>,
    pub identity: Guarded<Option<Identity>>,
}

// SAFETY: only the thread that has the turn reaches `library`.
unsafe impl Sync for Grammar {}

/// As they were last set, so that they can be read during a call.
#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    pub memory: Option<usize>,
    /// The limit on memory that a new grammar has.
    pub default_memory: Option<usize>,
}

/// The library's grammar. To have a reference to it is to have the turn.
pub struct Library {
    grammar: termzip::Grammar,
    turns: Arc<Turns>,
    limits: Limits,
    schedule: Schedule,
    collections: u64,
    /// Empty substitutions, so that a new unifier needs no allocation.
    pub spares: Vec<termzip::Substitution>,
}

impl Deref for Library {
    type Target = termzip::Grammar;

    #[inline]
    fn deref(&self) -> &termzip::Grammar {
        &self.grammar
    }
}

impl DerefMut for Library {
    #[inline]
    fn deref_mut(&mut self) -> &mut termzip::Grammar {
        &mut self.grammar
    }
}

impl Library {
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// How many there have been.
    pub fn collections(&self) -> u64 {
        self.collections
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
        self.set_step_limit(limits.steps);
        self.set_time_limit(limits.time);
        self.set_memory_limit(limits.memory);
    }

    /// For work that calls Python back: the grammar, and a way to run Python during its calls.
    pub fn with_callback(&mut self) -> (&mut termzip::Grammar, Callback<'_>) {
        (&mut self.grammar, Callback(&self.turns, Default::default()))
    }
}

/// It stays on the thread that has the turn.
pub struct Callback<'a>(&'a Turns, std::marker::PhantomData<*const ()>);

impl Callback<'_> {
    /// An exception stops the library's call, and is raised in place of its error.
    pub fn run(&self, python: impl FnOnce(Python<'_>) -> PyResult<()>) {
        // SAFETY: it borrows from the `Library`.
        unsafe { self.0.call_back(python) }
    }

    /// Fails if Python has raised, even if the library's call has ended before it noticed.
    pub fn check(&self) -> Result<()> {
        // SAFETY: it borrows from the `Library`.
        match unsafe { self.0.poll() } {
            true => Err(Error::Interrupted),
            false => Ok(()),
        }
    }
}

impl Grammar {
    pub fn new(py: Python<'_>) -> PyResult<Self> {
        let mut grammar = termzip::Grammar::new().map_err(|error| errors::exception(py, error))?;
        let turns = Arc::new(Turns::default());
        let polled = turns.clone();
        // SAFETY: the library polls only during a call, and on its thread.
        grammar.set_poll(Some(Box::new(move || unsafe { polled.poll() })));
        let limits = Limits {
            steps: None,
            time: None,
            memory: grammar.memory_limit(),
            default_memory: grammar.memory_limit(),
        };
        let library = Library {
            grammar,
            turns: turns.clone(),
            limits,
            schedule: Schedule::after_collection(0, 0),
            collections: 0,
            spares: Vec::new(),
        };
        Ok(Self {
            library: ManuallyDrop::new(UnsafeCell::new(library)),
            turns,
            roots: Guarded::default(),
            limits: Guarded::new(limits),
            identity: Guarded::default(),
        })
    }

    pub fn turns(&self) -> &Turns {
        &self.turns
    }

    /// Whether `library` is this grammar's.
    #[inline]
    pub fn is(&self, library: &Library) -> bool {
        std::ptr::eq(self.library.get(), library)
    }

    /// Runs calls of the library that belong together. Garbage goes first if there may be much.
    ///
    /// `work` may lose the GIL, which is why it is `Send`: it cannot reach Python. It runs a second
    /// time if it did not fit beside the garbage. No Python runs between its end and the return.
    #[inline(always)]
    pub fn run<T>(
        &self,
        py: Python<'_>,
        mut work: impl FnMut(&mut Library) -> Result<T> + Send,
    ) -> PyResult<T> {
        let mut turn = self.turns.take(py)?;
        let (turn_ref, library) = self.enter(&mut turn);
        if library.schedule.is_due(library.grammar.statistics().rules)
            && let Err(error) = self.collect_if_possible(turn_ref, library)
        {
            return Err(turn.fail(error));
        }
        let mut is_retry = false;
        loop {
            let error = match work(library) {
                Ok(value) => return turn.succeed().map(|()| value),
                Err(error) => error,
            };
            if is_retry || !matches!(error, Error::MemoryLimit | Error::OutOfMemory) {
                return Err(turn.fail(error));
            }
            match self.collect_if_possible(turn_ref, library) {
                Ok(true) => is_retry = true,
                Ok(false) => return Err(turn.fail(error)),
                Err(interrupt) => return Err(turn.fail(interrupt)),
            }
        }
    }

    /// [`Grammar::run`] for work that makes no rule and needs no room.
    #[inline]
    pub fn peek<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Library) -> Result<T> + Send,
    ) -> PyResult<T> {
        let mut turn = self.turns.take(py)?;
        let result = work(self.enter(&mut turn).1);
        turn.end(result)
    }

    /// [`Grammar::peek`] for a destructor, which cannot wait: it does nothing to a busy grammar.
    #[inline]
    pub fn peek_if_free(&self, py: Python<'_>, work: impl FnOnce(&mut Library) + Send) {
        if let Some(mut turn) = self.turns.try_take(py) {
            work(self.enter(&mut turn).1);
        }
    }

    /// [`Grammar::peek`] for work that takes something out of the grammar. That is the way out of
    /// a full one, so the memory limit must not stop it.
    pub fn release<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Library) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.peek(py, |library| {
            let limit = library.memory_limit();
            library.set_memory_limit(None);
            let result = work(library);
            library.set_memory_limit(limit);
            result
        })
    }

    /// Waits for the running call, which keeps its limits.
    pub fn change_limits(&self, py: Python<'_>, change: impl FnOnce(&mut Limits)) -> PyResult<()> {
        let (mut turn, mut limits) = (self.turns.take(py)?, self.limits.write(py));
        change(&mut limits);
        self.enter(&mut turn).1.set_limits(*limits);
        Ok(())
    }

    /// Collects now, and gives the number of rules that went.
    pub fn collect_now(&self, py: Python<'_>) -> PyResult<usize> {
        let mut turn = self.turns.take(py)?;
        let (turn_ref, library) = self.enter(&mut turn);
        let result = self.collect_garbage(turn_ref, library);
        turn.end(result)
    }

    #[inline]
    fn enter<'a, 't>(&'a self, turn: &'a mut Turn<'t>) -> (&'a Turn<'t>, &'a mut Library) {
        // SAFETY: each caller has taken `turn` from this grammar, and it stays borrowed.
        (turn, unsafe { &mut *self.library.get() })
    }

    /// Whether a collection gave room. Only an interrupt is worth failing for.
    #[cold]
    fn collect_if_possible(&self, turn: &Turn<'_>, library: &mut Library) -> Result<bool> {
        let bytes = library.statistics().bytes;
        match self.collect_garbage(turn, library) {
            Ok(rules) if !turn.has_raised() => Ok(rules > 0 || library.statistics().bytes < bytes),
            Ok(_) | Err(Error::Interrupted) => Err(Error::Interrupted),
            Err(_) => Ok(false),
        }
    }

    fn collect_garbage(&self, turn: &Turn<'_>, library: &mut Library) -> Result<usize> {
        let py = turn.attach();
        let (limits, mut roots) = (library.limits, self.roots.write(py));
        if roots.arriving > 0 {
            return Ok(0);
        }
        // A copy, as other threads may drop terms once the collection has let go of the GIL.
        let (kept, slots) = (roots.list(), roots.slot_count());
        drop(roots);
        library.spares.clear();
        // The user's limits on work are not meant for this.
        library.set_step_limit(None);
        library.set_time_limit(None);
        let collected = library.collect_except(&kept);
        library.set_limits(limits);
        library.collections += 1;
        library.schedule = Schedule::after_collection(library.statistics().rules, slots);
        collected
    }
}

impl Drop for Grammar {
    fn drop(&mut self) {
        // SAFETY: only its Python object holds a grammar.
        let py = unsafe { token_in_drop() };
        pickling::forget(py, self);
        // A call that a fork has cut off may have left it in any state.
        if self.turns.is_free(py) {
            // SAFETY: this is its last use.
            unsafe { ManuallyDrop::drop(&mut self.library) };
        }
    }
}
