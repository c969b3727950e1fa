//! The top of a pattern `F(A)`, written out as a small tree with every variable its own.
//!
//! Whatever matches the pattern matches its shape. If the pattern is linear and small enough, the
//! converse holds too, and the shape is *exact*.

use crate::bank::{Kind, NodeId, Role, Store, SymbolId};
use crate::base::{Result, Set, bytes_of};
use crate::solve::context::branch::assignment::Value;
use crate::solve::context::engine::Engine;
use crate::solve::context::targets::root_and_arguments;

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
    /// Whether it leaves out context variables, since it has too many.
    pub is_too_nested: bool,
    /// The rows that stand for first-order variables, with the variables.
    pub variables: Vec<(usize, NodeId)>,
    /// The rows that equal a plain term because of a guess.
    pub anchors: Vec<(usize, NodeId)>,
    /// The rows that are a plain, ground part of the pattern.
    plain: Vec<usize>,
}

impl Shape {
    /// The rows that are plain and ground, with no context variable but the root above them.
    pub fn ground_anchors(&self, store: &Store) -> Result<Vec<(usize, NodeId)>> {
        let (mut anchors, mut is_near) = (Vec::new(), store.budget.filled(self.rows.len(), true)?);
        for (index, row) in self.rows.iter().enumerate().skip(1) {
            is_near[index] = is_near[row.parent] && row.test != Test::AnyContext;
            if is_near[index]
                && let Test::Equals(term) = row.test
                && self.plain.binary_search(&index).is_ok()
            {
                store.budget.push(&mut anchors, (index, term))?;
            }
        }
        Ok(anchors)
    }

    /// Which argument of its parent a row is.
    pub fn place(&self, row: usize) -> usize {
        row - self.rows[self.rows[row].parent].first_child
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.rows)
            + bytes_of(&self.variables)
            + bytes_of(&self.anchors)
            + bytes_of(&self.plain)
    }
}

impl Engine {
    /// The shape of a goal's pattern under the current values.
    pub fn shape(&mut self, store: &mut Store, goal: NodeId) -> Result<Shape> {
        let limit = self.tuning.rows;
        let shape = self.shape_within(store, goal, limit)?;
        // Once a shape can only filter, further rows cost more than they save.
        if shape.is_cut_off && limit > FEW_ROWS {
            return self.shape_within(store, goal, FEW_ROWS);
        }
        Ok(shape)
    }

    fn shape_within(&mut self, store: &mut Store, goal: NodeId, limit: usize) -> Result<Shape> {
        let mut shape = Shape {
            is_exact: true,
            ..Shape::default()
        };
        let (mut seen, mut context_variables) = (Set::default(), 0);
        // The subpattern and the parent of each row, breadth first.
        let mut queue = store.budget.filled(1, (goal, 0))?;
        while let Some(&(pattern, parent)) = queue.get(shape.rows.len()) {
            let row = shape.rows.len();
            let known = self.assignment.known(store, pattern).filter(|_| row > 0);
            let mut test = if let Some(value) = known {
                if store[value].is_plain()
                    && matches!(self.assignment.get(pattern), Some(Value::Known(_)))
                {
                    store.budget.push(&mut shape.anchors, (row, value))?;
                } else if value == pattern && store[value].is_plain() && store[value].is_ground() {
                    store.budget.push(&mut shape.plain, row)?;
                }
                self.arguments.clear();
                Test::Equals(value)
            } else {
                let symbol = root_and_arguments(store, pattern, &mut self.arguments)?;
                let (role, leaf) = (store.symbols[symbol].role, store.symbols[symbol].leaf);
                if let Role::Function(_) = role {
                    Test::Symbol(symbol)
                } else if let Some(filled) = self.filled_in(store, leaf)? {
                    queue[row].0 = filled;
                    context_variables += 1;
                    if context_variables <= self.tuning.context_variables {
                        continue;
                    }
                    Test::AnyContext
                } else {
                    let is_new = self.assignment.get(leaf).is_none();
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
            let is_full = row > 0 && queue.len() + self.arguments.len() > limit;
            if is_full && !self.arguments.is_empty()
                || test == Test::AnyContext && context_variables > self.tuning.context_variables
            {
                (test, shape.is_exact) = (Test::AnyTerm, false);
                shape.is_cut_off |= is_full;
                shape.is_too_nested |= !is_full;
                self.arguments.clear();
            }
            let first_child = queue.len();
            let children = self.arguments.iter().map(|&argument| (argument, row));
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
    fn filled_in(&self, store: &mut Store, variable: NodeId) -> Result<Option<NodeId>> {
        match (self.assignment.known(store, variable), &self.arguments[..]) {
            (Some(value), &[argument]) if store[value].is_ground() => {
                store.plug(value, argument).map(Some)
            }
            _ => Ok(None),
        }
    }
}
