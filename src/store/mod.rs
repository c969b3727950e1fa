//! The store: symbols, hash-consed rules, and reclaiming them.
//!
//! Only this layer writes a node's slots. A few hot loops elsewhere read the first three children
//! at once, through [`Node::inline_children`]. Nothing here checks handles or kinds: `api` does
//! that once, at the boundary.

mod arena;
mod collect;
mod invariant;
mod key;
mod node;
mod node_map;
mod pieces;
mod postorder;
mod remembered;
mod resident;
mod rules;
mod side_table;
mod slots;
mod symbols;
mod thresholds;
mod trim;

pub(crate) use arena::{Checkpoint, Store};
pub(crate) use node::{Banked, Kind, Node, NodeId};
pub(crate) use node_map::NodeMap;
pub(crate) use pieces::Side;
pub(crate) use postorder::{Postorder, Sharing};
pub(crate) use remembered::{Balance, Measure, Spelled};
pub(crate) use resident::{Keep, Lost, Resident};
pub(crate) use side_table::SideTable;
pub use symbols::Spelling;
pub(crate) use symbols::{Role, SymbolId};
pub(crate) use thresholds::Thresholds;
