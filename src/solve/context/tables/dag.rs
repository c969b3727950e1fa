//! The minimal dag of some targets, with the ways up from each node and the nodes of each symbol.
//!
//! It is a copy, so it outlives the rules that writing out a compressed target made. Nodes are
//! numbered in postorder, so the same targets always get the same numbers.

use super::groups::Groups;
use crate::base::{Budget, Map, Result, bytes_of};
use crate::solve::context::backtrack::Terms;
use crate::store::{NodeId, Postorder, Store, SymbolId};

#[derive(Clone, Copy)]
struct Vertex {
    symbol: SymbolId,
    /// Capped as in the store.
    size: u32,
    /// Its arguments in [`Dag::arguments`].
    start: u32,
    end: u32,
}

#[derive(Default)]
pub(super) struct Dag {
    /// The node of each target.
    pub roots: Vec<u32>,
    vertices: Vec<Vertex>,
    arguments: Vec<u32>,
    /// Each parent, with the argument that the node is.
    parents: Groups<(u32, u32)>,
    /// For each symbol, its group in `by_symbol`, and how many parents its nodes have in all.
    symbols: Map<SymbolId, (u32, u32)>,
    by_symbol: Groups<u32>,
    /// Where a target is unfolded: for each node the first one that equals it, and for those all.
    classes: Vec<u32>,
    copies: Groups<u32>,
}

impl Dag {
    /// The dag of plain terms, given their rules in postorder.
    pub fn new(store: &Store, order: &Postorder, roots: &[NodeId]) -> Result<Self> {
        let (budget, mut dag) = (&store.budget, Self::default());
        let number = |id: &NodeId| order.place(*id).expect("the order has all rules") as u32;
        dag.roots = budget.collect(roots.iter().map(number))?;
        budget.reserve(&mut dag.vertices, order.nodes.len())?;
        for &id in &order.nodes {
            let (node, arguments) = (&store[id], store.children(id).iter().map(number));
            dag.add(budget, (node.symbol, node.capped_size), arguments)?;
        }
        dag.link(budget).map(|()| dag)
    }

    /// The same targets with one of them as a tree, whose nodes come last and in reverse preorder.
    /// The caller has checked that it is small enough.
    pub fn unfolded(&self, budget: &Budget, target: usize) -> Result<Self> {
        let (mut preorder, mut due) = (Vec::new(), budget.collect([self.roots[target]])?);
        while let Some(node) = due.pop() {
            budget.step()?;
            budget.push(&mut preorder, node)?;
            budget.extend(&mut due, self.arguments(node).iter().rev().copied())?;
        }
        let (mut tree, mut firsts) = (Self::default(), budget.filled(self.len(), u32::MAX)?);
        let shared = if self.roots.len() > 1 {
            self.nodes()
        } else {
            0..0
        };
        for node in shared.clone().chain(preorder.into_iter().rev()) {
            let (own, arguments) = ((self.symbol(node), self.size(node)), self.arguments(node));
            let new = tree.len() as u32;
            if shared.contains(&new) {
                tree.add(budget, own, arguments.iter().copied())?;
            } else {
                tree.add(budget, own, due.drain(due.len() - arguments.len()..).rev())?;
                budget.push(&mut due, new)?;
            }
            firsts[node as usize] = firsts[node as usize].min(new);
            budget.push(&mut tree.classes, firsts[node as usize])?;
        }
        tree.roots = budget.collect(self.roots.iter().copied())?;
        tree.roots[target] = tree.len() as u32 - 1;
        tree.copies = Groups::new(budget, tree.len(), tree.classes.iter().copied().zip(0..))?;
        tree.link(budget).map(|()| tree)
    }

    fn add(
        &mut self,
        budget: &Budget,
        (symbol, size): (SymbolId, u32),
        arguments: impl ExactSizeIterator<Item = u32>,
    ) -> Result<()> {
        budget.step()?;
        let start = self.arguments.len() as u32;
        budget.extend(&mut self.arguments, arguments)?;
        let vertex = Vertex {
            symbol,
            size,
            start,
            end: self.arguments.len() as u32,
        };
        budget.push(&mut self.vertices, vertex)
    }

    fn link(&mut self, budget: &Budget) -> Result<()> {
        let edges = self.nodes().flat_map(|parent| {
            let arguments = self.arguments(parent).iter().zip(0..);
            arguments.map(move |(&child, argument)| (child, (parent, argument)))
        });
        self.parents = Groups::new(budget, self.len(), edges)?;
        let mut groups = budget.filled(self.len(), 0)?;
        for (node, group) in self.nodes().zip(&mut groups) {
            budget.reserve_entry(&mut self.symbols)?;
            let (new, symbol) = (self.symbols.len() as u32, self.symbol(node));
            let (own, parents) = self.symbols.entry(symbol).or_insert((new, 0));
            *parents += self.parents.get(node).len() as u32;
            *group = *own;
        }
        self.by_symbol = Groups::new(budget, self.symbols.len(), groups.iter().copied().zip(0..))?;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Children before parents.
    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    #[inline(always)]
    pub fn symbol(&self, node: u32) -> SymbolId {
        self.vertices[node as usize].symbol
    }

    #[inline(always)]
    pub fn size(&self, node: u32) -> u32 {
        self.vertices[node as usize].size
    }

    #[inline(always)]
    pub fn arguments(&self, node: u32) -> &[u32] {
        let Vertex { start, end, .. } = self.vertices[node as usize];
        &self.arguments[start as usize..end as usize]
    }

    #[inline]
    pub fn parents(&self, node: u32) -> &[(u32, u32)] {
        self.parents.get(node)
    }

    /// The first node that equals this one.
    #[inline(always)]
    pub fn class(&self, node: u32) -> u32 {
        self.classes.get(node as usize).copied().unwrap_or(node)
    }

    /// All nodes of a class, and about how many parents they have in all.
    pub fn copies<'a>(&'a self, class: &'a u32) -> (&'a [u32], usize) {
        let copies = match self.classes.is_empty() {
            true => std::slice::from_ref(class),
            false => self.copies.get(*class),
        };
        (copies, self.parents(*class).len() + copies.len() - 1)
    }

    /// The nodes of a symbol, and how many parents they have in all.
    pub fn with_symbol(&self, symbol: SymbolId) -> (&[u32], usize) {
        match self.symbols.get(&symbol) {
            Some(&(group, parents)) => (self.by_symbol.get(group), parents as usize),
            None => (&[], 0),
        }
    }

    /// The class that equals a plain term. Each of its rules is sought above its rarest argument.
    pub fn find(&self, store: &Store, term: NodeId) -> Result<Option<u32>> {
        let constant = |id: NodeId| self.with_symbol(store[id].symbol).0.first().copied();
        if store.children(term).is_empty() {
            return Ok(constant(term));
        }
        store.fold::<Option<u32>>(term, |id, found| {
            let children = store.children(id).iter().map(|&child| found[child]);
            let rarity = |class: &Option<u32>| class.as_ref().map(|class| self.copies(class).1);
            let rarest = match children.clone().min_by_key(rarity) {
                Some(Some(rarest)) => rarest,
                Some(None) => return Ok(None),
                None => return Ok(constant(id)),
            };
            let (copies, parents) = self.copies(&rarest);
            store.budget.steps(parents / 4)?;
            let is_it = |&node: &u32| {
                let arguments = self.arguments(node).iter().map(|&at| Some(self.class(at)));
                self.symbol(node) == store[id].symbol && arguments.eq(children.clone())
            };
            let parents = copies.iter().flat_map(|&copy| self.parents(copy));
            Ok(parents
                .map(|parent| parent.0)
                .find(is_it)
                .map(|node| self.class(node)))
        })
    }

    /// Each node as a plain term of the store.
    pub fn terms(&self, store: &mut Store) -> Result<Vec<NodeId>> {
        let (mut terms, mut arguments) = (Vec::new(), Vec::new());
        store.budget.reserve(&mut terms, self.len())?;
        for node in self.nodes() {
            arguments.clear();
            let own = self.arguments(node).iter().map(|&at| terms[at as usize]);
            store.budget.extend(&mut arguments, own)?;
            terms.push(store.application(self.symbol(node), &arguments)?);
        }
        Ok(terms)
    }

    pub fn bytes(&self) -> usize {
        let nodes = bytes_of(&self.roots) + bytes_of(&self.vertices) + bytes_of(&self.arguments);
        let classes = bytes_of(&self.classes) + self.copies.bytes();
        nodes
            + classes
            + self.parents.bytes()
            + self.symbols.allocation_size()
            + self.by_symbol.bytes()
    }
}

impl Terms for (&Dag, &Budget) {
    type Id = u32;

    #[inline(always)]
    fn budget(&self) -> &Budget {
        self.1
    }

    #[inline(always)]
    fn symbol(&self, node: u32) -> SymbolId {
        self.0.symbol(node)
    }

    #[inline(always)]
    fn arguments(&self, node: u32) -> &[u32] {
        self.0.arguments(node)
    }

    #[inline(always)]
    fn size(&self, node: u32) -> u32 {
        self.0.size(node)
    }

    #[inline(always)]
    fn equal(&mut self, a: u32, b: u32) -> Result<bool> {
        Ok(self.0.class(a) == self.0.class(b))
    }
}
