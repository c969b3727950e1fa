//! Term orders, weights, and comparing sizes.

use std::cmp::Ordering;

use static_assertions::assert_impl_all;

use super::leases::{Lease, Leases};
use super::{BankedTerm, Expr, Grammar, Substitution, Symbol};
use crate::base::{Error, Natural, Result, limits};
use crate::compare::order::{self, Question};
pub use crate::compare::order::{Comparison, OrderKind};
use crate::store::{Banked, Node};
use crate::substitution::Bindings;

pub(super) type Orders = Leases<order::Order>;

/// An order on terms: its kind, a precedence and weights. Symbols may be added at any time.
///
/// It belongs to the grammar that made it, and may be dropped on any thread at any time.
#[derive(Debug)]
pub struct Order(pub(super) Lease);

assert_impl_all!(Order: Send, Sync);

impl Grammar {
    /// Makes an order in which every symbol has rank 0 and weight 1.
    pub fn order(&mut self, kind: OrderKind) -> Result<Order> {
        self.store.budget.begin();
        let orders = &mut self.objects.orders;
        orders
            .grant(&self.store, order::Order::new(kind))
            .map(Order)
    }

    /// Places `symbol` in the precedence. The higher rank is above; among equal ranks the greater
    /// arity, and then the later name by code point.
    ///
    /// Fails with [`Error::Inadmissible`] if a symbol would come above a unary one of weight 0.
    pub fn set_precedence(&mut self, order: &mut Order, symbol: Symbol, rank: i64) -> Result<()> {
        let symbol = self.symbol_id(symbol)?;
        self.quick_call(|Self { store, objects, .. }| {
            let order = objects.orders.get_mut(store, &order.0)?;
            order.set_rank(store, symbol, rank)
        })
    }

    /// Sets the weight of `symbol`. A variable always weighs 1.
    ///
    /// In a Knuth-Bendix order, weight 0 is [`Error::Inadmissible`] for a constant, and for a unary
    /// symbol that is not the greatest of the grammar: so set the precedence first. A unary symbol
    /// of weight 0 stays above the symbols that are made later.
    pub fn set_weight(
        &mut self,
        order: &mut Order,
        symbol: Symbol,
        weight: impl Into<Natural>,
    ) -> Result<()> {
        let (symbol, Natural(weight)) = (self.symbol_id(symbol)?, weight.into());
        self.quick_call(|Self { store, objects, .. }| {
            let order = objects.orders.get_mut(store, &order.0)?;
            order.set_weight(store, symbol, &weight)
        })
    }

    /// Compares two first-order terms, or their instances under a unifier or a match. Arguments
    /// compare from left to right. On small terms no instance is built, and no call leaves a rule.
    ///
    /// ```
    /// use termzip::{Comparison, Grammar, OrderKind};
    ///
    /// let mut grammar = Grammar::new()?;
    /// let mut order = grammar.order(OrderKind::Lpo)?;
    /// let plus = grammar.symbol("plus", 2)?;
    /// grammar.set_precedence(&mut order, plus, 1)?;
    /// let left = grammar.parse_term("plus(s(X), Y)")?;
    /// let right = grammar.parse_term("s(plus(X, Y))")?;
    /// assert_eq!(grammar.compare(&order, None, left, right)?, Comparison::Greater);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    #[inline(always)]
    pub fn compare(
        &mut self,
        order: &Order,
        substitution: Option<&Substitution>,
        left: impl Into<BankedTerm>,
        right: impl Into<BankedTerm>,
    ) -> Result<Comparison> {
        let terms = [left.into(), right.into()];
        self.ask_order(order, substitution, terms, Question::Compare)
    }

    /// Whether [`Grammar::compare`] says [`Comparison::Greater`], which is often known sooner.
    #[inline(always)]
    pub fn is_greater(
        &mut self,
        order: &Order,
        substitution: Option<&Substitution>,
        left: impl Into<BankedTerm>,
        right: impl Into<BankedTerm>,
    ) -> Result<bool> {
        let terms = [left.into(), right.into()];
        Ok(self.ask_order(order, substitution, terms, Question::IsGreater)? == Comparison::Greater)
    }

    /// The sum of the weights of all symbols and variables. A hole weighs nothing. The order
    /// remembers it for each rule, so a term costs only the rules that are new.
    pub fn weight(&self, order: &Order, expr: impl Into<Expr>) -> Result<Natural> {
        let id = self.expr_id(expr)?;
        let order = self.objects.orders.get(&self.store, &order.0)?;
        self.read(|store| order::weight(store, order, id).map(Natural))
    }

    /// Compares the [`Grammar::weight`] of `left` with that of `right`.
    pub fn compare_weights(
        &self,
        order: &Order,
        left: impl Into<Expr>,
        right: impl Into<Expr>,
    ) -> Result<Ordering> {
        Ok(self.weight(order, left)?.cmp(&self.weight(order, right)?))
    }

    /// Compares the [`Grammar::size`] of `left` with that of `right`.
    pub fn compare_sizes(&self, left: impl Into<Expr>, right: impl Into<Expr>) -> Result<Ordering> {
        Ok(self.size(left)?.cmp(&self.size(right)?))
    }

    #[inline(always)]
    fn ask_order(
        &mut self,
        order: &Order,
        substitution: Option<&Substitution>,
        [left, right]: [BankedTerm; 2],
        question: Question,
    ) -> Result<Comparison> {
        let terms = [self.first_order_id(left)?, self.first_order_id(right)?];
        let state = self.objects.orders.get(&self.store, &order.0)?;
        let bindings = substitution.map(|given| self.bindings(given)).transpose()?;
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        self.store.budget.begin();
        match order::answer_small(&self.store, state, bindings, terms, question) {
            Some(answer) => Ok(answer),
            None => self.ask_order_large(order, substitution, terms, question),
        }
    }

    #[inline(never)]
    fn ask_order_large(
        &mut self,
        order: &Order,
        substitution: Option<&Substitution>,
        terms: [Banked; 2],
        question: Question,
    ) -> Result<Comparison> {
        self.call_without_trace(|Self { store, objects, .. }| {
            let (order, none) = (objects.orders.get(store, &order.0)?, Bindings::default());
            let bindings = match substitution {
                Some(substitution) => objects.substitutions.get(store, &substitution.0)?,
                None => &none,
            };
            order::answer_large(store, order, bindings, terms, question)
        })
    }

    #[inline(always)]
    pub(super) fn first_order_id(&self, term: impl Into<BankedTerm>) -> Result<Banked> {
        let term = term.into();
        let accept = |node: &Node| node.is_term() && !node.has_context_variable();
        match self.live_node(term.term.0, accept) {
            Some(id) if term.bank <= limits::MAX_BANK => Ok(id.in_bank(term.bank)),
            _ => Err(self.refuse_first_order(term)),
        }
    }

    #[cold]
    fn refuse_first_order(&self, term: BankedTerm) -> Error {
        self.banked_id(term).err().unwrap_or(Error::NotFirstOrder)
    }
}
