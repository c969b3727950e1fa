//! The term bank: symbols, hash-consed rules, their cached facts, and substitutions.
//!
//! Nothing here checks handles or kinds: `api` does that once, at the boundary.

mod bindings;
mod collect;
mod cut;
mod dag;
mod extent;
mod measure;
mod node;
mod node_map;
mod route;
mod rules;
pub(crate) mod spelling;
mod store;
mod symbols;
mod traverse;
mod way;

pub(crate) use bindings::{Bindings, Unknown};
pub(crate) use collect::Marks;
pub(crate) use node::{Banked, Kind, Node, NodeId};
pub(crate) use node_map::NodeMap;
pub(crate) use route::Route;
pub use spelling::Spelling;
pub(crate) use store::Store;
pub(crate) use symbols::{Role, SymbolId};
pub(crate) use traverse::Postorder;
pub use way::Position;
pub(crate) use way::Way;
