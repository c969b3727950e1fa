//! Joining and cutting against words of layers that are spelled out.

use fastrand::Rng;

use super::{assemble, join, join_all, prefix, repeat, suffix};
use crate::facts::shape;
use crate::store::{Kind, NodeId, Role, Spelling, Store};

fn layers(store: &mut Store) -> [NodeId; 3] {
    ["a", "b", "c"].map(|name| {
        let symbol = store
            .symbol(name, 1, Role::Function(Spelling::Natural))
            .unwrap();
        store.layer(symbol, &[NodeId::HOLE]).unwrap()
    })
}

fn spell(store: &Store, context: NodeId) -> Vec<NodeId> {
    let node = &store[context];
    match node.kind {
        Kind::Hole => Vec::new(),
        Kind::Compose => [spell(store, node.outer()), spell(store, node.inner())].concat(),
        Kind::Power => {
            spell(store, node.outer()).repeat(store.exponent(context).to_usize().unwrap())
        }
        _ => vec![context],
    }
}

/// The word in rules as a caller might make them, which are often a chain.
fn cut(store: &mut Store, rng: &mut Rng, word: &[NodeId], is_chain: bool) -> NodeId {
    let is_period = |&period: &usize| word.chunks(period).all(|copy| copy == &word[..period]);
    if let [layer] = word {
        *layer
    } else if let Some(period) = (1..word.len()).find(is_period).filter(|_| rng.u8(..4) == 0) {
        let base = cut(store, rng, &word[..period], is_chain);
        store.power(base, &(word.len() / period).into()).unwrap()
    } else {
        let (outer, inner) = word.split_at(if is_chain {
            1
        } else {
            rng.usize(1..word.len())
        });
        let [outer, inner] = [outer, inner].map(|half| cut(store, rng, half, is_chain));
        store.plug(outer, inner).unwrap()
    }
}

fn rules(store: &Store, context: NodeId) -> usize {
    store
        .postorder(&[context], |node| !node.has_symbol())
        .unwrap()
        .nodes
        .len()
}

#[test]
fn every_result_spells_the_right_word_and_is_balanced() {
    for seed in 0..150 {
        let (store, rng) = (&mut Store::new().unwrap(), &mut Rng::with_seed(seed));
        let letters = layers(store);
        let period = Vec::from_iter((0..rng.usize(1..20)).map(|_| rng.choice(letters).unwrap()));
        let mut pool = Vec::from_iter(letters.map(|letter| (letter, vec![letter])));
        for _ in 0..60 {
            let [(a, u), (b, v)] =
                [(); 2].map(|()| pool[rng.usize(pool.len() / 2..pool.len())].clone());
            let at = rng.usize(1..=u.len());
            let (result, word) = match rng.u8(..8) {
                0 => {
                    let run = period
                        .iter()
                        .cycle()
                        .skip(rng.usize(..20))
                        .take(rng.usize(1..90));
                    let (word, is_chain) = (Vec::from_iter(run.copied()), rng.bool());
                    pool.push((cut(store, rng, &word, is_chain), word));
                    continue;
                }
                1 if at < u.len() => (prefix(store, a, &at.into()), u[..at].to_vec()),
                2 => (suffix(store, a, &(at - 1).into()), u[at - 1..].to_vec()),
                3 => (
                    assemble(store, &mut [a, NodeId::HOLE, b, b]),
                    [&u[..], &v, &v].concat(),
                ),
                4 => (join_all(store, &mut [a, b, a]), [&u[..], &v, &u].concat()),
                5 => {
                    let power = repeat(store, a, &3u8.into()).unwrap();
                    (assemble(store, &mut [power]), u.repeat(3))
                }
                _ => (join(store, a, b), [u, v].concat()),
            };
            let result = result.unwrap();
            assert_eq!(spell(store, result), word, "seed {seed}");
            let levels = f64::from(shape(store, result).unwrap().levels);
            assert!(
                levels <= 2.0 * (word.len() as f64).log2() + 12.0,
                "seed {seed}"
            );
            if word.len() < 600 {
                pool.push((result, word));
            }
        }
    }
}

#[test]
fn a_run_becomes_a_power_in_whatever_pieces_it_comes() {
    for seed in 0..200 {
        let (store, rng) = (&mut Store::new().unwrap(), &mut Rng::with_seed(seed));
        let letters = layers(store);
        let period = Vec::from_iter((0..rng.usize(1..=16)).map(|_| rng.choice(letters).unwrap()));
        let word = period.repeat(1000 / period.len());
        let (mut whole, most) = (NodeId::HOLE, rng.usize(1..70));
        let (mut start, mut end) = (500, 500);
        while end - start < word.len() {
            let length = rng.usize(1..=most);
            if rng.bool() && start > 0 {
                let piece = cut(
                    store,
                    rng,
                    &word[start.saturating_sub(length)..start],
                    false,
                );
                (whole, start) = (
                    join(store, piece, whole).unwrap(),
                    start.saturating_sub(length),
                );
            } else if end < word.len() {
                let next = word.len().min(end + length);
                let piece = cut(store, rng, &word[end..next], false);
                (whole, end) = (join(store, whole, piece).unwrap(), next);
            }
        }
        assert_eq!(spell(store, whole), word, "seed {seed}");
        assert!(rules(store, whole) <= 2 * period.len() + 2, "seed {seed}");
    }
}

/// A collection can swap which of two rules counts as older.
#[test]
fn balancing_a_context_that_is_known_to_equal_its_result_makes_no_cycle() {
    let grammar = &mut crate::Grammar::new().unwrap();
    let chain = |grammar: &mut crate::Grammar| {
        (0..300).fold(grammar.hole(), |above, number| {
            let layer = grammar.parse_context(format!("f{number}([.])")).unwrap();
            grammar.compose(above, layer).unwrap()
        })
    };
    let first = chain(grammar);
    let balanced = grammar.suffix(first, &0.into()).unwrap();
    grammar.retain(balanced).unwrap();
    grammar.collect().unwrap();
    // It takes the slots that the first has left.
    let second = chain(grammar);
    assert_eq!(grammar.equal(second, balanced), Ok(true));
    grammar.retain(second).unwrap();
    grammar.parse_term("g(a)").unwrap();
    assert!(grammar.collect().unwrap() > 0);
    assert_eq!(grammar.suffix(second, &0.into()), Ok(balanced));
    grammar.set_step_limit(Some(1000));
    assert_eq!(grammar.equal(second, balanced), Ok(true));
}
