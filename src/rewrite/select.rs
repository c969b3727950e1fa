//! Finding the first rule that matches a term, which may hold symbolic values.
//!
//! The search walks the trie, and opens a compressed subterm one layer at a time. A symbolic value
//! may have any symbol, so there it takes every edge, and a rule found below that only *may* match.
//! If such a rule comes first, the term is *blocked*, and that value is its *blocker*.

use super::plugs::OpenedPlugs;
use super::rule::{RewriteRule, RuleId, Usage};
use super::rule_set::RuleSet;
use super::symbolic::Symbolic;
use super::trie::{Branch, BranchId, NO_BRANCH};
use crate::base::{Number, Result, bytes_of};
use crate::compare::order::{self, Comparison, Order, Question};
use crate::store::{Banked, Kind, Node, NodeId, Resident, Store, SymbolId};
use crate::substitution::Bindings;
use crate::{compare, facts, solve};

/// In a register, an argument of a symbolic value, of which nothing is known. As a blocker, none.
const UNSEEN: NodeId = NodeId::HOLE;
/// The registers of the quick path, which are a fixed array. A larger left side takes the search.
pub(super) const NEAR: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    NoRule,
    Rule(RuleId),
    /// The choice depends on a symbolic value: this one, or one inside this term.
    Blocked(NodeId),
}

/// A branch that is still to be entered.
#[derive(Clone, Copy, Debug)]
struct Alternative {
    branch: BranchId,
    /// The registers that were filled before it.
    registers: u32,
    /// The first symbolic value that was passed on the way.
    blocker: NodeId,
}

#[derive(Debug, Default)]
pub(super) struct Stacks {
    near: [NodeId; NEAR],
    registers: Vec<NodeId>,
    alternatives: Vec<Alternative>,
    bindings: Bindings,
    /// Takes the inputs that [`Selector::choice`] does not want.
    unused: Vec<NodeId>,
}

impl Stacks {
    #[inline]
    pub fn bytes(&self) -> usize {
        let nodes = bytes_of(&self.registers) + bytes_of(&self.unused);
        nodes + bytes_of(&self.alternatives) + self.bindings.bytes()
    }
}

pub(super) struct Selector<'a> {
    pub rules: &'a RuleSet,
    pub symbolic: Symbolic,
    order: Option<&'a Order>,
    stacks: &'a mut Stacks,
    plugs: OpenedPlugs,
    /// If this is set, a term with a symbolic value is supposed to differ from one without. The
    /// size of the latter is noted here, so that the caller can check the supposition.
    pub unequal_sizes: Option<Vec<Number>>,
}

impl<'a> Selector<'a> {
    #[inline]
    pub fn new(rules: &'a RuleSet, order: Option<&'a Order>, stacks: &'a mut Stacks) -> Self {
        Self {
            rules,
            symbolic: Symbolic::default(),
            order,
            stacks,
            plugs: OpenedPlugs::default(),
            unequal_sizes: None,
        }
    }

    /// The choice for `term`, which is not symbolic itself. A rule's inputs go on top of `values`,
    /// with room for the values of its code.
    #[inline(always)]
    pub fn choose(
        &mut self,
        store: &mut Store,
        term: NodeId,
        values: &mut Vec<NodeId>,
    ) -> Result<Choice> {
        let symbol = self.head(store, term)?.expect("the term is not symbolic");
        if !self.rules.defines(symbol) {
            return Ok(Choice::NoRule);
        }
        let node = &store[term];
        let arity = store.children_of(node).len();
        if node.kind != Kind::Application || arity > NEAR {
            self.stacks.registers.clear();
            self.append_arguments(store, term, symbol)?;
            return self.search(store, self.rules.trie.root(symbol), Some(term), values);
        }
        match arity <= Node::INLINE {
            true => self.stacks.near[..Node::INLINE].copy_from_slice(node.inline_children()),
            false => self.load(store.children_of(node).iter().copied()),
        }
        self.choose_loaded(store, symbol, arity, Some(term), values)
    }

    /// [`Selector::choose`] for a caller that will not run the rule.
    pub fn choice(&mut self, store: &mut Store, term: NodeId) -> Result<Choice> {
        let mut unused = std::mem::take(&mut self.stacks.unused);
        unused.clear();
        let choice = self.choose(store, term, &mut unused);
        self.stacks.unused = unused;
        choice
    }

    /// Takes the arguments of a call that need not become a node, at most [`NEAR`].
    #[inline(always)]
    pub fn load(&mut self, arguments: impl Iterator<Item = NodeId>) {
        for (register, argument) in self.stacks.near.iter_mut().zip(arguments) {
            *register = argument;
        }
    }

    /// `symbol` above the arguments that were loaded.
    pub fn loaded_term(&self, store: &mut Store, symbol: SymbolId) -> Result<NodeId> {
        let arity = store.symbols[symbol].arity as usize;
        store.application(symbol, &self.stacks.near[..arity])
    }

    /// [`Selector::choose`] for a defined symbol whose arguments are loaded.
    #[inline(always)]
    pub fn choose_loaded(
        &mut self,
        store: &mut Store,
        symbol: SymbolId,
        mut filled: usize,
        term: Option<NodeId>,
        values: &mut Vec<NodeId>,
    ) -> Result<Choice> {
        // The quick path. Most calls have one way through the trie, or two, to a rule that needs no
        // check. At anything else it leaves the loop, and the search goes on from there.
        let (trie, near) = (&self.rules.trie, &mut self.stacks.near);
        let mut at = trie.root(symbol);
        // The branch at which both ways are open, and the registers that were filled there.
        let mut fork = None;
        let branch = loop {
            let branch = &trie[at];
            if !branch.rules.is_empty() {
                break branch;
            } else if branch.by_symbol.is_empty() {
                at = branch.by_any;
                continue;
            }
            let subject = near[branch.register as usize % NEAR];
            let Some((head, arguments, count)) = self.plugs.at_hand(store, subject) else {
                break branch;
            };
            let next = branch.follow(head);
            if next == NO_BRANCH {
                at = branch.by_any;
                if at == NO_BRANCH {
                    let Some((branch, before)) = fork.take() else {
                        return store.budget.step().map(|()| Choice::NoRule);
                    };
                    (at, filled) = (trie[branch].by_any, before);
                }
                continue;
            }
            if filled > NEAR - Node::INLINE {
                break branch;
            } else if branch.by_any != NO_BRANCH && !refutes(store, &trie[branch.by_any], near) {
                if fork.is_some() {
                    break branch;
                }
                fork = Some((at, filled));
            }
            near[filled..filled + Node::INLINE].copy_from_slice(&arguments);
            (at, filled) = (next, filled + count);
        };
        store.budget.step()?;
        if let Some(&(rank, id)) = branch.rules.first()
            && rank == branch.least_rank
            && fork.is_none_or(|(fork, _)| rank < trie[trie[fork].by_any].least_rank)
            && let rule = &self.rules[id]
            && rule.needs_no_check()
        {
            store.budget.reserve_kept(values, rule.value_count())?;
            for &(register, _) in &rule.inputs {
                values.push(near[register as usize % NEAR]);
            }
            return Ok(Choice::Rule(id));
        }
        let (at, filled) = fork.unwrap_or((at, filled));
        let registers = &mut self.stacks.registers;
        registers.clear();
        store.budget.reserve_kept(registers, filled)?;
        registers.extend_from_slice(&near[..filled]);
        self.search(store, at, term, values)
    }

    /// Goes on from a branch whose registers are filled.
    #[inline(never)]
    fn search(
        &mut self,
        store: &mut Store,
        branch: BranchId,
        term: Option<NodeId>,
        values: &mut Vec<NodeId>,
    ) -> Result<Choice> {
        let (rules, base) = (self.rules, values.len());
        let mut at = Alternative {
            branch,
            registers: 0,
            blocker: UNSEEN,
        };
        self.stacks.alternatives.clear();
        let (mut choice, mut best_rank) = (Choice::NoRule, u64::MAX);
        loop {
            store.budget.step()?;
            for &(rank, id) in &rules.trie[at.branch].rules {
                if rank >= best_rank {
                    break;
                }
                let rule = &rules[id];
                let verdict = match rule.needs_no_check() && at.blocker == UNSEEN {
                    true => Choice::Rule(id),
                    false => self.verify(store, term, id, at.blocker)?,
                };
                if verdict != Choice::NoRule {
                    (choice, best_rank) = (verdict, rank);
                    values.truncate(base);
                }
                if let Choice::Rule(_) = verdict {
                    self.push_inputs(store, rule, values)?;
                }
            }
            let mut next = self.fork(store, at)?;
            while next.branch == NO_BRANCH || rules.trie[next.branch].least_rank >= best_rank {
                let Some(alternative) = self.stacks.alternatives.pop() else {
                    return Ok(choice);
                };
                let filled = alternative.registers as usize;
                self.stacks.registers.truncate(filled);
                next = alternative;
            }
            at = next;
            let branch = &rules.trie[at.branch];
            if let Some(symbol) = branch.letter {
                let subject = self.stacks.registers[branch.register as usize - 1];
                self.append_arguments(store, subject, symbol)?;
            }
        }
    }

    /// The most promising way on from `at`. The others are left among the alternatives.
    #[inline(always)]
    fn fork(&mut self, store: &mut Store, mut at: Alternative) -> Result<Alternative> {
        let trie = &self.rules.trie;
        let branch = &trie[at.branch];
        at.branch = branch.by_any;
        if branch.by_symbol.is_empty() {
            return Ok(at);
        }
        at.registers = self.stacks.registers.len() as u32;
        let subject = self.stacks.registers[branch.register as usize];
        let Some(symbol) = self.head(store, subject)? else {
            let blocker = match at.blocker {
                UNSEEN => subject,
                earlier => earlier,
            };
            let edges = branch.by_symbol.iter();
            (store.budget).reserve_kept(&mut self.stacks.alternatives, edges.len())?;
            let guess = |&(_, branch): &_| Alternative {
                branch,
                blocker,
                ..at
            };
            self.stacks.alternatives.extend(edges.map(guess));
            return Ok(at);
        };
        let mut other = branch.follow(symbol);
        if at.branch == NO_BRANCH {
            at.branch = other;
        } else if other != NO_BRANCH {
            if trie[other].least_rank < trie[at.branch].least_rank {
                std::mem::swap(&mut at.branch, &mut other);
            }
            let (alternatives, branch) = (&mut self.stacks.alternatives, other);
            store.budget.reserve_kept(alternatives, 1)?;
            alternatives.push(Alternative { branch, ..at });
        }
        Ok(at)
    }

    /// The root symbol or variable, unless the term is symbolic.
    #[inline(always)]
    fn head(&mut self, store: &mut Store, term: NodeId) -> Result<Option<SymbolId>> {
        let node = &store[term];
        match node.kind {
            Kind::Application | Kind::Variable => Ok(Some(node.symbol)),
            Kind::Plug => self.plugs.symbol(store, term),
            _ => Ok(None),
        }
    }

    /// Appends the arguments of `term`, whose root is `symbol` or is taken to be.
    #[inline(always)]
    fn append_arguments(
        &mut self,
        store: &mut Store,
        term: NodeId,
        symbol: SymbolId,
    ) -> Result<()> {
        let node = &store[term];
        if node.kind != Kind::Application {
            return self.append_hidden_arguments(store, term, symbol);
        }
        let (registers, children) = (&mut self.stacks.registers, store.children_of(node));
        store.budget.reserve_kept(registers, children.len())?;
        // A loop beats the call to `memcpy`.
        children.iter().for_each(|&child| registers.push(child));
        Ok(())
    }

    fn append_hidden_arguments(
        &mut self,
        store: &mut Store,
        term: NodeId,
        symbol: SymbolId,
    ) -> Result<()> {
        let arity = store.symbols[symbol].arity as usize;
        store.budget.steps(arity / 4)?;
        let registers = &mut self.stacks.registers;
        store.budget.reserve_kept(registers, arity)?;
        if term == UNSEEN || Symbolic::is_symbolic(store, term) {
            registers.extend(std::iter::repeat_n(UNSEEN, arity));
            return Ok(());
        }
        let (layer, filler) = self.plugs.open(store, term)?;
        let fill = |&child: &NodeId| if child == NodeId::HOLE { filler } else { child };
        registers.extend(store.children(layer).iter().map(fill));
        Ok(())
    }

    #[inline(always)]
    fn push_inputs(
        &self,
        store: &Store,
        rule: &RewriteRule,
        values: &mut Vec<NodeId>,
    ) -> Result<()> {
        store.budget.reserve_kept(values, rule.value_count())?;
        let (registers, bindings) = (&self.stacks.registers, &self.stacks.bindings);
        for &(register, pattern) in &rule.inputs {
            let matched = || bindings.get(store[pattern].symbol, 0).expect("it matched");
            values.push(match rule.is_truncated {
                false => registers[register as usize],
                true => matched().node,
            });
        }
        Ok(())
    }

    /// Checks what the trie cannot: repeated variables, a truncated left side, and the order.
    fn verify(
        &mut self,
        store: &mut Store,
        term: Option<NodeId>,
        id: RuleId,
        mut blocker: NodeId,
    ) -> Result<Choice> {
        let rule = &self.rules[id];
        store.budget.steps(1 + rule.repeats.len())?;
        for pair in &rule.repeats {
            let [a, b] = pair.map(|register| self.stacks.registers[register as usize]);
            match self.are_equal(store, a, b)? {
                Some(false) => return Ok(Choice::NoRule),
                None if blocker == UNSEEN => {
                    blocker = match [a, b].map(|side| store[side].has_context_variable()) {
                        [true, false] => a,
                        [false, true] => b,
                        _ => term.expect("a call with symbolic values is a node"),
                    };
                }
                _ => {}
            }
        }
        if blocker != UNSEEN {
            return Ok(Choice::Blocked(blocker));
        } else if rule.usage == Usage::All && !rule.is_truncated {
            return Ok(Choice::Rule(id));
        }
        let term = term.map_or_else(|| self.loaded_term(store, rule.head), Ok)?;
        if store[term].has_context_variable() {
            return Ok(Choice::Blocked(term));
        }
        match store.scoped(|store| self.applies(store, term, rule))? {
            true => Ok(Choice::Rule(id)),
            false => Ok(Choice::NoRule),
        }
    }

    /// Whether a rule that is truncated or ordered applies to a term without symbolic values.
    fn applies(&mut self, store: &mut Store, term: NodeId, rule: &RewriteRule) -> Result<bool> {
        let (registers, bindings) = (&self.stacks.registers, &mut self.stacks.bindings);
        let term = term.in_bank(Banked::RIGID);
        bindings.undo(0);
        bindings.is_match = true;
        if !rule.is_truncated {
            for &(register, variable) in &rule.inputs {
                let value = registers[register as usize].in_bank(Banked::RIGID);
                bindings.bind(store, store[variable].symbol, 0, value)?;
            }
        } else if !solve::match_all(store, bindings, &[(rule.left.into(), term)])? {
            return Ok(false);
        }
        if rule.usage == Usage::All {
            return Ok(true);
        }
        let order = self.order.expect("a system with equations has an order");
        let terms = [term, rule.right.into()];
        Ok(
            order::answer(store, order, bindings, terms, Question::IsGreater)?
                == Comparison::Greater,
        )
    }

    /// `None` if that depends on symbolic values.
    fn are_equal(&mut self, store: &mut Store, a: NodeId, b: NodeId) -> Result<Option<bool>> {
        if a == UNSEEN || b == UNSEEN {
            return Ok(None);
        } else if a == b {
            return Ok(Some(true));
        }
        let closed = match [a, b].map(|side| store[side].has_context_variable()) {
            [false, false] => return compare::equal(store, a, b).map(Some),
            [false, true] => Some(a),
            [true, false] => Some(b),
            [true, true] => None,
        };
        if let (Some(f), Some(g)) = (self.head(store, a)?, self.head(store, b)?)
            && f != g
        {
            return Ok(Some(false));
        }
        let (Some(closed), Some(sizes)) = (closed, &mut self.unequal_sizes) else {
            return Ok(None);
        };
        let size = facts::size(store, closed)?;
        store.budget.push(sizes, size)?;
        Ok(Some(false))
    }
}

/// Whether the register that `branch` asks about shows that no rule at or below it can match.
#[inline(always)]
fn refutes(store: &Store, branch: &Branch, near: &[NodeId; NEAR]) -> bool {
    if !branch.rules.is_empty() || branch.by_any != NO_BRANCH {
        return false;
    }
    let subject = &store[near[branch.register as usize % NEAR]];
    subject.kind == Kind::Application && branch.follow(subject.symbol) == NO_BRANCH
}
