//! Functions from the textbook on terms that plain rewriting would never get through.

use super::{kbo, system_of};
use crate::{Context, Grammar, OrderKind, Term};

const N: u128 = 1 << 100;
const STEPS: u64 = 3_000_000;

const PLUS: [&str; 5] = [
    "plus(0,Y) -> Y; plus(s(X),Y) -> s(plus(X,Y));",
    "plus(X,0) -> X; plus(X,s(Y)) -> s(plus(X,Y));",
    "plus(0,Y) -> Y; plus(s(X),Y) -> plus(X,s(Y));",
    "plus(X,0) -> X; plus(X,s(Y)) -> plus(s(X),Y);",
    "plus(X,0) -> X; plus(0,Y) -> Y; plus(X,s(Y)) -> s(plus(X,Y)); plus(s(X),Y) -> s(plus(X,Y));",
];

/// The first layers of a Fibonacci word, which has no period.
fn fibonacci_word(grammar: &mut Grammar, letters: [&str; 2], is_mirrored: bool) -> Context {
    let [mut word, mut shorter] = letters.map(|text| grammar.parse_context(text).unwrap());
    for _ in 0..100 {
        let (outer, inner) = if is_mirrored {
            (shorter, word)
        } else {
            (word, shorter)
        };
        (word, shorter) = (grammar.compose(outer, inner).unwrap(), word);
    }
    word
}

fn fibonacci(n: usize) -> u128 {
    (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0
}

/// Reads a term in which `W`, `M`, `L` and `K` are a list, its mirror image, and both growing to
/// the left, `U` is as many times `s` in the same cut, and `V` a list of numbers.
fn term(grammar: &mut Grammar, text: &str) -> Term {
    let right = ["cons(a,[.])", "cons(b,[.])"];
    let left = ["snoc([.],a)", "snoc([.],b)"];
    let words = [
        ("W", right, false),
        ("M", right, true),
        ("L", left, false),
        ("K", left, true),
        ("U", ["s([.])"; 2], false),
        ("V", ["cons(s(0),[.])", "cons(s^3(0),[.])"], false),
    ];
    let mut values = grammar.substitution().unwrap();
    for (name, letters, is_mirrored) in words {
        let variable = grammar.named_context_variable(name).unwrap();
        let word = fibonacci_word(grammar, letters, is_mirrored);
        grammar
            .assign_context(&mut values, variable, 0, word, 0)
            .unwrap();
    }
    let pattern = grammar.parse_term(text).unwrap();
    grammar.apply(&values, pattern).unwrap()
}

fn assert_rewrites(rules: &str, given: &str, expected: &str) {
    let (mut grammar, system) = system_of(rules, kbo);
    let [start, end] = [given, expected].map(|text| term(&mut grammar, text));
    grammar.set_step_limit(Some(STEPS));
    let form = grammar.normalize(&system, start);
    let form = form.unwrap_or_else(|error| panic!("{given} under {rules}: {error}"));
    grammar.set_step_limit(None);
    assert!(grammar.equal(form, end).unwrap(), "{given} under {rules}");
}

fn number(n: u128) -> String {
    format!("s^{n}(0)")
}

#[test]
fn arithmetic_is_accelerated_however_it_is_written() {
    let products = [
        "times(0,Y) -> 0; times(s(X),Y) -> plus(Y,times(X,Y));",
        "times(0,Y) -> 0; times(s(X),Y) -> plus(times(X,Y),Y);",
        "times(X,0) -> 0; times(X,s(Y)) -> plus(times(X,Y),X);",
        "times(X,Y) -> mul(X,Y,0); mul(0,Y,A) -> A; mul(s(X),Y,A) -> mul(X,Y,plus(Y,A));",
        "times(X,Y) -> mul(X,Y,0); mul(X,0,A) -> A; mul(X,s(Y),A) -> mul(X,Y,plus(A,X));",
    ];
    let others = [
        "fact(0) -> s(0); fact(s(X)) -> times(s(X),fact(X));
         exp(X,0) -> s(0); exp(X,s(Y)) -> times(X,exp(X,Y));
         fib(0) -> 0; fib(s(0)) -> s(0); fib(s(s(X))) -> plus(fib(s(X)),fib(X))",
        "fact(X) -> go(X,s(0)); go(0,A) -> A; go(s(X),A) -> go(X,times(A,s(X)));
         exp(X,Y) -> pow(X,Y,s(0)); pow(X,0,A) -> A; pow(X,s(Y),A) -> pow(X,Y,times(A,X));
         fib(X) -> pair(X,0,s(0)); pair(0,A,B) -> A; pair(s(X),A,B) -> pair(X,B,plus(A,B))",
    ];
    for plus in PLUS {
        for rules in products
            .iter()
            .flat_map(|times| others.map(|more| format!("{plus}{times}{more}")))
        {
            assert_rewrites(&rules, "fact(s^20(0))", &number((1..=20).product()));
            assert_rewrites(&rules, "exp(s(s(0)),s^100(0))", &number(N));
            assert_rewrites(&rules, "fib(s^100(0))", &number(fibonacci(100)));
            let square = format!("times({0},{0})", number(1 << 60));
            assert_rewrites(&rules, &square, &number(1 << 120));
            assert_rewrites(&rules, "times(U(0),s^3(0))", &number(3 * fibonacci(102)));
        }
    }
}

#[test]
fn functions_on_numbers_are_accelerated_however_the_number_is_cut() {
    let minus = "minus(X,0) -> X; minus(s(X),s(Y)) -> minus(X,Y)";
    for (given, n) in [
        (number(N + 1), N + 1),
        ("U(0)".into(), fibonacci(102)),
        ("s(U(s^9(U(0))))".into(), 2 * fibonacci(102) + 10),
    ] {
        let parity = if n % 2 == 0 { "yes" } else { "no" };
        for (rules, expected) in [
            ("f(0) -> 0; f(s(X)) -> s(s(f(X)))", number(2 * n)),
            (
                "f(0) -> 0; f(s(0)) -> 0; f(s(s(X))) -> s(f(X))",
                number(n / 2),
            ),
            (
                "f(X) -> g(X,0); g(s(s(X)),A) -> g(X,s(A)); g(X,A) -> A",
                number(n / 2),
            ),
            (
                "f(0) -> yes; g(0) -> no; f(s(X)) -> g(X); g(s(X)) -> f(X)",
                parity.into(),
            ),
            (
                "f(0) -> yes; f(s(X)) -> not(f(X)); not(yes) -> no; not(no) -> yes",
                parity.into(),
            ),
            (
                "f(X) -> g(X,yes); g(0,B) -> B; g(s(X),yes) -> g(X,no); g(s(X),no) -> g(X,yes)",
                parity.into(),
            ),
            (
                "f(s(s(0))) -> a; f(s(X)) -> g(f(X))",
                format!("g^{}(a)", n - 2),
            ),
            ("f(s(0)) -> 0; f(s(s(X))) -> s(f(s(X)))", number(n - 1)),
            ("f(s^37(X)) -> f(X); f(X) -> X", number(n % 37)),
            ("f(X) -> X; s(s(s(X))) -> X", number(n % 3)),
            ("f(s(X)) -> f(p(s(X))); p(s(X)) -> X", "f(0)".into()),
            ("f(s(X)) -> yes", "yes".into()),
        ] {
            assert_rewrites(rules, &format!("f({given})"), &expected);
        }
        assert_rewrites(
            minus,
            &format!("minus(s^{}(0),{given})", 3 * n),
            &number(2 * n),
        );
        assert_rewrites(minus, &format!("minus(s^7({given}),{given})"), &number(7));
        assert_rewrites("p(s(X)) -> X", &format!("p^{}({given})", n - 5), &number(5));
        let ackermann =
            "ack(0,Y) -> s(Y); ack(s(X),0) -> ack(X,s(0)); ack(s(X),s(Y)) -> ack(X,ack(s(X),Y))";
        assert_rewrites(
            ackermann,
            &format!("ack(s(s(0)),{given})"),
            &number(2 * n + 3),
        );
    }
}

#[test]
fn functions_on_lists_are_accelerated_without_a_period() {
    let (a, b) = (fibonacci(101), fibonacci(100));
    let test = "eq(a,a) -> yes; eq(b,b) -> yes; eq(a,b) -> no; eq(b,a) -> no;";
    let check = |rules: &str, given: &str, expected: &str| assert_rewrites(rules, given, expected);
    check(
        "app(nil,Y) -> Y; app(cons(H,T),Y) -> cons(H,app(T,Y))",
        "app(W(nil),M(nil))",
        "W(M(nil))",
    );
    check(
        "app(X,nil) -> X; app(X,snoc(T,H)) -> snoc(app(X,T),H)",
        "app(K(nil),L(nil))",
        "L(K(nil))",
    );
    check(
        "rev(nil,Y) -> Y; rev(cons(H,T),Y) -> rev(T,cons(H,Y))",
        "rev(W(nil),nil)",
        "M(nil)",
    );
    check(
        "rev(Y,nil) -> Y; rev(Y,snoc(T,H)) -> rev(snoc(Y,H),T)",
        "rev(nil,L(nil))",
        "K(nil)",
    );
    check(
        "turn(nil) -> nil; turn(snoc(T,H)) -> cons(H,turn(T))",
        "turn(L(nil))",
        "W(nil)",
    );
    check(
        "len(nil) -> 0; len(snoc(T,H)) -> s(len(T))",
        "len(L(nil))",
        &number(a + b),
    );
    check(
        "len(nil,N) -> N; len(cons(H,T),N) -> len(T,s(N))",
        "len(W(nil),0)",
        &number(a + b),
    );
    let take = "take(0,L) -> nil; take(s(N),cons(H,T)) -> cons(H,take(N,T))";
    check(take, "take(U(0),W(M(nil)))", "W(nil)");
    let item = "at(0,cons(H,T)) -> H; at(s(N),cons(H,T)) -> at(N,T)";
    check(item, "at(U(0),W(cons(c,M(nil))))", "c");
    check(
        "last(cons(H,nil)) -> H; last(cons(H,T)) -> last(T)",
        "last(M(nil))",
        "a",
    );
    let length = "len(nil) -> 0; len(cons(H,T)) -> s(len(T)); del(X,nil) -> nil;";
    for delete in [
        "del(X,cons(X,T)) -> del(X,T); del(X,cons(H,T)) -> cons(H,del(X,T))",
        "del(X,cons(H,T)) -> if(eq(X,H),X,H,T); if(yes,X,H,T) -> del(X,T); if(no,X,H,T) -> cons(H,del(X,T))",
        "del(X,cons(H,T)) -> if(eq(X,H),del(X,T),cons(H,del(X,T))); if(yes,X,Y) -> X; if(no,X,Y) -> Y",
        "del(X,L) -> go(X,L,nil); go(X,nil,A) -> A; go(X,cons(X,T),A) -> go(X,T,A);
         go(X,cons(H,T),A) -> go(X,T,cons(H,A))",
    ] {
        check(
            &format!("{test}{length}{delete}"),
            "len(del(b,W(nil)))",
            &number(a),
        );
    }
    let squeeze =
        "sq(cons(X,cons(X,T))) -> sq(cons(X,T)); sq(cons(X,T)) -> cons(X,sq(T)); sq(nil) -> nil";
    check(
        &format!("{length}{squeeze}"),
        "len(sq(W(cons(b,nil))))",
        &number(2 * b + 2),
    );
    for plus in PLUS {
        for sum in ["plus(H,sum(T))", "plus(sum(T),H)"] {
            let rules = format!("{plus} sum(nil) -> 0; sum(cons(H,T)) -> {sum}");
            check(&rules, "sum(V(nil))", &number(a + 3 * b));
        }
    }
}

#[test]
fn layers_that_cancel_acceleration() {
    let integers = "s(p(X)) -> X; p(s(X)) -> X;";
    assert_rewrites(integers, &format!("s^{N}(p^{}(0))", N + 3), "p^3(0)");
    assert_rewrites(integers, &format!("s^{}(p^{N}(0))", 2 * N), &number(N));
    let rules = format!("{integers}{}", PLUS[2]);
    assert_rewrites(&rules, &format!("plus({},p^{N}(0))", number(N)), "0");
    let rules = "tail(cons(H,T)) -> T; all(0) -> nil; all(s(X)) -> cons(a,all(X))";
    let given = format!("tail^{N}(all({}))", number(N + 1));
    assert_rewrites(rules, &given, "cons(a,nil)");
}

#[test]
fn wide_and_deep_left_sides_acceleration() {
    let wide = "f(A,B,C,D,s(X),E,F) -> f(A,B,C,s(D),X,s(s(E)),F); f(A,B,C,D,0,E,F) -> E";
    let given = format!("f(a,b,c,d,{},0,e)", number(N));
    assert_rewrites(wide, &given, &number(2 * N));
    let deep = "f(s^300(X)) -> s(f(X)); f(X) -> 0";
    assert_rewrites(deep, &format!("f({})", number(N)), &number(N / 300));
}

#[test]
fn equations_that_the_order_orients_are_accelerated_as_rules() {
    let equations = "Y = plus(0,Y); s(plus(X,Y)) = plus(s(X),Y); times(0,Y) = 0;
        times(s(X),Y) = plus(Y,times(X,Y)); exp(X,0) = s(0); exp(X,s(Y)) = times(X,exp(X,Y))";
    let (mut grammar, system) = system_of(equations, |grammar| {
        let mut order = grammar.order(OrderKind::Lpo).unwrap();
        for (name, rank) in [("exp", 3), ("times", 2), ("plus", 1)] {
            let symbol = grammar.symbol(name, 2).unwrap();
            grammar.set_precedence(&mut order, symbol, rank).unwrap();
        }
        order
    });
    grammar.set_step_limit(Some(STEPS));
    let plain = format!("exp(s(s(0)),{}0{})", "s(".repeat(100), ")".repeat(100));
    let [given, expected] = [plain, number(N)].map(|text| grammar.parse_term(text).unwrap());
    let (form, words) = grammar.normalize_traced(&system, given).unwrap();
    assert_eq!((form, words), (expected, vec![0, 1, 2, 3, 4, 5]));
}

#[test]
fn redexes_are_found_or_ruled_out_at_any_depth() {
    let rules = "f(g(g(X))) -> g(X); same(X,X) -> yes; cons(b,cons(b,X)) -> X";
    let (mut grammar, system) = system_of(rules, kbo);
    let mut tower = |beside: &str, copies: u128, below: &str| {
        let layer = grammar
            .parse_context(format!("same({beside},[.])"))
            .unwrap();
        let context = grammar
            .power(layer, &copies.to_string().parse().unwrap())
            .unwrap();
        let below = grammar.parse_term(below).unwrap();
        grammar.plug(context, below).unwrap()
    };
    let mut cases = vec![
        (tower("a", N, "b"), None),
        (tower("a", N, "a"), Some(2 * N - 2)),
        (tower(&number(N), 1 << 20, &number(N - 1)), None),
        (
            tower(&number(N), 1 << 20, &number(N)),
            Some(((1 << 20) - 1) * (N + 2)),
        ),
    ];
    // The term beside the path is equal to the one on it only halfway down.
    let middle = tower("a", N, "b");
    let (same, hole) = (grammar.symbol("same", 2).unwrap(), grammar.hole());
    let layers = [middle, grammar.constant("a").unwrap()]
        .map(|beside| grammar.context(same, &[beside], hole, &[]).unwrap());
    let [upper, lower] = [(layers[0], 1000), (layers[1], N)].map(|(layer, copies)| {
        grammar
            .power(layer, &copies.to_string().parse().unwrap())
            .unwrap()
    });
    let both = grammar.compose(upper, lower).unwrap();
    let b = grammar.constant("b").unwrap();
    cases.push((grammar.plug(both, b).unwrap(), Some(999 * (2 * N + 2))));
    let length = fibonacci(102);
    for (text, index) in [
        (format!("f(h^{N}(f(g^{N}(a))))"), Some(N + 1)),
        (format!("f^{N}(g(h(g^{N}(a))))"), None),
        ("W(M(nil))".into(), None),
        ("W(cons(b,cons(b,W(nil))))".into(), Some(2 * length)),
    ] {
        cases.push((term(&mut grammar, &text), index));
    }
    grammar.set_step_limit(Some(STEPS));
    for (given, index) in cases {
        assert_eq!(grammar.is_normal(&system, given), Ok(index.is_none()));
        let step = grammar.rewrite_step(&system, given).unwrap();
        assert_eq!(
            step.map(|step| step.index.to_string()),
            index.map(|index| index.to_string())
        );
        assert_eq!(
            grammar.normalize(&system, given).unwrap() == given,
            index.is_none()
        );
    }
}

#[test]
fn results_that_grow_a_step_at_a_time_are_compressed() {
    let rules = "twice(0,X) -> s(X); twice(s(N),X) -> twice(N,twice(N,X));
        pairs(0,X) -> c(a,c(b,X)); pairs(s(N),X) -> pairs(N,pairs(N,X));
        triples(0,X) -> a(b(c(X))); triples(s(N),X) -> triples(N,triples(N,X))";
    let (mut grammar, system) = system_of(rules, kbo);
    for (given, most_bytes) in [
        ("f(twice(s^16(0),0))", 14),
        ("pairs(s^12(0),nil)", 120),
        ("triples(s^12(0),nil)", 120),
    ] {
        let given = grammar.parse_term(given).unwrap();
        let form = grammar.normalize(&system, given).unwrap();
        let listing = grammar.write_values(&[form.into()]).unwrap();
        assert!(listing.text.len() <= most_bytes + 2, "{listing:?}");
    }
}

#[test]
fn calls_that_seldom_recur_leave_few_rules() {
    const BITS: usize = 16;
    let rules = "inc(o(X)) -> i(X); inc(i(X)) -> o(inc(X)); inc(e) -> e;
        all(z,X) -> inc(X); all(s(N),X) -> all(N,all(N,X))";
    let (mut grammar, system) = system_of(rules, kbo);
    let zero = format!("{}e{}", "o(".repeat(BITS), ")".repeat(BITS));
    let depth = format!("{}z{}", "s(".repeat(BITS), ")".repeat(BITS));
    let [start, zero] =
        [format!("all({depth},{zero})"), zero].map(|text| term(&mut grammar, &text));
    let form = grammar.normalize(&system, start).unwrap();
    assert!(grammar.equal(form, zero).unwrap());
    // There are 2^17 values, and twice as many calls.
    let rules = grammar.statistics().rules;
    assert!(rules < 3 << BITS, "{rules} rules");
}
