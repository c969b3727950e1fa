//! The places of a pattern that repeats no variable, in a target of any height.
//!
//! Both passes of [`States`] are remembered for each rule and each state at its hole, and a power is
//! its halves. So for a fixed pattern the time is linear in the rules (Lohrey and Schmid, *Enumeration
//! for MSO-Queries on Compressed Trees*). A listing reads the target's preorder word, and skips each
//! piece that has no place, so a place costs the depth of the rules.

use super::states::{State, States};
use crate::base::{Map, Number, Result, bytes_of};
use crate::facts::{self, Extent};
use crate::position::halves;
use crate::solve::context::query::Query;
use crate::store::{Keep, Kind, NodeId, Side, Store};

/// A rule, the bottom-up state in its hole if it has one, and the top-down state of its root.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    rule: NodeId,
    hole: State,
    active: State,
}

#[derive(Clone, Default)]
struct Outcome {
    /// By [`Side`].
    places: [Number; 2],
    /// The top-down state of the hole.
    active: State,
}

/// What must be known first: the bottom-up state of a rule around a state, or an outcome.
#[derive(Clone, Copy)]
enum Task {
    Up(NodeId, State),
    Down(Call),
}

pub(super) struct Automaton {
    states: States,
    ups: Map<(NodeId, State), State>,
    downs: Map<Call, Outcome>,
    due: Vec<Task>,
    /// The states of the arguments, and the calls of the children, of the rule at hand.
    arguments: Vec<State>,
    calls: Vec<Call>,
    /// The pieces of the word that are yet to be read, the next one last, and the index of that.
    unread: Vec<(Call, Side)>,
    index: Number,
}

impl Automaton {
    /// Runs both passes, and counts the places.
    pub fn new(store: &mut Store, query: &Query, states: States) -> Result<(Self, Number)> {
        let mut own = Self {
            states,
            ups: Map::default(),
            downs: Map::default(),
            due: Vec::new(),
            arguments: Vec::new(),
            calls: Vec::new(),
            unread: Vec::new(),
            index: Number::ZERO,
        };
        let target = |own: &Self, root: usize| query.equations[own.states.roots().0[root]].target;
        let hole = State::default();
        for root in 0..own.states.roots().0.len() {
            let rule = target(&own, root);
            own.solve(store, query, Task::Up(rule, hole))?;
            if !own.states.has(own.ups[&(rule, hole)], root) {
                return Ok((own, Number::ZERO));
            }
        }
        let (rule, active) = (
            target(&own, own.states.roots().1),
            own.states.start(&store.budget)?,
        );
        let call = Call { rule, hole, active };
        own.solve(store, query, Task::Down(call))?;
        store.budget.push(&mut own.unread, (call, Side::Left))?;
        let count = own.downs[&call].places[0].clone();
        Ok((own, count))
    }

    fn solve(&mut self, store: &mut Store, query: &Query, task: Task) -> Result<()> {
        store.budget.push(&mut self.due, task)?;
        while let Some(&task) = self.due.last() {
            store.budget.steps(4)?;
            // An attempt adds what it lacks.
            let length = self.due.len();
            match task {
                Task::Up(rule, hole) => self.attempt_up(store, query, rule, hole)?,
                Task::Down(call) => self.attempt_down(store, query, call)?,
            }
            self.due
                .truncate(self.due.len() - usize::from(self.due.len() == length));
        }
        Ok(())
    }

    fn up(&mut self, store: &Store, rule: NodeId, hole: State) -> Result<Option<State>> {
        let hole = if store[rule].is_term() {
            State::default()
        } else {
            hole
        };
        match self.ups.get(&(rule, hole)) {
            _ if rule == NodeId::HOLE => Ok(Some(hole)),
            Some(&known) => Ok(Some(known)),
            None => (store.budget.push(&mut self.due, Task::Up(rule, hole))).map(|()| None),
        }
    }

    fn down(&mut self, store: &Store, call: Call) -> Result<Option<Outcome>> {
        if call.rule == NodeId::HOLE || call.active == State::default() {
            let (places, active) = (Default::default(), call.active);
            return Ok(Some(Outcome { places, active }));
        }
        match self.downs.get(&call) {
            Some(known) => Ok(Some(known.clone())),
            None => (store.budget.push(&mut self.due, Task::Down(call))).map(|()| None),
        }
    }

    fn attempt_up(
        &mut self,
        store: &mut Store,
        query: &Query,
        rule: NodeId,
        hole: State,
    ) -> Result<()> {
        if self.ups.contains_key(&(rule, hole)) {
            return Ok(());
        }
        let state = if store[rule].has_symbol() {
            self.arguments.clear();
            for &child in store.children(rule) {
                if let Some(state) = self.up(store, child, hole)? {
                    store.budget.push(&mut self.arguments, state)?;
                }
            }
            let (symbol, is_ready) = (
                store[rule].symbol,
                self.arguments.len() == store.children(rule).len(),
            );
            (is_ready.then(|| {
                self.states
                    .above(&store.budget, query, symbol, &self.arguments)
            }))
            .transpose()?
        } else {
            let (outer, inner) = two_parts(store, rule)?;
            match self.up(store, inner, hole)? {
                Some(between) => self.up(store, outer, between)?,
                None => None,
            }
        };
        match state {
            Some(state) => (store.budget.insert(&mut self.ups, (rule, hole), state)).map(drop),
            None => Ok(()),
        }
    }

    /// Puts the calls of a rule's children into `calls`, and says whether its own symbol is a place.
    /// `None` if the outer one of two parts must be known first.
    fn open(&mut self, store: &mut Store, query: &Query, call: Call) -> Result<Option<bool>> {
        self.calls.clear();
        let hole_of = |store: &Store, rule: NodeId| {
            if store[rule].is_term() {
                State::default()
            } else {
                call.hole
            }
        };
        if !store[call.rule].has_symbol() {
            let (outer, rule) = two_parts(store, call.rule)?;
            let hole = hole_of(store, rule);
            let outer = Call {
                rule: outer,
                hole: self.ups[&(rule, hole)],
                ..call
            };
            let Some(Outcome { active, .. }) = self.down(store, outer)? else {
                return Ok(None);
            };
            (store.budget).extend(&mut self.calls, [outer, Call { rule, hole, active }])?;
            return Ok(Some(false));
        }
        let (budget, own) = (&store.budget, self.ups[&(call.rule, call.hole)]);
        let (settled, is_place) = self.states.settle(budget, query, call.active, own)?;
        for (argument, &rule) in store.children(call.rule).iter().enumerate() {
            let step = (store[call.rule].symbol, argument);
            let (hole, active) = (
                hole_of(store, rule),
                self.states.below(budget, query, [settled, own], step)?,
            );
            budget.push(&mut self.calls, Call { rule, hole, active })?;
        }
        Ok(Some(is_place))
    }

    fn attempt_down(&mut self, store: &mut Store, query: &Query, call: Call) -> Result<()> {
        if self.downs.contains_key(&call) {
            return Ok(());
        }
        let (length, Some(is_place)) = (self.due.len(), self.open(store, query, call)?) else {
            return Ok(());
        };
        let (mut own, mut side, node) = (Outcome::default(), 0, store[call.rule]);
        own.places[0] = is_place.into();
        for at in 0..self.calls.len() {
            let Some(Outcome {
                places: [left, right],
                active,
            }) = self.down(store, self.calls[at])?
            else {
                continue;
            };
            own.places[side].increase(left, &store.budget)?;
            own.places[usize::from(!node.is_term())].increase(right, &store.budget)?;
            if !store[self.calls[at].rule].is_term() {
                (own.active, side) = (active, usize::from(node.has_symbol()));
            }
        }
        match self.due.len() == length {
            true => (store.budget.insert(&mut self.downs, call, own)).map(drop),
            false => Ok(()),
        }
    }

    /// The next place after skipping `skipped` of them.
    pub fn next(
        &mut self,
        store: &mut Store,
        query: &Query,
        mut skipped: Number,
    ) -> Result<Option<Number>> {
        while let Some((call, side)) = self.unread.pop() {
            store.budget.steps(4)?;
            let outcome = self.down(store, call)?.expect("both passes are done");
            if outcome.places[side as usize] <= skipped {
                skipped.decrease(&outcome.places[side as usize], &store.budget)?;
                let extent = [Extent::Left, Extent::Right][side as usize];
                (self.index).increase(facts::extent(store, call.rule, extent)?, &store.budget)?;
                continue;
            }
            let is_place = self
                .open(store, query, call)?
                .expect("both passes are done");
            self.push_pieces(store, call.rule, side)?;
            if store[call.rule].has_symbol() && side == Side::Left {
                let next = self.index.plus(1, &store.budget)?;
                let own = std::mem::replace(&mut self.index, next);
                if is_place && skipped.is_zero() {
                    return Ok(Some(own));
                }
                skipped.decrease(u64::from(is_place), &store.budget)?;
            }
        }
        Ok(None)
    }

    /// Makes the pieces of one word of a rule, whose children are `calls`, the next to be read.
    fn push_pieces(&mut self, store: &Store, rule: NodeId, side: Side) -> Result<()> {
        let (budget, unread) = (&store.budget, &mut self.unread);
        if store[rule].has_symbol() {
            let (left, right) = self.calls.split_at(store.hole_position(rule));
            let own = if side == Side::Left {
                left
            } else {
                &right[1..]
            };
            return budget.extend(unread, own.iter().rev().map(|&call| (call, Side::Left)));
        }
        let [outer, inner] = [self.calls[0], self.calls[1]].map(|call| (call, side));
        match side {
            Side::Left if store[rule].is_term() => {
                budget.extend(unread, [(outer.0, Side::Right), inner, outer])
            }
            Side::Left => budget.extend(unread, [inner, outer]),
            Side::Right => budget.extend(unread, [outer, inner]),
        }
    }

    /// The halves of powers are rules that nothing else keeps.
    pub fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.ups.keys().try_for_each(|&(rule, _)| keep(rule))
    }

    pub fn bytes(&self) -> usize {
        let passes =
            self.ups.allocation_size() + self.downs.allocation_size() + bytes_of(&self.due);
        let rule = bytes_of(&self.arguments) + bytes_of(&self.calls);
        self.states.bytes() + passes + rule + bytes_of(&self.unread)
    }
}

/// A plug, a composition or a power as a context and what lies in its hole.
fn two_parts(store: &mut Store, rule: NodeId) -> Result<(NodeId, NodeId)> {
    match store[rule].kind {
        Kind::Plug => Ok((store[rule].outer(), store[rule].inner())),
        _ => halves(store, rule),
    }
}
