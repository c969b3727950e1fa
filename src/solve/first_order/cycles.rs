//! The occurs check, for all new bindings in one depth-first pass.
//!
//! It is half of the work on a dag, so it marks as little as it can: the new bindings, in an array,
//! and only large nodes. A small node is read again, as a tree, whenever it is met.
//!
//! Older bindings have no cycle, so the search need enter only the part of them that leads to a
//! newly bound variable. If it does not end soon, it takes turns with a search for that part,
//! backwards from the variables. A call then costs about the smaller of the two.

use super::Tuning;
use crate::base::Result;
use crate::store::{Banked, Kind, NodeMap, Store};
use crate::substitution::Bindings;

/// A node of at most this many symbols gets no colour: reading it again is cheaper than the lookup.
const SMALL: u32 = 12;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Colour {
    #[default]
    Unseen,
    OnPath,
    Finite,
}

#[derive(Clone, Copy)]
enum Task {
    Enter(Banked),
    LeaveNode(Banked),
    /// With its index among the new bindings.
    LeaveBinding(u32),
}

struct Search<'a, F> {
    store: &'a Store,
    bindings: &'a Bindings,
    mark: usize,
    /// Says of a node that it leads to no new binding.
    is_settled: F,
    steps_left: usize,
    new_bindings: Vec<Colour>,
    /// The colours of large nodes, and of the variables of old bindings.
    nodes: NodeMap<Colour>,
    tasks: Vec<Task>,
}

/// Whether no variable occurs in its own value, given that none did in the first `mark` bindings.
pub(super) fn are_absent(store: &Store, bindings: &Bindings, mark: usize) -> Result<bool> {
    let (old, new) = bindings.trail().split_at(mark);
    let search = |steps| search(store, bindings, mark, steps, |_| false);
    if bindings.is_match || new.is_empty() {
        return Ok(true);
    } else if old.is_empty() {
        return search(usize::MAX).map(|answer| answer == Some(true));
    }
    let mut steps = store.thresholds::<Tuning>().short_search * (new.len() + 1);
    loop {
        if let Some(answer) = search(steps)? {
            return Ok(answer);
        }
        let mut mentions = bindings.mentions();
        mentions.earn(steps);
        if mentions.catch_up(store, old)?
            && let Some(ancestors) = mentions.ancestors(store, new, steps)?
        {
            let is_settled = |at| mentions.contains(at) && !ancestors.contains_key(&at);
            let answer = self::search(store, bindings, mark, usize::MAX, is_settled)?;
            return Ok(answer == Some(true));
        }
        steps = steps.saturating_mul(4);
    }
}

/// [`are_absent`], or `None` if that means entering more than `steps` nodes.
#[inline(never)]
fn search(
    store: &Store,
    bindings: &Bindings,
    mark: usize,
    steps: usize,
    is_settled: impl Fn(Banked) -> bool,
) -> Result<Option<bool>> {
    let (scratch, new) = (store.budget.scratch_mark(), &bindings.trail()[mark..]);
    let mut search = Search {
        store,
        bindings,
        mark,
        is_settled,
        steps_left: steps,
        new_bindings: store.budget.filled(new.len(), Colour::Unseen)?,
        nodes: NodeMap::default(),
        tasks: Vec::new(),
    };
    let mut answer = Some(true);
    for (index, entry) in new.iter().enumerate() {
        if answer == Some(true) && search.new_bindings[index] == Colour::Unseen {
            search.new_bindings[index] = Colour::OnPath;
            answer = search.is_finite(entry.value)?;
            search.new_bindings[index] = Colour::Finite;
        }
    }
    store.budget.release_scratch(scratch);
    Ok(answer)
}

impl<F: Fn(Banked) -> bool> Search<'_, F> {
    #[inline(always)]
    fn is_finite(&mut self, mut at: Banked) -> Result<Option<bool>> {
        let (store, filter) = (self.store, self.bindings.filter());
        loop {
            store.budget.step()?;
            let node = &store[at.node];
            if node.variables & filter != 0 && !(self.is_settled)(at) {
                let Some(fewer) = self.steps_left.checked_sub(1) else {
                    return Ok(None);
                };
                self.steps_left = fewer;
                let (colour, next) = match node.kind {
                    Kind::Variable => match self.bindings.find(node.symbol, at.bank) {
                        Some((place, value)) => (
                            self.enter_binding(at, place)?,
                            self.skip_old_aliases(place, value)?,
                        ),
                        None => (Colour::Finite, at),
                    },
                    _ => (self.enter_rule(at)?, node.outer().in_bank(at.bank)),
                };
                match colour {
                    Colour::Unseen => {
                        at = next;
                        continue;
                    }
                    Colour::OnPath => return Ok(Some(false)),
                    Colour::Finite => {}
                }
            }
            at = loop {
                match self.tasks.pop() {
                    Some(Task::Enter(next)) => break next,
                    Some(Task::LeaveNode(node)) => self.nodes.set(store, node, Colour::Finite)?,
                    Some(Task::LeaveBinding(index)) => {
                        self.new_bindings[index as usize] = Colour::Finite;
                    }
                    None => return Ok(Some(true)),
                }
            };
        }
    }

    /// Follows an old chain of variables by its shortcuts, which outlive the call as it does.
    #[inline(always)]
    fn skip_old_aliases(&self, place: usize, value: Banked) -> Result<Banked> {
        match place < self.mark {
            true => self.bindings.resolve(self.store, value),
            false => Ok(value),
        }
    }

    /// Returns the colour that a bound variable had, and puts an unseen one on the path.
    #[inline(always)]
    fn enter_binding(&mut self, variable: Banked, place: usize) -> Result<Colour> {
        let Some(index) = place.checked_sub(self.mark) else {
            return self.enter_node(variable);
        };
        let colour = self.new_bindings[index];
        if colour == Colour::Unseen {
            self.new_bindings[index] = Colour::OnPath;
            (self.store.budget).push(&mut self.tasks, Task::LeaveBinding(index as u32))?;
        }
        Ok(colour)
    }

    /// The same for a rule. If it was unseen, all children but the first become tasks.
    #[inline(always)]
    fn enter_rule(&mut self, at: Banked) -> Result<Colour> {
        let store = self.store;
        let colour = match store[at.node].known_size() {
            Some(..=SMALL) => Colour::Unseen,
            _ => self.enter_node(at)?,
        };
        if colour == Colour::Unseen {
            let children = store.children(at.node);
            for child in children[1..].iter().filter(|&&child| child != children[0]) {
                (store.budget).push(&mut self.tasks, Task::Enter(child.in_bank(at.bank)))?;
            }
            store.budget.steps(children.len() / 8)?;
        }
        Ok(colour)
    }

    #[inline]
    fn enter_node(&mut self, at: Banked) -> Result<Colour> {
        let colour = self.nodes.get(at);
        if colour == Colour::Unseen {
            self.nodes.set(self.store, at, Colour::OnPath)?;
            (self.store.budget).push(&mut self.tasks, Task::LeaveNode(at))?;
        }
        Ok(colour)
    }
}
