//! The term bank: symbols, hash-consed rules, their cached facts, and substitutions.
//!
//! Nothing here checks handles or kinds: `api` does that once, at the boundary.

mod apply;
mod bindings;
mod collect;
mod compare;
mod cursor;
mod cut;
mod dag;
mod extent;
mod instance;
mod measure;
mod node;
mod node_map;
mod preorder;
mod renumber;
mod route;
mod rules;
pub(crate) mod spelling;
mod spines;
mod store;
mod summary;
mod symbols;
mod traverse;
mod trim;
mod tuning;
mod variables;
mod walk;
mod way;

pub(crate) use bindings::Bindings;
pub(crate) use compare::Comparer;
pub(crate) use node::{Banked, Kind, Node, NodeId};
pub(crate) use node_map::NodeMap;
pub(crate) use renumber::Renumbering;
pub(crate) use route::Route;
pub use spelling::Spelling;
pub(crate) use store::Store;
pub(crate) use symbols::{Role, SymbolId};
pub(crate) use traverse::Postorder;
pub(crate) use tuning::Tuning;
pub(crate) use walk::{Stop, Walk};
pub use way::Position;
pub(crate) use way::Way;
