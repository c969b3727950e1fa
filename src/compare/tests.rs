//! Huge powers under fingerprints that collide all the time: right answers, in polynomial steps.

use fastrand::Rng;

use crate::facts::FingerprintMask;
use crate::{Grammar, Natural};

/// A run of `period` in nested powers, after some of its letters and before `end`.
fn run(rng: &mut Rng, period: &[&str], length: u128, end: &str) -> String {
    let word = |from: u128, count: u128| {
        let letter = |index| format!("{}(", period[(index % period.len() as u128) as usize]);
        (
            String::from_iter((from..from + count).map(letter)),
            ")".repeat(count as usize),
        )
    };
    let (head, inner) = (rng.u128(..5), rng.u128(1..1 << 20));
    let copies = (length - head) / period.len() as u128;
    let (top, base) = (word(0, head), word(head, period.len() as u128));
    let tail = word(head, (length - head) % period.len() as u128);
    format!(
        "@b := {}[.]{}. @c := @b^{inner}. {}@c^{}(@b^{}({}{end}{})){}",
        base.0,
        base.1,
        top.0,
        copies / inner,
        copies % inner,
        tail.0,
        tail.1,
        top.1
    )
}

#[test]
fn huge_powers_are_compared_in_few_steps_whatever_collides() {
    for (seed, mask) in (0..600).zip([0, 1, 3, 7, u64::MAX].into_iter().cycle()) {
        let (mut grammar, rng) = (Grammar::new().unwrap(), &mut Rng::with_seed(seed));
        grammar.set_thresholds(FingerprintMask(mask));
        grammar.set_step_limit(Some(2_000_000));
        let period = Vec::from_iter((0..rng.usize(1..4)).map(|_| rng.choice(["s", "t"]).unwrap()));
        let (mut other, changed) = (period.clone(), rng.usize(..2 * period.len()));
        other
            .get_mut(changed)
            .into_iter()
            .for_each(|letter| *letter = "u");
        let length = rng.u128(1 << 60..1 << 100);
        let other_length = length + rng.choice([0, 0, 1, 1 << 50]).unwrap();
        let texts = [
            run(rng, &period, length, "a"),
            run(rng, &other, other_length, "a"),
            run(rng, &period, length, "X"),
        ];
        let [left, right, open] = texts.map(|text| grammar.parse_term(text).unwrap());
        let difference = match other == period {
            true => (length != other_length).then_some(length),
            false => Some(changed as u128),
        };
        let expected = difference.map(|index| index.to_string().parse::<Natural>().unwrap());
        let mut unifier = grammar.substitution().unwrap();
        assert_eq!(
            grammar.unify(&mut unifier, open, right),
            Ok(other == period),
            "seed {seed}"
        );
        assert_eq!(
            grammar.equal(left, right),
            Ok(difference.is_none()),
            "seed {seed}"
        );
        assert_eq!(
            grammar.first_difference(left, right),
            Ok(expected),
            "seed {seed}"
        );
    }
}

#[test]
fn a_shared_argument_counts_before_its_size_is_known() {
    let (mut grammar, copies) = (Grammar::new().unwrap(), 10u128.pow(30));
    let [left, right] = ["a", "b"].map(|leaf| format!("f(s^{copies}(z),{leaf})"));
    let [left, right] = [left, right].map(|text| grammar.parse_term(text).unwrap());
    let index: Natural = (copies + 2).to_string().parse().unwrap();
    assert_eq!(grammar.first_difference(left, right), Ok(Some(index)));
}
