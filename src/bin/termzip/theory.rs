//! Answering the queries that use a file's settings, or compare two first-order terms.

use termzip::{
    Comparison, Document, Grammar, Order, OrderKind, Query, QueryKind, Result, RewriteSystem, Term,
};

use crate::answer::Answer;
use crate::clock::Clock;

/// What the settings of a file give, each once a query needs it.
#[derive(Default)]
pub struct Theory {
    kbo: Option<Order>,
    lpo: Option<Order>,
    system: Option<RewriteSystem>,
}

/// What `slot` holds, made now if it is the first use. That is part of loading, so the query's
/// clock starts again after it.
fn made<'a, T>(
    slot: &'a mut Option<T>,
    grammar: &mut Grammar,
    clock: &mut Clock,
    make: impl FnOnce(&mut Grammar) -> Result<T>,
) -> Result<&'a T> {
    if let Some(value) = slot {
        return Ok(value);
    }
    grammar.set_time_limit(None);
    let value = make(grammar)?;
    clock.restart();
    Ok(slot.insert(value))
}

impl Theory {
    /// Answers a query of one equation.
    pub fn answer(
        &mut self,
        grammar: &mut Grammar,
        document: &Document,
        clock: &mut Clock,
        query: Query<'_>,
    ) -> Result<Answer> {
        let (left, right) = query.equations[0];
        let (left, right) = (Term::try_from(left)?, Term::try_from(right)?);
        let value = match query.kind {
            QueryKind::Kbo | QueryKind::Lpo => {
                let (slot, kind) = match query.kind {
                    QueryKind::Kbo => (&mut self.kbo, OrderKind::Kbo),
                    _ => (&mut self.lpo, OrderKind::Lpo),
                };
                let order = made(slot, grammar, clock, |grammar| {
                    grammar.document_order(document, kind)
                })?;
                let comparison = clock.limit(grammar)?.compare(order, None, left, right)?;
                return Ok(Answer::new(word(comparison)));
            }
            QueryKind::Variant => {
                return clock
                    .limit(grammar)?
                    .is_variant(left, right)
                    .map(Answer::of);
            }
            QueryKind::Generalize => clock.limit(grammar)?.generalize(left, right, None, None)?,
            kind => {
                let make = |grammar: &mut Grammar| grammar.document_system(document);
                let system = made(&mut self.system, grammar, clock, make)?;
                let left = clock.limit(grammar)?.normalize(system, left)?;
                if kind == QueryKind::Join {
                    let right = clock.limit(grammar)?.normalize(system, right)?;
                    return clock.limit(grammar)?.equal(left, right).map(Answer::of);
                }
                left
            }
        };
        let mut answer = Answer::new(clock.limit(grammar)?.size(value)?);
        answer.value = Some(value.into());
        Ok(answer)
    }
}

fn word(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Greater => "greater",
        Comparison::Less => "less",
        Comparison::Equal => "equal",
        Comparison::Incomparable => "incomparable",
    }
}
