//! Finding a position in the rules of a term, cutting there, and joining contexts in balance.

mod balance;
mod chains;
mod cut;
mod dag;
mod descent;
mod hole_path;
mod join;
mod layers;
mod powers;
mod runs;
#[cfg(test)]
mod tests;
mod top;
mod turn;

pub(crate) use balance::assemble;
pub(crate) use chains::{Chain, LONG_CHAIN, PLAIN_TOP, cut_chain};
pub(crate) use cut::{cut_by_size, prefix, replace, subterm, suffix};
pub(crate) use dag::{minimal_dag, minimal_dag_within};
pub(crate) use descent::Descent;
pub use descent::Position;
pub(crate) use hole_path::hole_path;
pub(crate) use join::{join, join_all};
pub(crate) use layers::{
    LayerList, LayerStack, ListArena, opened, outermost_apart, root_symbol, top_layer, unfold,
};
pub(crate) use powers::{base_of, compose_all_runs, compose_runs, halves, repeat, run_length};
pub(crate) use top::{fold_top, may_have_long_top};
