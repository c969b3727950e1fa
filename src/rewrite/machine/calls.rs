//! Plain steps: choosing a rule for a call, and running its right side.
//!
//! A call of a defined symbol on normal arguments is a hash-consed node whose normal form is
//! remembered. It is marked as pending meanwhile, so a term that comes back is seen at once.
//!
//! That costs several times the step itself. So a function whose calls have long been mostly new
//! makes most of them *unmemoised*: with no node, and as a jump if they are tail calls. A fixed
//! share is still remembered, and all are again if enough of those recur or are accelerated. So the
//! steps stay within a constant factor of the distinct calls, and every loop is still found.

use super::{Frame, Machine, Stacks, Task};
use crate::base::{Error, Result};
use crate::compare;
use crate::rewrite::forms::Form;
use crate::rewrite::rule::{Action, RuleId};
use crate::rewrite::rule_set::RuleSet;
use crate::rewrite::runs;
use crate::rewrite::select::{Choice, NEAR};
use crate::rewrite::tuning::Tuning;
use crate::store::{Kind, NodeId, Store, SymbolId};

/// The frames at which the machine first looks for a term that came back in another cut. Shallow
/// computations are spared those comparisons.
pub(super) const FIRST_AUDIT: usize = 64;
/// Stands for the node of an unmemoised call, which has none.
const UNMEMOISED: NodeId = NodeId::HOLE;

/// The evaluation of a right side, whose values start at `base`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Body {
    pub redex: NodeId,
    pub rule: RuleId,
    next: u32,
    pub base: usize,
}

impl Body {
    #[inline(always)]
    fn new(redex: NodeId, rule: RuleId, base: usize) -> Self {
        Self {
            redex,
            rule,
            next: 0,
            base,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Streak {
    /// The calls that were remembered and new, less what hits and accelerations have made up for.
    new_calls: u32,
    /// The calls that are still to be made unmemoised.
    unmemoised: u32,
}

/// Whether remembering pays, by symbol. The table is made only after many calls, so a short
/// computation does not pay for it.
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

    /// Notes a new call. If that starts a stretch of unmemoised calls, it returns their number.
    #[inline(always)]
    fn extend(&mut self, store: &Store, symbol: SymbolId) -> Result<u32> {
        let tuning = store.thresholds::<Tuning>();
        let (long_streak, unmemoised) = (tuning.long_streak, tuning.unmemoised);
        if let Some(streak) = self.by_symbol.get_mut(symbol.index()) {
            streak.new_calls += 1;
            if streak.new_calls == long_streak + tuning.remembered {
                (streak.new_calls, streak.unmemoised) = (long_streak, unmemoised);
                return Ok(unmemoised);
            }
            return Ok(0);
        }
        self.calls += 1;
        if self.calls == long_streak as usize + store.symbols.len() / 8 {
            let symbols = store.symbols.len();
            self.by_symbol = store.budget.filled(symbols, Streak::default())?;
        }
        Ok(0)
    }

    /// Whether to make the next call unmemoised, which is then counted.
    #[inline(always)]
    fn skips_memo(&mut self, symbol: SymbolId) -> bool {
        match self.by_symbol.get_mut(symbol.index()) {
            Some(streak) if streak.unmemoised > 0 => {
                streak.unmemoised -= 1;
                true
            }
            _ => false,
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn reduce(&mut self, call: NodeId) -> Result<Task> {
        let symbol = self.store[call].symbol;
        let is_symbolic = self.store[call].has_context_variable();
        match self.forms.get(call) {
            Form::Known(value) => {
                // Symbolic runs repeat each other, which says nothing about the other calls.
                if !is_symbolic {
                    self.streaks.shorten(symbol, self.tuning().hit_worth);
                }
                return Ok(Task::Return(value));
            }
            // An atom may stand for another value by now, so this need not be the same term.
            Form::Pending if is_symbolic => return self.put_off(call),
            Form::Pending => return Err(Error::Loop),
            Form::Unknown if is_symbolic && !self.take_fuel() => return self.put_off(call),
            Form::Unknown => {}
        }
        let (base, values) = (self.stacks.values.len(), &mut self.stacks.values);
        let rule = match self.selector.choose(self.store, call, values)? {
            Choice::NoRule => return self.remember(call, call),
            Choice::Blocked(blocker) => return self.fold_power(call, blocker),
            Choice::Rule(rule) => rule,
        };
        if is_symbolic {
            let (symbolic, inputs) = (self.selector.symbolic, &self.stacks.values[base..]);
            if symbolic.drops_residual(self.store, call, inputs)? {
                self.stacks.values.truncate(base);
                return self.put_off(call);
            }
        }
        let unmemoised = self.streaks.extend(self.store, symbol)?;
        // Towards the wait for the next fold, a step with a large left side counts as several.
        let steps = u64::from(1 + unmemoised) * (1 + self.rules[rule].letters.len() as u64 / 4);
        if steps > 1 {
            self.folds.shorten_wait(symbol, steps - 1);
        }
        self.forms.set_pending(&self.store.budget, call)?;
        if self.stacks.frames.len() >= self.next_audit {
            self.audit()?;
        }
        let body = Body::new(call, rule, base);
        if self.rules[rule].takes_apart != 0
            && self.is_fold_due(call, is_symbolic)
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
            Some(used) => self.store.budget.add(used, self.rules[rule].tag).map(drop),
            None => Ok(()),
        }
    }

    /// Runs right sides until one needs another kind of task. There is room for their values.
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
                if body.redex != UNMEMOISED {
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
                    if self.symbolic_runs == 0
                        && places.len() <= NEAR
                        && self.streaks.skips_memo(symbol) =>
                {
                    self.selector.load(places.iter().map(value_at));
                    if body.redex == UNMEMOISED && body.next as usize == rule.code.len() {
                        values.truncate(body.base);
                    } else {
                        self.push(Frame::Body(body))?;
                    }
                    let (base, values) = (self.stacks.values.len(), &mut self.stacks.values);
                    let (store, selector) = (&mut *self.store, &mut self.selector);
                    let choice =
                        selector.choose_loaded(store, symbol, places.len(), None, values)?;
                    let Choice::Rule(id) = choice else {
                        return selector.loaded_term(store, symbol).map(Task::Return);
                    };
                    self.note_use(id)?;
                    (body, rule) = (Body::new(UNMEMOISED, id, base), &rules[id]);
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

    /// Looks for a call that is being evaluated twice, in different cuts. In a loop every deep
    /// frame comes back, so it is enough to look for one, each time that the stack has doubled.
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
            if term == UNMEMOISED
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
    rules: &RuleSet,
    symbol: SymbolId,
    arguments: &[NodeId],
) -> Result<Task> {
    let is_call = rules.defines(symbol);
    if !is_call && let Some(run) = runs::lengthen(store, symbol, arguments)? {
        return Ok(Task::Return(run));
    }
    let term = store.application(symbol, arguments)?;
    match is_call {
        true => Ok(Task::Reduce(term)),
        false => Ok(Task::Return(term)),
    }
}

#[inline(never)]
fn combine(
    store: &mut Store,
    rules: &RuleSet,
    action: Action,
    operands: &[NodeId],
) -> Result<Task> {
    match action {
        Action::Apply(symbol) => apply(store, rules, symbol, operands),
        Action::Rebuild(node) if store[node].kind == Kind::Plug => {
            Ok(Task::Over(operands[0], operands[1]))
        }
        Action::Rebuild(node) => store.with_children(node, operands).map(Task::Return),
        Action::Evaluate(node) => Ok(Task::Evaluate(node)),
    }
}
