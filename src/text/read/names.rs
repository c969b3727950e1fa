//! The nonterminals of a text, by name.

use std::ops::{Index, IndexMut};

use hashbrown::HashTable;

use crate::bank::NodeId;
use crate::base::{Budget, Result, hash_name, limits, same_name, spread};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Used, but no rule has been read yet.
    Mentioned,
    /// Its rule is this one of the postponed statements.
    Postponed(u32),
    /// Its rule is being built, and waits for another.
    Open,
    Built(NodeId),
    /// Built with the help of a rule with parameters.
    Derived(NodeId),
    /// Built as this one of the rules with parameters.
    Template(u32),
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
    /// The nonterminals that `series` does not hold.
    table: HashTable<u32>,
    series: Series,
    /// The nonterminals without parameters, in the order of their rules.
    pub order: Vec<u32>,
}

/// Programs name their rules by one stem and a counter, as our own output does. Such names are
/// found by the counter, in an array that is read mostly in order.
#[derive(Debug, Default)]
struct Series {
    /// That of the first numbered name.
    stem: Option<String>,
    /// One more than the nonterminal for each counter, or 0.
    members: Vec<u32>,
}

/// The value of up to nine digits without a leading zero.
#[inline(always)]
fn parse_counter(digits: &[u8]) -> Option<usize> {
    if matches!(digits, [] | [b'0', _, ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |high, &low| {
        let digit = low.wrapping_sub(b'0');
        (digit < 10).then(|| 10 * high + usize::from(digit))
    })
}

impl Series {
    #[inline(always)]
    fn counter(&self, name: &str) -> Option<usize> {
        let stem = self.stem.as_ref()?.as_bytes();
        let (start, digits) = name.as_bytes().split_at_checked(stem.len())?;
        let has_stem = start.iter().zip(stem).all(|(a, b)| a == b);
        parse_counter(digits).filter(|_| has_stem)
    }

    /// Takes a new name unless it has another stem, or would leave the array mostly empty.
    fn admit(&mut self, budget: &Budget, name: &str, number: u32) -> Result<bool> {
        if self.stem.is_none() {
            let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
            if parse_counter(&name.as_bytes()[stem.len()..]).is_some() {
                budget.push_str(self.stem.insert(String::new()), stem)?;
            }
        }
        let is_near = |&counter: &usize| counter / 4 <= number as usize + 256;
        let Some(counter) = self.counter(name).filter(is_near) else {
            return Ok(false);
        };
        let missing = (counter + 1).saturating_sub(self.members.len());
        budget.extend(&mut self.members, std::iter::repeat_n(0, missing))?;
        self.members[counter] = number + 1;
        Ok(true)
    }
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

    #[inline(always)]
    pub fn find(&self, name: &str) -> Option<u32> {
        let member = self
            .series
            .counter(name)
            .and_then(|counter| self.series.members.get(counter));
        match member {
            Some(&member) if member > 0 => Some(member - 1),
            _ if self.table.is_empty() => None,
            _ => self.find_hashed(name),
        }
    }

    fn find_hashed(&self, name: &str) -> Option<u32> {
        let hash = hash_name(name, ());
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
        match self.find(name) {
            Some(number) => Ok(number),
            None => self.add(budget, name),
        }
    }

    #[inline(never)]
    fn add(&mut self, budget: &Budget, name: &str) -> Result<u32> {
        let number = self.rules.len();
        limits::check("the length of a name", name.len(), limits::MAX_NAME_BYTES)?;
        limits::check("the number of rules", number + 1, limits::MAX_RULES)?;
        let is_member = self.series.admit(budget, name, number as u32)?;
        let hash = if is_member { 0 } else { hash_name(name, ()) };
        let rule = Rule {
            name_start: self.names.len(),
            name_length: name.len() as u32,
            hash,
            place: 0,
            state: State::Mentioned,
        };
        budget.push_str(&mut self.names, name)?;
        budget.push(&mut self.rules, rule)?;
        if is_member {
            return Ok(number as u32);
        }
        let rehash = |&number: &u32| spread(self.rules[number as usize].hash);
        budget.reserve_slot(&mut self.table, rehash)?;
        self.table
            .insert_unique(spread(hash), number as u32, rehash);
        Ok(number as u32)
    }

    /// Which of the rules with parameters a nonterminal is.
    pub fn template(&self, number: u32) -> Option<usize> {
        match self[number].state {
            State::Template(index) => Some(index as usize),
            _ => None,
        }
    }

    /// What each nonterminal stands for, by number. A rule with parameters gets the hole.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.rules.iter().map(|rule| match rule.state {
            State::Built(node) | State::Derived(node) => node,
            _ => NodeId::HOLE,
        })
    }
}
