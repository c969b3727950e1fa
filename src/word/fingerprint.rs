//! Karp-Rabin fingerprints: a word `w` maps to `Σ w[i]·base^i` modulo a prime.

use crate::base::{UBig, hash_of};

/// Modulo one prime p, every base collides on runs of length p-1. So a retry changes the prime.
const PRIMES: [u64; 3] = [(1 << 62) - 57, (1 << 62) - 87, (1 << 62) - 117];

/// The image of a word, in Montgomery form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    pub sum: u64,
    /// `base^length`.
    shift: u64,
}

/// One choice of prime and base.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    prime: u64,
    /// `-1 / prime` modulo 2^64.
    reducer: u64,
    one: u64,
    base: u64,
}

impl Field {
    pub fn new(draw: usize) -> Self {
        let prime = PRIMES[draw % PRIMES.len()];
        // Each round of Newton's iteration doubles the number of correct bits.
        let refine = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        Self {
            prime,
            reducer: (0..5).fold(prime, refine).wrapping_neg(),
            one: prime.wrapping_neg() % prime,
            base: hash_of((draw, prime)) >> 3 | 2,
        }
    }

    #[inline]
    fn multiply(&self, a: u64, b: u64) -> u64 {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(self.reducer));
        self.reduce(((product + multiple * u128::from(self.prime)) >> 64) as u64)
    }

    #[inline]
    fn reduce(&self, below_twice: u64) -> u64 {
        below_twice.min(below_twice.wrapping_sub(self.prime))
    }

    pub fn empty(&self) -> Fingerprint {
        Fingerprint {
            sum: 0,
            shift: self.one,
        }
    }

    pub fn letter(&self, letter: impl std::hash::Hash) -> Fingerprint {
        Fingerprint {
            sum: hash_of(letter) >> 3,
            shift: self.base,
        }
    }

    #[inline]
    pub fn concat(&self, left: Fingerprint, right: Fingerprint) -> Fingerprint {
        Fingerprint {
            sum: self.reduce(left.sum + self.multiply(left.shift, right.sum)),
            shift: self.multiply(left.shift, right.shift),
        }
    }

    pub fn power(&self, mut square: Fingerprint, exponent: &UBig) -> Fingerprint {
        let mut result = self.empty();
        for index in 0..exponent.bit_length() {
            if exponent.bit(index) {
                result = self.concat(result, square);
            }
            square = self.concat(square, square);
        }
        result
    }

    /// The difference between two factors, each given by the prefixes that end before and after
    /// it. It is 0 if they are equal.
    pub fn difference(&self, [a, a_end]: [Fingerprint; 2], [b, b_end]: [Fingerprint; 2]) -> u64 {
        let minus = |x: u64, y: u64| self.reduce(x + self.prime - y);
        let left = self.multiply(minus(a_end.sum, a.sum), b.shift);
        minus(left, self.multiply(minus(b_end.sum, b.sum), a.shift))
    }
}
