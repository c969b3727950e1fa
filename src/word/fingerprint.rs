//! Karp-Rabin fingerprints: a word `w` maps to `Σ w[i]·base^i` modulo a prime.
//!
//! Modulo one prime p, every base collides on runs of length p-1. So after a collision the prime
//! is drawn at random, where no input can foresee it.

use std::time::SystemTime;

use crate::base::{Budget, Number, Result, hash_of};

/// With these bases, the test of Miller and Rabin is exact below 2^64.
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// The image of a word, in Montgomery form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    pub sum: u64,
    /// `base^length`.
    shift: u64,
}

/// One choice of prime and base. The prime has 62 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    prime: u64,
    /// `-1 / prime` modulo 2^64.
    reducer: u64,
    one: u64,
    base: u64,
}

impl Field {
    /// The field of first attempts and of remembered fingerprints. It keeps results repeatable.
    pub const FIXED: Self = Self::new((1 << 62) - 57, 0x1d8e_4e27_c47d_124f);

    const fn new(prime: u64, base: u64) -> Self {
        // Each round of Newton's iteration doubles the number of correct bits.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        Self {
            prime,
            reducer: inverse.wrapping_neg(),
            one: prime.wrapping_neg() % prime,
            base,
        }
    }

    /// A field that no input can foresee. In tests it depends on `draw` alone.
    pub fn random(draw: usize) -> Self {
        let chance = (!cfg!(test)).then(|| (SystemTime::now(), &raw const draw));
        let seed = hash_of((draw, chance));
        let candidate = |number: u64| {
            let [prime, base] = [0, 1].map(|part| hash_of((seed, number, part)) >> 3);
            Self::new(prime | 1 << 61 | 1, base | 2)
        };
        (0..)
            .map(candidate)
            .find(Self::has_prime)
            .expect("the search ends only at a prime")
    }

    pub(super) fn has_prime(&self) -> bool {
        let (minus_one, twos) = (self.prime - self.one, (self.prime - 1).trailing_zeros());
        WITNESSES.iter().all(|&witness| {
            let witness =
                (u128::from(witness) * u128::from(self.one) % u128::from(self.prime)) as u64;
            let odd_power = (twos..62).rev().fold(self.one, |power, bit| {
                let square = self.multiply(power, power);
                match self.prime >> bit & 1 {
                    0 => square,
                    _ => self.multiply(square, witness),
                }
            });
            let squares = std::iter::successors(Some(odd_power), |&x| Some(self.multiply(x, x)));
            odd_power == self.one || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }

    #[inline]
    const fn multiply(&self, a: u64, b: u64) -> u64 {
        self.divide_by_radix(a as u128 * b as u128)
    }

    /// Montgomery's reduction of a number below `prime · 2^64`.
    #[inline]
    const fn divide_by_radix(&self, number: u128) -> u64 {
        let multiple = (number as u64).wrapping_mul(self.reducer) as u128;
        self.reduce(((number + multiple * self.prime as u128) >> 64) as u64)
    }

    #[inline]
    const fn reduce(&self, below_twice: u64) -> u64 {
        let less = below_twice.wrapping_sub(self.prime);
        if less < below_twice {
            less
        } else {
            below_twice
        }
    }

    pub const fn empty(&self) -> Fingerprint {
        Fingerprint {
            sum: 0,
            shift: self.one,
        }
    }

    #[inline]
    pub fn letter(&self, letter: u64) -> Fingerprint {
        Fingerprint {
            sum: value_of(letter),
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

    pub fn power(
        &self,
        budget: &Budget,
        mut square: Fingerprint,
        times: &Number,
    ) -> Result<Fingerprint> {
        budget.steps(times.bit_length() / 8)?;
        let mut result = self.empty();
        for index in 0..times.bit_length() {
            if times.bit(index) {
                result = self.concat(result, square);
            }
            square = self.concat(square, square);
        }
        Ok(result)
    }

    /// The difference between two factors, each given by the prefixes that end before and after
    /// it. It is 0 if they are equal.
    pub fn difference(&self, [a, a_end]: [Fingerprint; 2], [b, b_end]: [Fingerprint; 2]) -> u64 {
        let minus = |x: u64, y: u64| self.reduce(x + self.prime - y);
        let left = self.multiply(minus(a_end.sum, a.sum), b.shift);
        minus(left, self.multiply(minus(b_end.sum, b.sum), a.shift))
    }
}

/// Scrambles a letter into 58 bits, so that the sum of a [`ShortWord`] needs only one reduction.
#[inline(always)]
fn value_of(letter: u64) -> u64 {
    letter.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 6
}

/// The fingerprint of a few letters in [`Field::FIXED`], at one multiplication each.
#[derive(Default)]
pub(crate) struct ShortWord {
    sum: u128,
    length: usize,
}

impl ShortWord {
    pub const MOST_LETTERS: usize = 63;

    const SHIFTS: &[u64; Self::MOST_LETTERS + 1] = &{
        let (mut shifts, mut length) = ([Field::FIXED.one; Self::MOST_LETTERS + 1], 0);
        while length < Self::MOST_LETTERS {
            shifts[length + 1] = Field::FIXED.multiply(shifts[length], Field::FIXED.base);
            length += 1;
        }
        shifts
    };

    #[inline(always)]
    pub fn push(&mut self, letter: u32) {
        self.sum += u128::from(value_of(letter.into())) * u128::from(Self::SHIFTS[self.length]);
        self.length += 1;
    }

    #[inline(always)]
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint {
            sum: Field::FIXED.divide_by_radix(self.sum),
            shift: Self::SHIFTS[self.length],
        }
    }
}
