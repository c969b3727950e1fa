//! The top of a pattern `F(A)`, written out as a small tree with every variable its own.
//!
//! Whatever matches the pattern matches its shape. If the pattern is linear and small enough, the
//! converse holds too, and the shape is *exact*.

use crate::base::{Result, Set, bytes_of};
use crate::solve::context::guess::branch::Branch;
use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::context::guess::targets::root_and_arguments;
use crate::store::{Kind, NodeId, Role, Store, SymbolId};

use crate::solve::context::pattern::{self, Pattern};
use crate::solve::context::query::{Equation, StepTest};

/// So many rows are affordable on any target.
pub(crate) const FEW_ROWS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    AnyTerm,
    /// This term, of any size.
    Equals(NodeId),
    /// This symbol, above one row per argument.
    Symbol(SymbolId),
    /// Any context, above one row.
    AnyContext,
    /// Any one step, above one row. A context variable of depth n is n of these.
    Step,
    /// Each of so many rows, at its own position.
    All(usize),
}

/// One node of a shape. Row 0 is the root, and its own parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub test: Test,
    pub parent: usize,
    /// The children are consecutive rows.
    pub first_child: usize,
    /// For a context or a step, its tests in [`Shape::steps`].
    pub steps: [usize; 2],
}

#[derive(Default)]
pub(crate) struct Shape {
    pub rows: Vec<Row>,
    pub steps: Vec<StepTest>,
    /// If the root has a depth, that many steps lie between row 0, which allows none, and `A`.
    pub depth: usize,
    pub is_exact: bool,
    /// Whether it leaves out restrictions.
    pub is_restricted: bool,
    /// Whether it leaves out symbols, since it has too many.
    pub is_cut_off: bool,
    /// The rows that stand for first-order variables, with the variables.
    pub variables: Vec<(usize, NodeId)>,
    /// The rows that equal a plain term because of a guess.
    pub anchors: Vec<(usize, NodeId)>,
}

impl Shape {
    /// Which argument of its parent a row is.
    pub fn place(&self, row: usize) -> usize {
        row - self.rows[self.rows[row].parent].first_child
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.rows)
            + bytes_of(&self.steps)
            + bytes_of(&self.variables)
            + bytes_of(&self.anchors)
    }

    /// The shape of a goal's pattern under the current values.
    pub fn new(store: &mut Store, branch: &mut Branch, goal: NodeId) -> Result<Shape> {
        let limit = branch.tuning.rows;
        let shape = Self::within(store, branch, goal, limit)?;
        // Once a shape can only filter, further rows cost more than they save.
        if shape.is_cut_off && limit > FEW_ROWS {
            return Self::within(store, branch, goal, FEW_ROWS);
        }
        Ok(shape)
    }

    fn within(store: &mut Store, branch: &mut Branch, goal: NodeId, limit: usize) -> Result<Shape> {
        let mut shape = Shape {
            is_exact: true,
            ..Shape::default()
        };
        let (mut seen, mut context_variables) = (Set::default(), 0);
        // The subpattern and the parent of each row, breadth first.
        let mut queue = store.budget.filled(1, (goal, 0))?;
        while let Some(&(pattern, parent)) = queue.get(shape.rows.len()) {
            let row = shape.rows.len();
            let known = branch.assignment.known(store, pattern).filter(|_| row > 0);
            let mut test = if let Some(value) = known {
                if store[value].is_plain()
                    && matches!(branch.assignment.get(pattern), Some(Value::Known(_)))
                {
                    store.budget.push(&mut shape.anchors, (row, value))?;
                }
                branch.arguments.clear();
                Test::Equals(value)
            } else {
                let symbol = root_and_arguments(store, pattern, &mut branch.arguments)?;
                let (role, leaf) = (store.symbols[symbol].role, store.symbols[symbol].leaf);
                if let Role::Function(_) = role {
                    Test::Symbol(symbol)
                } else if let Some(filled) = Self::filled_in(store, branch, leaf)? {
                    queue[row].0 = filled;
                    context_variables += 1;
                    if context_variables <= branch.tuning.context_variables {
                        continue;
                    }
                    Test::AnyContext
                } else {
                    let is_new = branch.assignment.get(leaf).is_none();
                    shape.is_restricted |= branch.constraints.restriction_of(leaf).is_some();
                    shape.is_exact &=
                        store.budget.add(&mut seen, leaf)? && is_new && !shape.is_restricted;
                    if store[leaf].kind == Kind::Variable {
                        store.budget.push(&mut shape.variables, (row, leaf))?;
                        Test::AnyTerm
                    } else {
                        context_variables += 1;
                        Test::AnyContext
                    }
                }
            };
            let is_full = row > 0 && queue.len() + branch.arguments.len() > limit;
            if is_full && !branch.arguments.is_empty()
                || test == Test::AnyContext && context_variables > branch.tuning.context_variables
            {
                (test, shape.is_exact) = (Test::AnyTerm, false);
                shape.is_cut_off |= is_full;
                branch.arguments.clear();
            }
            let first_child = queue.len();
            let children = branch.arguments.iter().map(|&argument| (argument, row));
            store.budget.extend(&mut queue, children)?;
            let row = Row {
                test,
                parent,
                first_child,
                steps: [0; 2],
            };
            store.budget.push(&mut shape.rows, row)?;
        }
        Ok(shape)
    }

    /// The exact shape, restrictions included, of goals that mention no value and have one target
    /// and one root. `None` if they repeat a variable other than on a common prefix, or are too large.
    pub fn exact(store: &mut Store, branch: &Branch, goals: &[Equation]) -> Result<Option<Self>> {
        let (query, mut pattern) = (
            branch.constraints.with_equations(&store.budget, goals)?,
            Pattern::default(),
        );
        if !pattern.write(store, &query, &[])? || !pattern.is_linear() || pattern.roots.len() > 1 {
            return Ok(None);
        }
        let (budget, mut shape) = (&store.budget, Self::default());
        let restriction = |variable: usize| {
            pattern.variables[variable]
                .restriction
                .map(|at| &query.restrictions[at])
        };
        // A root that is not any context gets one above it that allows no step.
        let is_free = match pattern.parts[0].test {
            pattern::Test::Context(root) => {
                shape.depth = restriction(root).and_then(|own| own.depth).unwrap_or(0) as usize;
                shape.depth == 0
            }
            _ => false,
        };
        // The part of each row, its parent, and the steps that the part has taken above it.
        let mut queue = budget.filled(1 + usize::from(!is_free), (0, 0, 0))?;
        while let Some(&(part, parent, taken)) = queue.get(shape.rows.len()) {
            budget.step()?;
            let (part_number, part, row) = (part, &pattern.parts[part], shape.rows.len());
            let (mut first_child, first_step) = (queue.len(), shape.steps.len());
            let mut children = part.children.clone();
            let test = match part.test {
                _ if row == 0 && !is_free => {
                    (first_child, children) = (1, 0..0);
                    budget.push(&mut shape.steps, StepTest::NO_STEP)?;
                    Test::AnyContext
                }
                pattern::Test::Symbol(symbol) => Test::Symbol(symbol),
                pattern::Test::Equals(term) => Test::Equals(term),
                pattern::Test::Variable(_) => Test::AnyTerm,
                pattern::Test::All => Test::All(children.len()),
                pattern::Test::Context(variable) => {
                    let own = restriction(variable);
                    budget.extend(
                        &mut shape.steps,
                        own.map_or(&[][..], |own| &own.steps).iter().copied(),
                    )?;
                    let depth = own.and_then(|own| own.depth);
                    if depth.is_some_and(|depth| taken + 1 < depth) {
                        children = 0..0;
                        budget.push(&mut queue, (part_number, row, taken + 1))?;
                    }
                    depth.map_or(Test::AnyContext, |_| Test::Step)
                }
            };
            budget.extend(&mut queue, children.map(|child| (child, row, 0)))?;
            let steps = [first_step, shape.steps.len()];
            budget.push(
                &mut shape.rows,
                Row {
                    test,
                    parent,
                    first_child,
                    steps,
                },
            )?;
        }
        let contexts = shape
            .rows
            .iter()
            .filter(|row| row.test == Test::AnyContext)
            .count();
        shape.is_exact = true;
        Ok(Some(shape).filter(|_| contexts <= branch.tuning.context_variables.max(2)))
    }

    /// The exact shape of a context variable around a term of the targets.
    pub fn around(
        store: &mut Store,
        branch: &Branch,
        variable: NodeId,
        term: NodeId,
    ) -> Result<Self> {
        let (pattern, target) = (store.plug(variable, NodeId::MARKER)?, term);
        let shape = Self::exact(store, branch, &[Equation { pattern, target }])?;
        let mut shape = shape.expect("it is small and linear");
        shape.rows.last_mut().expect("the marker has a row").test = Test::Equals(term);
        Ok(shape)
    }

    /// The ground value of a context variable around its argument, which is a pattern again.
    fn filled_in(store: &mut Store, branch: &Branch, variable: NodeId) -> Result<Option<NodeId>> {
        match (
            branch.assignment.known(store, variable),
            &branch.arguments[..],
        ) {
            (Some(value), &[argument]) if store[value].is_ground() => {
                store.plug(value, argument).map(Some)
            }
            _ => Ok(None),
        }
    }
}
