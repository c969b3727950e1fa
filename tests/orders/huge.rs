//! Terms that cannot be written out, each within a number of steps that only its rules allow.

use termzip::Comparison::{self, Equal, Greater, Incomparable, Less};
use termzip::OrderKind::{self, Kbo, Lpo};
use termzip::{Context, Error, Grammar, Natural, Term};

use crate::support::on_a_small_stack;

const N: u128 = 30 << 100;
const STEPS: u64 = 3_000_000;

/// How a periodic context is cut.
#[derive(Clone, Copy, Debug)]
enum Cut {
    Power,
    /// Into powers of the period with this radix.
    Composed(u128),
    /// Into blocks whose lengths are powers of this radix, whatever the period.
    Hidden(u128),
}

const CUTS: [[Cut; 2]; 4] = [
    [Cut::Power, Cut::Power],
    [Cut::Composed(2), Cut::Composed(3)],
    [Cut::Hidden(2), Cut::Hidden(3)],
    [Cut::Power, Cut::Hidden(7)],
];

struct Terms(Grammar);

impl Terms {
    fn new() -> Self {
        let mut grammar = Grammar::new().unwrap();
        grammar.set_step_limit(Some(STEPS));
        Self(grammar)
    }

    fn layers(&mut self, layers: &[&str]) -> Vec<Context> {
        layers
            .iter()
            .map(|text| self.0.parse_context(text).unwrap())
            .collect()
    }

    fn composed(&mut self, contexts: impl IntoIterator<Item = Context>) -> Context {
        let hole = self.0.hole();
        contexts
            .into_iter()
            .fold(hole, |outer, inner| self.0.compose(outer, inner).unwrap())
    }

    fn around(&mut self, context: Context, base: &str) -> Term {
        let base = self.0.parse_term(base).unwrap();
        self.0.plug(context, base).unwrap()
    }

    /// `N` layers that repeat `period`, around `base`.
    fn periodic(&mut self, cut: Cut, period: &[&str], base: &str) -> Term {
        let (layers, copies) = (self.layers(period), N / period.len() as u128);
        let whole = self.composed(layers.clone());
        let context = match cut {
            Cut::Power => self
                .0
                .power(whole, &copies.to_string().parse().unwrap())
                .unwrap(),
            Cut::Composed(radix) => self.in_blocks(vec![whole], copies, radix),
            Cut::Hidden(radix) => self.in_blocks(layers, N, radix),
        };
        self.around(context, base)
    }

    /// `length` of `blocks` in turn, from the digits of `length`.
    fn in_blocks(&mut self, mut blocks: Vec<Context>, mut length: u128, radix: u128) -> Context {
        let (period, mut size, mut start, mut pieces) = (blocks.len() as u128, 1, 0, Vec::new());
        while length > 0 {
            let from = |start: u128, count: u128| -> Vec<Context> {
                (0..count)
                    .map(|copy| blocks[((start + copy * size) % period) as usize])
                    .collect()
            };
            pieces.extend(from(start, length % radix));
            start += length % radix * size;
            blocks = (0..period)
                .map(|phase| self.composed(from(phase, radix)))
                .collect();
            (length, size) = (length / radix, size * radix);
        }
        self.composed(pieces)
    }

    /// One aperiodic word of about 1.6^150 layers, in one of two cuts that share no seam.
    fn fibonacci(&mut self, is_mirrored: bool, letters: [&str; 2], base: &str) -> Term {
        let letters = self.layers(&letters);
        let ([mut a, mut b], mut shift) = ([letters[0], letters[1]], self.0.hole());
        let (mut mirror_a, mut mirror_b) = (a, b);
        for _ in 0..150 {
            (a, b, shift) = (self.composed([a, b]), a, self.composed([a, shift]));
            (mirror_a, mirror_b) = (self.composed([mirror_b, mirror_a]), mirror_a);
        }
        let context = self.composed(if is_mirrored {
            [shift, mirror_a]
        } else {
            [a, shift]
        });
        self.around(context, base)
    }

    #[track_caller]
    fn check(&mut self, kind: OrderKind, [left, right]: [Term; 2], expected: Comparison) {
        let order = self.0.order(kind).unwrap();
        assert_eq!(self.0.compare(&order, None, left, right), Ok(expected));
        assert_eq!(
            self.0.compare(&order, None, right, left),
            Ok(expected.reverse())
        );
        assert_eq!(
            self.0.is_greater(&order, None, left, right),
            Ok(expected == Greater)
        );
    }

    #[track_caller]
    fn check_generalization(&mut self, pair: [Term; 2], expected: Term) {
        let grammar = &mut self.0;
        let [mut to_left, mut to_right] = [(); 2].map(|()| grammar.substitution().unwrap());
        let found = grammar.generalize(pair[0], pair[1], Some(&mut to_left), Some(&mut to_right));
        let found = found.unwrap();
        grammar.set_step_limit(None);
        assert_eq!(grammar.equal(found, expected), Ok(true));
        for (substitution, term) in [to_left, to_right].iter().zip(pair) {
            let instance = grammar.apply(substitution, found).unwrap();
            assert_eq!(grammar.equal(instance, term), Ok(true));
        }
        grammar.set_step_limit(Some(STEPS));
    }
}

const A: &str = "f([.],a)";
const X: &str = "f([.],X)";
const LOW: &str = "f(a,[.])";
const HIGH: &str = "f(b,[.])";
const G: &str = "g([.])";
const S: &str = "s([.])";

#[test]
fn periodic_terms_are_ordered_however_they_are_cut() {
    type Side = (&'static [&'static str], &'static str);
    let cases: [(OrderKind, Side, Side, Comparison); 11] = [
        (Kbo, (&[A, A, X], "b"), (&[X, A, A, A, X, A], "a"), Greater),
        (Kbo, (&[A, X, A], "b"), (&[A, A, X], "a"), Incomparable),
        (Kbo, (&[A, X, A], "X"), (&[A, X, A], "X"), Equal),
        (
            Kbo,
            (&[A, "f([.],g(a))"], "a"),
            (&["f([.],g(b))", A], "b"),
            Greater,
        ),
        (Lpo, (&[S, G, G], "X"), (&[S, G, G, G, G], "X"), Greater),
        (Lpo, (&[G, S, G], "X"), (&[S, G, G], "g(g(X))"), Less),
        (Lpo, (&[G, S, G], "X"), (&[S, G, G], "g(Y)"), Incomparable),
        (
            Lpo,
            (&[LOW, LOW, HIGH], "a"),
            (&[LOW, HIGH, LOW, HIGH, LOW], "a"),
            Less,
        ),
        (
            Lpo,
            (&[A, A, "f([.],b)"], "a"),
            (&[A, "f([.],b)", A], "a"),
            Greater,
        ),
        (Lpo, (&["f(X,[.])"], "a"), (&[LOW], "X"), Incomparable),
        (
            Lpo,
            (&["f(X,[.])", "f(Y,[.])"], "g(Y)"),
            (&["f(X,[.])", "f(Y,[.])"], "Y"),
            Greater,
        ),
    ];
    for [ours, theirs] in CUTS {
        for (kind, (u, s), (v, t), expected) in cases {
            let mut terms = Terms::new();
            let pair = [terms.periodic(ours, u, s), terms.periodic(theirs, v, t)];
            terms.check(kind, pair, expected);
        }
    }
}

#[test]
fn periodic_terms_are_generalised_however_they_are_cut() {
    for [ours, theirs] in CUTS {
        let mut terms = Terms::new();
        let left = terms.periodic(ours, &[LOW, HIGH], "a");
        let right = terms.periodic(theirs, &[LOW, LOW, HIGH], "b");
        let (first, second) = ("f(_0,[.])", "f(_1,[.])");
        let expected = terms.periodic(Cut::Power, &[LOW, first, second, first, LOW, HIGH], "_1");
        terms.check_generalization([left, right], expected);
    }
}

#[test]
fn aperiodic_terms_with_no_seam_in_common() {
    let mut terms = Terms::new();
    let mut pair = |ours, s, theirs, t| {
        [
            terms.fibonacci(false, ours, s),
            terms.fibonacci(true, theirs, t),
        ]
    };
    let tied = pair([X, A], "b", [X, "f([.],b)"], "a");
    let unary = pair([S, G], "g(X)", [S, G], "X");
    let swapped = pair([S, G], "X", [G, S], "X");
    let renamed = pair([X, G], "Y", ["f([.],Y)", G], "X");
    let merged = pair([X, G], "Y", [X, G], "X");
    let different = pair([A, LOW], "a", [X, HIGH], "b");
    terms.check(Kbo, tied, Greater);
    terms.check(Lpo, unary, Greater);
    terms.check(Lpo, swapped, Greater);
    assert_eq!(terms.0.is_variant(renamed[0], renamed[1]), Ok(true));
    assert_eq!(terms.0.is_variant(merged[0], merged[1]), Ok(false));
    for (pair, letters, base) in [(unary, [S, G], "_0"), (merged, [X, G], "_0")] {
        let expected = terms.fibonacci(false, letters, base);
        terms.check_generalization(pair, expected);
    }
    // Left siblings come first in preorder, so theirs is the first variable.
    let expected = terms.fibonacci(false, ["f([.],_1)", "f(_0,[.])"], "_0");
    terms.check_generalization(different, expected);
}

#[test]
fn huge_numerals_inside_small_terms() {
    let mut terms = Terms::new();
    for (kind, left, right, expected) in [
        (Lpo, "p(s^N(X),Y)", "s^N(p(X,Y))", Greater),
        (Lpo, "p(s^N(X),Y)", "p(s^N(s(X)),g(Y))", Less),
        (Lpo, "p(s^N(X),Y)", "p(s^N(Y),X)", Incomparable),
        (Kbo, "p(s^N(X),Y)", "s^N(p(X,Y))", Greater),
        (Kbo, "p(s^N(X),Y)", "p(X,s^N(Y))", Greater),
        (Kbo, "p(s^N(X),Y)", "p(Y,s^N(X))", Incomparable),
    ] {
        let parse = |text: &str| {
            terms
                .0
                .parse_term(text.replace('N', &N.to_string()))
                .unwrap()
        };
        let pair = [left, right].map(parse);
        terms.check(kind, pair, expected);
    }
}

#[test]
fn the_path_order_stops_at_a_side_argument_in_the_middle_of_a_path() {
    for [ours, theirs] in CUTS {
        let mut terms = Terms::new();
        let comb = terms.periodic(ours, &[A], "a");
        let (f, step) = (terms.0.symbol("f", 2).unwrap(), terms.layers(&[A])[0]);
        // Only the upper two thirds of `comb` are greater than this side.
        let third = terms
            .0
            .power(step, &(N / 3).to_string().parse().unwrap())
            .unwrap();
        let side = terms.around(third, "b");
        let layer = terms.0.context(f, &[], terms.0.hole(), &[side]).unwrap();
        let tail = terms.periodic(theirs, &[A], "a");
        for (copies, expected) in [(N / 2, Greater), (N, Less)] {
            let context = terms
                .0
                .power(layer, &copies.to_string().parse().unwrap())
                .unwrap();
            let other = terms.around(context, "a");
            terms.check(Lpo, [comb, other], expected);
            let above = terms.0.plug(context, tail).unwrap();
            terms.check(Lpo, [comb, above], Less);
        }
    }
}

#[test]
fn the_path_order_finds_a_run_of_one_variable_in_a_list() {
    let (x, y) = ("f(X,[.])", "f(Y,[.])");
    for [ours, theirs] in CUTS {
        let mut terms = Terms::new();
        let (mixed, run) = (
            terms.periodic(ours, &[x, y], "Z"),
            terms.periodic(theirs, &[x], "Z"),
        );
        terms.check(Lpo, [mixed, run], Incomparable);
        let step = terms.layers(&[x])[0];
        let half = terms
            .0
            .power(step, &(N / 2).to_string().parse().unwrap())
            .unwrap();
        let half = terms.around(half, "Z");
        terms.check(Lpo, [mixed, half], Greater);
        for (text, expected) in [
            ("f(Y,f(Y,f(X,Z)))", Greater),
            ("f(Y,f(a,f(X,Z)))", Incomparable),
        ] {
            let short = terms.0.parse_term(text).unwrap();
            terms.check(Lpo, [mixed, short], expected);
        }
    }
}

#[test]
fn the_path_order_passes_incomparable_layers_by_their_periods() {
    let (x, y, both) = ("f(X,[.])", "f(Y,[.])", "f(g(X,Y),[.])");
    for [ours, theirs] in CUTS {
        let mut terms = Terms::new();
        let alternating = terms.periodic(ours, &[x, y], "Z");
        for (period, expected) in [
            (&[x, x, y][..], Incomparable),
            (&[x, both], Less),
            (&[both], Less),
        ] {
            let other = terms.periodic(theirs, period, "Z");
            terms.check(Lpo, [alternating, other], expected);
        }
        let left = terms.periodic(ours, &["h(X,[.],Y)", "h(a,[.],X)"], "k(b,X,Y)");
        let right = terms.periodic(theirs, &["h(X,[.],X)", "h(a,[.],Y)"], "k(a,X,Y)");
        terms.check(Lpo, [left, right], Greater);
    }
    let mut terms = Terms::new();
    let pair = [
        terms.fibonacci(false, [both, both], "Z"),
        terms.fibonacci(true, [x, y], "Z"),
    ];
    terms.check(Lpo, pair, Greater);
}

#[test]
fn huge_values_are_compared_through_banks() {
    let middle = ["h(X,[.],Y)", "h(a,[.],X)"];
    for [ours, theirs] in CUTS {
        let mut terms = Terms::new();
        let (high, low) = (
            terms.periodic(ours, &middle, "b"),
            terms.periodic(theirs, &middle, "a"),
        );
        let grammar = &mut terms.0;
        let [left, right] = ["p(X,Y)", "p(Y,X)"].map(|text| grammar.parse_term(text).unwrap());
        let [x, y] = ["X", "Y"].map(|name| grammar.named_variable(name).unwrap());
        for (bank, expected) in [(1, Greater), (2, Incomparable)] {
            let mut unifier = grammar.substitution().unwrap();
            assert_eq!(grammar.bind(&mut unifier, x, 0, high.in_bank(1)), Ok(true));
            assert_eq!(
                grammar.bind(&mut unifier, y, 0, low.in_bank(bank)),
                Ok(true)
            );
            for kind in [Kbo, Lpo] {
                let order = grammar.order(kind).unwrap();
                let answer = grammar.compare(&order, Some(&unifier), left, right);
                assert_eq!(answer, Ok(expected), "{kind:?} in bank {bank}");
            }
        }
    }
}

#[test]
fn a_second_comparison_costs_only_the_new_rules() {
    let mut grammar = Grammar::new().unwrap();
    let (order, f) = (grammar.order(Kbo).unwrap(), grammar.symbol("f", 2).unwrap());
    let [x, y, power] = ["X", "Y", "s^1000(X)"].map(|text| grammar.parse_term(text).unwrap());
    let mut term = (0..20_000).fold(power, |below, _| grammar.term(f, &[below, y]).unwrap());
    assert_eq!(grammar.compare(&order, None, term, x), Ok(Greater));
    grammar.set_step_limit(Some(500));
    for _ in 0..100 {
        let [next, other] = [[term, x], [y, term]].map(|pair| grammar.term(f, &pair).unwrap());
        assert_eq!(grammar.compare(&order, None, next, term), Ok(Greater));
        assert_eq!(grammar.compare(&order, None, next, other), Ok(Incomparable));
        term = next;
    }
}

/// Two words of bits, which have a 1 in one place just if some `items` add up to `target`.
fn subset_sum(terms: &mut Terms, items: &[u64], target: u64) -> [Term; 2] {
    let layers = terms.layers(&[A, X]);
    let (ax, xa) = (
        terms.composed([layers[0], layers[1]]),
        terms.composed([layers[1], layers[0]]),
    );
    let block = items.iter().sum::<u64>() + 1;
    let run =
        |terms: &mut Terms, bit, count: u64| terms.0.power(bit, &Natural::from(count)).unwrap();
    // Block j has its 1 at the sum of subset j.
    let (mut sums, mut length, mut blocks) = (xa, 1, 1);
    for &item in items {
        let gap = run(terms, ax, blocks * block + item - length);
        sums = terms.composed([sums, gap, sums]);
        (length, blocks) = (blocks * block + item + length, 2 * blocks);
    }
    let rest = run(terms, ax, blocks * block - length);
    let sums = terms.composed([sums, rest]);
    let probe = [
        run(terms, xa, target),
        ax,
        run(terms, xa, block - 1 - target),
    ];
    let probe = terms.composed(probe);
    let probes = run(terms, probe, blocks);
    [terms.around(sums, "b"), terms.around(probes, "a")]
}

#[test]
fn a_hard_case_is_exact_or_meets_a_limit() {
    let (mut terms, items) = (Terms::new(), [3, 50, 700, 701]);
    for (target, expected) in [(753, Incomparable), (754, Incomparable), (752, Greater)] {
        let pair = subset_sum(&mut terms, &items, target);
        terms.check(Kbo, pair, expected);
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let even: Vec<u64> = (0..26).map(|_| 2 * rng.u64(..1 << 30)).collect();
    let [left, right] = subset_sum(&mut terms, &even, (even.iter().sum::<u64>() / 2) | 1);
    let (order, rules) = (terms.0.order(Kbo).unwrap(), terms.0.statistics().rules);
    terms.0.set_step_limit(Some(300_000));
    assert_eq!(
        terms.0.compare(&order, None, left, right),
        Err(Error::StepLimit)
    );
    assert_eq!(terms.0.statistics().rules, rules);
}

#[test]
fn dags_and_chains_of_bindings_are_not_expanded() {
    let mut terms = Terms::new();
    let grammar = &mut terms.0;
    let f = grammar.symbol("f", 2).unwrap();
    let [mut low, mut high, mut x, mut y] =
        ["a", "b", "X", "s(X)"].map(|text| grammar.parse_term(text).unwrap());
    let mut unifier = grammar.substitution().unwrap();
    let mut last = grammar.variable(0).unwrap();
    for number in 1..=200 {
        let mut apply = |left, right| grammar.term(f, &[left, right]).unwrap();
        (low, high, x, y) = (apply(low, low), apply(low, high), apply(x, y), apply(y, x));
        let doubled = apply(last.into(), last.into());
        last = grammar.variable(number).unwrap();
        grammar.bind(&mut unifier, last, 0, doubled).unwrap();
    }
    for kind in [Kbo, Lpo] {
        terms.check(kind, [low, high], Less);
        terms.check(kind, [x, y], Less);
        let (grammar, mark) = (&mut terms.0, 200);
        let order = grammar.order(kind).unwrap();
        assert_eq!(
            grammar.compare(&order, Some(&unifier), last, high),
            Ok(Incomparable)
        );
        let (first, a) = (grammar.variable(0).unwrap(), grammar.constant("a").unwrap());
        grammar.bind(&mut unifier, first, 0, a).unwrap();
        assert_eq!(
            grammar.compare(&order, Some(&unifier), last, high),
            Ok(Less)
        );
        assert_eq!(
            grammar.compare(&order, Some(&unifier), last, low),
            Ok(Equal)
        );
        grammar.undo(&mut unifier, mark).unwrap();
    }
    let general = terms.0.generalize(x, y, None, None).unwrap();
    assert_eq!(
        terms.0.size(general),
        "3213876088517980551083924184682325205044405987565585670602751".parse()
    );
}

#[test]
fn deep_terms_with_many_variables_take_linear_steps() {
    const DEPTH: u32 = 20_000;
    on_a_small_stack(|| {
        let mut terms = Terms::new();
        let grammar = &mut terms.0;
        let f = grammar.symbol("f", 2).unwrap();
        let mut comb = |base: &str, numbers: &mut dyn Iterator<Item = u32>| {
            numbers.fold(grammar.constant(base).unwrap(), |below, number| {
                let variable = grammar.variable(number).unwrap();
                grammar.term(f, &[below, variable.into()]).unwrap()
            })
        };
        let (high, low) = (comb("b", &mut (0..DEPTH)), comb("a", &mut (0..DEPTH)));
        let turned = comb("a", &mut [1, 0].into_iter().chain(2..DEPTH));
        let renamed = comb("a", &mut (0..DEPTH).rev());
        terms.check(Kbo, [high, low], Greater);
        terms.check(Kbo, [high, turned], Incomparable);
        terms.check(Kbo, [high, renamed], Incomparable);
        assert_eq!(terms.0.is_variant(low, renamed), Ok(true));
        let general = terms.0.generalize(high, renamed, None, None).unwrap();
        assert_eq!(
            terms.0.variables(general).unwrap().len(),
            DEPTH as usize + 1
        );
        terms.check(Lpo, [high, low], Greater);

        let (grammar, mut rng) = (&mut terms.0, fastrand::Rng::with_seed(2));
        let [x, y, end] = ["X", "Y", "Z"].map(|text| grammar.parse_term(text).unwrap());
        let mut list = |length| {
            let items = (0..length).map(|_| if rng.bool() { x } else { y });
            items.fold(end, |rest, item| grammar.term(f, &[item, rest]).unwrap())
        };
        let (long, other, short) = (list(DEPTH), list(DEPTH), list(DEPTH / 3));
        terms.check(Lpo, [long, other], Incomparable);
        terms.check(Lpo, [long, short], Greater);
    });
}
