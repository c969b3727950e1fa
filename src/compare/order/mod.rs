//! Term orders: the Knuth-Bendix order and the lexicographic path order.

mod settings;
mod weights;

use std::cmp::Ordering;

pub(crate) use settings::Order;
pub use settings::OrderKind;
pub(crate) use weights::weight;

use crate::bank::{Banked, Kind, NodeId, Store};
use crate::base::{Error, Map, Number, Result};
use crate::substitution::{self, Bindings, Renumbering};
use crate::{compare, facts, position};

/// How the left term stands to the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// The left term is smaller.
    Less,
    /// The terms are the same.
    Equal,
    /// The left term is greater.
    Greater,
    /// None of these, which takes variables.
    Incomparable,
}

impl From<Ordering> for Comparison {
    #[inline]
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::Less,
            Ordering::Equal => Self::Equal,
            Ordering::Greater => Self::Greater,
        }
    }
}

/// Compares the instances of two terms under a unifier or a match. A variable is the same one in
/// a bank and in its rigid twin. On large terms this may make rules, which nothing refers to.
pub(crate) fn compare(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    left: Banked,
    right: Banked,
) -> Result<Comparison> {
    let (mut roots, mut names) = ([left, right], Renumbering::default());
    substitution::apply_all(store, bindings, &mut roots, Some(&mut names))?;
    let [s, t] = roots.map(|root| root.node);
    if store[s].has_context_variable() || store[t].has_context_variable() {
        return Err(Error::NotFirstOrder);
    }
    let greater = match order.kind() {
        OrderKind::Kbo => kbo,
        OrderKind::Lpo => lpo,
    };
    Ok(if compare::equal(store, s, t)? {
        Comparison::Equal
    } else if greater(store, order, s, t)? {
        Comparison::Greater
    } else if greater(store, order, t, s)? {
        Comparison::Less
    } else {
        Comparison::Incomparable
    })
}

/// Whether [`compare`] says "greater", which is often known sooner.
pub(crate) fn is_greater(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    left: Banked,
    right: Banked,
) -> Result<bool> {
    Ok(compare(store, order, bindings, left, right)? == Comparison::Greater)
}

fn first_unequal(
    store: &mut Store,
    a: &[NodeId],
    b: &[NodeId],
) -> Result<Option<(NodeId, NodeId)>> {
    for (&s, &t) in a.iter().zip(b) {
        if !compare::equal(store, s, t)? {
            return Ok(Some((s, t)));
        }
    }
    Ok(None)
}

fn kbo(store: &mut Store, order: &Order, mut s: NodeId, mut t: NodeId) -> Result<bool> {
    loop {
        for variable in substitution::variables(store, &[t])? {
            let is_it = |symbol| u64::from(symbol == store[variable].symbol);
            let count = |root| -> Result<Number> { facts::weighted_size(store, root, is_it) };
            if count(s)? < count(t)? {
                return Ok(false);
            }
        }
        let by_weight = weight(store, order, s)?.cmp(&weight(store, order, t)?);
        if by_weight.is_ne() {
            return Ok(by_weight.is_gt());
        } else if store[s].kind == Kind::Variable || store[t].kind == Kind::Variable {
            return Ok(store[s].kind != Kind::Variable);
        }
        let ((f, left), (g, right)) = (position::unfold(store, s)?, position::unfold(store, t)?);
        if f != g {
            return Ok(order.precedence(store, f, g).is_gt());
        }
        match first_unequal(store, &left, &right)? {
            Some(pair) => (s, t) = pair,
            None => return Ok(false),
        }
    }
}

fn lpo(store: &mut Store, order: &Order, s: NodeId, t: NodeId) -> Result<bool> {
    let (mut known, mut due) = (Map::default(), store.budget.filled(1, (s, t))?);
    'due: while let Some(&(s, t)) = due.last() {
        store.budget.step()?;
        macro_rules! greater {
            ($s:expr, $t:expr) => {
                match known.get(&($s, $t)) {
                    Some(&answer) => answer,
                    None => {
                        store.budget.push(&mut due, ($s, $t))?;
                        continue 'due;
                    }
                }
            };
        }
        let mut answer = false;
        if store[t].kind == Kind::Variable {
            answer = s != t && facts::occurs(store, store[t].symbol, s)?;
        } else if store[s].kind != Kind::Variable {
            let ((f, left), (g, right)) =
                (position::unfold(store, s)?, position::unfold(store, t)?);
            answer = match first_unequal(store, &left, &right)? {
                Some((a, b)) if f == g => greater!(a, b),
                _ => order.precedence(store, f, g).is_gt(),
            };
            for &b in &right {
                answer = answer && greater!(s, b);
            }
            for &a in &left {
                answer = answer || compare::equal(store, a, t)? || greater!(a, t);
            }
        }
        store.budget.insert(&mut known, (s, t), answer)?;
        due.pop();
    }
    Ok(known[&(s, t)])
}
