//! The nonterminals of a text, by name.

use std::ops::{Index, IndexMut};

use hashbrown::HashTable;

use crate::base::{Budget, Result, hash_name, limits, same_name, spread};
use crate::grammar::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Used, but no rule has been read yet.
    Mentioned,
    /// Its rule is this one of the postponed statements.
    Postponed(u32),
    /// Its rule is being built, and waits for another.
    Open,
    Built(NodeId),
}

#[derive(Debug)]
pub(crate) struct Rule {
    name_start: usize,
    name_length: u32,
    hash: u32,
    /// Where its rule starts in the text.
    pub(super) place: usize,
    pub(super) state: State,
}

/// Nonterminals are numbered in the order of their first mention. Names are without the `@`.
#[derive(Debug, Default)]
pub(crate) struct RuleTable {
    rules: Vec<Rule>,
    names: String,
    table: HashTable<u32>,
    /// The nonterminals in the order of their rules.
    pub order: Vec<u32>,
}

impl Index<u32> for RuleTable {
    type Output = Rule;

    #[inline]
    fn index(&self, number: u32) -> &Rule {
        &self.rules[number as usize]
    }
}

impl IndexMut<u32> for RuleTable {
    #[inline]
    fn index_mut(&mut self, number: u32) -> &mut Rule {
        &mut self.rules[number as usize]
    }
}

impl RuleTable {
    #[inline]
    pub fn name(&self, number: u32) -> &str {
        &self.names[self[number].name_start..][..self[number].name_length as usize]
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.find_hashed(name, hash_name(name, ()))
    }

    #[inline(always)]
    fn find_hashed(&self, name: &str, hash: u32) -> Option<u32> {
        let candidates = self.table.iter_hash(spread(hash));
        for &number in candidates {
            let rule = &self[number];
            let stored = || &self.names.as_bytes()[rule.name_start..][..rule.name_length as usize];
            if rule.hash == hash && same_name(stored(), name.as_bytes()) {
                return Some(number);
            }
        }
        None
    }

    /// Finds or adds a nonterminal.
    #[inline]
    pub(super) fn mention(&mut self, budget: &Budget, name: &str) -> Result<u32> {
        let hash = hash_name(name, ());
        match self.find_hashed(name, hash) {
            Some(number) => Ok(number),
            None => self.add(budget, name, hash),
        }
    }

    fn add(&mut self, budget: &Budget, name: &str, hash: u32) -> Result<u32> {
        let number = self.rules.len();
        limits::check("the length of a name", name.len(), limits::MAX_NAME_BYTES)?;
        limits::check("the number of rules", number + 1, limits::MAX_RULES)?;
        let rule = Rule {
            name_start: self.names.len(),
            name_length: name.len() as u32,
            hash,
            place: 0,
            state: State::Mentioned,
        };
        budget.push_str(&mut self.names, name)?;
        budget.push(&mut self.rules, rule)?;
        let rehash = |&number: &u32| spread(self.rules[number as usize].hash);
        budget.reserve_slot(&mut self.table, rehash)?;
        self.table
            .insert_unique(spread(hash), number as u32, rehash);
        Ok(number as u32)
    }

    /// What each nonterminal stands for, by number, once the whole text is read.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.rules.iter().map(|rule| match rule.state {
            State::Built(node) => node,
            _ => NodeId::HOLE,
        })
    }
}
