//! Term orders.
//!
//! An order has a precedence and weights, and every symbol starts with rank 0 and weight 1. So it
//! is complete from the start, and you may set symbols as you make them. Variables weigh 1.
//! Arguments compare from left to right.
//!
//! Cost: on small terms one pass, without allocation and without building an instance. KBO is
//! polynomial in the rules for ground terms, dags, unequal weights, unary words and right-nested
//! lists; LPO for dags and unary words; both if one term is written out. The rest is hard in
//! general: the answer is exact, or a limit is reported, so set one. A comparison leaves no rule
//! behind.

use std::cmp::Ordering;

use static_assertions::assert_impl_all;

use super::prelude::*;
use super::substitution::termzip_substitution;
use crate::{Comparison, Natural, Order, OrderKind};

/// An order on the terms of one grammar. It remembers weights, and keeps no term alive.
pub struct termzip_order(pub(super) Order);

assert_impl_all!(termzip_order: Send);

/// Which order a precedence and weights give.
#[repr(C)]
pub enum termzip_order_kind {
    /// The Knuth-Bendix order.
    TERMZIP_ORDER_KBO = 0,
    /// The lexicographic path order, which does not look at weights.
    TERMZIP_ORDER_LPO = 1,
}

pub(super) fn order_kind(kind: c_int) -> crate::Result<OrderKind> {
    match kind {
        _ if kind == termzip_order_kind::TERMZIP_ORDER_KBO as c_int => Ok(OrderKind::Kbo),
        _ if kind == termzip_order_kind::TERMZIP_ORDER_LPO as c_int => Ok(OrderKind::Lpo),
        _ => Err(Error::InvalidArgument("not a termzip_order_kind")),
    }
}

/// How the left one of two stands to the right one.
#[repr(C)]
pub enum termzip_comparison {
    /// The left one is smaller.
    TERMZIP_LESS = 0,
    /// They are the same.
    TERMZIP_EQUAL = 1,
    /// The left one is greater.
    TERMZIP_GREATER = 2,
    /// None of these, which takes terms with variables.
    TERMZIP_INCOMPARABLE = 3,
}

impl From<Comparison> for termzip_comparison {
    #[inline]
    fn from(comparison: Comparison) -> Self {
        match comparison {
            Comparison::Less => Self::TERMZIP_LESS,
            Comparison::Equal => Self::TERMZIP_EQUAL,
            Comparison::Greater => Self::TERMZIP_GREATER,
            Comparison::Incomparable => Self::TERMZIP_INCOMPARABLE,
        }
    }
}

impl From<Ordering> for termzip_comparison {
    #[inline]
    fn from(ordering: Ordering) -> Self {
        Comparison::from(ordering).into()
    }
}

/// Makes an order. Free it with termzip_order_free().
///
/// @param kind A termzip_order_kind.
/// @retval TERMZIP_INVALID_ARGUMENT `kind` is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_order_new(
    grammar: *mut termzip_grammar,
    kind: c_int,
    order: *mut *mut termzip_order,
) -> termzip_status {
    call(grammar, |grammar| {
        let kind = order_kind(kind)?;
        out!(order).set_object(|| Ok(termzip_order(grammar.order(kind)?)))
    })
}

/// Frees an order, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_order_free(order: *mut termzip_order) {
    free(order);
}

/// Places a symbol in the precedence. The higher rank is above; among equal ranks the greater
/// arity, and then the later name by code point. So a negative rank is below the symbols that you
/// never mention. Cost: constant, but a pass over the symbols for a unary one of weight 0.
///
/// @retval TERMZIP_INVALID_ARGUMENT In a KBO, a symbol would come above a unary one of weight 0.
///   The message names both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_precedence(
    grammar: *mut termzip_grammar,
    order: *mut termzip_order,
    symbol: termzip_symbol,
    rank: i64,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.set_precedence(object_mut!(order), Symbol(symbol), rank)?)
    })
}

/// Sets the weight of a symbol. Remembered weights are kept if the symbol is newer than all that
/// they count, and are otherwise computed again as they are needed.
///
/// In a KBO, a unary symbol of weight 0 must be the greatest of the grammar, so set the precedence
/// first. It then stays above the symbols that are made later.
///
/// @retval TERMZIP_INVALID_ARGUMENT In a KBO, the weight is 0 for a constant, or for a unary symbol
///   that is not the greatest. The message names the symbol.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_weight(
    grammar: *mut termzip_grammar,
    order: *mut termzip_order,
    symbol: termzip_symbol,
    weight: *const c_char,
    weight_length: usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let weight: Natural = decimal!(weight, weight_length);
        Ok(grammar.set_weight(object_mut!(order), Symbol(symbol), weight)?)
    })
}

/// termzip_set_weight() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_weight_u64(
    grammar: *mut termzip_grammar,
    order: *mut termzip_order,
    symbol: termzip_symbol,
    weight: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.set_weight(object_mut!(order), Symbol(symbol), weight)?)
    })
}

/// Compares two terms in an order. One variable in two banks is two variables, and the variables
/// of a match's values are those of the target's bank.
///
/// @param substitution Optional. A unifier or a match: the instances under it are compared.
/// @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable, or the answer depends on a
///   value that holds one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_compare(
    grammar: *mut termzip_grammar,
    order: *const termzip_order,
    substitution: *const termzip_substitution,
    left: termzip_term,
    left_bank: u32,
    right: termzip_term,
    right_bank: u32,
    comparison: *mut termzip_comparison,
) -> termzip_status {
    call(grammar, |grammar| {
        let substitution = substitution.as_ref().map(|given| &given.0);
        let left = Term(left).in_bank(left_bank);
        let right = Term(right).in_bank(right_bank);
        out!(comparison).set(
            grammar
                .compare(object!(order), substitution, left, right)?
                .into(),
        )
    })
}

/// Whether termzip_compare() says TERMZIP_GREATER, which is often known sooner.
///
/// @param substitution Optional.
/// @retval TERMZIP_NOT_FIRST_ORDER As for termzip_compare().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_is_greater(
    grammar: *mut termzip_grammar,
    order: *const termzip_order,
    substitution: *const termzip_substitution,
    left: termzip_term,
    left_bank: u32,
    right: termzip_term,
    right_bank: u32,
    is_greater: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let substitution = substitution.as_ref().map(|given| &given.0);
        let left = Term(left).in_bank(left_bank);
        let right = Term(right).in_bank(right_bank);
        out!(is_greater).set(grammar.is_greater(object!(order), substitution, left, right)?)
    })
}

/// The sum of the weights of all symbols and variables in `expr`. A hole weighs nothing.
/// Cost: one pass over the rules whose weight the order does not remember yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_weight(
    grammar: *mut termzip_grammar,
    order: *const termzip_order,
    expr: termzip_expr,
    weight: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let weight = out!(weight, length);
        weight.set_number(&grammar.weight(object!(order), grammar.expr_from_raw(expr)?)?)
    })
}

/// termzip_weight() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_weight_u64(
    grammar: *mut termzip_grammar,
    order: *const termzip_order,
    expr: termzip_expr,
    weight: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(weight).set_number(&grammar.weight(object!(order), grammar.expr_from_raw(expr)?)?)
    })
}

/// Compares the termzip_weight() of `left` with that of `right`, however large they are.
///
/// @param comparison Never gets TERMZIP_INCOMPARABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_compare_weights(
    grammar: *mut termzip_grammar,
    order: *const termzip_order,
    left: termzip_expr,
    right: termzip_expr,
    comparison: *mut termzip_comparison,
) -> termzip_status {
    call(grammar, |grammar| {
        let (left, right) = (grammar.expr_from_raw(left)?, grammar.expr_from_raw(right)?);
        out!(comparison).set(grammar.compare_weights(object!(order), left, right)?.into())
    })
}

/// Compares the termzip_size() of `left` with that of `right`, however large they are.
///
/// @param comparison Never gets TERMZIP_INCOMPARABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_compare_sizes(
    grammar: *mut termzip_grammar,
    left: termzip_expr,
    right: termzip_expr,
    comparison: *mut termzip_comparison,
) -> termzip_status {
    call(grammar, |grammar| {
        let (left, right) = (grammar.expr_from_raw(left)?, grammar.expr_from_raw(right)?);
        out!(comparison).set(grammar.compare_sizes(left, right)?.into())
    })
}
