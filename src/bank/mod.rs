//! The term bank: symbols, hash-consed rules, and reclaiming them. Only it sees a node's slots.
//!
//! Nothing here checks handles or kinds: `api` does that once, at the boundary.

mod collect;
mod node;
mod node_map;
mod pieces;
mod postorder;
mod rules;
mod store;
mod symbols;
mod thresholds;
mod trim;

pub(crate) use node::{Banked, Kind, Node, NodeId};
pub(crate) use node_map::NodeMap;
pub(crate) use pieces::Side;
pub(crate) use postorder::Postorder;
pub(crate) use store::Store;
pub use symbols::Spelling;
pub(crate) use symbols::{Role, SymbolId};
pub(crate) use thresholds::Thresholds;
