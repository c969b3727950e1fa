//! The steps of a body, and cutting them down to its skeleton.

use crate::base::{Budget, Result, bytes_of, limits, only};
use crate::store::{Keep, NodeId, Resident, Store, SymbolId};

/// A part of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// Free of parameters.
    Closed(NodeId),
    /// Below the arity, the parameter with this number. From the arity on, the result of a step.
    Open(u32),
}

impl Default for Value {
    fn default() -> Self {
        Self::Closed(NodeId::HOLE)
    }
}

impl Value {
    #[inline]
    pub fn closed(self) -> Option<NodeId> {
        match self {
            Self::Closed(id) => Some(id),
            Self::Open(_) => None,
        }
    }

    #[inline]
    fn open(self) -> Option<usize> {
        match self {
            Self::Closed(_) => None,
            Self::Open(number) => Some(number as usize),
        }
    }
}

/// What a step makes of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// The symbol with these arguments, of which one may be a context.
    Apply(SymbolId),
    /// A context around a term or a context.
    Plug,
    /// A context to the exponent of this power.
    PowerLike(NodeId),
}

/// Steps, each after those that it uses.
#[derive(Debug, Default)]
pub(super) struct Steps {
    /// The form of each step, and where its operands end.
    forms: Vec<(Form, u32)>,
    operands: Vec<Value>,
}

impl Steps {
    #[inline]
    pub fn len(&self) -> usize {
        self.forms.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> (Form, &[Value]) {
        let start = index.checked_sub(1).map_or(0, |last| self.forms[last].1);
        let (form, end) = self.forms[index];
        (form, &self.operands[start as usize..end as usize])
    }

    #[inline]
    pub fn push(
        &mut self,
        budget: &Budget,
        form: Form,
        operands: impl ExactSizeIterator<Item = Value>,
    ) -> Result<()> {
        let end = self.operands.len() + operands.len();
        limits::check("the size of a rule with parameters", end, limits::MAX_RULES)?;
        budget.extend(&mut self.operands, operands)?;
        budget.push(&mut self.forms, (form, end as u32))
    }

    pub fn clear(&mut self) {
        self.forms.clear();
        self.operands.clear();
    }

    /// The one open operand of a *link*: a step that only puts a closed context around it.
    fn link(&self, index: usize) -> Option<usize> {
        match self.get(index) {
            (Form::Plug, &[Value::Closed(_), inner]) => inner.open(),
            (Form::Apply(_), operands) if !operands.contains(&Value::Closed(NodeId::HOLE)) => {
                only(operands.iter().filter_map(|operand| operand.open()))
            }
            _ => None,
        }
    }

    /// The context of a step that is a [`Steps::link`].
    fn context(&self, store: &mut Store, index: usize, nodes: &mut Vec<NodeId>) -> Result<NodeId> {
        let (form, operands) = self.get(index);
        let or_hole = |operand: &Value| operand.closed().unwrap_or(NodeId::HOLE);
        nodes.clear();
        store.budget.extend(nodes, operands.iter().map(or_hole))?;
        match form {
            Form::Apply(symbol) => store.layer(symbol, nodes),
            _ => Ok(nodes[0]),
        }
    }
}

/// How a body uses a parameter or a step. Counts stop at 2.
#[derive(Clone, Copy, Debug, Default)]
struct Uses {
    /// In the expanded body.
    occurrences: u8,
    /// As an operand.
    mentions: u8,
    is_below_link: bool,
}

/// A rule with parameters.
#[derive(Debug, Default)]
pub(crate) struct Skeleton {
    pub(super) steps: Steps,
    pub(super) root: Value,
    /// How often each parameter occurs, up to 2.
    occurrences: Vec<u8>,
}

impl Skeleton {
    /// Keeps the steps that `root` needs, and makes each unshared chain of links one.
    pub(super) fn new(store: &mut Store, arity: usize, body: &Steps, root: Value) -> Result<Self> {
        let mut skeleton = Self::default();
        store.budget.reserve(&mut skeleton.occurrences, arity)?;
        let usages = usages(&store.budget, arity, body, root)?;
        let mut numbers = store.budget.collect(0..usages.len() as u32)?;
        let scratch_bytes = bytes_of(&usages) + bytes_of(&numbers);
        let occurrences = usages[..arity].iter().map(|usage| usage.occurrences);
        skeleton.occurrences.extend(occurrences);

        let link = |number: usize| body.link(number.checked_sub(arity)?);
        let is_absorbed = |number: usize| {
            usages[number].mentions == 1 && usages[number].is_below_link && link(number).is_some()
        };
        let (mut chain, mut nodes) = (Vec::new(), Vec::new());
        for number in arity..usages.len() {
            if usages[number].occurrences == 0 || is_absorbed(number) {
                continue;
            }
            let (mut form, mut operands) = body.get(number - arity);
            store.budget.steps(operands.len())?;
            let merged;
            if link(number).is_some_and(is_absorbed) {
                let mut bottom = number;
                chain.clear();
                while let Some(next) =
                    link(bottom).filter(|_| bottom == number || is_absorbed(bottom))
                {
                    let context = body.context(store, bottom - arity, &mut nodes)?;
                    store.budget.push(&mut chain, context)?;
                    bottom = next;
                }
                let context = store.compose_all(&mut chain)?;
                merged = [Value::Closed(context), Value::Open(bottom as u32)];
                (form, operands) = (Form::Plug, &merged);
            }
            numbers[number] = (arity + skeleton.steps.len()) as u32;
            let operands = operands.iter().map(|&old| renumbered(old, &numbers));
            skeleton.steps.push(&store.budget, form, operands)?;
        }
        skeleton.root = renumbered(root, &numbers);
        let budget = &store.budget;
        let freed = scratch_bytes + bytes_of(&chain) + bytes_of(&nodes);
        budget.release_scratch(budget.scratch_mark() - freed);
        Ok(skeleton)
    }

    pub fn arity(&self) -> usize {
        self.occurrences.len()
    }

    pub fn drops_an_argument(&self) -> bool {
        self.occurrences.contains(&0)
    }

    /// What keeps the argument for a parameter from being a context, if anything does.
    pub fn refuses_context(&self, parameter: usize) -> Option<&'static str> {
        match self.occurrences[parameter] {
            0 => Some("drops"),
            1 => None,
            _ => Some("repeats"),
        }
    }
}

#[inline]
fn renumbered(value: Value, numbers: &[u32]) -> Value {
    value.open().map_or(value, |old| Value::Open(numbers[old]))
}

/// The usage of each parameter, and then of each step.
fn usages(budget: &Budget, arity: usize, body: &Steps, root: Value) -> Result<Vec<Uses>> {
    let mut usages = budget.filled(arity + body.len(), Uses::default())?;
    if let Some(root) = root.open() {
        usages[root].occurrences = 1;
    }
    for index in (0..body.len()).rev() {
        let (form, operands) = body.get(index);
        budget.steps(operands.len())?;
        let occurrences = match (usages[arity + index].occurrences, form) {
            (0, _) => continue,
            (_, Form::PowerLike(_)) => 2,
            (occurrences, _) => occurrences,
        };
        let is_link = body.link(index).is_some();
        for number in operands.iter().filter_map(|operand| operand.open()) {
            let usage = &mut usages[number];
            usage.occurrences = (usage.occurrences + occurrences).min(2);
            usage.mentions = (usage.mentions + 1).min(2);
            usage.is_below_link = is_link;
        }
    }
    Ok(usages)
}

impl Resident for Skeleton {
    fn bytes(&self) -> usize {
        bytes_of(&self.steps.forms) + bytes_of(&self.steps.operands) + bytes_of(&self.occurrences)
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        for &(form, _) in &self.steps.forms {
            if let Form::PowerLike(power) = form {
                keep(power)?;
            }
        }
        let values = self.steps.operands.iter().chain([&self.root]);
        values.filter_map(|value| value.closed()).try_for_each(keep)
    }
}
