//! Tier 2: union-find over nodes, in near-linear time and without computing a size.
//!
//! Merging the nodes of each pair makes a shared pair cost once, but on a tree it is only overhead.
//! So a left node is first only *noted*, and merged with its partner when it is noted again. While
//! no sharing shows, only one pair in a few is noted. Each note marks or merges a node, so the work
//! stays linear. Pairs that were reached through a binding wait for the others. That brings the
//! repeats of a variable close together, where a small cache drops them. Cycles are left for one
//! check at the end.
//!
//! A merge only *assumes* that two nodes are equal: it is true once the bindings are acyclic and
//! the open pairs are solved without the help of merges. Merges go from left to right, so in a
//! match every value is a node of a target.
//!
//! Where a side is a context, a [`LayerWalk`] takes the pair apart.

use super::Tuning;
use super::layers::{LayerWalk, Outcome};
use super::pending::Pair;
use crate::base::Result;
use crate::store::{Banked, Kind, NodeId, NodeMap, Store};
use crate::substitution::Bindings;

/// The size of the cache of pairs with a variable.
const RECENT: usize = 16;
/// After a merge, this many pairs are all noted, since sharing seldom comes alone.
const CAUTIOUS_PAIRS: usize = 256;
/// For an application with this many arguments, room for all its bindings is made at once.
const WIDE: usize = 1024;

/// The classes of nodes that are assumed to be equal. No variable is in one.
#[derive(Default)]
struct Classes {
    links: NodeMap<Banked>,
    is_met: NodeMap<bool>,
    /// The edges to pass before the next note.
    unnoted_edges: usize,
    cautious_pairs: usize,
}

/// What is still to be compared.
#[derive(Default)]
struct Agenda {
    /// Pairs without a variable at either root.
    pending: Vec<Pair>,
    /// The same, from the values of variables.
    postponed: Vec<Pair>,
    recent: [Pair; RECENT],
}

/// Binds what is forced, and returns the pairs that are left open, or `None` after a clash.
#[inline(never)]
pub(super) fn solve(
    store: &mut Store,
    bindings: &mut Bindings,
    pairs: &[Pair],
) -> Result<Option<Vec<Pair>>> {
    let (mut agenda, mut walk, mut open) = (Agenda::default(), LayerWalk::new(store), Vec::new());
    let mut classes = Classes {
        unnoted_edges: 4 * store.thresholds::<Tuning>().unnoted_edges,
        ..Classes::default()
    };
    if !agenda.add_all(store, bindings, pairs)? {
        return Ok(None);
    }
    loop {
        let pair = match agenda.run(store, bindings, &mut classes)? {
            Stop::Context(pair) => pair,
            Stop::Clash => return Ok(None),
            Stop::End => return Ok(Some(open)),
        };
        match walk.reduce(store, bindings, pair)? {
            Outcome::Reduced => {}
            Outcome::Clash => return Ok(None),
            Outcome::Open => store.budget.push(&mut open, pair)?,
        }
        if !agenda.add_all(store, bindings, &walk.equations)? {
            return Ok(None);
        }
        walk.equations.clear();
    }
}

#[cold]
fn make_room(store: &Store, bindings: &mut Bindings, [ours, theirs]: [&[NodeId]; 2]) -> Result<()> {
    let is_variable = |&id: &NodeId| store[id].kind == Kind::Variable;
    let pairs = ours.iter().zip(theirs);
    let binding = pairs.filter(|(ours, theirs)| is_variable(ours) || is_variable(theirs));
    bindings.reserve(&store.budget, binding.count().min(store.symbols.len()))
}

enum Stop {
    /// A pair of which a side is a plug.
    Context(Pair),
    Clash,
    End,
}

impl Agenda {
    /// Takes applications apart.
    #[inline(never)]
    fn run(
        &mut self,
        store: &Store,
        bindings: &mut Bindings,
        classes: &mut Classes,
    ) -> Result<Stop> {
        while let Some((a, b)) = self.pending.pop().or_else(|| self.postponed.pop()) {
            let (a, b) = (classes.find(store, a)?, classes.find(store, b)?);
            if a == b {
                continue;
            }
            let (left, right) = (&store[a.node], &store[b.node]);
            if left.kind == Kind::Plug || right.kind == Kind::Plug {
                classes.pass(store, (a, b), store.thresholds::<Tuning>().unnoted_edges)?;
                return Ok(Stop::Context((a, b)));
            } else if left.symbol != right.symbol {
                return Ok(Stop::Clash);
            }
            let (ours, theirs) = (store.children_of(left), store.children_of(right));
            classes.pass(store, (a, b), ours.len())?;
            if ours.len() >= WIDE {
                make_room(store, bindings, [ours, theirs])?;
            }
            for (ours, theirs) in ours.iter().zip(theirs) {
                let pair = (ours.in_bank(a.bank), theirs.in_bank(b.bank));
                if !self.add(store, bindings, pair)? {
                    return Ok(Stop::Clash);
                }
            }
        }
        Ok(Stop::End)
    }

    #[inline(never)]
    fn add_all(&mut self, store: &Store, bindings: &mut Bindings, pairs: &[Pair]) -> Result<bool> {
        for &pair in pairs {
            if !self.add(store, bindings, pair)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Binds a variable, or else schedules the pair. False after a clash.
    #[inline(always)]
    fn add(&mut self, store: &Store, bindings: &mut Bindings, (a, b): Pair) -> Result<bool> {
        store.budget.step()?;
        let (left, right) = (&store[a.node], &store[b.node]);
        if left.kind != Kind::Variable && right.kind != Kind::Variable {
            if left.is_ground() && a.node == b.node {
                return Ok(true);
            } else if left.variables | right.variables == 0 && left.is_plain() && right.is_plain() {
                return Ok(false);
            }
            return store.budget.push(&mut self.pending, (a, b)).map(|()| true);
        }
        let recent = &mut self.recent[(a.node.index() + 3 * b.node.index()) % RECENT];
        if std::mem::replace(recent, (a, b)) == (a, b) {
            return Ok(true);
        }
        let (a, b) = (bindings.resolve(store, a)?, bindings.resolve(store, b)?);
        let (variable, value) = match (store[a.node].kind, store[b.node].kind) {
            _ if a == b => return Ok(true),
            (Kind::Variable, _) if !a.is_rigid() => (a, b),
            (_, Kind::Variable) if !b.is_rigid() => (b, a),
            (Kind::Variable, _) | (_, Kind::Variable) => return Ok(false),
            _ => {
                store.budget.push(&mut self.postponed, (a, b))?;
                return Ok(true);
            }
        };
        let symbol = store[variable.node].symbol;
        let value = store.banked(value.node, value.bank);
        (bindings.bind(store, symbol, variable.bank, value)).map(|()| true)
    }
}

impl Classes {
    /// The node that stands for the class of `at`.
    #[inline(always)]
    fn find(&mut self, store: &Store, at: Banked) -> Result<Banked> {
        let at = store.banked(at.node, at.bank);
        match self.links.get(at) {
            link if link.node == NodeId::HOLE => Ok(at),
            link => self.follow_links(store, at, link),
        }
    }

    /// Finds the root of a class, and shortens the path by path splitting.
    #[inline(never)]
    fn follow_links(&mut self, store: &Store, mut at: Banked, mut link: Banked) -> Result<Banked> {
        loop {
            let further = self.links.get(link);
            if further.node == NodeId::HOLE {
                return Ok(link);
            }
            store.budget.step()?;
            self.links.set(store, at, further)?;
            (at, link) = (link, further);
        }
    }

    /// Comes before two classes are compared, which takes `edges` steps.
    #[inline(always)]
    fn pass(&mut self, store: &Store, pair: Pair, edges: usize) -> Result<()> {
        match self.unnoted_edges.checked_sub(edges + 1) {
            Some(fewer) => self.unnoted_edges = fewer,
            None => self.note(store, pair)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn note(&mut self, store: &Store, (a, b): Pair) -> Result<()> {
        if self.is_met.get(a) {
            (self.cautious_pairs, self.unnoted_edges) = (CAUTIOUS_PAIRS, 0);
            return self.links.set(store, a, b);
        }
        self.cautious_pairs = self.cautious_pairs.saturating_sub(1);
        if self.cautious_pairs == 0 {
            self.unnoted_edges = store.thresholds::<Tuning>().unnoted_edges;
        }
        self.is_met.set(store, a, true)
    }
}
