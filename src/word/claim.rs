//! Claims that two factors are equal: their test by fingerprints, and their exact proof.
//!
//! Splitting proves most claims in linear time, and what it leaves goes to recompression.

use super::length::Length;
use super::{Fingerprint, Program, Word};
use crate::base::{Budget, Result, UBig};

/// A word and an offset into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place<N = UBig>(pub Word, pub N);

/// The `length` letters from one place on are those from the other. Neither runs off its word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Claim<N = UBig> {
    pub places: [Place<N>; 2],
    pub length: N,
}

impl<N: Length> Claim<N> {
    /// Pays for storing the claim's numbers.
    pub fn pay(&self, budget: &Budget) -> Result<()> {
        let [Place(_, left), Place(_, right)] = &self.places;
        [left, right, &self.length]
            .into_iter()
            .try_for_each(|number| number.pay_to_store(budget))
    }

    pub(super) fn map<M>(self, convert: impl Fn(N) -> M) -> Claim<M> {
        let place = |Place(word, offset)| Place(word, convert(offset));
        Claim {
            places: self.places.map(place),
            length: convert(self.length),
        }
    }
}

impl Program {
    /// Tests a claim by fingerprints. Only `false` is certain.
    pub fn seems_true(&self, budget: &Budget, claim: &Claim) -> Result<bool> {
        let ends = |place: &Place| match self.fits_128_bits(place.0) {
            true => self.end_fingerprints::<u128>(budget, place, &claim.length),
            false => self.end_fingerprints::<UBig>(budget, place, &claim.length),
        };
        let (left, right) = (ends(&claim.places[0])?, ends(&claim.places[1])?);
        Ok(self.field.difference(left, right) & self.mask == 0)
    }

    #[inline]
    fn fits_128_bits(&self, word: Word) -> bool {
        u128::try_from(self.length(word)).is_ok()
    }

    /// Those of the prefixes that end before and after a factor.
    fn end_fingerprints<N: Length>(
        &self,
        budget: &Budget,
        Place(word, offset): &Place,
        length: &UBig,
    ) -> Result<[Fingerprint; 2]> {
        let (start, length) = (N::of(offset).into_owned(), N::of(length));
        let after = self.prefix_fingerprint(budget, *word, start.plus(&length))?;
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
                piece = self.field.power(piece, copies);
            }
            prefix = self.field.concat(prefix, piece);
            Ok(())
        })?;
        Ok(prefix)
    }

    /// Decides exactly whether all `claims` hold.
    pub fn certify(&mut self, budget: &Budget, claims: Vec<Claim>) -> Result<bool> {
        let mark = budget.scratch_mark();
        let mut places = claims.iter().flat_map(|claim| &claim.places);
        let left = match places.all(|place| self.fits_128_bits(place.0)) {
            true => self.split_claims::<u128>(budget, claims)?,
            false => self.split_claims::<UBig>(budget, claims)?,
        };
        budget.release_scratch(mark);
        match left {
            Some(left) => Ok(left.is_empty() || self.recompress_claims(budget, left)?),
            None => Ok(false),
        }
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
}
