//! A call costs what it touches: clients' loops, and small questions about large terms, in steps.

use std::fmt::Write;

use termzip::{Error, Grammar, Result, Substitution, Term};

use super::{answers, chain};

const N: u32 = 3000;
/// The steps of a cheap call, which is far fewer than a pass over what the loop has made.
const CHEAP: u64 = 600;

struct Client {
    grammar: Grammar,
    substitution: Substitution,
    /// The calls that were not cheap.
    dear_calls: u32,
}

impl Client {
    fn new() -> Self {
        let mut grammar = Grammar::new().unwrap();
        let substitution = grammar.substitution().unwrap();
        Self {
            grammar,
            substitution,
            dear_calls: 0,
        }
    }

    fn term(&mut self, text: impl AsRef<[u8]>) -> Term {
        self.grammar.parse_term(text).unwrap()
    }

    fn call<T>(&mut self, call: impl Fn(&mut Grammar, &mut Substitution) -> Result<T>) -> T {
        self.grammar.set_step_limit(Some(CHEAP));
        let result = call(&mut self.grammar, &mut self.substitution);
        self.grammar.set_step_limit(None);
        if !matches!(result, Err(Error::StepLimit)) {
            return result.unwrap();
        }
        self.dear_calls += 1;
        call(&mut self.grammar, &mut self.substitution).unwrap()
    }

    fn unify(&mut self, left: impl AsRef<[u8]>, right: impl AsRef<[u8]>) -> bool {
        let (left, right) = (self.term(left), self.term(right));
        self.call(|grammar, unifier| grammar.unify(unifier, left, right))
    }

    fn apply(&mut self, term: impl AsRef<[u8]>) -> Term {
        let term = self.term(term);
        self.call(|grammar, substitution| grammar.apply(substitution, term))
    }

    fn undo(&mut self, mark: u32) {
        (self.grammar.undo(&mut self.substitution, mark as usize)).unwrap();
    }

    #[track_caller]
    fn expect_cheap(&self, shape: impl std::fmt::Debug) {
        assert!(self.dear_calls < 30, "{shape:?}: {}", self.dear_calls);
    }
}

#[test]
fn chains_of_aliases_are_walked_a_few_times() {
    let shapes: [fn(u32) -> (u32, u32); 4] = [
        |i| (0, i),
        |i| (i, 0),
        |i| (i - 1, i),
        |i| (N - i + 1, N - i),
    ];
    for (number, shape) in shapes.into_iter().enumerate() {
        let mut client = Client::new();
        for (left, right) in (1..=N).map(shape) {
            assert!(client.unify(format!("X{left}"), format!("X{right}")));
        }
        let shown = |client: &Client| -> Vec<_> {
            let bindings = client.grammar.bindings_since(&client.substitution, 0);
            bindings.unwrap().collect()
        };
        let as_bound = shown(&client);
        for i in 0..=N {
            assert!(client.unify(format!("X{i}"), format!("Y{i}")));
            assert!(client.unify("X0", format!("c{i}")));
            assert_eq!(client.apply(format!("X{N}")), client.term(format!("c{i}")));
            client.undo(N);
        }
        assert_eq!(shown(&client), as_bound);
        client.expect_cheap(number);
    }
}

#[test]
fn chains_of_aliases_are_skipped_below_contexts_and_in_occurs_checks() {
    let mut client = Client::new();
    for i in 1..=N {
        assert!(client.unify(format!("X{}", i - 1), format!("X{i}")));
    }
    let end = client.apply("s^1000000(X0)");
    for i in 0..N {
        assert_eq!(client.apply(format!("s^1000000(X{i})")), end);
        assert!(!client.unify(format!("X{N}"), format!("f(X{i},a)")));
        assert!(client.unify(format!("Y{i}"), format!("f(X{i},a)")));
    }
    client.expect_cheap("one chain");
}

#[test]
fn a_stack_of_bindings_grows_at_either_end() {
    for (is_upwards, is_mentioned) in [(true, false), (false, false), (true, true), (false, true)] {
        let mut client = Client::new();
        for i in (1..=N).map(|i| if is_upwards { i } else { N + 1 - i }) {
            assert!(!is_mentioned || client.unify(format!("Y{i}"), format!("g(X{i})")));
            assert!(client.unify(format!("X{i}"), format!("f(X{},a)", i - 1)));
        }
        assert!(!client.unify("X0", format!("X{N}")));
        client.expect_cheap((is_upwards, is_mentioned));
    }
}

#[test]
fn one_binding_takes_little_memory_among_many_variables() {
    let mut client = Client::new();
    let variables: Vec<_> = (0..N).map(|i| client.term(format!("X{i}"))).collect();
    let (a, before) = (client.term("a"), client.grammar.statistics().bytes);
    let bind = |&variable: &Term| {
        let mut unifier = client.grammar.substitution().unwrap();
        assert_eq!(client.grammar.unify(&mut unifier, variable, a), Ok(true));
        unifier
    };
    let unifiers: Vec<_> = variables.iter().step_by(10).map(bind).collect();
    assert!(client.grammar.statistics().bytes - before < 2000 * unifiers.len());
}

#[test]
fn a_list_is_taken_apart_with_a_few_rules_per_item() {
    let shapes = [
        ("f(c#,[.])", "f(Y,X)"),
        ("f([.],c#)", "f(X,Y)"),
        ("w(c#,[.],a,g(c#))", "w(Y,X,a,g(Y))"),
    ];
    for ((layer, pattern), left_deep) in shapes.iter().flat_map(|&s| [(s, false), (s, true)]) {
        let mut client = Client::new();
        let layer = |i: usize| layer.replace('#', &i.to_string());
        let text = chain("l", N as usize, left_deep, layer) + &format!("@list := @l{N}(nil).");
        let document = client.grammar.parse(text).unwrap();
        let mut list = Term::try_from(document.rule("list").unwrap()).unwrap();
        let (pattern, rules) = (client.term(pattern), client.grammar.statistics().rules);
        for i in 0..N {
            assert!(client.call(|grammar, matcher| grammar.match_term(matcher, pattern, list)));
            assert_eq!(client.apply("Y"), client.term(format!("c{i}")));
            list = client.apply("X");
            client.undo(0);
        }
        assert_eq!(list, client.term("nil"));
        assert!(client.grammar.statistics().rules - rules < 3 * N as usize);
        client.expect_cheap(left_deep);
    }
}

#[test]
fn powers_meet_in_a_few_steps_however_they_are_cut() {
    let mut text = String::from(
        "@ab := a(b([.])). @ba := b(a([.])). @abab := a(b(a(b([.])))). @u := s^99(t([.])).
         @v := s^9(t(s^90([.]))). @x := f([.],X). @c := f([.],c). @w0 := a([.]). @w1 := b([.]).",
    );
    for i in 2..40 {
        write!(text, "@w{i} := @w{}(@w{}).", i - 1, i - 2).unwrap();
    }
    let cases = [
        ("match s^#(X) = s^8(s^#(s^#(z)))", true),
        ("match s^#(s(X)) = s^#(z)", false),
        ("unify @ab^#(X) = a(@ba^#(Y))", true),
        ("unify @ab^#(b(X)) = a(@ba^#(Y))", false),
        ("unify @abab^#(z) = a(@ba^#(@ba^#(Y)))", false),
        ("unify @abab^#(a(z)) = a(@ba^#(@ba^#(Y)))", true),
        ("match @u^#(X) = s^90(@v^#(z))", true),
        ("match @u^#(s^91(X)) = s^90(@v^#(z))", false),
        ("match @x^#(Y) = @c^#0(z)", true),
        ("match @w38(X) = @w39(z)", true),
        ("match @w39(X) = @w38(@w36(@w35(z)))", true),
        ("match @w39(X) = @w38(@w36(z))", false),
    ];
    for (query, expected) in cases {
        let query = query.replace('#', "1000000000000000000000");
        let found = answers(&format!("{text} {query}."), 400);
        assert_eq!(found, [Ok(expected)], "{query}");
    }
}

#[test]
fn a_wide_layer_is_compared_once() {
    let (n, rest) = (2000, ",a".repeat(2000));
    let nest = |rule: &str, foot| format!("{}{foot}{}", rule.repeat(n), ")".repeat(n));
    let (left, right) = (nest("@l(", "Y"), nest("@r(", "b"));
    let text = format!("@l := w([.],X{rest}). @r := w([.],a{rest}). unify {left} = {right}.");
    assert_eq!(answers(&text, 30 * n as u64), [Ok(true)]);
}
