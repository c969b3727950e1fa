//! Applying a substitution, in time linear in the rules that it touches.
//!
//! Small plain terms are rebuilt in one pass on the stack. All others have their long spines cut
//! first, and are then rebuilt once per node and bank.

use super::instance::{Descent, Visit, Visitor};
use super::spines::LONG_SPINE;
use super::{Banked, Bindings, Kind, NodeId, NodeMap, Renumbering, Store};
use crate::base::Result;

/// The most nodes that the small path visits, and the most results that it keeps at a time.
const SMALL_VISITS: usize = 512;
const SMALL_RESULTS: usize = 128;

/// Says what becomes of the unbound variables: new numbers, or with `None` the same names.
type Names<'a> = Option<&'a mut Renumbering>;

fn stays(store: &Store, bindings: &Bindings, names: &Names<'_>, at: Banked) -> bool {
    match names {
        Some(_) => store[at.node].is_ground(),
        None => !bindings.may_change(store, at),
    }
}

impl Store {
    /// The term or context `root` under `bindings`. Unbound variables keep their names.
    pub fn apply(&mut self, bindings: &Bindings, root: Banked) -> Result<NodeId> {
        self.apply_with(bindings, root, None)
    }

    #[inline]
    pub fn apply_with(
        &mut self,
        bindings: &Bindings,
        root: Banked,
        mut names: Names<'_>,
    ) -> Result<NodeId> {
        if let Some(result) = self.apply_small(bindings, root, &mut names)? {
            return Ok(result);
        }
        let mut roots = [root];
        self.apply_all(bindings, &mut roots, names)?;
        Ok(roots[0].node)
    }

    /// Replaces the node of each root by its instance.
    pub fn apply_all(
        &mut self,
        bindings: &Bindings,
        roots: &mut [Banked],
        mut names: Names<'_>,
    ) -> Result<()> {
        let (mark, mut descent) = (self.budget.scratch_mark(), Descent::default());
        if let Some(names) = &mut names {
            names.number_in_preorder(self, bindings, roots)?;
        }
        let mut rebuild = Rebuild {
            cuts: self.cut_spines(bindings, roots, &mut descent)?,
            bindings,
            names,
            results: NodeMap::default(),
            children: Vec::new(),
        };
        for root in roots {
            descent.run(self, bindings, *root, &mut rebuild)?;
            root.node = rebuild.results.get(*root).unwrap_or(root.node);
        }
        self.budget.release_scratch(mark);
        Ok(())
    }

    /// `None` if the instance is not small and plain.
    #[inline]
    fn apply_small(
        &mut self,
        bindings: &Bindings,
        root: Banked,
        names: &mut Names<'_>,
    ) -> Result<Option<NodeId>> {
        // Each open application, and where its arguments start among the results.
        let (mut open, mut depth) = ([(Banked::default(), 0u32); LONG_SPINE], 0);
        let (mut results, mut count) = ([NodeId::HOLE; SMALL_RESULTS], 0);
        let mut at = root;
        for _ in 0..SMALL_VISITS {
            let node = &self[at.node];
            let mut result = match node.kind {
                _ if stays(self, bindings, names, at) => at.node,
                Kind::Variable => match (bindings.get(node.symbol, at.bank), &mut *names) {
                    (Some(value), _) => {
                        at = value;
                        continue;
                    }
                    (None, Some(names)) => names.rename(self, at)?,
                    (None, None) => at.node,
                },
                Kind::Application if depth < open.len() => {
                    (open[depth], depth) = ((at, count as u32), depth + 1);
                    at.node = self.children_of(node)[0];
                    continue;
                }
                _ => return Ok(None),
            };
            at = loop {
                let Some(&(parent, start)) = open[..depth].last() else {
                    return Ok(Some(result));
                };
                let Some(slot) = results.get_mut(count) else {
                    return Ok(None);
                };
                (*slot, count) = (result, count + 1);
                let (arguments, children) =
                    (&results[start as usize..count], self.children(parent.node));
                if let Some(next) = children.get(arguments.len()) {
                    break next.in_bank(parent.bank);
                }
                result = if children.iter().eq(arguments) {
                    parent.node
                } else {
                    self.application(self[parent.node].symbol, arguments)?
                };
                (count, depth) = (start as usize, depth - 1);
            };
        }
        Ok(None)
    }
}

struct Rebuild<'a, 'n> {
    bindings: &'a Bindings,
    names: Names<'n>,
    cuts: NodeMap<NodeId>,
    /// Nothing for a node that stays.
    results: NodeMap<Option<NodeId>>,
    children: Vec<NodeId>,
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
        if stays(store, self.bindings, &self.names, at) || self.results.get(at).is_some() {
            return Ok(Visit::Skip);
        }
        Ok(Visit::EnterAs(self.shape(at.node)))
    }

    #[inline]
    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        let (shape, results) = (self.shape(at.node), &self.results);
        let instance = |at: Banked| results.get(at).unwrap_or(at.node);
        let result = match (
            self.bindings.value(store, at),
            store[shape].kind,
            &mut self.names,
        ) {
            (Some(value), ..) => instance(value),
            (None, Kind::Variable | Kind::ContextVariable, Some(names)) => {
                names.rename(store, at)?
            }
            (None, kind, _) => {
                let children = store.children(shape).iter();
                self.children.clear();
                store.budget.extend(
                    &mut self.children,
                    children.map(|child| instance(child.in_bank(at.bank))),
                )?;
                match self.children[..] {
                    _ if self.children == store.children(shape) => shape,
                    // `C[D[A]]` is kept as `(CD)[A]`.
                    [outer, inner] if kind == Kind::Plug && store[inner].kind == Kind::Plug => {
                        let both = store.plug(outer, store[inner].outer())?;
                        store.plug(both, store[inner].inner())?
                    }
                    _ => store.with_children(shape, &self.children)?,
                }
            }
        };
        self.results.set(store, at, Some(result))
    }
}
