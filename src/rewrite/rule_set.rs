//! The rules of a system, by number, by tag and by left side.

use super::rule::{RewriteRule, RuleId, Usage};
use super::trie::{NO_BRANCH, Trie};
use crate::base::{Budget, Map, Result, Slab};
use crate::store::SymbolId;

#[derive(Debug, Default)]
pub(super) struct RuleSet {
    /// Each rule with the next older one that has the same tag. A vacant slot has an empty rule.
    slots: Slab<(RewriteRule, Option<RuleId>)>,
    newest_by_tag: Map<u64, RuleId>,
    next_rank: u64,
    pub trie: Trie,
    /// The most levels below the root at which any left side, even a removed one, has a symbol.
    pub depth: u32,
}

impl std::ops::Index<RuleId> for RuleSet {
    type Output = RewriteRule;

    #[inline(always)]
    fn index(&self, id: RuleId) -> &RewriteRule {
        &self.slots[id].0
    }
}

impl RuleSet {
    /// Whether a term with this root can be a redex.
    #[inline(always)]
    pub fn defines(&self, symbol: SymbolId) -> bool {
        self.trie.root(symbol) != NO_BRANCH
    }

    /// A failure changes nothing.
    pub fn set_usage(&mut self, budget: &Budget, id: RuleId, usage: Usage) -> Result<()> {
        let rule = &mut self.slots[id].0;
        match (rule.usage == Usage::None, usage == Usage::None) {
            (true, false) => self.trie.insert(budget, id, rule)?,
            (false, true) => self.trie.remove(budget, rule),
            _ => {}
        }
        rule.usage = usage;
        Ok(())
    }

    /// Takes in a rule that is not used yet.
    pub fn insert(&mut self, budget: &Budget, mut rule: RewriteRule, tag: u64) -> Result<RuleId> {
        budget.keep(|| budget.reserve_entry(&mut self.newest_by_tag))?;
        (rule.tag, rule.rank) = (tag, self.next_rank);
        let older = self.newest_by_tag.get(&tag).copied();
        let id = self.slots.add(budget, (rule, older))?;
        self.newest_by_tag.insert(tag, id);
        self.next_rank += 1;
        self.depth = self.depth.max(self[id].depth);
        budget.hold(self[id].bytes());
        Ok(id)
    }

    /// The rule of each slot, the empty ones too.
    pub fn all(&self) -> impl ExactSizeIterator<Item = &RewriteRule> {
        self.slots.slots().iter().map(|slot| &slot.0)
    }

    pub fn bytes(&self) -> usize {
        let index = self.trie.bytes() + self.newest_by_tag.allocation_size();
        self.slots.bytes() + index + self.all().map(RewriteRule::bytes).sum::<usize>()
    }

    /// Removes the newest rule with this tag, if there is one.
    pub fn remove_newest(&mut self, budget: &Budget, tag: u64) -> bool {
        let Some(newest) = self.newest_by_tag.get_mut(&tag) else {
            return false;
        };
        let (rule, older) = self.slots.remove(*newest);
        match older {
            Some(older) => *newest = older,
            None => drop(self.newest_by_tag.remove(&tag)),
        }
        if rule.usage != Usage::None {
            self.trie.remove(budget, &rule);
        }
        budget.let_go(rule.bytes());
        true
    }
}
