//! A rewrite system: its rules, which come and go, and the calls that use them.
//!
//! An equation is a rule for each direction. One whose sides the order compares as they are needs
//! no test per instance: it is a plain rule, or is not indexed at all.

use std::cell::RefCell;

use super::forms::Forms;
use super::machine::{self, Machine};
use super::rule::{RewriteRule, Usage};
use super::rule_set::RuleSet;
use super::search::Search;
use super::select::{self, Selector};
use crate::base::{Budget, Error, Number, Result};
use crate::compare::order::{self, Comparison, Order, Question};
use crate::store::{Keep, Lost, NodeId, Resident, Store};
use crate::substitution::Bindings;

/// Larger stacks are freed when their call ends. Smaller ones spare the next call an allocation.
const KEPT_SCRATCH_BYTES: usize = 1 << 15;

#[derive(Debug, Default)]
pub(crate) struct System {
    rules: RuleSet,
    forms: RefCell<Forms>,
    /// The version of the order by which all equations are oriented, once there is one.
    oriented_by: Option<u64>,
    /// How often each acceleration was made.
    #[cfg(test)]
    pub accelerations: [u64; 4],
}

impl System {
    pub fn add_rule(&mut self, store: &mut Store, sides: [NodeId; 2], tag: u64) -> Result<()> {
        let rule = RewriteRule::compile(store, sides, false)?;
        self.add(&store.budget, rule, Usage::All, tag)
    }

    /// Adds each direction that makes a rule.
    pub fn add_equation(
        &mut self,
        store: &mut Store,
        order: &Order,
        [left, right]: [NodeId; 2],
        tag: u64,
    ) -> Result<()> {
        self.follow_order(store, order)?;
        self.oriented_by = Some(order.version());
        let mut direction = |sides| match RewriteRule::compile(store, sides, true) {
            Ok(rule) => Ok(Some((usage(store, order, &rule)?, rule))),
            Err(Error::Inadmissible(_)) => Ok(None),
            Err(error) => Err(error),
        };
        let directions = [direction([left, right])?, direction([right, left])?];
        for (added, (usage, rule)) in directions.into_iter().flatten().enumerate() {
            let result = self.add(&store.budget, rule, usage, tag);
            if result.is_err() && added > 0 {
                self.rules.remove_newest(&store.budget, tag);
            }
            result?;
        }
        Ok(())
    }

    fn add(&mut self, budget: &Budget, rule: RewriteRule, usage: Usage, tag: u64) -> Result<()> {
        let id = self.rules.insert(budget, rule, tag)?;
        if let Err(error) = self.rules.set_usage(budget, id, usage) {
            self.rules.remove_newest(budget, tag);
            return Err(error);
        }
        self.forms.get_mut().invalidate();
        Ok(())
    }

    /// Removes all that was added with `tag`, and says whether there was any.
    pub fn remove(&mut self, budget: &Budget, tag: u64) -> bool {
        let was_there = self.rules.remove_newest(budget, tag);
        if was_there {
            while self.rules.remove_newest(budget, tag) {}
            self.forms.get_mut().invalidate();
        }
        was_there
    }

    /// The trie holds the rules in use, and each remembered form is found anew in `copy`.
    pub fn check(&self, store: &Store, copy: &mut Store, order: Option<&Order>) -> Result<()> {
        let rules = self.rules.all().zip(0..);
        (self.rules.trie).check(rules.filter(|(rule, _)| rule.usage != Usage::None));
        // After a change of the order, the next call forgets the forms.
        let is_outdated =
            (self.oriented_by).is_some_and(|old| Some(old) != order.map(Order::version));
        let order = order.map(Order::copy_without_facts);
        let (mut forms, mut scratch) = (Forms::default(), Scratch::default());
        self.forms.borrow().check(store, |form, id| {
            if is_outdated {
                return Ok(true);
            }
            let selector = Selector::new(&self.rules, order.as_ref(), &mut scratch.selecting);
            let stacks = &mut scratch.evaluating;
            let fresh =
                Machine::new(copy, selector, &mut forms, stacks, false).normalize(id, None)?;
            crate::compare::equal(copy, fresh, form)
        })
    }

    /// Orients the equations anew if the order has changed.
    #[inline]
    fn follow_order(&mut self, store: &mut Store, order: &Order) -> Result<()> {
        if self.oriented_by.is_none_or(|old| old == order.version()) {
            return Ok(());
        }
        let slots = self.rules.all().len() as u32;
        for id in 0..slots {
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

fn usage(store: &mut Store, order: &Order, rule: &RewriteRule) -> Result<Usage> {
    let (left, right, none) = (rule.left.into(), rule.right.into(), Bindings::default());
    let comparison = order::answer(store, order, &none, [left, right], Question::Compare)?;
    Ok(match comparison {
        Comparison::Greater => Usage::All,
        Comparison::Incomparable => Usage::Decreasing,
        Comparison::Less | Comparison::Equal => Usage::None,
    })
}

impl Resident for System {
    const REMEMBERS: bool = true;

    fn bytes(&self) -> usize {
        self.rules.bytes() + self.forms.borrow().bytes()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let mut sides = self.rules.all().flat_map(|rule| [rule.left, rule.right]);
        sides.try_for_each(keep)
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

    /// The normal form, which is `term` itself if that is normal. `tags` gets the tags of the rules
    /// that were used, in ascending order.
    #[inline]
    pub fn normalize(mut self, term: NodeId, tags: Option<&mut Vec<u64>>) -> Result<NodeId> {
        self.begin(tags.is_some())?;
        let forms = self.system.forms.get_mut();
        if let Some(form) = forms.answer(term) {
            return Ok(form);
        }
        let selector = Selector::new(&self.system.rules, self.order, &mut self.scratch.selecting);
        let stacks = &mut self.scratch.evaluating;
        let mut machine = Machine::new(self.store, selector, forms, stacks, tags.is_some());
        let result = machine.normalize(term, tags);
        #[cfg(test)]
        for (total, made) in std::iter::zip(&mut self.system.accelerations, machine.accelerations) {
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

    /// The leftmost innermost step: its result, its rule's tag and its preorder index.
    pub fn step(self, term: NodeId) -> Result<Option<(NodeId, u64, Number)>> {
        self.search(|mut search| search.step(term))
    }
}
