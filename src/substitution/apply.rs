//! Applying a substitution, in time linear in the rules that it touches.
//!
//! Small plain terms are rebuilt by a [`Plan`]. All others have their long chains cut
//! first, and are then rebuilt once per node and bank.

use super::clashes::{self, BankFilters};
use super::instance::{Traversal, Visit, Visitor};
use super::{Bindings, Plan, Renumbering};
use crate::base::Result;
use crate::position;
use crate::store::{Banked, Kind, NodeId, NodeMap, Store};

/// Says what becomes of the unbound variables: new numbers, or with `None` the same names.
type Names<'a> = Option<&'a mut Renumbering>;

fn stays(store: &Store, bindings: &Bindings, names: &Names<'_>, at: Banked) -> bool {
    match names {
        Some(_) => store[at.node].is_ground(),
        None => !bindings.may_change(store, at),
    }
}

/// The term or context `root` under `bindings`. Unbound variables keep their names.
pub(crate) fn apply(store: &mut Store, bindings: &Bindings, root: Banked) -> Result<NodeId> {
    Plan::default().apply(store, bindings, root, None)
}

impl Plan {
    /// [`apply`] with these arrays, and with the unbound variables as `names` says.
    #[inline(always)]
    pub fn apply(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        root: Banked,
        mut names: Names<'_>,
    ) -> Result<NodeId> {
        if let Some(instance) = self.apply_small(store, bindings, root, names.as_deref_mut())? {
            return Ok(instance);
        }
        let mut roots = [root];
        apply_all(store, bindings, &mut roots, names)?;
        Ok(roots[0].node)
    }
}

/// Replaces the node of each root by its instance. Without `names`, no instance under a unifier may
/// hold one name in two banks.
pub(crate) fn apply_all(
    store: &mut Store,
    bindings: &Bindings,
    roots: &mut [Banked],
    mut names: Names<'_>,
) -> Result<()> {
    let (mark, mut traversal) = (store.budget.scratch_mark(), Traversal::default());
    if let Some(names) = &mut names {
        names.number_in_preorder(store, bindings, roots)?;
    }
    let mut rebuild = Rebuild {
        cuts: super::cut_chains(store, bindings, roots, &mut traversal)?,
        bindings,
        names,
        results: NodeMap::default(),
        children: Vec::new(),
        filters: BankFilters::new(roots.first().map_or(0, |root| root.bank)),
    };
    for &root in &*roots {
        traversal.run(store, bindings, root, &mut rebuild)?;
    }
    if rebuild.names.is_none() && rebuild.filters.may_clash(bindings) {
        clashes::check(store, bindings, roots)?;
    }
    for root in roots {
        root.node = rebuild.results.get(*root).unwrap_or(root.node);
    }
    store.budget.release_scratch(mark);
    Ok(())
}

struct Rebuild<'a, 'n> {
    bindings: &'a Bindings,
    names: Names<'n>,
    cuts: NodeMap<NodeId>,
    /// Nothing for a node that stays.
    results: NodeMap<Option<NodeId>>,
    children: Vec<NodeId>,
    filters: BankFilters,
}

impl Rebuild<'_, '_> {
    fn shape(&self, node: NodeId) -> NodeId {
        match self.cuts.get(node) {
            NodeId::HOLE => node,
            cut => cut,
        }
    }
}

impl Visitor for Rebuild<'_, '_> {
    #[inline]
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        if stays(store, self.bindings, &self.names, at) {
            self.filters.note(at.bank, store[at.node].variables);
            return Ok(Visit::Skip);
        }
        if self.results.get(at).is_some() {
            return Ok(Visit::Skip);
        }
        let value = self.bindings.last_value(store, at)?;
        Ok(value.map_or_else(|| Visit::EnterAs(self.shape(at.node)), Visit::EnterAt))
    }

    #[inline]
    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        let (shape, results) = (self.shape(at.node), &self.results);
        let instance = |at: Banked| results.get(at).unwrap_or(at.node);
        let result = match (
            self.bindings.last_value(store, at)?,
            store[shape].kind,
            &mut self.names,
        ) {
            (Some(value), ..) => instance(value),
            (None, Kind::Variable | Kind::ContextVariable, Some(names)) => {
                names.rename(store, at)?
            }
            (None, Kind::Variable | Kind::ContextVariable, None) => {
                self.filters.note(at.bank, store[shape].variables);
                shape
            }
            (None, kind, _) => {
                let children = store.children(shape).iter();
                self.children.clear();
                store.budget.extend(
                    &mut self.children,
                    children.map(|child| instance(child.in_bank(at.bank))),
                )?;
                // Only the values of context variables change the shape of a composition.
                let has_context_variable =
                    kind == Kind::Compose && store[shape].has_context_variable();
                match self.children[..] {
                    _ if self.children == store.children(shape) => shape,
                    [outer, inner] if kind == Kind::Plug || has_context_variable => {
                        position::join(store, outer, inner)?
                    }
                    [base] if kind == Kind::Power => {
                        position::repeat(store, base, &store.exponent(shape))?
                    }
                    _ => store.with_children(shape, &self.children)?,
                }
            }
        };
        self.results.set(store, at, Some(result))
    }
}
