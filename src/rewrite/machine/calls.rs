//! Plain steps: choosing a rule for a call, and running its right side.
//!
//! A call of a defined symbol on normal arguments is a hash-consed node whose normal form is remembered,
//! and that is marked meanwhile, so a term that comes back is seen at once.
//!
//! That costs several times the step itself. So a function whose calls have long been mostly new makes
//! most of them *in passing*, with no node, and as a jump if they come last. A fixed share is still
//! remembered, and this ends if enough of those recur or leap. So the steps stay within a constant
//! factor of the distinct calls, and every loop is still found.

use super::{Frame, Machine, Stacks, Task};
use crate::bank::{Kind, NodeId, Store, SymbolId};
use crate::base::{Error, Result};
use crate::compare;
use crate::rewrite::forms::Form;
use crate::rewrite::rule::{Action, RuleId};
use crate::rewrite::runs;
use crate::rewrite::select::{Choice, NEAR};
use crate::rewrite::system::Rules;
use crate::rewrite::tuning::Tuning;

/// The frames at which the machine first looks for a term that came back in another cut.
pub(super) const FIRST_AUDIT: usize = 64;
/// In the place of the node of a call that is made in passing.
const IN_PASSING: NodeId = NodeId::HOLE;

/// The evaluation of a right side, whose values start at `base`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Body {
    pub redex: NodeId,
    pub rule: RuleId,
    next: u32,
    pub base: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Streak {
    /// The new calls that were remembered, and that nothing has made up for.
    new_calls: u32,
    /// The calls that are still to be made in passing.
    passing: u32,
}

/// Whether remembering pays, by symbol. A short computation has no table.
#[derive(Debug, Default)]
pub(super) struct Streaks {
    by_symbol: Vec<Streak>,
    calls: usize,
}

impl Streaks {
    /// Notes that remembering has made up for so many new calls.
    #[inline(always)]
    pub fn shorten(&mut self, symbol: SymbolId, calls: u64) {
        if let Some(streak) = self.by_symbol.get_mut(symbol.index()) {
            streak.new_calls -= calls.min(streak.new_calls.into()) as u32;
        }
    }

    /// Notes a new call, and says how many are to be made in passing because of it.
    #[inline(always)]
    fn extend(&mut self, store: &Store, symbol: SymbolId) -> Result<u32> {
        let Tuning {
            long_streak,
            remembered,
            passing,
            ..
        } = store.thresholds();
        if let Some(streak) = self.by_symbol.get_mut(symbol.index()) {
            streak.new_calls += 1;
            if streak.new_calls == long_streak + remembered {
                *streak = Streak {
                    new_calls: long_streak,
                    passing,
                };
                return Ok(passing);
            }
            return Ok(0);
        }
        self.calls += 1;
        if self.calls == long_streak as usize + store.symbols.len() / 8 {
            self.by_symbol = store
                .budget
                .filled(store.symbols.len(), Streak::default())?;
        }
        Ok(0)
    }

    /// Whether to make the next call in passing, which is then counted.
    #[inline(always)]
    fn passes(&mut self, symbol: SymbolId) -> bool {
        match self.by_symbol.get_mut(symbol.index()) {
            Some(streak) if streak.passing > 0 => {
                streak.passing -= 1;
                true
            }
            _ => false,
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn reduce(&mut self, call: NodeId) -> Result<Task> {
        let (symbol, is_trial) = (
            self.store[call].symbol,
            self.store[call].has_context_variable(),
        );
        match self.forms.get(call) {
            Form::Known(value) => {
                // Trials repeat each other, which says nothing about the other calls.
                if !is_trial {
                    self.streaks.shorten(symbol, self.tuning().hit_worth);
                }
                return Ok(Task::Return(value));
            }
            // An atom may stand for another value by now, so this need not be the same term.
            Form::Pending if is_trial => return self.put_off(call),
            Form::Pending => return Err(Error::Loop),
            Form::Unknown if is_trial && !self.has_patience() => return self.put_off(call),
            Form::Unknown => {}
        }
        let base = self.stacks.values.len();
        let rule = match self
            .selector
            .choose(self.store, call, &mut self.stacks.values)?
        {
            Choice::NoRule => return self.remember(call, call),
            Choice::Blocked(blocker) => return self.fold_run(call, blocker),
            Choice::Rule(rule) => rule,
        };
        if is_trial {
            let inputs = &self.stacks.values[base..];
            if self
                .selector
                .opaque
                .drops_residual(self.store, call, inputs)?
            {
                self.stacks.values.truncate(base);
                return self.put_off(call);
            }
        }
        let passing = self.streaks.extend(self.store, symbol)?;
        // A step with a large left side is worth several.
        let steps = u64::from(1 + passing) * (1 + self.rules[rule].letters.len() as u64 / 4);
        if steps > 1 {
            self.folds.shorten_wait(symbol, steps - 1);
        }
        self.forms.set_pending(&self.store.budget, call)?;
        if self.stacks.frames.len() >= self.next_audit {
            self.audit()?;
        }
        let body = Body {
            redex: call,
            rule,
            next: 0,
            base,
        };
        if self.rules[rule].consumed != 0
            && self.is_fold_due(call, is_trial)
            && let Some(task) = self.fold_argument(body)?
        {
            return Ok(task);
        }
        self.start_body(body)
    }

    #[inline(always)]
    pub(super) fn start_body(&mut self, body: Body) -> Result<Task> {
        self.note_use(body.rule)?;
        self.run_body(body)
    }

    #[inline(always)]
    fn note_use(&mut self, rule: RuleId) -> Result<()> {
        self.has_steps = true;
        match &mut self.used {
            Some(used) => self.store.budget.add(used, self.rules[rule].word).map(drop),
            None => Ok(()),
        }
    }

    /// Runs right sides for as long as nothing else is due. Their values have room.
    pub(super) fn run_body(&mut self, mut body: Body) -> Result<Task> {
        let rules = self.rules;
        let mut rule = &rules[body.rule];
        loop {
            let Stacks {
                values,
                operands,
                frames,
                ..
            } = &mut *self.stacks;
            let Some(instruction) = rule.code.get(body.next as usize) else {
                let value = *values.last().expect("a right side has a value");
                values.truncate(body.base);
                self.store.budget.step()?;
                if body.redex != IN_PASSING {
                    self.forms.set(self.store, body.redex, value)?;
                }
                let Some(&Frame::Body(caller)) = frames.last() else {
                    return Ok(Task::Return(value));
                };
                frames.pop();
                values.push(value);
                (body, rule) = (caller, &rules[caller.rule]);
                continue;
            };
            body.next += 1;
            let (own, places) = (&values[body.base..], rule.operands(instruction));
            let value_at = |&place: &u32| own[place as usize];
            let task = match (instruction.action, places) {
                (Action::Apply(symbol), _)
                    if self.trials == 0 && places.len() <= NEAR && self.streaks.passes(symbol) =>
                {
                    self.selector.load(places.iter().map(value_at));
                    if body.redex == IN_PASSING && body.next as usize == rule.code.len() {
                        values.truncate(body.base);
                    } else {
                        self.push(Frame::Body(body))?;
                    }
                    let (base, values) = (self.stacks.values.len(), &mut self.stacks.values);
                    let Choice::Rule(id) = self.selector.choose_loaded(
                        self.store,
                        symbol,
                        places.len(),
                        None,
                        values,
                    )?
                    else {
                        return self
                            .selector
                            .loaded_term(self.store, symbol)
                            .map(Task::Return);
                    };
                    self.note_use(id)?;
                    (body, rule) = (
                        Body {
                            redex: IN_PASSING,
                            rule: id,
                            next: 0,
                            base,
                        },
                        &rules[id],
                    );
                    continue;
                }
                // With a fixed number of arguments, hash-consing needs no loops.
                (Action::Apply(symbol), [a]) => {
                    apply(self.store, rules, symbol, &[a].map(value_at))?
                }
                (Action::Apply(symbol), [a, b]) => {
                    apply(self.store, rules, symbol, &[a, b].map(value_at))?
                }
                (Action::Evaluate(node), _) => {
                    (self.known_value(node)).map_or(Task::Evaluate(node), Task::Return)
                }
                (action, _) => {
                    operands.clear();
                    self.store.budget.reserve_kept(operands, places.len())?;
                    operands.extend(places.iter().map(value_at));
                    combine(self.store, rules, action, operands)?
                }
            };
            match task {
                Task::Return(value) => self.stacks.values.push(value),
                _ => return self.push(Frame::Body(body)).map(|()| task),
            }
        }
    }

    /// Looks for a call that is being evaluated twice, in different cuts. In a loop every deep frame
    /// comes back, so it is enough to look for one, each time that the stack has doubled.
    #[cold]
    fn audit(&mut self) -> Result<()> {
        let frames = &self.stacks.frames;
        self.next_audit = 2 * frames.len();
        let mut first = None;
        for frame in &frames[frames.len() / 2..][..FIRST_AUDIT / 4 + frames.len() / 16] {
            let (Frame::Body(Body { redex: term, .. }) | Frame::Remember(term)) = *frame else {
                continue;
            };
            let node = self.store[term];
            if term == IN_PASSING
                || self.forms.get(term) != Form::Pending
                || node.has_context_variable()
            {
                continue;
            }
            let first = *first.get_or_insert(term);
            let is_alike = first != term && node.symbol == self.store[first].symbol;
            if is_alike && compare::equal(self.store, first, term)? {
                return Err(Error::Loop);
            }
        }
        Ok(())
    }
}

/// What it takes to normalise `symbol` above normal arguments.
#[inline(always)]
pub(super) fn apply(
    store: &mut Store,
    rules: &Rules,
    symbol: SymbolId,
    arguments: &[NodeId],
) -> Result<Task> {
    let is_call = rules.defines(symbol);
    if !is_call && let Some(run) = runs::lengthen(store, symbol, arguments)? {
        return Ok(Task::Return(run));
    }
    let term = store.application(symbol, arguments)?;
    Ok(if is_call {
        Task::Reduce(term)
    } else {
        Task::Return(term)
    })
}

#[inline(never)]
fn combine(store: &mut Store, rules: &Rules, action: Action, operands: &[NodeId]) -> Result<Task> {
    match action {
        Action::Apply(symbol) => apply(store, rules, symbol, operands),
        Action::Rebuild(node) if store[node].kind == Kind::Plug => {
            Ok(Task::Over(operands[0], operands[1]))
        }
        Action::Rebuild(node) => store.with_children(node, operands).map(Task::Return),
        Action::Evaluate(node) => Ok(Task::Evaluate(node)),
    }
}
