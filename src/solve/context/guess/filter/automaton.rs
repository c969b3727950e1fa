//! Counting the matches of a [`Shape`] in a compressed term, in one pass over its rules.
//!
//! A term's vector says in how many ways each row matches at its root. That is linear in the
//! vector of any one argument, so a context is an affine map, a composition a product, and a power
//! is a polynomial in its exponent. A row that equals a given term is not linear, but it holds at no more
//! than one place on a hole's path, which its size gives away: the rule is cut there. Nor is a row
//! for all of several, which multiplies them: then a context is a polynomial map, and a power its halves.

use super::matrix::{Cell, MatrixSum, ONE, coordinate, row_of};
use super::monomials::Monomials;
use super::shape::{Row, Shape, Test};
use crate::base::{Budget, Number, Result, bytes_of};
use crate::position::{cut_by_size, halves};
use crate::solve::context::query::{StepTest, allows};
use crate::store::{Kind, NodeId, NodeMap, Store, SymbolId};
use crate::{compare, facts};

/// An extra row: the matches of `A`, in the shape `F(A)`, whose root the term's own rule writes.
const OWN: u32 = ONE - 1;
/// How many automata are kept.
const KEPT: usize = 8;
/// Up to this many bits of exponent, the halves of a power become rules with matrices of their
/// own, which a descent into the power finds ready.
const SHORT_EXPONENT: usize = 128;

/// The automata that were used last, the latest first.
#[derive(Default)]
pub(crate) struct Automata(Vec<Automaton>);

impl Automata {
    pub fn exact(&mut self, store: &Store, shape: &Shape) -> Result<&mut Automaton> {
        self.get(store, shape, false)
    }

    /// An automaton that counts no further than `u64::MAX`, which no enumeration reaches.
    pub fn saturating(&mut self, store: &Store, shape: &Shape) -> Result<&mut Automaton> {
        self.get(store, shape, true)
    }

    fn get(&mut self, store: &Store, shape: &Shape, saturates: bool) -> Result<&mut Automaton> {
        let is_it = |kept: &Automaton| {
            kept.saturates == saturates && kept.rows == shape.rows && kept.steps == shape.steps
        };
        let place = if let Some(place) = self.0.iter().position(is_it) {
            place
        } else {
            self.0.truncate(KEPT - 1);
            let automaton = Automaton {
                rows: store.budget.collect(shape.rows.iter().copied())?,
                steps: store.budget.collect(shape.steps.iter().copied())?,
                saturates,
                ..Automaton::default()
            };
            store.budget.push(&mut self.0, automaton)?;
            self.0.len() - 1
        };
        self.0[..=place].rotate_right(1);
        Ok(&mut self.0[0])
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.0) + self.0.iter().map(Automaton::bytes).sum::<usize>()
    }
}

#[derive(Default)]
pub(crate) struct Automaton {
    rows: Vec<Row>,
    steps: Vec<StepTest>,
    monomials: Monomials,
    saturates: bool,
    /// One more than the number of each rule that has a vector or a matrix.
    numbers: NodeMap<u32>,
    /// Where those end in `pool`.
    ends: Vec<usize>,
    pool: Vec<Cell>,
}

enum Task {
    Open(NodeId),
    /// The rule follows from its children.
    Close(NodeId),
    /// The rule is this context around this term or context.
    Join(NodeId, NodeId, NodeId),
}

pub(super) fn is_long_power(store: &Store, id: NodeId) -> bool {
    store[id].kind == Kind::Power && store.exponent(id).bit_length() > SHORT_EXPONENT
}

impl Automaton {
    /// In how many ways the shape matches `term`.
    pub fn matches(&mut self, store: &mut Store, term: NodeId) -> Result<Number> {
        self.evaluate(store, term)?;
        Ok(coordinate(self.value(term), 0).clone())
    }

    /// In how many ways `A` matches at the root of an application or a variable, or above the
    /// hole and on its path if the rule is `C[T]`.
    pub fn own_matches(&mut self, store: &mut Store, term: NodeId) -> Result<Number> {
        self.evaluate(store, term)?;
        Ok(coordinate(self.value(term), OWN).clone())
    }

    /// In how many ways `A` matches at the root of `term`.
    pub fn root_matches(&mut self, store: &mut Store, term: NodeId) -> Result<Number> {
        self.row_matches(store, 1, term)
    }

    /// In how many ways a row matches at the root of `term`.
    pub fn row_matches(&mut self, store: &mut Store, row: usize, term: NodeId) -> Result<Number> {
        self.evaluate(store, term)?;
        Ok(self.ways(row, term).clone())
    }

    fn ways(&self, row: usize, term: NodeId) -> &Number {
        const ONCE: &Number = &Number::ONE;
        match self.rows[row].test {
            Test::AnyTerm => ONCE,
            _ => coordinate(self.value(term), row as u32),
        }
    }

    /// Whether a row that is a context or a step may go from a symbol to one of its arguments.
    pub fn allows(&self, row: usize, symbol: SymbolId, argument: usize) -> bool {
        let [start, end] = self.rows[row].steps;
        allows(&self.steps[start..end], symbol, argument as u32)
    }

    /// Whether the root allows each step to the hole of a context.
    pub fn passes(&mut self, store: &mut Store, context: NodeId) -> Result<bool> {
        if self.steps.is_empty() || context == NodeId::HOLE {
            return Ok(true);
        }
        self.evaluate(store, context)?;
        Ok(row_of(self.value(context), 0)
            .iter()
            .any(|cell| cell.column == 0))
    }

    fn has_products(&self) -> bool {
        self.rows.iter().any(|row| matches!(row.test, Test::All(_)))
    }

    fn value(&self, id: NodeId) -> &[Cell] {
        match self.ends[..self.numbers.get(id) as usize] {
            [] => &[],
            [end] => &self.pool[..end],
            [.., start, end] => &self.pool[start..end],
        }
    }

    fn evaluate(&mut self, store: &mut Store, root: NodeId) -> Result<()> {
        store.budget.step()?;
        if self.numbers.get(root) != 0 {
            return Ok(());
        }
        let (mut tasks, mut sum) = (
            store.budget.collect([Task::Open(root)])?,
            MatrixSum::default(),
        );
        let has_products = self.has_products();
        while let Some(task) = tasks.pop() {
            store.budget.step()?;
            let id = match task {
                Task::Open(id) => {
                    if id != NodeId::HOLE && self.numbers.get(id) == 0 {
                        self.open(store, id, &mut tasks)?;
                    }
                    continue;
                }
                Task::Close(id) if store[id].kind == Kind::Power => {
                    self.add_power(store, id, &mut sum).map(|()| id)?
                }
                Task::Close(id) => self.add_symbol(store, id, &mut sum).map(|()| id)?,
                Task::Join(id, outer, inner) => {
                    let mut monomials = std::mem::take(&mut self.monomials);
                    let mut below = self.value(inner);
                    if store[id].kind == Kind::Plug && store[id].inner() == inner {
                        below = &below[..below.partition_point(|entry| entry.row < OWN)];
                    }
                    sum.add_product(&store.budget, self.value(outer), below, true)?;
                    let added =
                        monomials.substitute(&store.budget, self.value(outer), below, &mut sum);
                    self.monomials = monomials;
                    added?;
                    id
                }
            };
            for row in 0..self.rows.len() {
                if let Test::Equals(term) = self.rows[row].test
                    && store[id].is_term()
                    && compare::equal(store, id, term)?
                {
                    self.add_match(&store.budget, row, (ONE, Number::ONE), &mut sum)?;
                }
            }
            if has_products && (store[id].is_term() || store[id].has_symbol()) {
                self.add_products(&store.budget, &mut sum)?;
            }
            self.keep(store, id, &mut sum)?;
        }
        Ok(())
    }

    fn open(&self, store: &mut Store, id: NodeId, tasks: &mut Vec<Task>) -> Result<()> {
        let node = store[id];
        let (outer, inner) = match node.kind {
            Kind::Plug => self.cut(store, id)?,
            Kind::Compose => (node.outer(), node.inner()),
            Kind::Power if !is_long_power(store, id) || self.has_products() => halves(store, id)?,
            _ => {
                store.budget.push(tasks, Task::Close(id))?;
                let children = store.children(id).iter().map(|&child| Task::Open(child));
                return store.budget.extend(tasks, children);
            }
        };
        let join = Task::Join(id, outer, inner);
        (store.budget).extend(tasks, [join, Task::Open(outer), Task::Open(inner)])
    }

    /// The rule `C[T]` as a context and a term: cut at the highest term that a row equals, if one
    /// lies strictly between the root and the hole. The others lie in that term, which is cut next.
    pub(super) fn cut(&self, store: &mut Store, id: NodeId) -> Result<(NodeId, NodeId)> {
        let whole = (store[id].outer(), store[id].inner());
        let (mut highest, mut largest) = (whole, Number::ZERO);
        for row in &self.rows {
            if let Test::Equals(term) = row.test
                && (store[whole.1].capped_size..=store[id].capped_size)
                    .contains(&store[term].capped_size)
                && let size = facts::size(store, term)?
                && size > largest
                && let Some((context, below)) = cut_by_size(store, whole, &size)?
                && context != NodeId::HOLE
                && below != whole.1
                && compare::equal(store, below, term)?
            {
                (highest, largest) = ((context, below), size);
            }
        }
        Ok(highest)
    }

    /// Adds what a rule with a symbol of its own contributes, rows that equal a term aside.
    fn add_symbol(&self, store: &Store, id: NodeId, sum: &mut MatrixSum) -> Result<()> {
        let (budget, children) = (&store.budget, store.children(id));
        budget.steps(self.rows.len() / 4)?;
        for (index, row) in self.rows.iter().enumerate() {
            match row.test {
                Test::AnyTerm if self.rows[row.parent].test == Test::AnyContext => {
                    self.add_match(budget, index, (ONE, Number::ONE), sum)?;
                }
                Test::Symbol(symbol) if symbol == store[id].symbol => {
                    let (mut column, mut weight) = (ONE, Number::ONE);
                    for (below, &child) in (row.first_child..).zip(children) {
                        match (self.rows[below].test, child) {
                            (Test::AnyTerm, _) => {}
                            (_, NodeId::HOLE) => column = below as u32,
                            _ => {
                                weight = weight
                                    .times(coordinate(self.value(child), below as u32), budget)?
                            }
                        }
                    }
                    if !weight.is_zero() {
                        self.add_match(budget, index, (column, weight), sum)?;
                    }
                }
                Test::AnyContext | Test::Step => {
                    let below = if row.test == Test::Step {
                        row.first_child
                    } else {
                        index
                    };
                    let (mut inside, mut passes) = (Number::ZERO, false);
                    for (argument, &child) in children.iter().enumerate() {
                        budget.step()?;
                        if self.allows(index, store[id].symbol, argument) {
                            inside.increase(self.ways(below, child), budget)?;
                            passes |=
                                child == NodeId::HOLE && self.rows[below].test != Test::AnyTerm;
                        }
                    }
                    let (row, parts) =
                        (index as u32, [(ONE, inside), (below as u32, passes.into())]);
                    for (column, weight) in parts.into_iter().filter(|part| !part.1.is_zero()) {
                        match index {
                            0 => sum.add(budget, row, column, weight)?,
                            _ => self.add_match(budget, index, (column, weight), sum)?,
                        }
                    }
                }
                _ => {}
            }
        }
        if store[id].is_term() {
            return Ok(());
        }
        sum.add(budget, OWN, OWN, Number::ONE)
    }

    /// Makes each row for all of several their product. Of a term it may have a part already, which
    /// lacks the rows that equal that very term.
    fn add_products(&mut self, budget: &Budget, sum: &mut MatrixSum) -> Result<()> {
        for index in (0..self.rows.len()).rev() {
            let Row {
                test: Test::All(count),
                first_child,
                ..
            } = self.rows[index]
            else {
                continue;
            };
            sum.settle(budget, self.saturates)?;
            let factors = (first_child..first_child + count)
                .filter(|&row| self.rows[row].test != Test::AnyTerm);
            let mut product = self
                .monomials
                .product(budget, factors.map(|row| row_of(&sum.entries, row as u32)))?;
            for cell in &mut product {
                let known = row_of(&sum.entries, index as u32)
                    .iter()
                    .find(|own| own.column == cell.column);
                let known = known.map_or(Number::ZERO, |own| {
                    own.weight.clone().min(cell.weight.clone())
                });
                cell.weight.decrease(known, budget)?;
            }
            for cell in product.into_iter().filter(|cell| !cell.weight.is_zero()) {
                self.add_match(budget, index, (cell.column, cell.weight), sum)?;
            }
        }
        Ok(())
    }

    /// Adds matches of a row at the root, which are also matches of the context variables
    /// directly above it, with those empty.
    fn add_match(
        &self,
        budget: &Budget,
        mut row: usize,
        (column, weight): (u32, Number),
        sum: &mut MatrixSum,
    ) -> Result<()> {
        while row > 0 && self.rows[self.rows[row].parent].test == Test::AnyContext {
            sum.add(budget, row as u32, column, weight.clone())?;
            row = self.rows[row].parent;
        }
        if row == 0 {
            sum.add(budget, OWN, column, weight.clone())?;
        }
        sum.add(budget, row as u32, column, weight)
    }

    /// Adds the matrix of a long power. A row depends on those below it, and on itself with a
    /// weight of 0 or 1. So from as many copies on as there are rows, each entry is a polynomial in
    /// the exponent. Newton's formula gives it from its differences there, none of them negative.
    fn add_power(&self, store: &Store, id: NodeId, sum: &mut MatrixSum) -> Result<()> {
        let (budget, base) = (&store.budget, self.value(store[id].outer()));
        let (mut difference, mut next) = (MatrixSum::default(), MatrixSum::default());
        let start = (self.rows.len() + 2).next_power_of_two();
        budget.extend(&mut difference.entries, base.iter().cloned())?;
        for _ in 0..start.ilog2() {
            next.add_product(budget, &difference.entries, &difference.entries, true)?;
            next.settle(budget, false)?;
            (difference, next) = (next, MatrixSum::default());
        }
        let mut copies = store.exponent(id).minus(start as u64, budget)?;
        if self.saturates {
            copies = copies.min(Number::from(1u128 << 80));
        }
        let (mut binomial, mut order) = (Number::ONE, 0);
        while !difference.entries.is_empty() {
            for cell in &difference.entries {
                sum.add(
                    budget,
                    cell.row,
                    cell.column,
                    cell.weight.times(&binomial, budget)?,
                )?;
            }
            // The constant input is 1 in a matrix, and 0 in its differences.
            next.add_product(budget, base, &difference.entries, order == 0)?;
            next.settle(budget, false)?;
            next.subtract(budget, &difference.entries)?;
            (difference, next) = (next, MatrixSum::default());
            let factor = copies.minus(order, budget)?;
            order += 1;
            if !difference.entries.is_empty() {
                binomial = binomial.times(factor, budget)?.quotient(order, budget)?;
            }
        }
        Ok(())
    }

    fn keep(&mut self, store: &Store, id: NodeId, sum: &mut MatrixSum) -> Result<()> {
        let budget = &store.budget;
        sum.settle(budget, self.saturates)?;
        budget.extend(&mut self.pool, sum.entries.drain(..))?;
        budget.push(&mut self.ends, self.pool.len())?;
        self.numbers.set(store, id, self.ends.len() as u32)
    }

    fn bytes(&self) -> usize {
        let vectors = bytes_of(&self.rows)
            + bytes_of(&self.pool)
            + bytes_of(&self.steps)
            + self.monomials.bytes();
        vectors + bytes_of(&self.ends) + self.numbers.bytes()
    }
}
