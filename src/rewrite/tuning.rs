//! When the machine accelerates and compresses. No answer depends on any of this.

use crate::store::Thresholds;

#[derive(Clone, Copy, Debug)]
pub(super) enum Acceleration {
    Loop,
    Fold,
    Summary,
    Counter,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Whether each [`Acceleration`] is made.
    pub accelerations: [bool; 4],
    /// After so many calls that were all new, a function takes turns between `unmemoised` calls and
    /// `remembered` ones. The first are far faster, and only the second find repeats and loops.
    pub long_streak: u32,
    pub unmemoised: u32,
    pub remembered: u32,
    /// A call that is found in the memo makes up for this many new ones.
    pub hit_worth: u64,
    /// A call that has opened so many plugs allocates a cache of the recent ones.
    pub many_plugs: usize,
    /// The plain steps before a call first tries to fold, so that a short call never pays for that.
    pub warm_up: u64,
    /// An argument with fewer layers is consumed by plain steps, which is cheaper than a fold.
    pub long_argument: u32,
    /// A chain of fewer layers in a result stays plain, which is faster to work on and larger.
    pub long_result: u32,
    /// The symbolic runs of a function's first fold, besides those that read ahead. It doubles
    /// whenever a fold uses it up, so a list of all different items wastes little.
    pub allowance: u64,
    /// The plain steps to wait for each step of a fold that gained nothing.
    pub penalty: u64,
    /// The calls that one symbolic run may evaluate before it puts off the rest.
    pub fuel: u32,
    /// The most symbols of a left side that go into the trie: if it is plain or small, and
    /// otherwise. The rest is left to a general match, which is slower but does not expand it.
    pub indexed_symbols: [usize; 2],
    /// A left side with at most so many symbols is small.
    pub small_left: u64,
}

impl Tuning {
    pub fn allows(&self, acceleration: Acceleration) -> bool {
        self.accelerations[acceleration as usize]
    }
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        accelerations: [true; 4],
        long_streak: 1024,
        unmemoised: 1024,
        remembered: 32,
        hit_worth: 4,
        many_plugs: 512,
        warm_up: 16,
        long_argument: 16,
        long_result: 64,
        allowance: 64,
        penalty: 4,
        fuel: 4096,
        indexed_symbols: [1 << 14, 64],
        small_left: 1024,
    };
}
