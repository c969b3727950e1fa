//! The states of all the caller's objects. A collection treats them as one [`Resident`].

use super::leases::Leases;
use crate::base::{Budget, Result};
use crate::store::{Keep, Lost, NodeId, Resident};

macro_rules! objects {
    ($($(#[$doc:meta])* $field:ident: $state:ty,)*) => {
        #[derive(Default)]
        pub(super) struct Objects {
            $($(#[$doc])* pub $field: $state,)*
        }

        impl Resident for Objects {
            fn bytes(&self) -> usize {
                0 $(+ self.$field.bytes())*
            }

            fn roots(&self, keep: Keep<'_>) -> Result<()> {
                $(self.$field.roots(keep)?;)*
                Ok(())
            }

            fn before_collection(&mut self) {
                $(self.$field.before_collection();)*
            }

            fn forget(&mut self, lost: &Lost<'_>) {
                $(self.$field.forget(lost);)*
            }

            fn drop_facts(&self, budget: &Budget) {
                $(self.$field.drop_facts(budget);)*
            }
        }
    };
}

// An object that holds another's lease comes before it, so that one collection frees both.
objects! {
    systems: super::rewrite::Systems,
    indexes: super::index::Indexes,
    orders: super::order::Orders,
    templates: super::template::Templates,
    substitutions: Leases<crate::substitution::Bindings>,
    renumberings: Leases<crate::substitution::Renumbering>,
    searches: Leases<super::search::SearchState>,
    places: Leases<crate::solve::context::Places>,
    solvers: Leases<crate::solve::context::Solver>,
    /// For the context matching calls that keep no state, and what searches have learnt of their targets.
    solver: crate::solve::context::Solver,
    history: crate::solve::context::History,
    /// Nodes that an object of the caller keeps alive.
    pins: Leases<Vec<NodeId>>,
    /// Nodes that the caller keeps through the running collection.
    kept_once: Vec<NodeId>,
}
