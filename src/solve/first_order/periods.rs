//! Skips through two powers with different bases, such as `(ab)^m` and `a(ba)^n`.
//!
//! Suppose that the two stacks are as they once were, but for fewer copies of one power each. Then
//! they have just passed two words u and v, and go on with more copies of those. The equations of
//! `u = v` are known already, so all further whole copies can be dropped. Each power of the left
//! stack looks for such a return by Brent's method: it compares with one earlier state, which it
//! renews at doubling distances.

use crate::base::{Budget, Number, Result};
use crate::position::LayerStack;

/// With fewer copies left, walking through them is as quick as looking for a period.
const FEW_COPIES: u64 = 8;

/// Both stacks as they were before a copy of the left power was opened.
#[derive(Debug)]
struct Sighting {
    /// The place of the power among the left stack's powers.
    power: usize,
    copies: Number,
    right: LayerStack,
    /// The copies opened since, and after how many a new sighting takes the place of this one.
    age: usize,
    lifetime: usize,
}

/// The sightings of the powers of the left stack, the outermost last.
#[derive(Debug, Default)]
pub(super) struct Periods(Vec<Sighting>);

impl Periods {
    /// Must be called when a foot changes, for the stacks are then other words.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Must be called when copies of the left stack were passed without [`Periods::skip`].
    #[inline]
    pub fn drop_finished(&mut self, left: &LayerStack) {
        self.0.pop_if(|last| last.power >= left.copies().len());
    }

    /// Comes before a copy of the left stack's top is opened, and skips what repeats. Returns the
    /// steps that it took. No sighting outlasts the last copy of its power.
    pub fn skip(&mut self, budget: &Budget, [left, right]: &mut [LayerStack; 2]) -> Result<usize> {
        let power = left.copies().len() - 1;
        let copies = left.copies()[power].clone();
        let seen = self.0.pop_if(|last| last.power == power);
        if right.copies().is_empty() || copies < Number::from(FEW_COPIES) {
            return Ok(0);
        }
        let mut lifetime = 1;
        if let Some(mut seen) = seen {
            if let Some(other) = right.only_shrunk_power(&seen.right) {
                let others = &right.copies()[other];
                let ours = seen.copies.minus(&copies, budget)?;
                let theirs = seen.right.copies()[other].minus(others, budget)?;
                let fit = |copies: &Number, each| copies.minus(1, budget)?.quotient(each, budget);
                let rounds = fit(&copies, &ours)?.min(fit(others, &theirs)?);
                left.skip(budget, power, &ours.times(&rounds, budget)?)?;
                right.skip(budget, other, &theirs.times(&rounds, budget)?)?;
                return Ok(right.piece_count());
            }
            seen.age += 1;
            if seen.age < seen.lifetime {
                self.0.push(seen);
                return Ok(right.piece_count());
            }
            lifetime = 2 * seen.lifetime;
        }
        let sighting = Sighting {
            power,
            copies,
            right: right.duplicate(budget)?,
            age: 0,
            lifetime,
        };
        budget.push(&mut self.0, sighting)?;
        Ok(right.piece_count())
    }
}
