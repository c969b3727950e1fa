//! Finding the matches of an automaton by their numbers, each from where the last one was.

use super::automaton::{Automaton, is_long_power};
use super::matrix::saturated;
use super::shape::Shape;
use crate::base::{Number, Result, bytes_of};
use crate::position::{self, halves};
use crate::solve::context::guess::targets::LAYERS_PER_JOIN;
use crate::store::{Kind, NodeId, Store};

/// A position in a term where the shape's `A` matches.
pub(crate) struct Occurrence {
    pub context: NodeId,
    pub subterm: NodeId,
    /// In how many ways it matches.
    pub matches: u64,
}

/// A subterm on the way down, and the numbers of the matches in it.
struct Level {
    /// The context between the level before and this one.
    entered_by: NodeId,
    term: NodeId,
    first: u64,
    end: u64,
}

/// The way down to the last match that was selected.
#[derive(Default)]
pub(crate) struct Selector {
    levels: Vec<Level>,
    /// The context above each whole chunk of levels.
    chunks: Vec<NodeId>,
}

/// Splits the context of `C[T]`, which holds a wanted match. Above its first few copies a power
/// repeats its matches, so the lowest 2^80 copies of a long one hold all that a `u64` can number.
/// If they hold none, what matches is a given term, at the very top.
fn split(
    store: &mut Store,
    automaton: &mut Automaton,
    (context, filler): (NodeId, NodeId),
) -> Result<(NodeId, NodeId)> {
    if !is_long_power(store, context) {
        return halves(store, context);
    }
    let (base, all) = (store[context].outer(), store.exponent(context));
    let mut low = Number::from(1u128 << 80);
    let lowest = store.power(base, &low)?;
    let lowest = store.plug(lowest, filler)?;
    if !automaton.passes(store, base)?
        || automaton.matches(store, lowest)? == automaton.matches(store, filler)?
    {
        low = all.minus(1, &store.budget)?;
    }
    Ok((
        store.power(base, &all.minus(&low, &store.budget)?)?,
        store.power(base, &low)?,
    ))
}

/// [`Selector::select`] for a root of a given depth, which is rows 1 to `depth`.
fn select_at_depth(
    store: &mut Store,
    (automaton, depth): (&mut Automaton, usize),
    mut term: NodeId,
    mut rank: u64,
) -> Result<Option<Occurrence>> {
    let (mut layers, mut matches) = (Vec::new(), 0);
    'rows: for row in 1..=depth {
        let (rule, filler, _) = position::top_layer(store, term, NodeId::HOLE)?;
        let mut arguments = store.arguments_with(rule, filler)?;
        for place in 0..arguments.len() {
            if !automaton.allows(row, store[rule].symbol, place) {
                continue;
            }
            matches = saturated(&automaton.row_matches(store, row + 1, arguments[place])?);
            if rank < matches {
                term = std::mem::take(&mut arguments[place]);
                // The rule may be a context variable of the target, which is no layer.
                let layer = match store.children(rule)[place] {
                    NodeId::HOLE => rule,
                    _ => store.layer(store[rule].symbol, &arguments)?,
                };
                store.budget.push(&mut layers, layer)?;
                continue 'rows;
            }
            rank -= matches;
        }
        return Ok(None);
    }
    Ok(Some(Occurrence {
        context: position::join_all(store, &mut layers)?,
        subterm: term,
        matches,
    }))
}

impl Selector {
    /// Where match number `rank` lies in `target`. It may not be less than the last time. The
    /// matches at one position have consecutive numbers.
    pub fn select(
        &mut self,
        store: &mut Store,
        (automaton, shape): (&mut Automaton, &Shape),
        target: NodeId,
        rank: u64,
    ) -> Result<Option<Occurrence>> {
        if shape.depth > 0 {
            return store
                .scoped(|store| select_at_depth(store, (automaton, shape.depth), target, rank));
        }
        while self.levels.pop_if(|level| level.end <= rank).is_some() {}
        self.chunks.truncate(self.levels.len() / LAYERS_PER_JOIN);
        if self.levels.is_empty() {
            let end = saturated(&automaton.matches(store, target)?);
            if end <= rank {
                return Ok(None);
            }
            let level = Level {
                entered_by: NodeId::HOLE,
                term: target,
                first: 0,
                end,
            };
            store.budget.push(&mut self.levels, level)?;
        }
        let mut arguments = Vec::new();
        'down: loop {
            store.budget.step()?;
            let level = self.levels.last_mut().expect("the root holds the match");
            let (term, mut first) = (level.term, level.first);
            let (mut rule, mut filler) = (term, NodeId::HOLE);
            if store[term].kind == Kind::Plug {
                (rule, filler) = automaton.cut(store, term)?;
                // What lies in the hole comes first.
                let end = match automaton.passes(store, rule)? {
                    true => first.saturating_add(saturated(&automaton.matches(store, filler)?)),
                    false => first,
                };
                if rank < end {
                    let level = Level {
                        entered_by: rule,
                        term: filler,
                        first,
                        end,
                    };
                    store.budget.push(&mut self.levels, level)?;
                    continue;
                }
                if !store[rule].has_symbol() {
                    let (outer, inner) = split(store, automaton, (rule, filler))?;
                    let below = store.plug(inner, filler)?;
                    level.term = store.plug(outer, below)?;
                    continue;
                }
                first = end;
            }
            let matches = saturated(&automaton.root_matches(store, term)?);
            if rank - first < matches {
                return Ok(Some(Occurrence {
                    context: self.context(store)?,
                    subterm: term,
                    matches,
                }));
            }
            first += matches;
            arguments.clear();
            let fill = |&child: &NodeId| if child == NodeId::HOLE { filler } else { child };
            store
                .budget
                .extend(&mut arguments, store.children(rule).iter().map(fill))?;
            for place in 0..arguments.len() {
                if store.children(rule)[place] == NodeId::HOLE
                    || !automaton.allows(0, store[rule].symbol, place)
                {
                    continue;
                }
                let end =
                    first.saturating_add(saturated(&automaton.matches(store, arguments[place])?));
                if rank < end {
                    let term = std::mem::take(&mut arguments[place]);
                    let entered_by = store.layer(store[rule].symbol, &arguments)?;
                    store.budget.push(
                        &mut self.levels,
                        Level {
                            entered_by,
                            term,
                            first,
                            end,
                        },
                    )?;
                    continue 'down;
                }
                first = end;
            }
            unreachable!("a match lies at the root or in an argument");
        }
    }

    fn context(&mut self, store: &mut Store) -> Result<NodeId> {
        let mut above = self.chunks.last().copied().unwrap_or(NodeId::HOLE);
        for chunk in self.levels[self.chunks.len() * LAYERS_PER_JOIN..].chunks(LAYERS_PER_JOIN) {
            let mut contexts = [NodeId::HOLE; LAYERS_PER_JOIN];
            contexts
                .iter_mut()
                .zip(chunk)
                .for_each(|(context, level)| *context = level.entered_by);
            let more = position::join_all(store, &mut contexts[..chunk.len()])?;
            above = position::join(store, above, more)?;
            if chunk.len() == LAYERS_PER_JOIN {
                store.budget.push(&mut self.chunks, above)?;
            }
        }
        Ok(above)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.levels) + bytes_of(&self.chunks)
    }
}
