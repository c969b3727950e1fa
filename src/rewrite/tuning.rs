//! When the machine leaps and compresses. No answer depends on any of this.

use crate::bank::Thresholds;

#[derive(Clone, Copy, Debug)]
pub(super) enum Leap {
    Loop,
    Fold,
    Summary,
    Counter,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Whether each [`Leap`] is made.
    pub leaps: [bool; 4],
    /// After so many new calls, a function takes turns between `passing` calls in passing
    /// and `remembered` ones.
    pub long_streak: u32,
    pub passing: u32,
    pub remembered: u32,
    /// The new calls that one which recurs makes up for.
    pub hit_worth: u64,
    /// A call that has opened so many plugs keeps the recent ones.
    pub many_plugs: usize,
    /// The plain steps of a call before it first tries to fold.
    pub warm_up: u64,
    /// An argument with fewer layers is consumed by plain steps.
    pub long_argument: u32,
    /// A result with fewer layers stays plain.
    pub long_result: u32,
    /// The layers that a function's first fold may evaluate, besides those that it reads ahead.
    pub allowance: u64,
    /// The plain steps that make up for each step of a fold that gained nothing.
    pub penalty: u64,
    /// The calls with opaque values that one trial may evaluate.
    pub patience: u32,
    /// The symbols of a left side that are indexed, if it is plain or small, and otherwise.
    pub indexed_symbols: [usize; 2],
    /// A left side with at most so many symbols is small.
    pub small_left: u64,
}

impl Tuning {
    pub fn allows(&self, leap: Leap) -> bool {
        self.leaps[leap as usize]
    }
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        leaps: [true; 4],
        long_streak: 1024,
        passing: 1024,
        remembered: 32,
        hit_worth: 4,
        many_plugs: 512,
        warm_up: 16,
        long_argument: 16,
        long_result: 64,
        allowance: 64,
        penalty: 4,
        patience: 4096,
        indexed_symbols: [1 << 14, 64],
        small_left: 1024,
    };
}
