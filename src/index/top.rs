//! The top of a term as a tree of cells, which grows where it is looked at.
//!
//! Inside a context a subterm has no rule of its own. It is then a layer and the list of pieces
//! that fill its hole, so looking makes no rule. Opening a cell costs its arity, and the depth of
//! the rules where an argument starts a context.

use super::slab::NONE;
use crate::bank::{Kind, NodeId, Store, SymbolId};
use crate::base::{Number, Result, bytes_of, limits};

/// A context or a term in a list of them, each of which fills the hole of the one before.
#[derive(Clone, Copy, Debug)]
struct Filler {
    node: NodeId,
    /// Of a power, the copies that are not meant.
    passed: u64,
    rest: u32,
}

impl Filler {
    #[inline]
    fn whole(node: NodeId, rest: u32) -> Self {
        let passed = 0;
        Self { node, passed, rest }
    }
}

#[derive(Debug, Default)]
struct Fillers(Vec<Filler>);

impl Fillers {
    /// The rule that writes the first symbol of `at`, and the list that fills its hole.
    fn first_rule(&mut self, store: &Store, mut at: Filler) -> Result<(NodeId, u32)> {
        loop {
            store.budget.step()?;
            let node = &store[at.node];
            let below = match node.kind {
                Kind::Plug | Kind::Compose => Some(Filler::whole(node.inner(), at.rest)),
                Kind::Power => {
                    let passed = at.passed + 1;
                    let has_more = store.exponent(at.node).saturated() > u128::from(passed);
                    has_more.then_some(Filler { passed, ..at })
                }
                _ => return Ok((at.node, at.rest)),
            };
            if let Some(below) = below {
                limits::check("the top of a term", self.0.len(), NONE as usize / 2)?;
                store.budget.reserve_kept(&mut self.0, 1)?;
                at.rest = self.0.len() as u32;
                self.0.push(below);
            }
            at = Filler::whole(node.outer(), at.rest);
        }
    }

    /// A child of a rule whose hole `rest` fills.
    fn argument(&self, child: NodeId, rest: u32) -> Filler {
        match child {
            NodeId::HOLE => self.0[rest as usize],
            _ => Filler::whole(child, NONE),
        }
    }
}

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

/// A cell with more arguments is opened under the budget.
const FEW_ARGUMENTS: usize = 16;

/// The layer that writes the symbol of a cell, and the list that fills its hole.
#[derive(Clone, Copy, Debug)]
struct Layer {
    cell: u32,
    rule: NodeId,
    rest: u32,
}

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
pub(super) struct Top {
    pub cells: Vec<Cell>,
    /// In the order of their cells.
    layers: Vec<Layer>,
    fillers: Fillers,
}

impl Top {
    /// [`Top::start`], if that needs neither memory nor a look into a context.
    #[inline(always)]
    pub fn start_quickly(&mut self, store: &Store, term: NodeId) -> Option<()> {
        self.cells.clear();
        self.layers.clear();
        self.fillers.0.clear();
        let root = Cell::plain(store, term, NONE)?;
        (self.cells.capacity() > 0).then(|| self.cells.push(root))
    }

    pub fn start(&mut self, store: &Store, term: NodeId) -> Result<()> {
        match self.start_quickly(store, term) {
            Some(()) => Ok(()),
            None => self.add(store, Filler::whole(term, NONE), NONE),
        }
    }

    /// [`Top::down`], if that needs neither memory nor a look into a context, and little time.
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
        let (rule, rest) = self.rule(at);
        let children = store.children(rule);
        let last = first + children.len() as u32 - 1;
        for (&child, place) in children.iter().zip(first..) {
            let next = if place < last { place + 1 } else { parent.next };
            self.add(store, self.fillers.argument(child, rest), next)?;
        }
        self.cells[at as usize].down = first;
        Ok(first)
    }

    /// The rule that writes the symbol of a cell, and the list that fills its hole.
    fn rule(&self, at: u32) -> (NodeId, u32) {
        match self.layers.binary_search_by_key(&at, |layer| layer.cell) {
            Ok(place) => (self.layers[place].rule, self.layers[place].rest),
            Err(_) => (self.cells[at as usize].term, NONE),
        }
    }

    fn add(&mut self, store: &Store, at: Filler, next: u32) -> Result<()> {
        store.budget.step()?;
        limits::check("the top of a term", self.cells.len(), NONE as usize / 4)?;
        store.budget.reserve_kept(&mut self.cells, 1)?;
        if let Some(cell) = Cell::plain(store, at.node, next) {
            self.cells.push(cell);
            return Ok(());
        }
        let ((rule, rest), cell) = (self.fillers.first_rule(store, at)?, self.cells.len() as u32);
        store.budget.reserve_kept(&mut self.layers, 1)?;
        self.layers.push(Layer { cell, rule, rest });
        let has_rule = store[at.node].is_term();
        self.cells.push(Cell {
            symbol: store[rule].symbol,
            term: if has_rule { at.node } else { NodeId::HOLE },
            next,
            down: CLOSED,
        });
        Ok(())
    }

    /// The subterm at a cell, for which this may make rules.
    pub fn subterm(&self, store: &mut Store, at: u32) -> Result<NodeId> {
        let cell = self.cells[at as usize];
        if cell.term != NodeId::HOLE {
            return Ok(cell.term);
        }
        let (mut whole, mut rest) = self.rule(at);
        while let Some(filler) = self.fillers.0.get(rest as usize) {
            let mut piece = filler.node;
            if filler.passed > 0 {
                let passed = Number::from(filler.passed);
                let copies = store.exponent(piece).minus(&passed, &store.budget)?;
                piece = store.power(store[piece].outer(), &copies)?;
            }
            (whole, rest) = (store.plug(whole, piece)?, filler.rest);
        }
        Ok(whole)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.cells) + bytes_of(&self.layers) + bytes_of(&self.fillers.0)
    }
}

/// Follows a path until it ends, meets a variable of either kind or leaves the term. Gives the
/// head there, and the number of steps that it took.
pub(crate) fn follow_path(
    store: &Store,
    term: NodeId,
    path: &[usize],
) -> Result<(SymbolId, usize)> {
    let mut fillers = Fillers::default();
    let mut follow = || {
        let (mut at, mut depth) = (Filler::whole(term, NONE), 0);
        loop {
            let (rule, rest) = fillers.first_rule(store, at)?;
            let child = path
                .get(depth)
                .and_then(|&step| store.children(rule).get(step));
            match child.filter(|_| store[rule].kind != Kind::ContextVariable) {
                Some(&child) => (at, depth) = (fillers.argument(child, rest), depth + 1),
                None => return Ok((store[rule].symbol, depth)),
            }
        }
    };
    let end = follow();
    store.budget.let_go(bytes_of(&fillers.0));
    end
}
