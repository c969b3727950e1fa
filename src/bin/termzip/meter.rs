//! Showing the progress of long work.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// A line on the terminal that shows how far long work is, and vanishes with it.
pub struct Meter {
    doing: &'static str,
    /// When to draw next; never if standard error is no terminal.
    due: Option<Instant>,
    width: usize,
}

impl Meter {
    const INTERVAL: Duration = Duration::from_millis(250);

    pub fn new(doing: &'static str) -> Self {
        let due = io::stderr()
            .is_terminal()
            .then(|| Instant::now() + Self::INTERVAL);
        Self {
            doing,
            due,
            width: 0,
        }
    }

    pub fn show(&mut self, done: f64) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let line = format!("{} {:3.0}%", self.doing, 100.0 * done);
            // Progress is not worth failing for.
            let _ = write!(io::stderr(), "\r{line}");
            (self.due, self.width) = (Some(Instant::now() + Self::INTERVAL), line.len());
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.width > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", self.width);
        }
    }
}
