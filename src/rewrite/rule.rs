//! A rule, compiled.
//!
//! Matching puts the arguments of a term into *registers*, and appends the arguments of each
//! register at which the left side has a symbol. So registers are in breadth-first order, and a
//! left side is a word with a letter per register. The right side is straight-line code with one
//! instruction per rule of its grammar: a shared subterm is evaluated once, and one that the left
//! side has too is taken from its register.

use super::tuning::Tuning;
use crate::base::{Error, Map, Result, bytes_of};
use crate::store::{Kind, NodeId, Postorder, Store, SymbolId};
use crate::{facts, position, substitution};

pub(super) type RuleId = u32;

/// Which instances of a rule are used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Usage {
    All,
    /// Those that get smaller in the order.
    Decreasing,
    #[default]
    None,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    /// Applies a symbol to the operands.
    Apply(SymbolId),
    /// Makes the node's rule with the operands as its children.
    Rebuild(NodeId),
    /// Evaluates a ground node.
    Evaluate(NodeId),
}

/// Pushes one value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub action: Action,
    /// A range of [`RewriteRule::operands`].
    operands: [u32; 2],
}

#[derive(Debug, Default)]
pub(super) struct RewriteRule {
    pub left: NodeId,
    pub right: NodeId,
    pub tag: u64,
    /// The rule with the least rank wins.
    pub rank: u64,
    pub is_equation: bool,
    pub usage: Usage,
    pub head: SymbolId,
    /// The symbol that each register must have, up to the last that must have one.
    pub letters: Vec<Option<SymbolId>>,
    /// Pairs of registers that must be equal.
    pub repeats: Vec<[u32; 2]>,
    /// The letters cover only the top of the left side, so a general match must follow.
    pub is_truncated: bool,
    /// The levels below the root at which the left side has symbols.
    pub depth: u32,
    /// A bit for each argument that the rule takes apart. None is set if the right side is a
    /// variable or ground, since such a rule ends a recursion.
    pub takes_apart: u32,
    /// The first values of the code: a register, and the part of the left side that it matches.
    pub inputs: Vec<(u32, NodeId)>,
    /// The last value is the instance of the right side.
    pub code: Vec<Instruction>,
    /// Places among the values.
    operands: Vec<u32>,
}

impl RewriteRule {
    /// Fails with [`Error::Inadmissible`] if the sides make no rule. Its memory counts as scratch.
    pub fn compile(
        store: &mut Store,
        [left, right]: [NodeId; 2],
        is_equation: bool,
    ) -> Result<Self> {
        if store[left].kind == Kind::Variable {
            let mut cause = String::new();
            let text = "the left side is a variable, so the rule would apply for ever";
            store.budget.push_str(&mut cause, text)?;
            return Err(Error::Inadmissible(cause));
        }
        let mut rule = Self {
            left,
            right,
            is_equation,
            ..Self::default()
        };
        let registers = rule.compile_left(store)?;
        rule.compile_right(store, &registers)?;
        if rule.code.is_empty() || store[right].is_ground() {
            rule.takes_apart = 0;
        }
        Ok(rule)
    }

    /// Returns the register of each part of the left side that the right side may use.
    fn compile_left(&mut self, store: &mut Store) -> Result<Map<NodeId, u32>> {
        let tuning = store.thresholds::<Tuning>();
        let is_huge = !store[self.left].is_plain()
            && facts::size(store, self.left)? > tuning.small_left.into();
        let mut room = tuning.indexed_symbols[usize::from(is_huge)];
        let (head, mut patterns) = position::unfold(store, self.left)?;
        self.head = head;
        for (&pattern, place) in patterns.iter().zip(0..u32::BITS) {
            let node = &store[pattern];
            self.takes_apart |=
                u32::from(node.kind != Kind::Variable && !node.is_ground()) << place;
        }
        let mut registers = Map::<NodeId, u32>::default();
        let (mut level, mut level_end) = (1, patterns.len());
        while let Some(&pattern) = patterns.get(self.letters.len()) {
            store.budget.step()?;
            let register = self.letters.len();
            if register == level_end {
                (level, level_end) = (level + 1, patterns.len());
            }
            let is_variable = store[pattern].kind == Kind::Variable;
            match registers.get(&pattern) {
                Some(&first) if is_variable => {
                    let pair = [first, register as u32];
                    store.budget.push(&mut self.repeats, pair)?;
                }
                // An equation's inputs are its variables, since the order needs their values.
                None if is_variable || !self.is_equation => {
                    let register = register as u32;
                    store.budget.insert(&mut registers, pattern, register)?;
                }
                _ => {}
            }
            let mut letter = None;
            if !is_variable && room > 0 {
                let (symbol, arguments) = position::unfold(store, pattern)?;
                room = room.saturating_sub(arguments.len().max(1));
                store.budget.extend(&mut patterns, arguments)?;
                (letter, self.depth) = (Some(symbol), level);
            }
            self.is_truncated |= !is_variable && letter.is_none();
            store.budget.push(&mut self.letters, letter)?;
        }
        let last = self.letters.iter().rposition(Option::is_some);
        self.letters.truncate(last.map_or(0, |last| last + 1));
        if self.is_truncated {
            registers.clear();
            for variable in substitution::variables(store, &[self.left])? {
                store.budget.insert(&mut registers, variable, 0)?;
            }
        }
        Ok(registers)
    }

    fn compile_right(&mut self, store: &Store, registers: &Map<NodeId, u32>) -> Result<()> {
        let budget = &store.budget;
        let is_computed = |id| !store[id].is_ground() && !registers.contains_key(&id);
        let mut computed = Postorder::default();
        computed.extend_by_id(store, self.right, is_computed)?;
        let children = computed.nodes.iter().flat_map(|&id| store.children(id));
        let mut places = Map::<NodeId, u32>::default();
        for &id in children.chain([&self.right]) {
            budget.step()?;
            if let Some(&register) = registers.get(&id)
                && !places.contains_key(&id)
            {
                budget.insert(&mut places, id, self.inputs.len() as u32)?;
                budget.push(&mut self.inputs, (register, id))?;
            }
        }
        for &id in &computed.nodes {
            let action = match store[id].kind {
                Kind::Variable => return Err(lacking_variable(store, store[id].symbol)),
                Kind::Application => Action::Apply(store[id].symbol),
                _ => Action::Rebuild(id),
            };
            let start = self.operands.len();
            for &child in store.children(id) {
                let place = self.place_of(store, &mut places, child)?;
                budget.push(&mut self.operands, place)?;
            }
            let place = self.emit(store, action, start)?;
            budget.insert(&mut places, id, place)?;
        }
        self.place_of(store, &mut places, self.right).map(drop)
    }

    /// The place of a value. One that has none yet is ground.
    fn place_of(
        &mut self,
        store: &Store,
        places: &mut Map<NodeId, u32>,
        id: NodeId,
    ) -> Result<u32> {
        if let Some(&place) = places.get(&id) {
            return Ok(place);
        }
        let place = self.emit(store, Action::Evaluate(id), self.operands.len())?;
        store.budget.insert(places, id, place)?;
        Ok(place)
    }

    fn emit(&mut self, store: &Store, action: Action, first_operand: usize) -> Result<u32> {
        let operands = [first_operand as u32, self.operands.len() as u32];
        let instruction = Instruction { action, operands };
        store.budget.push(&mut self.code, instruction)?;
        Ok(self.value_count() as u32 - 1)
    }

    /// The values that running the right side takes.
    #[inline(always)]
    pub fn value_count(&self) -> usize {
        self.inputs.len() + self.code.len()
    }

    /// Whether the rule applies wherever its letters match.
    #[inline(always)]
    pub fn needs_no_check(&self) -> bool {
        self.repeats.is_empty() && self.usage == Usage::All && !self.is_truncated
    }

    #[inline(always)]
    pub fn operands(&self, instruction: &Instruction) -> &[u32] {
        let [start, end] = instruction.operands;
        &self.operands[start as usize..end as usize]
    }

    /// The instance of the right side, not evaluated, for `values` that hold the inputs
    /// and have room for the rest.
    pub fn instance(&self, store: &mut Store, values: &mut Vec<NodeId>) -> Result<NodeId> {
        let mut children = Vec::new();
        for instruction in &self.code {
            children.clear();
            let operands = self.operands(instruction).iter();
            (store.budget).extend(&mut children, operands.map(|&at| values[at as usize]))?;
            let value = match instruction.action {
                Action::Apply(symbol) => store.application(symbol, &children)?,
                Action::Rebuild(node) => store.with_children(node, &children)?,
                Action::Evaluate(node) => node,
            };
            values.push(value);
        }
        Ok(*values.last().expect("a right side has a value"))
    }

    pub fn bytes(&self) -> usize {
        let left = bytes_of(&self.letters) + bytes_of(&self.repeats);
        left + bytes_of(&self.inputs) + bytes_of(&self.code) + bytes_of(&self.operands)
    }
}

fn lacking_variable(store: &Store, variable: SymbolId) -> Error {
    let (mut cause, name) = (String::new(), store.symbols.name(variable));
    let written = store.budget.write(
        &mut cause,
        format_args!("the right side has a variable that the left side lacks: {name}"),
    );
    written.err().unwrap_or(Error::Inadmissible(cause))
}
