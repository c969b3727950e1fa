//! The top of a pattern `F(A)`, written out as a small tree with every variable its own.
//!
//! Whatever matches the pattern matches its shape. If the pattern is linear and small enough, the
//! converse holds too, and the shape is *exact*.

use crate::bank::{Kind, NodeId, Role, Store, SymbolId};
use crate::base::{Result, Set, bytes_of};
use crate::solve::context::guess::branch::Branch;
use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::context::guess::targets::root_and_arguments;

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
}

/// One node of a shape. Row 0 is the root, and its own parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub test: Test,
    pub parent: usize,
    /// The children are consecutive rows.
    pub first_child: usize,
}

#[derive(Default)]
pub(crate) struct Shape {
    pub rows: Vec<Row>,
    pub is_exact: bool,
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
        bytes_of(&self.rows) + bytes_of(&self.variables) + bytes_of(&self.anchors)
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
                    shape.is_exact &= store.budget.add(&mut seen, leaf)? && is_new;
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
            };
            store.budget.push(&mut shape.rows, row)?;
        }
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
