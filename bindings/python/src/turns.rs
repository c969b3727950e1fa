//! One thread at a time on a grammar, with an ear for signals.
//!
//! A short call keeps the GIL from start to end, so no one sees it and it needs no lock. A long one
//! finds out that it is long when the library polls it. It then shows itself as the holder and lets
//! go of the GIL, which it takes back now and then to run signal handlers. If one raises, the poll
//! stops the call.
//!
//! A long call hands the grammar to the thread that has waited longest, so that none starves. A
//! short one only wakes the waiters, so that threads do not swap the GIL at every call.

#![allow(
    unsafe_code,
    reason = "a call lets go of the GIL midway, and not for a closure"
)]

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ffi::{c_int, c_void};
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, Thread, ThreadId};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyBaseException, PyRuntimeError};
use pyo3::ffi;
use pyo3::prelude::*;

use crate::errors;
use crate::exit::interpreting;
use crate::gil::Guarded;

/// About a tenth of a millisecond. Taking the GIL back can cost far more than that.
const POLLS_WITH_GIL: u32 = 8;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Free,
    /// In a call that no other code has had a chance to see.
    Short,
    /// In a call that has let go of the GIL, or has run Python.
    Long(ThreadId),
    /// Handed to a waiter that has not woken yet.
    Promised(ThreadId),
    /// The process was forked off during another thread's call, which will never end here.
    Torn,
}

#[derive(Default)]
struct Queue {
    /// By ticket.
    waiting: BTreeMap<u64, Thread>,
    tickets: u64,
    /// The process whose threads the queue and the state name.
    process: u32,
}

#[derive(Default)]
pub struct Turns {
    state: Cell<State>,
    /// Whether the end of a call has more to do than to set the state.
    is_watched: Cell<bool>,
    queue: Guarded<Queue>,
    is_interrupted: AtomicBool,

    // The running call's own.
    polls: Cell<u32>,
    /// While it is without the GIL: the thread's state, and when signals are next due.
    detached: Cell<Option<(*mut ffi::PyThreadState, Instant)>>,
    raised: Cell<Option<PyErr>>,
    has_raised: Cell<bool>,
}

// SAFETY: the first cells are used only with the GIL, and the last only by the thread whose turn
// it is. A turn begins and ends with the GIL.
unsafe impl Send for Turns {}
unsafe impl Sync for Turns {}
impl RefUnwindSafe for Turns {}

/// The right to use the grammar. Its thread may lose the GIL whenever the library runs, and has it
/// again once this is dropped.
pub struct Turn<'a> {
    turns: &'a Turns,
    py: Python<'a>,
}

impl Turns {
    /// Waits for the grammar. A signal handler that raises ends the wait.
    #[inline]
    pub fn take<'a>(&'a self, py: Python<'a>) -> PyResult<Turn<'a>> {
        if self.state.get() != State::Free {
            self.wait(py)?;
        }
        self.state.set(State::Short);
        self.polls.set(0);
        Ok(Turn { turns: self, py })
    }

    /// Takes the turn only if that needs no waiting.
    #[inline]
    pub fn try_take<'a>(&'a self, py: Python<'a>) -> Option<Turn<'a>> {
        self.is_free(py).then(|| self.take(py).ok())?
    }

    #[inline]
    pub fn is_free(&self, _: Python<'_>) -> bool {
        self.state.get() == State::Free
    }

    /// Whether a fork has left the grammar in the middle of a call.
    pub fn is_torn(&self, py: Python<'_>) -> bool {
        self.notice_fork(py);
        self.state.get() == State::Torn
    }

    /// Stops the running call, if there is one.
    pub fn interrupt(&self, _: Python<'_>) {
        if matches!(self.state.get(), State::Long(_)) {
            self.is_interrupted.store(true, Relaxed);
        }
    }

    /// The grammar's poll function: whether the call must stop.
    ///
    /// # Safety
    /// The thread has the turn.
    pub unsafe fn poll(&self) -> bool {
        match self.detached.get() {
            Some((_, due)) if Instant::now() < due => {}
            Some(_) => unsafe { self.call_back(|py| py.check_signals()) },
            None if self.polls.get() < POLLS_WITH_GIL => self.polls.set(self.polls.get() + 1),
            None if self.has_raised.get() => {}
            None => {
                // SAFETY: a call that has not let go of the GIL holds it.
                self.show(unsafe { Python::assume_attached() });
                let due = Instant::now() + SIGNAL_INTERVAL;
                let thread = unsafe { ffi::PyEval_SaveThread() };
                self.detached.set(Some((thread, due)));
            }
        }
        self.has_raised.get() || self.is_interrupted.load(Relaxed)
    }

    /// Runs Python in the middle of a call, unless Python has raised before. An exception stops
    /// the call.
    ///
    /// # Safety
    /// The thread has the turn.
    pub unsafe fn call_back(&self, python: impl FnOnce(Python<'_>) -> PyResult<()>) {
        if self.has_raised.get() {
            return;
        }
        self.attach();
        let py = unsafe { Python::assume_attached() };
        self.show(py);
        if let Err(error) = interpreting(|| python(py)) {
            self.has_raised.set(true);
            self.raised.set(Some(error));
        }
    }

    /// Takes the GIL back, if the running call has let go of it.
    #[inline]
    fn attach(&self) {
        if let Some((thread, _)) = self.detached.get() {
            self.detached.set(None);
            self.polls.set(0);
            // SAFETY: this thread saved that state. At Python's exit, PyO3 parks it here.
            unsafe { ffi::PyEval_RestoreThread(thread) };
        }
    }

    /// Must come before anything that lets other code run.
    fn show(&self, py: Python<'_>) {
        self.notice_fork(py);
        self.state.set(State::Long(thread::current().id()));
        self.is_watched.set(true);
    }

    /// A forked child has only the thread that forked.
    fn notice_fork(&self, py: Python<'_>) {
        let (mut queue, process) = (self.queue.write(py), std::process::id());
        if queue.process != process {
            queue.process = process;
            queue.waiting.clear();
            match self.state.get() {
                State::Promised(_) => self.state.set(State::Free),
                State::Long(holder) if holder != thread::current().id() => {
                    self.state.set(State::Torn);
                }
                _ => {}
            }
        }
    }

    #[cold]
    fn wait(&self, py: Python<'_>) -> PyResult<()> {
        let (me, ticket) = (thread::current(), self.queue.read(py).tickets);
        self.queue.write(py).tickets += 1;
        loop {
            self.notice_fork(py);
            match self.state.get() {
                State::Free => return Ok(()),
                State::Torn => return Err(errors::torn(py)),
                State::Long(holder) if holder == me.id() => {
                    return Err(PyRuntimeError::new_err(
                        "the grammar is in a call: its callbacks and handlers must not use it",
                    ));
                }
                _ => {}
            }
            self.queue.write(py).waiting.insert(ticket, me.clone());
            self.is_watched.set(true);
            py.detach(|| thread::park_timeout(SIGNAL_INTERVAL));
            // Out of the queue, so that a handler cannot be handed the grammar.
            self.queue.write(py).waiting.remove(&ticket);
            if self.state.get() == State::Promised(me.id()) {
                return Ok(());
            }
            py.check_signals()?;
        }
    }

    #[cold]
    fn end_watched_turn(&self, py: Python<'_>) {
        self.attach();
        self.is_interrupted.store(false, Relaxed);
        self.has_raised.set(false);
        self.notice_fork(py);
        let queue = self.queue.read(py);
        match (self.state.get(), queue.waiting.values().next()) {
            (State::Long(_), Some(first)) => {
                self.state.set(State::Promised(first.id()));
                first.unpark();
            }
            _ => {
                self.state.set(State::Free);
                self.is_watched.set(false);
                queue.waiting.values().for_each(Thread::unpark);
            }
        }
    }
}

impl<'a> Turn<'a> {
    /// The GIL, until the library next runs.
    pub fn attach(&self) -> Python<'a> {
        self.turns.attach();
        self.py
    }

    pub fn has_raised(&self) -> bool {
        self.turns.has_raised.get()
    }

    /// Ends the turn, and gives its result or exception to Python.
    #[inline(always)]
    pub fn end<T>(self, result: termzip::Result<T>) -> PyResult<T> {
        match result {
            Ok(value) => self.succeed().map(|()| value),
            Err(error) => Err(self.fail(error)),
        }
    }

    #[inline(always)]
    pub fn succeed(self) -> PyResult<()> {
        match self.has_raised() {
            true => raise_soon(self.py, self.fail(termzip::Error::Interrupted)),
            false => Ok(()),
        }
    }

    /// The exception for the library's error, unless Python has raised one during the call.
    #[cold]
    pub fn fail(self, error: termzip::Error) -> PyErr {
        let (py, raised) = (self.py, self.turns.raised.take());
        drop(self);
        raised.unwrap_or_else(|| errors::exception(py, error))
    }
}

impl Drop for Turn<'_> {
    #[inline]
    fn drop(&mut self) {
        // Only a call that kept the GIL may read the flag.
        if self.turns.detached.get().is_some() || self.turns.is_watched.get() {
            self.turns.end_watched_turn(self.py);
        } else {
            self.turns.state.set(State::Free);
        }
    }
}

/// A call that raises has changed nothing. So if one has ended before it could be stopped, a
/// handler's exception comes at the next bytecode, as if the signal had come then.
#[cold]
fn raise_soon(py: Python<'_>, error: PyErr) -> PyResult<()> {
    extern "C" fn raise(exception: *mut c_void) -> c_int {
        Python::attach(|py| {
            // SAFETY: this is the reference that is given up below.
            let exception = unsafe { Bound::from_owned_ptr(py, exception.cast()) };
            PyErr::from_value(exception).restore(py);
        });
        -1
    }
    let exception: Py<PyBaseException> = error.into_value(py);
    // SAFETY: Python calls `raise` once, and only on success.
    match unsafe { ffi::Py_AddPendingCall(Some(raise), exception.as_ptr().cast()) } {
        0 => {
            std::mem::forget(exception);
            Ok(())
        }
        _ => Err(PyErr::from_value(exception.into_bound(py).into_any())),
    }
}
