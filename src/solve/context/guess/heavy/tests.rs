//! Huge counts against a second cut, against the search of a dag, and against extrapolation.

use dashu_int::IBig;
use fastrand::Rng;

use crate::solve::context::tests::seeds;
use crate::solve::context::tuning::Tuning;
use crate::store::Thresholds;
use crate::{Grammar, Term};

/// Writes a random problem whose exponents are linear in `n`.
struct Writer {
    /// What the problem is, and how it is cut.
    content: Rng,
    cut: Rng,
    n: IBig,
    rules: Vec<String>,
    contexts: Vec<String>,
}

impl Writer {
    fn rule(&mut self, body: String) -> String {
        self.rules
            .push(format!("@r{} := {body}.", self.rules.len()));
        format!("@r{}", self.rules.len() - 1)
    }

    fn context(&mut self) -> String {
        let count = self.contexts.len();
        let recent = self.content.usize(..count).max(self.content.usize(..count));
        self.contexts[recent].clone()
    }

    fn term(&mut self) -> String {
        let leaf = self.content.choice(["a", "a", "a", "b"]).unwrap();
        match self.content.u8(..3) {
            0 => leaf.to_owned(),
            _ => format!("{}({leaf})", self.context()),
        }
    }

    fn power(&mut self, a: &str, b: &str) -> String {
        let times = &self.n * self.content.u8(1..3) + self.content.u8(..3);
        let (ab, ba) = (
            self.rule(format!("{a}({b})")),
            self.rule(format!("{b}({a})")),
        );
        let (fewer, half, odd) = (&times - 1, &times / 2, &times % 2u8);
        let twice = self.rule(format!("{a}({ba}({b}))"));
        let bodies = [
            format!("{ab}^{times}"),
            format!("{a}({ba}^{fewer}({b}))"),
            format!("{twice}^{half}({ab}^{odd})"),
        ];
        let body = self.cut.choice(bodies).unwrap();
        self.rule(body)
    }

    fn add_context(&mut self) {
        let (a, b, side) = (self.context(), self.context(), self.term());
        let context = match self.content.u8(..7) {
            0 => self.rule(format!("f([.],{side})")),
            1 => self.rule(format!("f({side},[.])")),
            2 => self.rule(format!("{a}({b})")),
            3 | 4 => self.power(&a, "@hole"),
            _ => self.power(&a, &b),
        };
        self.contexts.push(context);
    }

    fn problem(mut self) -> String {
        for _ in 0..self.content.u8(2..5) {
            self.add_context();
        }
        let [c, d, e] = [(); 3].map(|()| self.context());
        let [x, y] = [(); 2].map(|()| self.term());
        let targets = [
            format!("{c}({c}({x}))"),
            format!("{d}({c}({e}({x})))"),
            format!("{c}(f({d}({x}),{e}({y})))"),
            format!("f({c}({d}({x})),{c}({y}))"),
            format!("{e}({c}(f({d}({x}),{x})))"),
        ];
        let [t, u] = [(); 2].map(|()| self.content.choice(&targets).unwrap().clone());
        let equations = [
            format!("F({c}(X)) = {t}"),
            format!("F({c}({d}(X))) = {t}"),
            format!("F(F(X)) = {t}"),
            format!("F(F(X)) = {c}({t})"),
            format!("F^3(X) = {c}({c}({t}))"),
            format!("F({c}(f({d}(X),Y))) = {t}"),
            format!("F(f({d}(X),X)) = {t}"),
            format!("F(f({c}(X),{c}(Y))) = {t}"),
            format!("F(X) = {t}, G(X) = {u}"),
            format!("F({c}(X)) = {t}, G(X) = {u}"),
            format!("F({c}(X)) = {t}, G({d}(X)) = {u}, H(X) = {x}"),
            format!("F({d}(X)) = {t}, F(Y) = {u}"),
            format!("F(F({d}(X))) = {c}({t})"),
            format!("F(F(f({d}(X),Y))) = {c}({t})"),
            format!("F(F(X)) = {c}({t}), G({d}(X)) = {u}"),
            format!("F(F(X)) = {c}({t}), F(Y) = {c}({u})"),
            format!("F(F({d}(X))) = {c}({t}), G^3(X) = {c}({t})"),
            format!("f({e}(F({c}(X))),G(X)) = f({e}({t}),{u})"),
        ];
        let equations = self.content.choice(equations).unwrap();
        format!(
            "@hole := [.]. @s := s([.]). @g := f(a,[.]). {} match {equations}.",
            self.rules.join(" ")
        )
    }
}

fn problem(seed: u64, cut: u64, n: impl Into<IBig>) -> String {
    let writer = Writer {
        content: Rng::with_seed(seed),
        cut: Rng::with_seed(seed ^ cut << 32),
        n: n.into(),
        rules: Vec::new(),
        contexts: ["@s", "@g"].map(str::to_owned).into(),
    };
    writer.problem()
}

fn load(text: &str, tuning: Tuning) -> (Grammar, Vec<(Term, Term)>) {
    let mut grammar = Grammar::new().unwrap();
    grammar.set_thresholds(tuning);
    let document = grammar.parse(text).unwrap();
    let sides = document.query_at(0).unwrap().equations.iter();
    let terms = sides.map(|&(p, t)| (p.try_into().unwrap(), t.try_into().unwrap()));
    grammar.set_step_limit(Some(50_000_000));
    (grammar, terms.collect())
}

/// Leaves all that it can to heavy paths.
const HEAVY: Tuning = Tuning {
    first_fuel: 0,
    refuels: false,
    has_tables: false,
    dag_nodes: 0,
    rows: 2,
    few_subterms: 0,
    ..Tuning::RELEASE
};

fn count(text: &str, tuning: Tuning) -> IBig {
    let (grammar, equations) = &mut load(text, tuning);
    let count = grammar
        .count_matches(equations)
        .unwrap_or_else(|error| panic!("{error}: {text}"));
    count.to_string().parse().unwrap()
}

#[test]
fn counts_agree_with_trying_every_subterm() {
    let one_by_one = Tuning {
        few_subterms: u64::MAX,
        ..Tuning::RELEASE
    };
    for seed in seeds().step_by(8) {
        let text = problem(seed, 0, 1 + seed / 8 % 3);
        assert_eq!(count(&text, HEAVY), count(&text, one_by_one), "{text}");
    }
}

#[test]
fn huge_counts_agree_across_cuts_and_with_extrapolation() {
    // Counts are polynomials in an `n` that all small periods divide.
    let (step, far) = (IBig::from(720_720), IBig::from(10).pow(40));
    let mut growing = 0;
    for seed in seeds().step_by(40) {
        let text = problem(seed, 1, &step * (&far + 1));
        let huge = count(&text, Tuning::RELEASE);
        assert_eq!(
            huge,
            count(&problem(seed, 2, &step * (&far + 1)), HEAVY),
            "{text}"
        );

        let (grammar, equations) = &mut load(&text, Tuning::RELEASE);
        let mut solution = grammar.substitution().unwrap();
        assert_eq!(
            grammar.match_contexts(&mut solution, equations),
            Ok(!huge.is_zero()),
            "{text}"
        );
        assert_eq!(
            grammar.verify(&solution, equations),
            Ok(!huge.is_zero()),
            "{text}"
        );

        // Newton's formula, until two differences in a row are 0.
        let (mut diagonal, mut expected, mut binomial, mut zeros) =
            (vec![], IBig::ZERO, IBig::ONE, 0);
        while zeros < 2 {
            let order = diagonal.len();
            let mut difference = count(&problem(seed, 3, &step * (order + 1)), HEAVY);
            for earlier in &mut diagonal {
                difference -= std::mem::replace(earlier, difference.clone());
            }
            zeros = if difference.is_zero() { zeros + 1 } else { 0 };
            expected += &difference * &binomial;
            binomial = binomial * (&far - order) / (order + 1);
            diagonal.push(difference);
            assert!(order < 20, "{text}");
        }
        assert_eq!(huge, expected, "{text}");
        growing += u64::from(huge > far);
    }
    assert!(growing > seeds().end / 160);
}
