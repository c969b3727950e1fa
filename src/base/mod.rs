//! What every layer needs: errors, big numbers, and the budget that meters time and memory.

mod budget;
mod error;
mod interrupt;
pub mod limits;
mod memory;
mod natural;

pub(crate) use budget::Budget;
pub(crate) use dashu_int::UBig;
pub use error::{Error, Result, SyntaxError};
pub use interrupt::Interrupt;
pub(crate) use memory::{Map, Set, bytes_of, hash_of};
pub use natural::Natural;
