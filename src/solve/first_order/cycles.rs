//! The occurs check, for all new bindings in one depth-first pass.
//!
//! It is half of the work on a dag, so it has a loop of its own: a node whose children are all
//! known to be finite never reaches the stack, and a variable shares the colour of its value.
//!
//! Older bindings have no cycle, so the search need enter only the part of them that leads to a newly
//! bound variable. If it does not end soon, it takes turns with a search for that part, backwards
//! from the variables. A call then costs about the smaller of the two.

use super::Tuning;
use crate::bank::{Banked, Kind, NodeId, NodeMap, Store};
use crate::base::Result;
use crate::substitution::Bindings;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Colour {
    #[default]
    Unseen,
    OnPath,
    Finite,
}

struct Search<'a, F> {
    store: &'a Store,
    bindings: &'a Bindings,
    /// Says of a node that it leads to no new binding.
    is_settled: F,
    steps_left: usize,
    colours: NodeMap<Colour>,
    /// The nodes on the path, and the children that each has left.
    path: Vec<(Banked, &'a [NodeId])>,
}

/// Whether no variable occurs in its own value, given that none did in the first `mark` bindings.
pub(super) fn are_absent(store: &Store, bindings: &Bindings, mark: usize) -> Result<bool> {
    let (old, new) = bindings.trail().split_at(mark);
    let search = |steps| search(store, bindings, mark, steps, |_| false);
    if bindings.is_match {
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

/// [`are_absent`], or `None` if that means going down more than `steps` times.
#[inline(never)]
fn search(
    store: &Store,
    bindings: &Bindings,
    mark: usize,
    steps: usize,
    is_settled: impl Fn(Banked) -> bool,
) -> Result<Option<bool>> {
    let scratch = store.budget.scratch_mark();
    let mut search = Search {
        store,
        bindings,
        is_settled,
        steps_left: steps,
        colours: NodeMap::default(),
        path: Vec::new(),
    };
    let mut answer = Some(true);
    for entry in &bindings.trail()[mark..] {
        store.budget.step()?;
        if let Some(root) = search.in_doubt(entry.value) {
            answer = search.is_finite(root)?;
            if answer != Some(true) {
                break;
            }
        }
    }
    store.budget.release_scratch(scratch);
    Ok(answer)
}

impl<'a, F: Fn(Banked) -> bool> Search<'a, F> {
    /// The node whose colour `at` has, unless it is known to be finite. A variable that is bound to
    /// another has its own, so that a chain of them is followed once.
    #[inline(always)]
    fn in_doubt(&self, mut at: Banked) -> Option<Banked> {
        let node = &self.store[at.node];
        if node.kind == Kind::Variable {
            let value = self.bindings.get(node.symbol, at.bank)?;
            if self.store[value.node].kind != Kind::Variable {
                at = value;
            }
        }
        let may_loop = self.bindings.may_change(self.store, at);
        (may_loop && self.colours.get(at) != Colour::Finite && !(self.is_settled)(at)).then_some(at)
    }

    /// The first thing in doubt below `at`, whose `children` are those not yet passed.
    #[inline(always)]
    fn next_below(&self, at: Banked, children: &mut &'a [NodeId]) -> Result<Option<Banked>> {
        let mut passed = NodeId::HOLE;
        while let Some((&child, rest)) = children.split_first() {
            *children = rest;
            if std::mem::replace(&mut passed, child) != child {
                self.store.budget.step()?;
                if let Some(next) = self.in_doubt(child.in_bank(at.bank)) {
                    return Ok(Some(next));
                }
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn is_finite(&mut self, mut at: Banked) -> Result<Option<bool>> {
        let store = self.store;
        loop {
            let mut children = store.children(at.node);
            let mut next = match self.bindings.value(store, at) {
                Some(value) => self.in_doubt(value),
                None => self.next_below(at, &mut children)?,
            };
            at = loop {
                if let Some(next) = next {
                    break self.descend(at, children).map(|()| next)?;
                }
                self.colours.set(store, at, Colour::Finite)?;
                let Some(parent) = self.path.pop() else {
                    return Ok(Some(true));
                };
                (at, children) = parent;
                next = self.next_below(at, &mut children)?;
            };
            if self.colours.get(at) == Colour::OnPath {
                return Ok(Some(false));
            }
            let Some(fewer) = self.steps_left.checked_sub(1) else {
                return Ok(None);
            };
            self.steps_left = fewer;
        }
    }

    #[inline]
    fn descend(&mut self, parent: Banked, children: &'a [NodeId]) -> Result<()> {
        self.store.budget.step()?;
        self.colours.set(self.store, parent, Colour::OnPath)?;
        self.store.budget.push(&mut self.path, (parent, children))
    }
}
