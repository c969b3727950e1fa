//! A pattern that repeats no variable, as an automaton whose states are sets of its parts.
//!
//! Bottom up, a subterm's state has the parts that match it. Top down, a position's state has the
//! parts on the way to the mark that can stand there, given that all beside that way match. A place
//! is a position with the marked part in both. A context variable of depth n has n members, one for
//! each step that it has yet to take.

use hashbrown::HashTable;

use crate::base::{Budget, Result, bytes_of, hash_of, limits};
use crate::solve::context::pattern::{Part, Pattern, Test};
use crate::solve::context::query::{Query, allows};
use crate::store::SymbolId;

/// The number of a set. 0 is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct State(u32);

pub(super) struct States {
    pattern: Pattern,
    /// The first member of each part.
    members: Vec<usize>,
    /// The parts from the marked one's root down to it.
    way: Vec<usize>,
    /// The sets end to end, each of as many words as `new` has.
    words: Vec<u64>,
    table: HashTable<State>,
    new: Vec<u64>,
}

impl States {
    /// The pattern must have a mark, and no part that equals a term.
    pub fn new(budget: &Budget, query: &Query, pattern: Pattern) -> Result<Self> {
        let (mut members, mut count) = (Vec::new(), 0usize);
        for part in &pattern.parts {
            budget.push(&mut members, count)?;
            count += depth_of(query, &pattern, part).unwrap_or(1);
        }
        let mut way = budget.collect(pattern.mark)?;
        while let Some(&last) = way
            .last()
            .filter(|&&last| pattern.parts[last].parent != last)
        {
            budget.push(&mut way, pattern.parts[last].parent)?;
        }
        way.reverse();
        let mut states = Self {
            pattern,
            members,
            way,
            words: Vec::new(),
            table: HashTable::new(),
            new: budget.filled(count.div_ceil(64), 0)?,
        };
        states.finish(budget).map(|_| states)
    }

    /// For each root of the pattern, an equation with its target; and the root above the mark.
    pub fn roots(&self) -> (&[usize], usize) {
        (&self.pattern.roots, self.way[0])
    }

    fn has_member(&self, state: State, member: usize) -> bool {
        self.words[state.0 as usize * self.new.len() + member / 64] >> (member % 64) & 1 == 1
    }

    pub fn has(&self, state: State, part: usize) -> bool {
        self.has_member(state, self.members[part])
    }

    fn is_new(&self, part: usize) -> bool {
        self.new[self.members[part] / 64] >> (self.members[part] % 64) & 1 == 1
    }

    fn add(&mut self, member: usize, holds: bool) {
        self.new[member / 64] |= u64::from(holds) << (member % 64);
    }

    /// The number of the set that was being made.
    fn finish(&mut self, budget: &Budget) -> Result<State> {
        let (hash, width) = (hash_of(&self.new[..]), self.new.len());
        let set = |state: &State| state.0 as usize * width..(state.0 as usize + 1) * width;
        let is_it = |state: &State| self.words[set(state)] == self.new;
        let state = match self.table.find(hash, is_it) {
            Some(&known) => known,
            None => {
                limits::check("the number of rules", self.table.len(), limits::MAX_RULES)?;
                let state = State(self.table.len() as u32);
                budget.extend(&mut self.words, self.new.iter().copied())?;
                let hash_again = |state: &State| hash_of(&self.words[set(state)]);
                budget.reserve_slot(&mut self.table, hash_again)?;
                self.table.insert_unique(hash, state, hash_again);
                state
            }
        };
        self.new.fill(0);
        Ok(state)
    }

    /// For a context variable's part: each of its members, with the member that an argument needs.
    fn steps(&self, query: &Query, part: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (own, first) = (&self.pattern.parts[part], self.members[part]);
        let (depth, below) = (
            depth_of(query, &self.pattern, own),
            self.members[own.children.start],
        );
        (0..depth.unwrap_or(1)).map(move |taken| match depth {
            None => (first, first),
            Some(depth) if taken + 1 < depth => (first + taken, first + taken + 1),
            Some(_) => (first + taken, below),
        })
    }

    fn allows(&self, query: &Query, variable: usize, symbol: SymbolId, argument: usize) -> bool {
        let restriction = self.pattern.variables[variable].restriction;
        restriction.is_none_or(|at| allows(&query.restrictions[at].steps, symbol, argument as u32))
    }

    /// The state of a symbol above arguments in the states `below`.
    pub fn above(
        &mut self,
        budget: &Budget,
        query: &Query,
        symbol: SymbolId,
        below: &[State],
    ) -> Result<State> {
        budget.steps(self.new.len() + self.members.len() * (1 + below.len() / 4))?;
        for at in (0..self.members.len()).rev() {
            let part = &self.pattern.parts[at];
            let holds = match part.test {
                Test::Symbol(own) => {
                    own == symbol
                        && (part.children.clone().zip(below))
                            .all(|(child, &state)| self.has(state, child))
                }
                Test::Context(variable) => {
                    let may_end = depth_of(query, &self.pattern, part).is_none()
                        && self.is_new(part.children.start);
                    for (member, needed) in self.steps(query, at) {
                        let leads_on = |(argument, &state)| {
                            self.has_member(state, needed)
                                && self.allows(query, variable, symbol, argument)
                        };
                        self.add(member, below.iter().enumerate().any(leads_on));
                    }
                    may_end
                }
                _ => part.children.clone().all(|child| self.is_new(child)),
            };
            self.add(self.members[at], holds);
        }
        self.finish(budget)
    }

    /// The top-down state of the root.
    pub fn start(&mut self, budget: &Budget) -> Result<State> {
        self.add(self.members[self.way[0]], true);
        self.finish(budget)
    }

    /// `active` with all parts that can stand at the same position, whose subterm has the state `own`.
    /// Also says whether that is a place.
    pub fn settle(
        &mut self,
        budget: &Budget,
        query: &Query,
        active: State,
        own: State,
    ) -> Result<(State, bool)> {
        budget.steps(self.way.len())?;
        let width = self.new.len();
        self.new
            .copy_from_slice(&self.words[active.0 as usize * width..][..width]);
        for at in 1..self.way.len() {
            let (above, next) = (self.way[at - 1], self.way[at]);
            let part = &self.pattern.parts[above];
            let stays = match part.test {
                Test::Context(_) => depth_of(query, &self.pattern, part).is_none(),
                Test::All => self.has(own, above),
                _ => false,
            };
            self.add(self.members[next], stays && self.is_new(above));
        }
        let marked = self.way[self.way.len() - 1];
        let is_place = self.is_new(marked) && self.has(own, marked);
        Ok((self.finish(budget)?, is_place))
    }

    /// The top-down state of one argument of a symbol, from its settled one and its bottom-up one.
    pub fn below(
        &mut self,
        budget: &Budget,
        query: &Query,
        [active, own]: [State; 2],
        (symbol, argument): (SymbolId, usize),
    ) -> Result<State> {
        budget.steps(self.way.len())?;
        for at in 1..self.way.len() {
            let (above, next) = (self.way[at - 1], self.way[at]);
            match self.pattern.parts[above].test {
                Test::Symbol(_) if self.pattern.argument(next) == argument => {
                    self.add(
                        self.members[next],
                        self.has(active, above) && self.has(own, above),
                    );
                }
                Test::Context(variable) if self.allows(query, variable, symbol, argument) => {
                    for (member, needed) in self.steps(query, above) {
                        self.add(
                            needed,
                            self.has_member(active, member) && self.has_member(own, member),
                        );
                    }
                }
                _ => {}
            }
        }
        self.finish(budget)
    }

    pub fn bytes(&self) -> usize {
        let sets = bytes_of(&self.words) + self.table.allocation_size() + bytes_of(&self.new);
        self.pattern.bytes() + bytes_of(&self.members) + bytes_of(&self.way) + sets
    }
}

/// The depth of a part that is a context variable with one. That is never 0.
fn depth_of(query: &Query, pattern: &Pattern, part: &Part) -> Option<usize> {
    let Test::Context(variable) = part.test else {
        return None;
    };
    let depth = query.restrictions[pattern.variables[variable].restriction?].depth;
    depth.map(|depth| depth as usize)
}
