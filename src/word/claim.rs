//! Claims that two factors are equal, and their exact proof.
//!
//! A claim splits, where one of its words does, into two shorter ones, and one that was met before
//! is dropped. Two grammars that cut a word at similar places meet few different claims, so this
//! is linear for them. It can be exponential, so past a linear allowance the claims that remain
//! go to recompression.

use super::program::{Rule, is_short};
use super::seen::Seen;
use super::{Fingerprint, Program, Word};
use crate::base::{Budget, Result, UBig};

/// How many claims per word are split before recompression takes over.
const SPLITS_PER_WORD: usize = 6;
/// The same for steps, which deep words use up without splitting. Like the cost of recompression,
/// it is per word and grows with the number of digits of the lengths.
const STEPS_PER_LIMB: u64 = 128;

/// A word and an offset into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place(pub Word, pub UBig);

/// The `length` letters from one place on are those from the other. Neither runs off its word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    pub places: [Place; 2],
    pub length: UBig,
}

impl Claim {
    /// Pays for storing the claim's numbers.
    pub fn pay(&self, budget: &Budget) -> Result<()> {
        let [Place(_, left), Place(_, right)] = &self.places;
        [left, right, &self.length]
            .into_iter()
            .try_for_each(|number| budget.number(number))
    }
}

impl Program {
    /// Tests a claim by fingerprints. Only `false` is certain.
    pub fn seems_true(&self, budget: &Budget, claim: &Claim) -> Result<bool> {
        let ends = |Place(word, offset): &Place| -> Result<[Fingerprint; 2]> {
            let before = self.prefix_fingerprint(budget, *word, offset.clone())?;
            Ok([
                before,
                self.prefix_fingerprint(budget, *word, offset + &claim.length)?,
            ])
        };
        let (left, right) = (ends(&claim.places[0])?, ends(&claim.places[1])?);
        Ok(self.field.difference(left, right) & self.mask == 0)
    }

    fn prefix_fingerprint(&self, budget: &Budget, word: Word, length: UBig) -> Result<Fingerprint> {
        let mut prefix = self.field.empty();
        self.prefix_pieces(budget, word, length, |word, copies| {
            let mut piece = self.fingerprint(word);
            if !copies.is_one() {
                piece = self.field.power(piece, copies);
            }
            prefix = self.field.concat(prefix, piece);
            Ok(())
        })?;
        Ok(prefix)
    }

    /// Decides exactly whether all `claims` hold.
    pub fn certify(&mut self, budget: &Budget, mut claims: Vec<Claim>) -> Result<bool> {
        let mark = budget.scratch_mark();
        let consistent = self.split_claims(budget, &mut claims)?;
        budget.release_scratch(mark);
        Ok(consistent && (claims.is_empty() || self.recompress_claims(budget, claims)?))
    }

    pub fn certify_one(&mut self, budget: &Budget, claim: Claim) -> Result<bool> {
        let mut claims = Vec::new();
        let mark = budget.scratch_mark();
        budget.push(&mut claims, claim)?;
        budget.release_scratch(mark);
        self.certify(budget, claims)
    }

    pub(super) fn recompress_claims(
        &mut self,
        budget: &Budget,
        claims: Vec<Claim>,
    ) -> Result<bool> {
        let mut factors = Vec::new();
        for Claim { places, length } in claims {
            for Place(word, offset) in places {
                let suffix = self.suffix(budget, word, offset)?;
                let factor = self.prefix(budget, suffix, length.clone())?;
                budget.push(&mut factors, factor)?;
            }
        }
        let mark = budget.scratch_mark();
        let equal = super::recompress::pairs_are_equal(self, budget, &factors)?;
        budget.release_scratch(mark);
        Ok(equal)
    }

    /// Reduces `claims` to an equivalent list, mostly the empty one, or refutes them.
    fn split_claims(&self, budget: &Budget, claims: &mut Vec<Claim>) -> Result<bool> {
        let words = self.word_count() + claims.len();
        let limbs = claims
            .iter()
            .map(|claim| claim.length.as_words().len() as u64);
        let allowance = (STEPS_PER_LIMB * limbs.max().unwrap_or(0)).saturating_mul(words as u64);
        let last_step = budget.spent().saturating_add(allowance);
        let (mut seen, mut skipped_memo) = (Seen::default(), false);
        while seen.count < SPLITS_PER_WORD * words && budget.spent() < last_step {
            let Some(mut claim) = claims.pop() else { break };
            for place in &mut claim.places {
                self.narrow(budget, place, &claim.length)?;
            }
            if claim.places[0] == claim.places[1] {
                continue;
            }
            let Some(cut) = self.cut(&mut claim) else {
                return Ok(false);
            };
            let length = &claim.length - &cut;
            if !is_short(&claim.length) {
                // With one short half, it is enough to remember the other, which comes up next.
                skipped_memo = !skipped_memo && (is_short(&cut) || is_short(&length));
                if !skipped_memo && !seen.add(self, budget, &claim)? {
                    continue;
                }
                self.prefetch_halves(&seen, &claim);
            }
            let after = |Place(word, offset): &Place| Place(*word, offset + &cut);
            let places = claim.places.each_ref().map(after);
            budget.push(claims, Claim { places, length })?;
            claim.length = cut;
            budget.push(claims, claim)?;
        }
        Ok(true)
    }

    /// Fetches at once what the halves of `claim` will read one by one.
    #[inline]
    fn prefetch_halves(&self, seen: &Seen, claim: &Claim) {
        for Place(word, _) in &claim.places {
            for part in self.parts(*word) {
                seen.prefetch(part);
                self.parts(part)
                    .into_iter()
                    .for_each(|word| self.prefetch(word));
            }
        }
    }

    /// Moves a place down to the smallest word that holds the `length` letters from there on.
    #[inline]
    fn narrow(
        &self,
        budget: &Budget,
        Place(word, offset): &mut Place,
        length: &UBig,
    ) -> Result<()> {
        loop {
            budget.arithmetic(self.length(*word))?;
            if is_short(length) {
                self.jump_to_end(word, offset, length);
            }
            let first = match self.rule(*word) {
                Rule::Concat(left, right) if *offset >= *self.length(left) => {
                    *offset -= self.length(left);
                    *word = right;
                    continue;
                }
                Rule::Concat(left, _) => left,
                Rule::Run(base) => {
                    *offset %= self.length(base);
                    base
                }
                Rule::Empty | Rule::Letter(_) => return Ok(()),
            };
            if &*offset + length > *self.length(first) {
                return Ok(());
            }
            *word = first;
        }
    }

    /// Skips the way down to a short factor near either end of `word`.
    #[inline]
    fn jump_to_end(&self, word: &mut Word, offset: &mut UBig, length: &UBig) {
        let ([first, last], rest) = (self.ends(*word), self.length(*word) - &*offset);
        if is_short(offset) && is_short(&(&*offset + length)) {
            *word = first;
        } else if is_short(&rest) {
            (*word, *offset) = (last, self.length(last) - rest);
        }
    }

    /// After how many letters to split a narrowed claim, unless it is about two single letters.
    fn cut(&self, claim: &mut Claim) -> Option<UBig> {
        let [left, right] = &claim.places;
        let (first, Place(_, offset)) = match (self.rule(left.0), self.rule(right.0)) {
            (Rule::Run(a), Rule::Run(b)) => {
                // Fine and Wilf: two periodic words that agree this far agree for ever.
                let enough = self.length(a) + self.length(b);
                if claim.length > enough {
                    claim.length = enough;
                }
                if self.length(a) >= self.length(b) {
                    (a, left)
                } else {
                    (b, right)
                }
            }
            (Rule::Concat(..), Rule::Concat(b, _))
                if self.length(left.0) < self.length(right.0) =>
            {
                (b, right)
            }
            (Rule::Concat(a, _), _) => (a, left),
            (_, Rule::Concat(b, _)) => (b, right),
            _ => return None,
        };
        Some(self.length(first) - offset)
    }
}
