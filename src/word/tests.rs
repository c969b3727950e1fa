use fastrand::Rng;

use super::{Claim, Field, Letter, Place, Program, Word};
use crate::base::{Budget, Number};

fn cut(program: &mut Program, budget: &Budget, rng: &mut Rng, text: &[u32]) -> Word {
    let is_period = |&period: &usize| text.chunks(period).all(|copy| copy == &text[..period]);
    if let [letter] = text {
        program.letter(budget, Letter(*letter, 0)).unwrap()
    } else if let Some(period) = (1..text.len()).find(is_period).filter(|_| rng.bool()) {
        let base = cut(program, budget, rng, &text[..period]);
        let times = (text.len() / period).into();
        program.repeat(budget, base, &times).unwrap()
    } else {
        let (left, right) = text.split_at(rng.usize(1..text.len()));
        let [left, right] = [left, right].map(|half| cut(program, budget, rng, half));
        program.concat(budget, left, right).unwrap()
    }
}

#[test]
fn every_method_agrees_with_the_spelled_out_factors() {
    let (budget, mut rng, mut held) = (Budget::default(), Rng::with_seed(1), 0);
    for round in 0..6000 {
        let mut text = vec![0, rng.u32(..2)];
        while text.len() < 60 {
            let start = rng.usize(..text.len());
            text.extend(text[start..].repeat(rng.usize(1..4)));
            text.extend(rng.bool().then(|| rng.u32(..3)));
        }
        let mut other = text.clone();
        other[rng.usize(..text.len())] = rng.u32(..2);
        let length = rng.usize(1..=text.len());
        let first = rng.usize(..=text.len() - length);
        let second = if rng.bool() {
            first
        } else {
            rng.usize(..=text.len() - length)
        };
        let truth = text[first..][..length] == other[second..][..length];
        held += usize::from(truth);

        let mut program = Program::new(Field::random(round), u64::MAX);
        let places = [(&text, first), (&other, second)]
            .map(|(text, at)| Place(cut(&mut program, &budget, &mut rng, text), at.into()));
        let length = length.into();
        let claim = Claim { places, length };
        assert_eq!(program.seems_true(&budget, &claim), Ok(truth));
        assert_eq!(program.certify(&budget, vec![claim.clone()]), Ok(truth));
        assert_eq!(
            program.split_claims::<Number>(&budget, &mut Default::default(), vec![claim.clone()]),
            program.split_claims::<u128>(&budget, &mut Default::default(), vec![claim.clone()])
        );
        assert_eq!(program.recompress_claims(&budget, vec![claim]), Ok(truth));
    }
    assert!((1500..4500).contains(&held), "{held}");
}

#[test]
fn true_overlaps_do_not_vouch_for_a_false_one() {
    let (budget, mut rng) = (Budget::default(), Rng::with_seed(2));
    for round in 0..1000 {
        let period = rng.u32(3..6);
        let texts = [0, 1].map(|start| {
            (start..start + 50)
                .map(|at| at % period)
                .collect::<Vec<_>>()
        });
        let mut program = Program::new(Field::random(round), u64::MAX);
        let words = [0, 1].map(|side| cut(&mut program, &budget, &mut rng, &texts[side]));
        let (mut held, mut failed) = (Vec::new(), Vec::new());
        for (shift, side) in (0..12).flat_map(|shift| [(shift, 0), (shift, 1)]) {
            let mut places = [
                Place(words[side], shift.into()),
                Place(words[1 - side], Number::ZERO),
            ];
            rng.shuffle(&mut places);
            let length = (50 - shift).into();
            let holds = texts[1 - side].starts_with(&texts[side][shift..]);
            (if holds { &mut held } else { &mut failed }).push(Claim { places, length });
        }
        rng.shuffle(&mut held);
        assert_eq!(program.certify(&budget, held.clone()), Ok(true));
        // The first claim is looked at last.
        held.insert(0, rng.choice(failed).unwrap());
        assert_eq!(program.certify(&budget, held), Ok(false));
    }
}

#[test]
fn runs_at_the_edge_of_128_bits_are_compared_exactly() {
    let (budget, mut program) = (Budget::default(), Program::new(Field::FIXED, u64::MAX));
    let [a, b] = [1, 2].map(|letter| program.letter(&budget, Letter(letter, 0)).unwrap());
    let [ab, ba] = [[a, b], [b, a]].map(|[x, y]| program.concat(&budget, x, y).unwrap());
    for more in 0..4u8 {
        let times = Number::from((1 << 127) - 2 + u128::from(more));
        let [ab, ba] = [ab, ba].map(|base| program.repeat(&budget, base, &times).unwrap());
        let [aba, bab] = [[ab, a], [ba, b]].map(|[x, y]| program.concat(&budget, x, y).unwrap());
        let spoilt = program.concat(&budget, ab, b).unwrap();
        for (word, offset, other, truth) in [
            (aba, 1u8, ba, true),
            (bab, 1, ab, true),
            (aba, 0, ba, false),
            (spoilt, 1, ba, false),
        ] {
            let claim = Claim {
                places: [Place(word, offset.into()), Place(other, Number::ZERO)],
                length: times.times(2, &budget).unwrap(),
            };
            assert_eq!(program.seems_true(&budget, &claim), Ok(truth));
            assert_eq!(program.certify(&budget, vec![claim]), Ok(truth));
        }
    }
}

#[test]
fn a_real_collision_is_not_certified() {
    let (budget, mut program) = (Budget::default(), Program::new(Field::FIXED, u64::MAX));
    let length = Number::from((1u64 << 62) - 58);
    let places = [1, 2].map(|letter| {
        let letter = program.letter(&budget, Letter(letter, 0)).unwrap();
        Place(
            program.repeat(&budget, letter, &length).unwrap(),
            Number::ZERO,
        )
    });
    let claim = Claim { places, length };
    assert_eq!(program.seems_true(&budget, &claim), Ok(true));
    assert_eq!(program.certify(&budget, vec![claim.clone()]), Ok(false));
    assert_eq!(program.recompress_claims(&budget, vec![claim]), Ok(false));
}

/// `(ab)^n a` by halving against `a (ba)^n` by thirds meets too many offsets for splitting.
#[test]
fn unrelated_cuts_of_a_huge_word_are_certified() {
    let (budget, mut program) = (Budget::default(), Program::new(Field::FIXED, u64::MAX));
    let [a, b, c] = [1, 2, 3].map(|letter| program.letter(&budget, Letter(letter, 0)).unwrap());
    let mut join = |words: &[Word]| program.concat_all(&budget, &mut words.to_vec()).unwrap();
    // Each level is kept in two cuts, so that no concatenation folds into a run.
    let (mut odd, mut even) = (join(&[a, b, a]), join(&[b, a, b]));
    let mut other = join(&[a, b]);
    let (mut whole, mut halves) = (Number::from(3u8), Number::from(2u8));
    for _ in 0..100 {
        (odd, even, whole) = (
            join(&[odd, even, odd]),
            join(&[even, odd, even]),
            whole.times(3, &budget).unwrap(),
        );
    }
    while halves < whole {
        let shifted = join(&[other, a]);
        let shifted = join(&[shifted, b]);
        (other, halves) = (
            join(&[shifted, other]),
            halves.plus(1, &budget).unwrap().times(2, &budget).unwrap(),
        );
    }
    let spoilt = join(&[odd, c]);
    let claim = |word, length| Claim {
        places: [Place(word, Number::ZERO), Place(other, Number::ZERO)],
        length,
    };
    assert_eq!(
        program.certify(&budget, vec![claim(odd, whole.clone())]),
        Ok(true)
    );
    assert_eq!(
        program.certify(
            &budget,
            vec![claim(spoilt, whole.plus(1, &budget).unwrap())]
        ),
        Ok(false)
    );
}

#[test]
fn a_random_prime_tells_apart_the_runs_that_the_fixed_one_confuses() {
    assert!(Field::FIXED.has_prime());
    let (budget, length) = (Budget::default(), Number::from((1u64 << 62) - 58));
    for draw in 0..20 {
        let field = Field::random(draw);
        let run = |letter| field.power(&budget, field.letter(letter), &length).unwrap();
        assert_ne!(run(1).sum, run(2).sum);
    }
}
