//! Finding terms among many, and subsumption.
//!
//! | Module | Job |
//! |---|---|
//! | [`top`] | Reads the top of a term symbol by symbol, without making rules |
//! | [`key`] | The word under which a term is filed, and the digests of what it cuts off |
//! | [`trie`] | The discrimination tree of those words |
//! | [`entries`] | The entries at its leaves |
//! | [`walk`] | The leaves that may answer a query |
//! | [`retrieval`] | The entries that do, also while the index changes |
//! | [`subsume`] | One list of literals against another |

mod entries;
mod key;
mod retrieval;
mod solver;
mod subsume;
#[cfg(test)]
mod tests;
mod top;
mod trie;
mod walk;

pub(crate) use entries::Index;
pub(crate) use key::Key;
pub(crate) use retrieval::Retrieval;
pub(crate) use solver::Solver;
pub(crate) use subsume::Subsumption;
pub(crate) use top::follow_path;
pub use walk::Relation;
