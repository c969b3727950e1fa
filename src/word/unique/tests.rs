//! Canonical words against strings.

use fastrand::Rng;

use super::{Finder, Progression, UniqueWord, UniqueWords};
use crate::base::{Budget, Number};

fn from_letters(words: &mut UniqueWords, text: &[u8]) -> UniqueWord {
    let budget = &Budget::default();
    let letters = text
        .iter()
        .map(|&letter| words.letter(budget, letter.into(), &[]).unwrap());
    let letters = Vec::from_iter(letters);
    words
        .concat(budget, UniqueWord::EMPTY, &letters, UniqueWord::EMPTY)
        .unwrap()
}

/// Words that are made of each other's copies and factors, so that they are full of periods.
fn random_words(words: &mut UniqueWords, rng: &mut Rng) -> Vec<(Vec<u8>, UniqueWord)> {
    let budget = &Budget::default();
    let letters =
        [rng.u8(..), rng.u8(..)].map(|letter| (vec![letter], from_letters(words, &[letter])));
    let mut pool = Vec::from(letters);
    while pool.len() < 16 {
        let (text, word) = pool[rng.usize(pool.len().saturating_sub(4)..pool.len())].clone();
        let (other, other_word) = rng.choice(&pool).unwrap().clone();
        let times = rng.choice([2, 3, 5, 17, 70]).unwrap();
        let new = match rng.u8(..4) {
            0 if text.len() * times < 700 => (
                text.repeat(times),
                words.repeat(budget, word, &times.into()).unwrap(),
            ),
            1 | 2 if text.len() < 700 => (
                [text, other].concat(),
                words.concat(budget, word, &[], other_word).unwrap(),
            ),
            _ => {
                let start = rng.usize(..text.len());
                let factor = &text[start..=rng.usize(start..text.len())];
                (factor.to_vec(), from_letters(words, factor))
            }
        };
        pool.push(new);
    }
    pool
}

fn common<'a>(a: impl Iterator<Item = &'a u8>, b: impl Iterator<Item = &'a u8>) -> Number {
    a.zip(b).take_while(|(x, y)| x == y).count().into()
}

#[test]
fn equal_words_are_one_and_compare_as_strings_do() {
    for seed in 0..300 {
        let (rng, words, budget) = (
            &mut Rng::with_seed(seed),
            &mut UniqueWords::default(),
            &Budget::default(),
        );
        let pool = random_words(words, rng);
        for (text, word) in &pool {
            assert_eq!(from_letters(words, text), *word, "seed {seed}");
            let (other, other_word) = rng.choice(&pool).unwrap();
            let (i, j) = (rng.usize(..=text.len()), rng.usize(..=other.len()));
            let found = words.common_prefix(budget, [(*word, &i.into()), (*other_word, &j.into())]);
            assert!(
                found == Ok(common(text[i..].iter(), other[j..].iter())),
                "seed {seed}"
            );
            let (length, order) = words.common_suffix(budget, [*word, *other_word]).unwrap();
            assert!(
                length == common(text.iter().rev(), other.iter().rev()),
                "seed {seed}"
            );
            assert_eq!(order.is_eq(), text == other);
            assert!(order.is_le() || !other.ends_with(text));
        }
    }
}

#[test]
fn every_occurrence_is_found_once() {
    for seed in 0..500 {
        let (rng, words, budget) = (
            &mut Rng::with_seed(seed),
            &mut UniqueWords::default(),
            &Budget::default(),
        );
        let pool = random_words(words, rng);
        for (pattern, word) in &pool {
            let length = rng.usize(1..=2 * pattern.len()).min(pattern.len());
            let mut finder = Finder::new(words, budget, *word, length.into()).unwrap();
            for (text, word) in &pool[6..] {
                let from = rng.usize(..=text.len()) * rng.usize(..2);
                let starts =
                    (from..text.len()).filter(|&at| text[at..].starts_with(&pattern[..length]));
                let starts = Vec::from_iter(starts);
                let found = finder.find(words, budget, *word, &from.into()).unwrap();
                assert_eq!(found.count.to_usize(), Some(starts.len()), "seed {seed}");
                assert_eq!(
                    found.first.and_then(|first| first.to_usize()),
                    starts.first().copied()
                );
            }
        }
    }
}

fn progression(first: usize, step: usize, count: usize) -> Progression {
    let [first, step, count] = [first, step, count].map(Number::from);
    Progression { first, step, count }
}

fn offsets(progression: Option<Progression>) -> Vec<usize> {
    let Some(Progression { first, step, count }) = progression else {
        return vec![];
    };
    let [first, step, count] = [first, step, count].map(|number| number.to_usize().unwrap());
    assert!(count > 0);
    Vec::from_iter((0..count).map(|n| first + n * step))
}

#[test]
fn progressions_meet_where_their_offsets_do() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..5000 {
        let [a, b] =
            [(); 2].map(|()| progression(rng.usize(..30), rng.usize(1..14), rng.usize(1..25)));
        let (mut expected, others) = (offsets(Some(a.clone())), offsets(Some(b.clone())));
        expected.retain(|offset| others.contains(offset));
        assert_eq!(offsets(a.common(&Budget::default(), &b).unwrap()), expected);
    }
}

#[test]
fn a_pattern_may_stick_out_of_a_periodic_stretch() {
    let (rng, budget) = (&mut Rng::with_seed(0), &Budget::default());
    let words = &mut UniqueWords::default();
    for _ in 0..5000 {
        let [before, period, after] =
            [(); 3].map(|()| Vec::from_iter((0..rng.u8(1..5)).map(|_| rng.u8(..2))));
        let copies = rng.usize(1..7);
        let text = [&before[..], &period.repeat(copies), &after].concat();
        let (skipped, start) = (rng.usize(..copies), rng.usize(..text.len()));
        let first = before.len() + skipped * period.len();
        let places = progression(first, period.len(), rng.usize(1..=copies - skipped + 1));
        let pattern = &text[start..=rng.usize(start..text.len())];
        let split = rng.usize(..=pattern.len());

        let mut expected = offsets(Some(places.clone()));
        expected.retain(|&at| at >= split && text[at - split..].starts_with(pattern));
        let [text, pattern] = [&text[..], pattern].map(|letters| from_letters(words, letters));
        let found = words.occurrences_among(budget, (text, places), (pattern, &split.into()));
        assert_eq!(offsets(found.unwrap()), expected);
    }
}
