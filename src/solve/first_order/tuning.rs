//! The thresholds of first-order solving.

use crate::bank::Thresholds;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The gear that solving starts in.
    pub first_gear: u8,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self { first_gear: 1 };
}
