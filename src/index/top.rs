//! The top of a term as a tree of cells, which grows where it is looked at.
//!
//! Inside a context a subterm has no rule of its own. It is then a layer and the list of pieces
//! that fill its hole, so looking makes no rule. Opening a cell costs its arity, and the depth of
//! the rules where an argument starts a context.

use crate::base::{NONE, Result, bytes_of, limits};
use crate::position::{LayerList, ListArena};
use crate::store::{Kind, NodeId, Store, SymbolId};

/// One position of a term.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub symbol: SymbolId,
    /// The subterm, or the hole if it has no rule of its own.
    pub term: NodeId,
    /// The cell that follows the whole subterm in preorder.
    pub next: u32,
    /// The cell that follows the symbol in preorder, or one of the marks below.
    down: u32,
}

const VARIABLE: u32 = NONE - 1;
/// Its arguments have no cells yet.
const CLOSED: u32 = NONE - 2;

/// A cell with more arguments is opened under the budget, which is slower but can be stopped.
const FEW_ARGUMENTS: usize = 16;

impl Cell {
    /// That of a variable or an application.
    #[inline(always)]
    fn plain(store: &Store, term: NodeId, next: u32) -> Option<Self> {
        let node = store.nodes().get(term.index())?;
        let (is_variable, symbol) = (node.kind == Kind::Variable, node.symbol);
        let leaf = if is_variable { VARIABLE } else { next };
        let down = if node.capped_size == 1 { leaf } else { CLOSED };
        (is_variable | (node.kind == Kind::Application)).then_some(Self {
            symbol,
            term,
            next,
            down,
        })
    }

    #[inline(always)]
    pub fn is_variable(&self) -> bool {
        self.down == VARIABLE
    }

    /// Whether it has arguments that have no cells yet.
    #[inline(always)]
    pub fn is_closed(&self) -> bool {
        self.down == CLOSED
    }
}

/// Cell 0 is the root, and [`NONE`] follows the last cell in preorder.
#[derive(Debug, Default)]
pub(super) struct TermTop {
    pub cells: Vec<Cell>,
    /// The cells whose symbol a layer writes, in order, each with the list that starts with it.
    layers: Vec<(u32, LayerList)>,
    lists: ListArena,
}

impl TermTop {
    /// [`TermTop::start`], if that needs neither memory nor a look into a context.
    #[inline(always)]
    pub fn start_quickly(&mut self, store: &Store, term: NodeId) -> Option<()> {
        self.cells.clear();
        self.layers.clear();
        self.lists.clear();
        let root = Cell::plain(store, term, NONE)?;
        (self.cells.capacity() > 0).then(|| self.cells.push(root))
    }

    pub fn start(&mut self, store: &Store, term: NodeId) -> Result<()> {
        match self.start_quickly(store, term) {
            Some(()) => Ok(()),
            None => self.add(store, LayerList::term(term), NONE),
        }
    }

    /// [`TermTop::down`], if that needs neither memory nor a look into a context, and little time.
    #[inline(always)]
    pub fn down_quickly(&mut self, store: &Store, at: u32) -> Option<u32> {
        let parent = *self.cells.get(at as usize)?;
        if !parent.is_closed() {
            return Some(parent.down);
        }
        let (node, first) = (store.nodes().get(parent.term.index())?, self.cells.len());
        let children = store.children_of(node);
        let room = (self.cells.capacity() - first).min(FEW_ARGUMENTS);
        if node.kind != Kind::Application || children.len() > room {
            return None;
        }
        let last = first + children.len() - 1;
        for (&child, place) in children.iter().zip(first..) {
            let next = if place < last {
                place as u32 + 1
            } else {
                parent.next
            };
            let Some(cell) = Cell::plain(store, child, next) else {
                self.cells.truncate(first);
                return None;
            };
            self.cells.push(cell);
        }
        self.cells[at as usize].down = first as u32;
        Some(first as u32)
    }

    /// The cell that follows the symbol at `at`, which is no variable, in preorder.
    pub fn down(&mut self, store: &Store, at: u32) -> Result<u32> {
        if let Some(down) = self.down_quickly(store, at) {
            return Ok(down);
        }
        let (parent, first) = (self.cells[at as usize], self.cells.len() as u32);
        let list = self.list(at);
        let children = store.children(list.node);
        let last = first + children.len() as u32 - 1;
        for (&child, place) in children.iter().zip(first..) {
            let next = if place < last { place + 1 } else { parent.next };
            self.add(store, self.lists.argument(list, child), next)?;
        }
        self.cells[at as usize].down = first;
        Ok(first)
    }

    /// The subterm at a cell, as a list whose first node writes the cell's symbol.
    fn list(&self, at: u32) -> LayerList {
        match self.layers.binary_search_by_key(&at, |layer| layer.0) {
            Ok(place) => self.layers[place].1,
            Err(_) => LayerList::term(self.cells[at as usize].term),
        }
    }

    fn add(&mut self, store: &Store, at: LayerList, next: u32) -> Result<()> {
        store.budget.step()?;
        limits::check("the top of a term", self.cells.len(), NONE as usize / 4)?;
        store.budget.reserve_kept(&mut self.cells, 1)?;
        if let Some(cell) = Cell::plain(store, at.node, next) {
            self.cells.push(cell);
            return Ok(());
        }
        let list = self.lists.top_layer(store, at)?;
        store.budget.reserve_kept(&mut self.layers, 1)?;
        self.layers.push((self.cells.len() as u32, list));
        let has_rule = store[at.node].is_term();
        self.cells.push(Cell {
            symbol: store[list.node].symbol,
            term: if has_rule { at.node } else { NodeId::HOLE },
            next,
            down: CLOSED,
        });
        Ok(())
    }

    /// The subterm at a cell, for which this may make rules.
    pub fn subterm(&self, store: &mut Store, at: u32) -> Result<NodeId> {
        match self.cells[at as usize].term {
            NodeId::HOLE => self.lists.build(store, self.list(at)),
            term => Ok(term),
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.cells) + bytes_of(&self.layers) + self.lists.bytes()
    }
}

/// Follows a path until it ends, meets a variable of either kind or leaves the term. Gives the
/// head there, and the number of steps that it took.
pub(crate) fn follow_path(
    store: &Store,
    term: NodeId,
    path: &[usize],
) -> Result<(SymbolId, usize)> {
    let mut lists = ListArena::default();
    let mut follow = || {
        let (mut at, mut depth) = (LayerList::term(term), 0);
        loop {
            at = lists.top_layer(store, at)?;
            let (node, children) = (&store[at.node], store.children(at.node));
            let child = path.get(depth).and_then(|&step| children.get(step));
            match child.filter(|_| node.kind != Kind::ContextVariable) {
                Some(&child) => (at, depth) = (lists.argument(at, child), depth + 1),
                None => return Ok((node.symbol, depth)),
            }
        }
    };
    let end = follow();
    store.budget.let_go(lists.bytes());
    end
}
