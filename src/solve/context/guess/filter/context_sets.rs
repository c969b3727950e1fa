//! The size and the members of a set `Contexts(B, B')`, without a pass over `B` for each set.
//!
//! Every position of `B` is written by one term rule: it is the root of an application, or lies on
//! the hole's path of a rule `C[T]`. So `B'` occurs as often as its *homes* do, the rules that
//! write it. A member is found by climbing from a home to the root.

use super::matrix::saturated;
use super::target_index::TargetIndex;
use crate::base::{Map, Number, Result, bytes_of};
use crate::position::{self, cut_by_size};
use crate::solve::context::guess::targets::LAYERS_PER_JOIN;
use crate::store::{Kind, NodeId, Store};
use crate::{compare, facts};

/// A rule `C[T]`, and the sizes of the subterms on its path, as far as 128 bits tell.
struct Path {
    largest: u128,
    place: usize,
    /// The smallest filler of this path and the later ones.
    smallest: u128,
}

/// An occurrence of a rule: the context above it, and what fills its hole if it has one.
type Surroundings = (NodeId, NodeId);

/// The part of a [`TargetIndex`] that serves sets. It is filled on demand.
#[derive(Default)]
pub(super) struct SetTables {
    occurrences: Vec<Number>,
    /// The places of the terms that write a symbol, by hash, and of the others, by size.
    by_hash: Vec<(u64, usize)>,
    by_size: Vec<Path>,
    /// The occurrences of a rule are numbered parent by parent, as far as 64 bits go. These are
    /// how many each rule has, and the first number of each link to a parent.
    few_occurrences: Vec<u64>,
    first_ranks: Vec<u64>,
    /// Some occurrences that a climb has passed, by place and number.
    passed: Map<(usize, u64), Surroundings>,
}

impl SetTables {
    pub fn bytes(&self) -> usize {
        let homes = bytes_of(&self.by_hash) + bytes_of(&self.by_size);
        let ranks = bytes_of(&self.few_occurrences) + bytes_of(&self.first_ranks);
        bytes_of(&self.occurrences) + homes + ranks + self.passed.allocation_size()
    }
}

/// A set `Contexts(B, B')`, and one of its members.
pub(crate) struct Member {
    pub term: NodeId,
    pub rank: u64,
    pub context: NodeId,
    subterm: NodeId,
    /// Each home, and the number of members that it and the earlier ones give.
    homes: Vec<(usize, u64)>,
}

impl Member {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.homes)
    }
}

impl TargetIndex {
    /// How often a subterm of the target occurs in it.
    pub fn occurrences(&mut self, store: &mut Store, subterm: NodeId) -> Result<Number> {
        let homes = self.homes(store, subterm)?;
        if self.sets.occurrences.is_empty() {
            let mut occurrences = store.budget.filled(self.nodes.len(), Number::ZERO)?;
            let note = |id, count: &Number| {
                if store[id].is_term() {
                    occurrences[self.places[&id] as usize] = count.clone();
                }
                Ok(())
            };
            facts::multiplicities(store, &[(self.nodes[0], Number::ONE)], |_| true, note)?;
            self.sets.occurrences = occurrences;
        }
        let add =
            |sum: Number, &home: &usize| sum.plus(&self.sets.occurrences[home], &store.budget);
        homes.iter().try_fold(Number::ZERO, add)
    }

    /// The places of the rules that write a subterm of the target, in order.
    fn homes(&mut self, store: &mut Store, subterm: NodeId) -> Result<Vec<usize>> {
        let place = self.place(store, subterm)?;
        if store[self.nodes[0]].is_plain() && store[subterm].is_plain() {
            return store.budget.collect([place.expect("a set has a member")]);
        }
        if self.sets.by_hash.is_empty() {
            self.sort_term_rules(store)?;
        }
        let (
            SetTables {
                by_hash, by_size, ..
            },
            mut homes,
        ) = (&self.sets, Vec::new());
        let (hash, size) = (facts::hash(store, subterm)?, facts::size(store, subterm)?);
        let same_hash = &by_hash[by_hash.partition_point(|entry| entry.0 < hash)..];
        for &(_, place) in same_hash.iter().take_while(|entry| entry.0 == hash) {
            store.budget.push(&mut homes, place)?;
        }
        let larger = &by_size[by_size.partition_point(|path| path.largest < size.saturated())..];
        for path in larger
            .iter()
            .take_while(|path| path.smallest <= size.saturated())
        {
            store.budget.arithmetic(&size)?;
            if facts::size(store, store[self.nodes[path.place]].inner())? < size {
                store.budget.push(&mut homes, path.place)?;
            }
        }
        // The subterm does occur, so a lone candidate needs no comparison.
        if homes.len() > 1 {
            let mut checked = Vec::new();
            for place in homes {
                if let Some((_, term)) = self.cut_home(store, place, &size)?
                    && compare::equal(store, term, subterm)?
                {
                    store.budget.push(&mut checked, place)?;
                }
            }
            checked.sort_unstable();
            homes = checked;
        }
        Ok(homes)
    }

    fn cut_home(
        &self,
        store: &mut Store,
        place: usize,
        size: &Number,
    ) -> Result<Option<(NodeId, NodeId)>> {
        let (id, node) = (self.nodes[place], store[self.nodes[place]]);
        match node.kind {
            Kind::Plug => cut_by_size(store, (node.outer(), node.inner()), size),
            _ => Ok(Some((NodeId::HOLE, id))),
        }
    }

    fn sort_term_rules(&mut self, store: &Store) -> Result<()> {
        let (
            SetTables {
                by_hash, by_size, ..
            },
            budget,
        ) = (&mut self.sets, &store.budget);
        for (place, &id) in self.nodes.iter().enumerate().rev() {
            budget.step()?;
            if store[id].kind == Kind::Plug {
                let largest = facts::size(store, id)?.saturated();
                let smallest = facts::size(store, store[id].inner())?.saturated();
                budget.push(
                    by_size,
                    Path {
                        largest,
                        place,
                        smallest,
                    },
                )?;
            } else if store[id].is_term() {
                budget.push(by_hash, (facts::hash(store, id)?, place))?;
            }
        }
        by_hash.sort_unstable();
        by_size.sort_unstable_by_key(|path| path.largest);
        for later in (1..by_size.len()).rev() {
            by_size[later - 1].smallest = by_size[later - 1].smallest.min(by_size[later].smallest);
        }
        Ok(())
    }

    /// The set of the contexts above a subterm, before [`TargetIndex::select`] picks a member.
    pub fn contexts(&mut self, store: &mut Store, subterm: NodeId) -> Result<Member> {
        let (places, mut members) = (self.homes(store, subterm)?, 0u64);
        self.number_occurrences(store)?;
        let homes = store.budget.collect(places.iter().map(|&place| {
            members = members.saturating_add(self.sets.few_occurrences[place]);
            (place, members)
        }))?;
        Ok(Member {
            term: self.nodes[0],
            rank: 0,
            context: NodeId::HOLE,
            subterm,
            homes,
        })
    }

    /// Goes to the member of this rank, if there is one.
    pub fn select(&mut self, store: &mut Store, member: &mut Member, rank: u64) -> Result<bool> {
        let (earlier, rest) = member
            .homes
            .split_at(member.homes.partition_point(|home| home.1 <= rank));
        let Some(&(place, _)) = rest.first() else {
            return Ok(false);
        };
        self.number_occurrences(store)?;
        let above = self.climb(store, place, rank - earlier.last().map_or(0, |home| home.1))?;
        let mut inside = NodeId::HOLE;
        if store[self.nodes[place]].kind == Kind::Plug {
            let cut = self.cut_home(store, place, &facts::size(store, member.subterm)?)?;
            inside = cut.expect("a home holds its subterm").0;
        }
        (member.rank, member.context) = (rank, position::join(store, above, inside)?);
        Ok(true)
    }

    fn number_occurrences(&mut self, store: &Store) -> Result<()> {
        if !self.sets.few_occurrences.is_empty() {
            return Ok(());
        }
        self.link_parents(store)?;
        let (mut occurrences, mut first_ranks) = (Vec::<u64>::new(), Vec::new());
        for place in 0..self.nodes.len() {
            let mut count = u64::from(place == 0);
            for &(parent, _) in self.parents_of(place) {
                store.budget.step()?;
                store.budget.push(&mut first_ranks, count)?;
                let copies = match self.nodes[parent as usize] {
                    id if store[id].kind == Kind::Power => saturated(&store.exponent(id)),
                    _ => 1,
                };
                count = count.saturating_add(occurrences[parent as usize].saturating_mul(copies));
            }
            store.budget.push(&mut occurrences, count)?;
        }
        (self.sets.few_occurrences, self.sets.first_ranks) = (occurrences, first_ranks);
        Ok(())
    }

    /// The context above an occurrence of a term rule.
    fn climb(&mut self, store: &mut Store, mut place: usize, mut rank: u64) -> Result<NodeId> {
        if self.sets.passed.len() > self.nodes.len() {
            self.sets.passed.clear();
        }
        let mut links = Vec::new();
        let (mut above, mut filler) = loop {
            store.budget.step()?;
            match self.sets.passed.get(&(place, rank)) {
                Some(&known) => break known,
                None if place == 0 => break (NodeId::HOLE, NodeId::HOLE),
                None => {}
            }
            let firsts = &self.sets.first_ranks[self.links_of(place)];
            let link = firsts.partition_point(|&first| first <= rank) - 1;
            let (parent, argument) = self.parents_of(place)[link];
            let (within, per_copy) = (
                rank - firsts[link],
                self.sets.few_occurrences[parent as usize],
            );
            let step = (
                self.nodes[parent as usize],
                argument as usize,
                within / per_copy,
            );
            store.budget.push(&mut links, ((place, rank), step))?;
            (place, rank) = (parent as usize, within % per_copy);
        };
        let mut contexts = Vec::new();
        for chunk in links.rchunks(LAYERS_PER_JOIN) {
            contexts.clear();
            for &(_, step) in chunk.iter().rev() {
                let passed;
                (passed, filler) = enter(store, step, filler)?;
                store.budget.push(&mut contexts, passed)?;
            }
            let more = position::join_all(store, &mut contexts)?;
            above = position::join(store, above, more)?;
            if chunk.len() == LAYERS_PER_JOIN {
                store
                    .budget
                    .insert(&mut self.sets.passed, chunk[0].0, (above, filler))?;
            }
        }
        Ok(above)
    }
}

/// Goes from a rule around `filler` to one of its children, or to one copy of its base.
fn enter(
    store: &mut Store,
    (rule, child, copy): (NodeId, usize, u64),
    filler: NodeId,
) -> Result<Surroundings> {
    let node = store[rule];
    Ok(match node.kind {
        Kind::Plug | Kind::Compose if child == 0 => {
            (NodeId::HOLE, store.plug(node.inner(), filler)?)
        }
        Kind::Plug | Kind::Compose => (node.outer(), filler),
        Kind::Power => {
            let below = store.exponent(rule).minus(copy + 1, &store.budget)?;
            let below = store.power(node.outer(), &below)?;
            (
                store.power(node.outer(), &copy.into())?,
                store.plug(below, filler)?,
            )
        }
        _ => {
            let mut arguments = store.arguments_with(rule, filler)?;
            arguments[child] = NodeId::HOLE;
            (store.layer(node.symbol, &arguments)?, NodeId::HOLE)
        }
    })
}
