//! Testing claims by fingerprints, and proving them exactly.
//!
//! A test costs two descents in each word. For a proof, [splitting](super::split) settles most
//! claims in linear time, and what it leaves goes to [recompression](super::recompress).

use super::length::Length;
use super::rule::WordRule;
use super::{Bodies, Claim, Fingerprint, Item, Place, Program, Word};
use crate::base::{Budget, Map, Number, Result};

impl Program {
    /// Tests a claim by fingerprints. Only `false` is certain.
    pub fn seems_true(&self, budget: &Budget, claim: &Claim) -> Result<bool> {
        let ends = |place: &Place| match self.fits_128_bits(place.0) {
            true => self.end_fingerprints::<u128>(budget, place, &claim.length),
            false => self.end_fingerprints::<Number>(budget, place, &claim.length),
        };
        let (left, right) = (ends(&claim.places[0])?, ends(&claim.places[1])?);
        Ok(self.field.difference(left, right) & self.mask == 0)
    }

    #[inline]
    fn fits_128_bits(&self, word: Word) -> bool {
        self.length(word).to_u128().is_some()
    }

    /// The fingerprints of the prefixes that end before and after a factor.
    fn end_fingerprints<N: Length>(
        &self,
        budget: &Budget,
        Place(word, offset): &Place,
        length: &Number,
    ) -> Result<[Fingerprint; 2]> {
        let (start, length) = (N::of(offset).into_owned(), N::of(length));
        let after = self.prefix_fingerprint(budget, *word, start.sum(&length, budget)?)?;
        Ok([self.prefix_fingerprint(budget, *word, start)?, after])
    }

    fn prefix_fingerprint<N: Length>(
        &self,
        budget: &Budget,
        word: Word,
        length: N,
    ) -> Result<Fingerprint> {
        let mut prefix = self.field.empty();
        self.prefix_pieces(budget, word, length, |word, copies| {
            let mut piece = self.fingerprint(word);
            if !copies.is_one() {
                piece = self.field.power(budget, piece, copies)?;
            }
            prefix = self.field.concat(prefix, piece);
            Ok(())
        })?;
        Ok(prefix)
    }

    /// Decides exactly whether all `claims` hold. What it proves on the way serves later calls.
    pub fn certify(&mut self, budget: &Budget, claims: Vec<Claim>) -> Result<bool> {
        let mark = budget.scratch_mark();
        let before = self.proved_bytes();
        // Splitting notes a claim before it is proved, so the notes go back only if all hold.
        let mut proved = std::mem::take(&mut self.proved);
        let mut places = claims.iter().flat_map(|claim| &claim.places);
        let left = match places.all(|place| self.fits_128_bits(place.0)) {
            true => self.split_claims(budget, &mut proved.0, claims)?,
            false => self.split_claims(budget, &mut proved.1, claims)?,
        };
        budget.release_scratch(mark);
        budget.charge((proved.0.bytes() + proved.1.bytes()).saturating_sub(before))?;
        let holds = match left {
            Some(left) => left.is_empty() || self.recompress_claims(budget, left)?,
            None => false,
        };
        if holds {
            self.proved = proved;
        }
        Ok(holds)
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
        let equal = self.pairs_are_equal(budget, &factors)?;
        budget.release_scratch(mark);
        Ok(equal)
    }

    /// Whether `words[0] = words[1]`, `words[2] = words[3]` and so on. None may be empty.
    fn pairs_are_equal(&self, budget: &Budget, words: &[Word]) -> Result<bool> {
        let (mut rules, mut items) = (Bodies::default(), Map::<Word, Item>::default());
        let mut due = budget.collect(words.iter().copied())?;
        while let Some(&word) = due.last() {
            budget.step()?;
            let is_new = |part: &Word| *part != Word::EMPTY && !items.contains_key(part);
            if let Some(part) = self.parts(word).into_iter().find(is_new) {
                budget.push(&mut due, part)?;
                continue;
            }
            let item = match self.rule(word) {
                _ if !is_new(&word) => items[&word],
                WordRule::Concat(left, right) => {
                    rules.concat(budget, &[items[&left], items[&right]])?
                }
                WordRule::Run(base) => {
                    let times = self.length(word).quotient(self.length(base), budget)?;
                    rules.power(budget, items[&base], &times)?
                }
                WordRule::Empty | WordRule::Letter(_) => Item::Letter(word.0.into()),
            };
            budget.insert(&mut items, word, item)?;
            due.pop();
        }
        let items = budget.collect(words.iter().map(|word| items[word]))?;
        rules.pairs_are_equal(budget, &items)
    }
}
