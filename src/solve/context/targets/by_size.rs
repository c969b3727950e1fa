//! Finding a subterm by arithmetic on sizes, without a look at any symbol.

use crate::bank::{Kind, NodeId, Store};
use crate::base::{Natural, Number, Result};
use crate::facts::{self, Extent};
use crate::position::{self, Position};

/// Cuts `context[filler]` above the subterm of `size` symbols on the hole's path, if there is
/// one. The filler counts as on the path.
pub(crate) fn cut_by_size(
    store: &mut Store,
    (context, filler): (NodeId, NodeId),
    size: &Number,
) -> Result<Option<(NodeId, NodeId)>> {
    let below = facts::size(store, filler)?;
    if *size <= below {
        return Ok((*size == below).then_some((context, filler)));
    }
    // The contexts passed on either side, as bases and exponents: no rule is made in vain.
    let (mut above, mut beneath, budget) = (Vec::new(), Vec::new(), &store.budget);
    let (mut id, mut missing) = (context, size.minus(below, budget)?);
    let mut whole = facts::size(store, id)?;
    while missing != whole {
        budget.arithmetic(&missing)?;
        let (rule, node) = (id, store[id]);
        if missing > whole || node.has_symbol() {
            return Ok(None);
        }
        (id, whole) = (node.outer(), facts::size(store, node.outer())?);
        if node.kind == Kind::Power {
            let (copies, rest) = missing.minus(1, budget)?.divided(&whole, budget)?;
            missing = rest.plus(1, budget)?;
            let higher = store.exponent(rule).minus(&copies, budget)?;
            budget.push(&mut above, (id, higher.minus(1, budget)?))?;
            budget.push(&mut beneath, (id, copies))?;
            continue;
        }
        let inner = facts::size(store, node.inner())?;
        if missing <= inner {
            budget.push(&mut above, (id, Number::ONE))?;
            (id, whole) = (node.inner(), inner);
        } else {
            budget.push(&mut beneath, (node.inner(), Number::ONE))?;
            missing.decrease(inner, budget)?;
        }
    }
    budget.push(&mut beneath, (id, Number::ONE))?;
    beneath.reverse();
    let lower = compose_powers(store, &beneath)?;
    Ok(Some((
        compose_powers(store, &above)?,
        store.plug(lower, filler)?,
    )))
}

fn compose_powers(store: &mut Store, powers: &[(NodeId, Number)]) -> Result<NodeId> {
    let mut contexts = store.budget.filled(powers.len(), NodeId::HOLE)?;
    for (context, (base, exponent)) in contexts.iter_mut().zip(powers) {
        *context = store.power(*base, exponent)?;
    }
    store.compose_all(&mut contexts)
}

/// The only subterm that can give `term` in the hole of `context`.
pub(crate) fn at_hole(store: &mut Store, context: NodeId, term: NodeId) -> Result<Option<NodeId>> {
    let (above, size) = (facts::size(store, context)?, facts::size(store, term)?);
    if above >= size {
        return Ok(None);
    }
    let hole = Natural(facts::extent(store, context, Extent::Left)?);
    let rest = store.scoped(|store| position::subterm(store, term, Position::Index(&hole)))?;
    Ok((above.plus(facts::size(store, rest)?, &store.budget)? == size).then_some(rest))
}
