//! A rewrite system: its rules, which come and go, and the calls that use them.
//!
//! An equation is a rule for each direction. One whose sides the order compares as they are needs no
//! test per instance: it is a plain rule, or is not indexed at all.

use std::cell::RefCell;

use super::forms::Forms;
use super::machine::{self, Machine};
use super::rule::{Rule, RuleId, Usage};
use super::search::Search;
use super::select::{self, Selector};
use super::trie::{NO_BRANCH, Trie};
use crate::bank::{Keep, Lost, NodeId, Resident, Store, SymbolId};
use crate::base::{Budget, Error, Map, Number, Result, bytes_of};
use crate::compare::order::{self, Comparison, Order};
use crate::substitution::Bindings;

/// Larger stacks are freed when their call ends.
const KEPT_SCRATCH_BYTES: usize = 1 << 15;

#[derive(Debug, Default)]
pub(super) struct Rules {
    /// Each rule with the next older one that has the same word. A vacant slot has an empty rule.
    slots: Vec<(Rule, Option<RuleId>)>,
    vacant: Vec<RuleId>,
    newest_by_word: Map<u64, RuleId>,
    next_rank: u64,
    pub trie: Trie,
    /// No left side has had a symbol more levels below its root.
    pub depth: u32,
}

impl std::ops::Index<RuleId> for Rules {
    type Output = Rule;

    #[inline(always)]
    fn index(&self, id: RuleId) -> &Rule {
        &self.slots[id as usize].0
    }
}

impl Rules {
    /// Whether a term with this root can be a redex.
    #[inline(always)]
    pub fn defines(&self, symbol: SymbolId) -> bool {
        self.trie.root(symbol) != NO_BRANCH
    }

    /// A failure changes nothing.
    fn set_usage(&mut self, budget: &Budget, id: RuleId, usage: Usage) -> Result<()> {
        let rule = &mut self.slots[id as usize].0;
        match (rule.usage == Usage::None, usage == Usage::None) {
            (true, false) => self.trie.insert(budget, id, rule)?,
            (false, true) => self.trie.remove(budget, rule),
            _ => {}
        }
        rule.usage = usage;
        Ok(())
    }

    /// Takes in a rule that is not used yet.
    fn insert(&mut self, budget: &Budget, mut rule: Rule, word: u64) -> Result<RuleId> {
        budget.keep(|| budget.reserve_entry(&mut self.newest_by_word))?;
        if self.vacant.is_empty() {
            budget.reserve_kept(&mut self.slots, 1)?;
            // Room for every slot, so that removing never allocates.
            budget.reserve_kept(&mut self.vacant, self.slots.len() + 1)?;
            self.vacant.push(self.slots.len() as RuleId);
            self.slots.push(Default::default());
        }
        let id = self.vacant.pop().expect("a slot is vacant");
        (rule.word, rule.rank) = (word, self.next_rank);
        self.next_rank += 1;
        self.depth = self.depth.max(rule.depth);
        budget.hold(rule.bytes());
        self.slots[id as usize] = (rule, self.newest_by_word.insert(word, id));
        Ok(id)
    }

    /// Removes the newest rule with this word, if there is one.
    fn remove_newest(&mut self, budget: &Budget, word: u64) -> bool {
        let Some(newest) = self.newest_by_word.get_mut(&word) else {
            return false;
        };
        self.vacant.push(*newest);
        let (rule, older) = std::mem::take(&mut self.slots[*newest as usize]);
        match older {
            Some(older) => *newest = older,
            None => drop(self.newest_by_word.remove(&word)),
        }
        if rule.usage != Usage::None {
            self.trie.remove(budget, &rule);
        }
        budget.let_go(rule.bytes());
        true
    }
}

#[derive(Debug, Default)]
pub(crate) struct System {
    rules: Rules,
    forms: RefCell<Forms>,
    /// The version of the order by which all equations are oriented, once there is one.
    oriented_by: Option<u64>,
    /// How often each leap was made.
    #[cfg(test)]
    pub leaps: [u64; 4],
}

impl System {
    pub fn add_rule(&mut self, store: &mut Store, sides: [NodeId; 2], word: u64) -> Result<()> {
        let rule = Rule::compile(store, sides, false)?;
        self.add(&store.budget, rule, Usage::All, word)
    }

    /// Adds each direction that makes a rule.
    pub fn add_equation(
        &mut self,
        store: &mut Store,
        order: &Order,
        [left, right]: [NodeId; 2],
        word: u64,
    ) -> Result<()> {
        self.follow_order(store, order)?;
        self.oriented_by = Some(order.version());
        let mut direction = |sides| match Rule::compile(store, sides, true) {
            Ok(rule) => Ok(Some((usage(store, order, &rule)?, rule))),
            Err(Error::Inadmissible(_)) => Ok(None),
            Err(error) => Err(error),
        };
        let directions = [direction([left, right])?, direction([right, left])?];
        for (added, (usage, rule)) in directions.into_iter().flatten().enumerate() {
            let result = self.add(&store.budget, rule, usage, word);
            if result.is_err() && added > 0 {
                self.rules.remove_newest(&store.budget, word);
            }
            result?;
        }
        Ok(())
    }

    fn add(&mut self, budget: &Budget, rule: Rule, usage: Usage, word: u64) -> Result<()> {
        let id = self.rules.insert(budget, rule, word)?;
        if let Err(error) = self.rules.set_usage(budget, id, usage) {
            self.rules.remove_newest(budget, word);
            return Err(error);
        }
        self.forms.get_mut().invalidate();
        Ok(())
    }

    /// Removes all that was added with `word`, and says whether there was any.
    pub fn remove(&mut self, budget: &Budget, word: u64) -> bool {
        let was_there = self.rules.remove_newest(budget, word);
        if was_there {
            while self.rules.remove_newest(budget, word) {}
            self.forms.get_mut().invalidate();
        }
        was_there
    }

    /// Orients the equations anew if the order has changed.
    #[inline]
    fn follow_order(&mut self, store: &mut Store, order: &Order) -> Result<()> {
        if self
            .oriented_by
            .is_none_or(|version| version == order.version())
        {
            return Ok(());
        }
        for id in 0..self.rules.slots.len() as RuleId {
            store.budget.step()?;
            if self.rules[id].is_equation {
                self.forms.get_mut().invalidate();
                let usage = usage(store, order, &self.rules[id])?;
                self.rules.set_usage(&store.budget, id, usage)?;
            }
        }
        self.oriented_by = Some(order.version());
        Ok(())
    }
}

fn usage(store: &mut Store, order: &Order, rule: &Rule) -> Result<Usage> {
    let (left, right, none) = (rule.left.into(), rule.right.into(), Bindings::default());
    let comparison = store.scoped(|store| order::compare(store, order, &none, left, right))?;
    Ok(match comparison {
        Comparison::Greater => Usage::All,
        Comparison::Incomparable => Usage::Decreasing,
        Comparison::Less | Comparison::Equal => Usage::None,
    })
}

impl Resident for System {
    const REMEMBERS: bool = true;

    fn bytes(&self) -> usize {
        let rules = &self.rules;
        let compiled: usize = rules.slots.iter().map(|slot| slot.0.bytes()).sum();
        let lists = bytes_of(&rules.slots) + bytes_of(&rules.vacant);
        let index = rules.trie.bytes() + rules.newest_by_word.allocation_size();
        compiled + lists + index + self.forms.borrow().bytes()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let rules = self.rules.slots.iter().map(|slot| &slot.0);
        rules
            .flat_map(|rule| [rule.left, rule.right])
            .try_for_each(keep)
    }

    fn forget(&mut self, lost: &Lost<'_>) {
        self.forms.get_mut().forget(lost);
    }

    fn drop_facts(&self, budget: &Budget) {
        self.forms.borrow_mut().clear(budget);
    }
}

/// The stacks that all systems of a grammar share, so that a small call allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    selecting: select::Stacks,
    evaluating: machine::Stacks,
}

impl Scratch {
    pub fn bytes(&self) -> usize {
        self.selecting.bytes() + self.evaluating.bytes()
    }

    #[inline]
    fn shrink(&mut self, budget: &Budget) {
        if self.bytes() > KEPT_SCRATCH_BYTES {
            budget.let_go(std::mem::take(self).bytes());
        }
    }
}

/// A system with all that a call on it needs.
pub(crate) struct Session<'a> {
    pub store: &'a mut Store,
    pub system: &'a mut System,
    pub order: Option<&'a Order>,
    pub scratch: &'a mut Scratch,
}

impl Session<'_> {
    #[inline]
    fn begin(&mut self, is_traced: bool) -> Result<()> {
        if let Some(order) = self.order {
            self.system.follow_order(self.store, order)?;
        }
        self.system.forms.get_mut().begin(is_traced);
        Ok(())
    }

    /// The normal form, which is `term` itself if that is normal. `words` gets those of the rules
    /// that were used, in ascending order.
    #[inline]
    pub fn normalize(mut self, term: NodeId, words: Option<&mut Vec<u64>>) -> Result<NodeId> {
        self.begin(words.is_some())?;
        let forms = self.system.forms.get_mut();
        if let Some(form) = forms.answer(term) {
            return Ok(form);
        }
        let selector = Selector::new(&self.system.rules, self.order, &mut self.scratch.selecting);
        let stacks = &mut self.scratch.evaluating;
        let mut machine = Machine::new(self.store, selector, forms, stacks, words.is_some());
        let result = machine.normalize(term, words);
        #[cfg(test)]
        for (total, made) in self.system.leaps.iter_mut().zip(machine.leaps) {
            *total += made;
        }
        drop(machine);
        if result.is_err() {
            // Some terms are still marked as being rewritten.
            forms.invalidate();
        }
        self.scratch.shrink(&self.store.budget);
        result
    }

    fn search<T>(mut self, work: impl FnOnce(Search<'_>) -> Result<T>) -> Result<T> {
        self.begin(false)?;
        let selector = Selector::new(&self.system.rules, self.order, &mut self.scratch.selecting);
        let (forms, stacks) = (self.system.forms.get_mut(), &mut self.scratch.evaluating);
        let result = work(Search::new(self.store, selector, forms, stacks));
        self.scratch.shrink(&self.store.budget);
        result
    }

    pub fn lacks_redexes(self, term: NodeId) -> Result<bool> {
        self.search(|mut search| search.is_normal(term))
    }

    /// The leftmost innermost step: its result, its rule's word and its preorder index.
    pub fn step(self, term: NodeId) -> Result<Option<(NodeId, u64, Number)>> {
        self.search(|mut search| search.step(term))
    }
}
