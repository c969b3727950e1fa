//! Answering the queries that use a file's settings, or compare two first-order terms.

use termzip::{Comparison, Document, Grammar, Order, OrderKind, Query, QueryKind, Result, Term};

use crate::answer::Answer;
use crate::clock::Clock;

/// What the settings of a file give, each once a query needs it.
#[derive(Default)]
pub struct Theory {
    kbo: Option<Order>,
    lpo: Option<Order>,
}

impl Theory {
    /// Makes what a query of this kind needs. That is part of loading, and has no time limit.
    pub fn prepare(
        &mut self,
        grammar: &mut Grammar,
        document: &Document,
        kind: QueryKind,
    ) -> Result<()> {
        grammar.set_time_limit(None);
        match kind {
            QueryKind::Kbo if self.kbo.is_none() => {
                self.kbo = Some(grammar.document_order(document, OrderKind::Kbo)?);
            }
            QueryKind::Lpo if self.lpo.is_none() => {
                self.lpo = Some(grammar.document_order(document, OrderKind::Lpo)?);
            }
            _ => {}
        }
        Ok(())
    }

    /// Answers a query of one equation that has been prepared for.
    pub fn answer(
        &mut self,
        grammar: &mut Grammar,
        clock: Clock,
        query: Query<'_>,
    ) -> Result<Answer> {
        let (left, right) = query.equations[0];
        let (left, right) = (Term::try_from(left)?, Term::try_from(right)?);
        let grammar = clock.limit(grammar)?;
        let value = match (query.kind, &*self) {
            (
                QueryKind::Kbo,
                Self {
                    kbo: Some(order), ..
                },
            )
            | (
                QueryKind::Lpo,
                Self {
                    lpo: Some(order), ..
                },
            ) => {
                return Ok(Answer::new(word(
                    grammar.compare(order, None, left, right)?,
                )));
            }
            (QueryKind::Variant, _) => return grammar.is_variant(left, right).map(Answer::of),
            (QueryKind::Generalize, _) => grammar.generalize(left, right, None, None)?,
            (kind, _) => unreachable!("`{}` was not prepared for", kind.keyword()),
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
