//! Two ways to stop a running call: a flag for outsiders, and a function that the call asks.

use std::fmt;
use std::panic::UnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use triomphe::Arc;

use super::{Error, Result};

/// A token that another thread or a signal handler trips to stop a grammar's calls.
///
/// Clones share one flag. It stays tripped until the caller clears it.
#[derive(Clone, Debug)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes a token that is not tripped.
    pub fn new() -> Result<Self> {
        let flag = Arc::try_new(AtomicBool::new(false));
        flag.map(Self).map_err(|_| Error::OutOfMemory)
    }

    /// Trips the token. This is one atomic store, and safe in a signal handler.
    pub fn trip(&self) {
        self.0.store(true, Relaxed);
    }

    /// Lets calls run again.
    pub fn clear(&self) {
        self.0.store(false, Relaxed);
    }

    /// Whether the token is tripped.
    #[inline]
    pub fn is_tripped(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Is asked now and then whether the running call must stop.
pub(crate) struct Poll(pub Box<dyn Fn() -> bool + Send + UnwindSafe>);

impl fmt::Debug for Poll {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Poll")
    }
}
