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
    /// The cell that follows the symbol in preorder, or one of the two marks below.
    down: u32,
    rule: NodeId,
    rest: u32,
}

const CLOSED: u32 = NONE - 1;
const VARIABLE: u32 = NONE - 2;

impl Cell {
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
    fillers: Fillers,
}

impl Top {
    #[inline]
    pub fn start(&mut self, store: &Store, term: NodeId) -> Result<()> {
        self.cells.clear();
        self.fillers.0.clear();
        store.budget.reserve_kept(&mut self.cells, 1)?;
        let root = cell(store, &mut self.fillers, term, NONE, NONE)?;
        self.cells.push(root);
        Ok(())
    }

    /// The cell that follows the symbol at `at`, which is no variable, in preorder.
    #[inline(always)]
    pub fn down(&mut self, store: &Store, at: u32) -> Result<u32> {
        match self.cells[at as usize].down {
            CLOSED => self.open(store, at),
            down => Ok(down),
        }
    }

    #[inline]
    fn open(&mut self, store: &Store, at: u32) -> Result<u32> {
        let (parent, first) = (self.cells[at as usize], self.cells.len());
        let children = store.children(parent.rule);
        let end = first + children.len();
        if end > self.cells.capacity() || children.len() > 64 {
            store.budget.steps(children.len())?;
            limits::check("the top of a term", end, NONE as usize / 4)?;
            store.budget.reserve_kept(&mut self.cells, children.len())?;
        }
        for (&child, after) in children.iter().zip(first + 1..) {
            let next = if after < end {
                after as u32
            } else {
                parent.next
            };
            let cell = cell(store, &mut self.fillers, child, parent.rest, next)?;
            self.cells.push(cell);
        }
        self.cells[at as usize].down = first as u32;
        Ok(first as u32)
    }

    /// The subterm at a cell, for which this may make rules.
    pub fn subterm(&self, store: &mut Store, at: u32) -> Result<NodeId> {
        let cell = self.cells[at as usize];
        if cell.term != NodeId::HOLE {
            return Ok(cell.term);
        }
        let (mut whole, mut rest) = (cell.rule, cell.rest);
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
        bytes_of(&self.cells) + bytes_of(&self.fillers.0)
    }
}

/// The cell of a child of a rule whose hole `rest` fills.
#[inline(always)]
fn cell(store: &Store, fillers: &mut Fillers, child: NodeId, rest: u32, next: u32) -> Result<Cell> {
    let node = &store[child];
    let down = match node.kind {
        Kind::Variable => VARIABLE,
        Kind::Application if node.capped_size == 1 => next,
        Kind::Application => CLOSED,
        _ => return compressed_cell(store, fillers, fillers.argument(child, rest), next),
    };
    Ok(Cell {
        symbol: node.symbol,
        term: child,
        next,
        down,
        rule: child,
        rest: NONE,
    })
}

#[cold]
fn compressed_cell(store: &Store, fillers: &mut Fillers, at: Filler, next: u32) -> Result<Cell> {
    if matches!(store[at.node].kind, Kind::Variable | Kind::Application) {
        return cell(store, fillers, at.node, NONE, next);
    }
    let (rule, rest) = fillers.first_rule(store, at)?;
    let has_rule = store[at.node].is_term();
    Ok(Cell {
        symbol: store[rule].symbol,
        term: if has_rule { at.node } else { NodeId::HOLE },
        next,
        down: CLOSED,
        rule,
        rest,
    })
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
