//! Switches that let tests reach the paths that ordinary input seldom takes.

use super::Store;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The gear that first-order solving starts in.
    pub first_gear: u8,
    /// The bits of a fingerprint that count.
    pub fingerprint_mask: u64,
}

impl Tuning {
    pub const RELEASE: Self = Self {
        first_gear: 1,
        fingerprint_mask: u64::MAX,
    };
}

impl Store {
    #[inline]
    pub fn tuning(&self) -> Tuning {
        #[cfg(test)]
        return self.tuning;
        #[cfg(not(test))]
        Tuning::RELEASE
    }
}
