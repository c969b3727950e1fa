//! The nonterminals of a text, by name.

use std::ops::{Index, IndexMut};

use hashbrown::HashTable;

use crate::base::{Budget, Result, hash_name, limits, same_name, spread};
use crate::store::NodeId;
use crate::text::spelling::tail_length;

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
pub(crate) struct Nonterminal {
    name_start: usize,
    name_length: u32,
    hash: u32,
    /// Where its rule starts in the text.
    pub(super) place: usize,
    pub(super) state: State,
}

/// Nonterminals are numbered in the order of their first mention. Names are without the `@`.
#[derive(Debug, Default)]
pub(crate) struct Nonterminals {
    rules: Vec<Nonterminal>,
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

/// The value and the length of the digits that `text` starts with, if they are up to nine without a
/// leading zero.
#[inline(always)]
fn leading_counter(text: &[u8]) -> Option<(usize, usize)> {
    let (mut counter, mut length) = (0usize, 0);
    while let Some(&digit @ b'0'..=b'9') = text.get(length) {
        counter = counter
            .wrapping_mul(10)
            .wrapping_add(usize::from(digit - b'0'));
        length += 1;
    }
    (length == 1 || ((2..=9).contains(&length) && text[0] != b'0')).then_some((counter, length))
}

impl Series {
    /// The counter, and where it ends, if `text` starts with the stem and one.
    #[inline(always)]
    fn leading(&self, text: &[u8]) -> Option<(usize, usize)> {
        let stem = self.stem.as_ref()?.as_bytes();
        let (start, rest) = text.split_at_checked(stem.len())?;
        let has_stem = start.iter().zip(stem).all(|(a, b)| a == b);
        let (counter, digits) = leading_counter(rest).filter(|_| has_stem)?;
        Some((counter, stem.len() + digits))
    }

    #[inline(always)]
    fn counter(&self, name: &str) -> Option<usize> {
        let (counter, end) = self.leading(name.as_bytes())?;
        (end == name.len()).then_some(counter)
    }

    #[inline(always)]
    fn member(&self, counter: usize) -> Option<u32> {
        self.members.get(counter)?.checked_sub(1)
    }

    /// Takes a new name unless it has another stem, or would leave the array mostly empty.
    fn admit(
        &mut self,
        budget: &Budget,
        name: &str,
        mut counter: Option<usize>,
        number: u32,
    ) -> Result<bool> {
        if self.stem.is_none() {
            let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
            if let Some((first, _)) = leading_counter(&name.as_bytes()[stem.len()..]) {
                budget.push_str(self.stem.insert(String::new()), stem)?;
                counter = Some(first);
            }
        }
        let is_near = |&counter: &usize| counter / 4 <= number as usize + 256;
        let Some(counter) = counter.filter(is_near) else {
            return Ok(false);
        };
        let missing = (counter + 1).saturating_sub(self.members.len());
        budget.extend(&mut self.members, std::iter::repeat_n(0, missing))?;
        self.members[counter] = number + 1;
        Ok(true)
    }
}

impl Index<u32> for Nonterminals {
    type Output = Nonterminal;

    #[inline]
    fn index(&self, number: u32) -> &Nonterminal {
        &self.rules[number as usize]
    }
}

impl IndexMut<u32> for Nonterminals {
    #[inline]
    fn index_mut(&mut self, number: u32) -> &mut Nonterminal {
        &mut self.rules[number as usize]
    }
}

impl Nonterminals {
    #[inline]
    pub fn name(&self, number: u32) -> &str {
        &self.names[self[number].name_start..][..self[number].name_length as usize]
    }

    #[inline(always)]
    pub fn find(&self, name: &str) -> Option<u32> {
        let member = self
            .series
            .counter(name)
            .and_then(|counter| self.series.member(counter));
        member.or_else(|| self.find_hashed(name))
    }

    /// Finds or adds the nonterminal whose name `text` starts with, and gives the name's length too.
    /// Without a name there is none.
    #[inline(always)]
    pub(super) fn mention(&mut self, budget: &Budget, text: &str) -> Result<Option<(u32, usize)>> {
        // The pass that reads a counter mostly finds the end of the name too.
        let leading = self.series.leading(text.as_bytes());
        let ends_name = |end| matches!(text.as_bytes().get(end), Some(b' '..=b'/'));
        let length = match leading {
            Some((_, end)) if ends_name(end) => end,
            _ => tail_length(text),
        };
        let counter = leading.and_then(|(counter, end)| (end == length).then_some(counter));
        let number = match counter.and_then(|counter| self.series.member(counter)) {
            Some(number) => number,
            None if length == 0 => return Ok(None),
            None => self.find_or_add(budget, &text[..length], counter)?,
        };
        Ok(Some((number, length)))
    }

    #[inline]
    fn find_hashed(&self, name: &str) -> Option<u32> {
        if self.table.is_empty() {
            return None;
        }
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

    /// Finds or adds a name that is no member of the series yet. It may have a `counter` there.
    #[inline(never)]
    fn find_or_add(&mut self, budget: &Budget, name: &str, counter: Option<usize>) -> Result<u32> {
        if let Some(number) = self.find_hashed(name) {
            return Ok(number);
        }
        let number = self.rules.len();
        limits::check("the length of a name", name.len(), limits::MAX_NAME_BYTES)?;
        limits::check("the number of rules", number + 1, limits::MAX_RULES)?;
        let is_member = self.series.admit(budget, name, counter, number as u32)?;
        let hash = if is_member { 0 } else { hash_name(name, ()) };
        let rule = Nonterminal {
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
