//! Proving claims by splitting them.
//!
//! A claim is split into two shorter ones where the rule of one of its words is, and a claim that
//! was met before is dropped. Two grammars that cut a word at similar places meet few different
//! claims, so this is linear for them. It can be exponential, so it stops at a linear allowance. It
//! then hands back the given claims that are unfinished, which are far fewer than their open parts.

use super::claim::Seen;
use super::length::Length;
use super::rule::WordRule;
use super::{Claim, Place, Program};
use crate::base::{Budget, Result};

/// The claims per word that are split before recompression takes over, which is surer and slower.
const SPLITS_PER_WORD: usize = 6;
/// The same bound in steps, since going down a deep word takes many without a split. Like the cost
/// of recompression, it is per word and per 64 bits of the lengths.
const STEPS_PER_LIMB: u64 = 128;

impl Program {
    /// The `claims` that it could not prove, mostly none, or `None` if it refutes one. The lengths
    /// of their words must fit in `N`.
    pub(super) fn split_claims<N: Length>(
        &self,
        budget: &Budget,
        seen: &mut Seen<N>,
        mut claims: Vec<Claim>,
    ) -> Result<Option<Vec<Claim>>> {
        let words = self.word_count() + claims.len();
        let limbs = |claim: &Claim| claim.length.bit_length().div_ceil(64) as u64;
        let most_limbs = claims.iter().map(limbs).fold(1, u64::max);
        let allowance = (STEPS_PER_LIMB * most_limbs).saturating_mul(words as u64);
        let last_step = budget.spent().saturating_add(allowance);
        let most_seen = seen.count + SPLITS_PER_WORD * words;
        let (mut halves, mut skipped_memo) = (Vec::new(), false);
        while let Some(given) = claims.last() {
            budget.push(&mut halves, given.clone().map(|n| N::of(&n).into_owned()))?;
            while let Some(mut claim) = halves.pop() {
                if seen.count >= most_seen || budget.spent() >= last_step {
                    return Ok(Some(claims));
                }
                for place in &mut claim.places {
                    self.narrow(budget, place, &claim.length)?;
                }
                if claim.places[0] == claim.places[1] {
                    continue;
                }
                let Some(cut) = self.cut(budget, &mut claim)? else {
                    return Ok(None);
                };
                let length = claim.length.difference(&cut, budget)?;
                if !claim.length.is_short() {
                    // With one short half, it is enough to remember the other, which comes up next.
                    skipped_memo = !skipped_memo && (cut.is_short() || length.is_short());
                    let lengths = claim.places.each_ref().map(|place| self.length(place.0));
                    if !skipped_memo && !seen.add(budget, &claim, lengths, self.word_count())? {
                        continue;
                    }
                    self.prefetch_halves(seen, &claim);
                }
                let after = |Place(word, offset): &Place<N>| -> Result<_> {
                    Ok(Place(*word, offset.sum(&cut, budget)?))
                };
                let places = [after(&claim.places[0])?, after(&claim.places[1])?];
                budget.push(&mut halves, Claim { places, length })?;
                claim.length = cut;
                budget.push(&mut halves, claim)?;
            }
            claims.pop();
        }
        Ok(Some(claims))
    }

    /// Fetches at once what the halves of `claim` will read one by one.
    #[inline]
    fn prefetch_halves<N: Length>(&self, seen: &Seen<N>, claim: &Claim<N>) {
        for Place(word, _) in &claim.places {
            for part in self.parts(*word) {
                seen.prefetch(part);
                for word in self.parts(part) {
                    self.prefetch(word);
                }
            }
        }
    }

    /// Moves a place down to the smallest word that holds the `length` letters from there on.
    #[inline(always)]
    fn narrow<N: Length>(&self, budget: &Budget, place: &mut Place<N>, length: &N) -> Result<()> {
        loop {
            budget.step()?;
            if length.is_short() {
                self.jump_to_end(budget, place, length)?;
            }
            let Place(word, offset) = place;
            let (first, second) = match self.rule(*word) {
                WordRule::Concat(left, right) => (left, Some(right)),
                WordRule::Run(base) => (base, None),
                WordRule::Empty | WordRule::Letter(_) => return Ok(()),
            };
            let first_length = self.length_as::<N>(first);
            if *offset >= *first_length {
                if let Some(second) = second {
                    offset.subtract(&first_length, budget)?;
                    *word = second;
                    continue;
                }
                offset.divide(&first_length, budget)?;
            }
            if offset.sum(length, budget)? > *first_length {
                return Ok(());
            }
            *word = first;
        }
    }

    /// Skips the way down to a short factor near either end of its word.
    #[inline(always)]
    fn jump_to_end<N: Length>(
        &self,
        budget: &Budget,
        Place(word, offset): &mut Place<N>,
        length: &N,
    ) -> Result<()> {
        let [first, last] = self.ends(*word);
        if offset.is_short() && offset.sum(length, budget)?.is_short() {
            *word = first;
            return Ok(());
        }
        let rest = self.length_as::<N>(*word).difference(offset, budget)?;
        if rest.is_short() {
            (*word, *offset) = (last, self.length_as::<N>(last).difference(&rest, budget)?);
        }
        Ok(())
    }

    /// After how many letters to split a narrowed claim, unless it is about two single letters.
    #[inline(always)]
    fn cut<N: Length>(&self, budget: &Budget, claim: &mut Claim<N>) -> Result<Option<N>> {
        let ([left, right], length) = (&claim.places, |word| self.length_as::<N>(word));
        let (first, Place(_, offset)) = match (self.rule(left.0), self.rule(right.0)) {
            (WordRule::Run(a), WordRule::Run(b)) => {
                // Fine and Wilf: two periodic words that agree this far agree for ever.
                let enough = length(a).sum(&length(b), budget)?;
                if claim.length > enough {
                    claim.length = enough;
                }
                match length(a) >= length(b) {
                    true => (a, left),
                    false => (b, right),
                }
            }
            (WordRule::Concat(..), WordRule::Concat(b, _)) if length(left.0) < length(right.0) => {
                (b, right)
            }
            (WordRule::Concat(a, _), _) => (a, left),
            (_, WordRule::Concat(b, _)) => (b, right),
            _ => return Ok(None),
        };
        length(first).difference(offset, budget).map(Some)
    }
}
