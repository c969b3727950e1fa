//! The index of left sides: a trie over their letters, with one root per defined symbol.
//!
//! Adding or removing a rule costs its letters. A branch knows a bound on the ranks below it, so a
//! search for the first rule that matches leaves out what cannot beat the best so far.

use super::rule::{RewriteRule, RuleId};
use crate::base::{Budget, Result, Slab, bytes_of};
use crate::store::SymbolId;

/// The place of a branch. The first place is never used.
pub(super) type BranchId = u32;
pub(super) const NO_BRANCH: BranchId = 0;

#[derive(Debug, Default)]
pub(super) struct Branch {
    /// The rules whose letters end here, by rank.
    pub rules: Vec<(u64, RuleId)>,
    /// Sorted by symbol.
    pub by_symbol: Vec<(SymbolId, BranchId)>,
    /// For the left sides that ask nothing of the register.
    pub by_any: BranchId,
    /// No rule here or below has a smaller rank.
    pub least_rank: u64,
    /// The register that decides where to go next.
    pub register: u32,
    /// The letter that leads here.
    pub letter: Option<SymbolId>,
    parent: BranchId,
}

impl Branch {
    #[inline(always)]
    pub fn follow(&self, symbol: SymbolId) -> BranchId {
        if self.by_symbol.len() > 8 {
            let place = self.by_symbol.binary_search_by_key(&symbol, |edge| edge.0);
            return place.map_or(NO_BRANCH, |place| self.by_symbol[place].1);
        }
        let edge = self.by_symbol.iter().find(|edge| edge.0 == symbol);
        edge.map_or(NO_BRANCH, |edge| edge.1)
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.rules) + bytes_of(&self.by_symbol)
    }
}

#[derive(Debug, Default)]
pub(super) struct Trie {
    roots: Vec<BranchId>,
    branches: Slab<Branch>,
}

impl std::ops::Index<BranchId> for Trie {
    type Output = Branch;

    #[inline(always)]
    fn index(&self, id: BranchId) -> &Branch {
        &self.branches[id]
    }
}

impl Trie {
    #[inline(always)]
    pub fn root(&self, symbol: SymbolId) -> BranchId {
        *self.roots.get(symbol.index()).unwrap_or(&NO_BRANCH)
    }

    fn child(&self, parent: BranchId, letter: Option<SymbolId>) -> BranchId {
        match (parent, letter) {
            (NO_BRANCH, Some(symbol)) => self.root(symbol),
            (_, Some(symbol)) => self[parent].follow(symbol),
            (_, None) => self[parent].by_any,
        }
    }

    /// A failure leaves the trie as it was.
    pub fn insert(&mut self, budget: &Budget, id: RuleId, rule: &RewriteRule) -> Result<()> {
        let mut end = NO_BRANCH;
        let result = self.extend(budget, id, rule, &mut end);
        if result.is_err() {
            self.prune(budget, end);
        }
        result
    }

    fn extend(
        &mut self,
        budget: &Budget,
        id: RuleId,
        rule: &RewriteRule,
        end: &mut BranchId,
    ) -> Result<()> {
        for (&letter, register) in [Some(rule.head)].iter().chain(&rule.letters).zip(0..) {
            budget.step()?;
            *end = match self.child(*end, letter) {
                NO_BRANCH => self.add_child(budget, *end, letter, register)?,
                child => child,
            };
            let least = &mut self.branches[*end].least_rank;
            *least = rule.rank.min(*least);
        }
        let rules = &mut self.branches[*end].rules;
        budget.reserve_kept(rules, 1)?;
        let place = rules.partition_point(|other| other.0 < rule.rank);
        rules.insert(place, (rule.rank, id));
        Ok(())
    }

    fn add_child(
        &mut self,
        budget: &Budget,
        parent: BranchId,
        letter: Option<SymbolId>,
        register: u32,
    ) -> Result<BranchId> {
        if self.branches.len() == 0 {
            self.branches.add(budget, Branch::default())?;
        }
        // All room is made first, so that a failure changes nothing.
        match (parent, letter) {
            (NO_BRANCH, Some(symbol)) => {
                budget.lengthen_kept(&mut self.roots, symbol.index() + 1, NO_BRANCH)?
            }
            (_, Some(_)) => budget.reserve_kept(&mut self.branches[parent].by_symbol, 1)?,
            (_, None) => {}
        }
        let branch = Branch {
            least_rank: u64::MAX,
            register,
            letter,
            parent,
            ..Branch::default()
        };
        let id = self.branches.add(budget, branch)?;
        self.set_child(parent, letter, id);
        Ok(id)
    }

    /// Adds an edge, for which there is room, or with [`NO_BRANCH`] removes one.
    #[inline(always)]
    fn set_child(&mut self, parent: BranchId, letter: Option<SymbolId>, child: BranchId) {
        match (parent, letter) {
            (NO_BRANCH, Some(symbol)) => self.roots[symbol.index()] = child,
            (_, Some(symbol)) => {
                let edges = &mut self.branches[parent].by_symbol;
                let place = edges.partition_point(|edge| edge.0 < symbol);
                match child {
                    NO_BRANCH => drop(edges.remove(place)),
                    _ => edges.insert(place, (symbol, child)),
                }
            }
            (_, None) => self.branches[parent].by_any = child,
        }
    }

    pub fn remove(&mut self, budget: &Budget, rule: &RewriteRule) {
        let descend = |at, &letter| self.child(at, letter);
        let end = rule.letters.iter().fold(self.root(rule.head), descend);
        let rules = &mut self.branches[end].rules;
        rules.remove(rules.partition_point(|other| other.0 < rule.rank));
        self.prune(budget, end);
    }

    /// Takes away the branches from `id` upwards that lead to no rule.
    fn prune(&mut self, budget: &Budget, mut id: BranchId) {
        let is_bare = |branch: &Branch| {
            branch.rules.is_empty() && branch.by_symbol.is_empty() && branch.by_any == NO_BRANCH
        };
        while id != NO_BRANCH && is_bare(&self[id]) {
            let branch = self.branches.remove(id);
            budget.let_go(branch.bytes());
            id = branch.parent;
            self.set_child(id, branch.letter, NO_BRANCH);
        }
    }

    /// The trie holds just these rules, each at the end of its letters, and no bound hides one.
    pub fn check<'a>(&self, rules: impl Iterator<Item = (&'a RewriteRule, RuleId)>) {
        let branches = self.branches.slots().iter();
        let mut unseen: usize = branches.map(|branch| branch.rules.len()).sum();
        for (rule, id) in rules {
            let mut at = NO_BRANCH;
            for &letter in [Some(rule.head)].iter().chain(&rule.letters) {
                at = self.child(at, letter);
                assert!(at != NO_BRANCH && self[at].least_rank <= rule.rank);
            }
            assert!(self[at].rules.is_sorted() && self[at].rules.contains(&(rule.rank, id)));
            unseen -= 1;
        }
        assert_eq!(unseen, 0, "the trie holds a rule that is not in use");
    }

    pub fn bytes(&self) -> usize {
        let branches = self.branches.slots().iter().map(Branch::bytes);
        bytes_of(&self.roots) + self.branches.bytes() + branches.sum::<usize>()
    }
}
