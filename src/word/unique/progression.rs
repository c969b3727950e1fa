//! Offsets at equal distances, and the occurrences of a word at those of a periodic text.
//!
//! The occurrences of a word that overlap one place form an arithmetic progression. So any number
//! of them take three numbers, and are narrowed down by a few comparisons.

use super::reader::Direction;
use super::{UniqueWord, UniqueWords};
use crate::base::{Budget, Number, Result};

/// The offsets `first`, `first + step` and so on: `count` of them. The step is not 0.
#[derive(Clone)]
pub(crate) struct Progression {
    pub first: Number,
    pub step: Number,
    pub count: Number,
}

impl Progression {
    pub fn single(first: Number) -> Self {
        Self {
            first,
            step: Number::ONE,
            count: Number::ONE,
        }
    }

    pub fn nth(&self, budget: &Budget, n: &Number) -> Result<Number> {
        self.first.plus(self.step.times(n, budget)?, budget)
    }

    fn last(&self, budget: &Budget) -> Result<Number> {
        self.nth(budget, &self.count.minus(1, budget)?)
    }

    /// How many offsets are less than `bound`.
    pub fn below(&self, budget: &Budget, bound: &Number) -> Result<Number> {
        if *bound <= self.first || self.count.is_one() {
            return Ok((self.first < *bound).into());
        }
        let last = bound.minus(&self.first, budget)?.minus(1, budget)?;
        let count = last.quotient(&self.step, budget)?.plus(1, budget)?;
        Ok(count.min(self.count.clone()))
    }

    /// The offsets from `from` to just before `to`, if there are any.
    pub fn between(&self, budget: &Budget, from: &Number, to: &Number) -> Result<Option<Self>> {
        budget.arithmetic(to)?;
        let (start, end) = (self.below(budget, from)?, self.below(budget, to)?);
        if start >= end {
            return Ok(None);
        }
        Ok(Some(Self {
            first: self.nth(budget, &start)?,
            step: self.step.clone(),
            count: end.minus(start, budget)?,
        }))
    }

    /// The offsets of both, if there are any. Neither may be empty.
    pub fn common(&self, budget: &Budget, other: &Self) -> Result<Option<Self>> {
        let end = other.last(budget)?.plus(1, budget)?;
        let Some(own) = self.between(budget, &other.first, &end)? else {
            return Ok(None);
        };
        let missing = other.last(budget)?.minus(&own.first, budget)?;
        let (divisor, inverse) = bezout(budget, &own.step, &other.step)?;
        let (multiple, rest) = missing.divided(&divisor, budget)?;
        let stride = other.step.quotient(&divisor, budget)?;
        let product = multiple.times(inverse, budget)?;
        let skipped = product.remainder(&stride, budget)?;
        if !rest.is_zero() || skipped >= own.count {
            return Ok(None);
        }
        let later = own.count.minus(&skipped, budget)?.minus(1, budget)?;
        Ok(Some(Self {
            first: own.nth(budget, &skipped)?,
            count: later.quotient(&stride, budget)?.plus(1, budget)?,
            step: own.step.times(stride, budget)?,
        }))
    }

    /// The same places, counted back from `end`.
    fn mirrored(self, budget: &Budget, end: &Number) -> Result<Self> {
        let first = end.minus(self.last(budget)?, budget)?;
        Ok(Self { first, ..self })
    }
}

/// The greatest common divisor, and a factor that turns `number` into it modulo `modulus`.
fn bezout(budget: &Budget, number: &Number, modulus: &Number) -> Result<(Number, Number)> {
    let mut older = (modulus.clone(), Number::ZERO);
    let mut newer = (number.remainder(modulus, budget)?, Number::ONE);
    while !newer.0.is_zero() {
        budget.arithmetic(modulus)?;
        let (quotient, rest) = older.0.divided(&newer.0, budget)?;
        let product = quotient.times(&newer.1, budget)?;
        let taken = product.remainder(modulus, budget)?;
        let factor = older.1.plus(modulus, budget)?.minus(taken, budget)?;
        older = std::mem::replace(&mut newer, (rest, factor.remainder(modulus, budget)?));
    }
    Ok(older)
}

impl UniqueWords {
    /// Keeps the `places` in `text` at which `pattern` occurs with its offset `split` on the place.
    /// From the first place to the last, their step must be a period of the text.
    pub fn occurrences_among(
        &mut self,
        budget: &Budget,
        (text, places): (UniqueWord, Progression),
        (pattern, split): (UniqueWord, &Number),
    ) -> Result<Option<Progression>> {
        let (end, mut places) = (self.length(text).clone(), places);
        let rest = self.length(pattern).minus(split, budget)?;
        for (direction, skipped) in [(Direction::Forward, split), (Direction::Backward, &rest)] {
            match self.narrow(budget, (text, places), (pattern, skipped), direction)? {
                Some(fewer) => places = fewer.mirrored(budget, &end)?,
                None => return Ok(None),
            }
        }
        Ok(Some(places))
    }

    /// Keeps the places from which on the text reads as the rest of the pattern does. If that rest
    /// has the text's period, they are all that leave room for it. If not, there is one at most,
    /// since the text and the pattern must break the period at the same letter.
    fn narrow(
        &mut self,
        budget: &Budget,
        (text, places): (UniqueWord, Progression),
        pattern: (UniqueWord, &Number),
        direction: Direction,
    ) -> Result<Option<Progression>> {
        let wanted = self.length(pattern.0).minus(pattern.1, budget)?;
        let (common, _) =
            self.compare(budget, [(text, &places.first), pattern], direction, None)?;
        if places.count.is_one() {
            return Ok((common == wanted).then_some(places));
        }
        let second = places.first.plus(&places.step, budget)?;
        let both = [(text, &places.first), (text, &second)];
        let (periodic, _) = self.compare(budget, both, direction, None)?;
        let room = periodic.plus(&places.step, budget)?;
        let spare = room.minus((&common).min(&room), budget)?;
        let steps = spare.quotient(&places.step, budget)?;
        if common == wanted {
            let count = steps.plus(1, budget)?.min(places.count);
            return Ok(Some(Progression { count, ..places }));
        }
        if steps >= places.count {
            return Ok(None);
        }
        let place = places.nth(budget, &steps)?;
        let (common, _) = self.compare(budget, [(text, &place), pattern], direction, None)?;
        Ok((common == wanted).then(|| Progression::single(place)))
    }
}
