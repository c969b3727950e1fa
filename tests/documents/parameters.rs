//! Rules with parameters, in texts and from programs, against naive substitution.

use fastrand::Rng;
use termzip::{Error, Expr, Grammar, Template, Term};

use crate::faults::assert_refused;
use crate::support::on_a_small_stack;
use crate::support::tree::Tree;

const NAMES: [&str; 4] = ["A", "B", "C", "D"];
const MOST_SYMBOLS: usize = 3000;

/// `body` with `arguments` for the leaves called `parameters`, all at once.
fn substituted(body: &Tree, parameters: &[&str], arguments: &[Tree]) -> Tree {
    let below = |tree| substituted(tree, parameters, arguments);
    match parameters.iter().position(|&name| name == body.name) {
        Some(index) => arguments[index].clone(),
        None => Tree::new(&body.name, body.arguments.iter().map(below).collect()),
    }
}

fn occurrences(tree: &Tree, name: &str) -> usize {
    let below = tree.arguments.iter().map(|tree| occurrences(tree, name));
    usize::from(tree.name == name) + below.sum::<usize>()
}

/// Random rules `@0`, `@1` and so on, each over the earlier ones, and what they expand to. There a
/// parameter has a `#` before its name, so that it differs from the variable of that name.
#[derive(Default)]
pub struct Rules {
    pub texts: Vec<String>,
    pub expansions: Vec<(usize, Tree)>,
}

const LOCAL: [&str; 4] = ["#A", "#B", "#C", "#D"];

impl Rules {
    pub fn random(rng: &mut Rng, is_linear: bool) -> Self {
        let mut rules = Self::default();
        while rules.texts.len() < 7 {
            let rank = rng.usize(..=NAMES.len());
            let mut uses: Vec<usize> = match is_linear || rank == 0 {
                true => (0..rank).filter(|_| rng.u8(..8) > 0).collect(),
                false => (0..=rank).map(|_| rng.usize(..rank)).collect(),
            };
            rng.shuffle(&mut uses);
            let Some((body, tree)) = rules.expression(rng, rank, &uses, 3) else {
                continue;
            };
            let head = Tree::new(
                &format!("@{}", rules.texts.len()),
                NAMES[..rank].iter().map(|name| Tree::leaf(name)).collect(),
            );
            rules.texts.push(format!("{head} := {body}.\n"));
            rules.expansions.push((rank, tree));
        }
        rng.shuffle(&mut rules.texts);
        rules
    }

    /// An expression that names the parameters in `uses`, and its expansion if that is small.
    fn expression(
        &self,
        rng: &mut Rng,
        rank: usize,
        uses: &[usize],
        depth: i32,
    ) -> Option<(Tree, Tree)> {
        let leaf = |name, meaning| Some((Tree::leaf(name), Tree::leaf(meaning)));
        match *uses {
            [only] if depth <= 0 || rng.u8(..3) == 0 => return leaf(NAMES[only], LOCAL[only]),
            [] if depth <= 0 || rng.u8(..3) == 0 => {
                let name =
                    rng.choice(["a", "b"].iter().chain(&NAMES[rank..]).collect::<Vec<_>>())?;
                return leaf(name, name);
            }
            _ => {}
        }
        let callee = rng.usize(..self.expansions.len() + 3);
        let locals = |arity: usize| LOCAL[..arity].iter().map(|name| Tree::leaf(name)).collect();
        let (head, arity, body) = match self.expansions.get(callee) {
            Some((arity, body)) if depth > 0 && (*arity > 0 || uses.is_empty()) => {
                (format!("@{callee}"), *arity, body.clone())
            }
            _ => match rng.usize(..6) {
                0 => ("s^0".into(), 1, Tree::leaf("#A")),
                1 => ("s^2".into(), 1, Tree::parse("s(s(#A))")),
                2 => ("F".into(), 1, Tree::parse("F(#A)")),
                more => ("f".into(), more - 2, Tree::new("f", locals(more - 2))),
            },
        };
        let mut shares = vec![vec![]; arity];
        uses.iter()
            .for_each(|&used| shares[rng.usize(..arity)].push(used));
        let below = |share: &Vec<usize>| self.expression(rng, rank, share, depth - 1);
        let (written, meant): (_, Vec<Tree>) = shares.iter().map(below).collect::<Option<_>>()?;
        let copies = |(name, tree): (&&str, &Tree)| occurrences(&body, name) * tree.size();
        let size = body.size() + LOCAL.iter().zip(&meant).map(copies).sum::<usize>();
        (size < MOST_SYMBOLS).then(|| {
            (
                Tree::new(&head, written),
                substituted(&body, &LOCAL[..arity], &meant),
            )
        })
    }
}

/// Calls `rule` on random terms, of which one may be a context, and compares with `body`.
fn check_call(
    grammar: &mut Grammar,
    rng: &mut Rng,
    rule: &Template,
    body: &Tree,
    parameters: &[&str],
) {
    let random = |_| Tree::random(rng, 3, &["c", "A", "B"], &[("g", 1), ("g", 2)]);
    let mut trees: Vec<Tree> = parameters.iter().map(random).collect();
    let mut arguments: Vec<Expr> = trees
        .iter()
        .map(|tree| tree.cut(grammar, rng).into())
        .collect();
    let result = grammar.call_template(rule, &arguments).unwrap();
    assert_eq!(
        Tree::expand(grammar, result),
        substituted(body, parameters, &trees)
    );

    let index = rng.usize(..parameters.len());
    let path = rng.choice(trees[index].paths()).unwrap();
    trees[index] = trees[index].replaced(&path, Tree::hole());
    arguments[index] = trees[index].cut_context(grammar, rng).into();
    match grammar.call_template(rule, &arguments) {
        Ok(result) => {
            assert_eq!(occurrences(body, parameters[index]), 1);
            assert_eq!(
                Tree::expand(grammar, result),
                substituted(body, parameters, &trees)
            );
        }
        Err(error) => {
            assert_ne!(occurrences(body, parameters[index]), 1);
            assert!(matches!(error, Error::InvalidArgument(_)));
        }
    }
}

/// The rules that one call on new constants adds.
fn rules_per_call(grammar: &mut Grammar, rule: &Template) -> usize {
    let first = grammar.statistics().symbols;
    let constant = |number| grammar.constant(&format!("new{number}")).unwrap().into();
    let arguments: Vec<Expr> = (first..first + rule.arity()).map(constant).collect();
    let before = grammar.statistics().rules;
    grammar.call_template(rule, &arguments).unwrap();
    grammar.statistics().rules - before
}

#[test]
fn texts_agree_with_naive_substitution() {
    for seed in 0..600 {
        let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(seed));
        let is_linear = seed % 2 == 0;
        let rules = Rules::random(&mut rng, is_linear);
        let text = rules.texts.concat();
        let document = grammar.parse(&text).unwrap();
        grammar.collect().unwrap();
        for (number, (rank, body)) in rules.expansions.iter().enumerate() {
            let name = number.to_string();
            let Some(rule) = document.template(&name) else {
                assert_eq!(
                    &Tree::expand(&grammar, document.rule(&name).unwrap()),
                    body,
                    "{text}"
                );
                continue;
            };
            assert_eq!((rule.arity(), document.rule(&name)), (*rank, None));
            check_call(&mut grammar, &mut rng, rule, body, &LOCAL[..*rank]);
            assert!(
                !is_linear || rules_per_call(&mut grammar, rule) <= 3 * rank - 2,
                "{text}"
            );

            let mut arguments = ["x", "g(A,y)", "B", "z"].map(Tree::parse)[..*rank].to_vec();
            let index = rng.usize(..*rank);
            if occurrences(body, LOCAL[index]) == 1 {
                arguments[index] = Tree::parse(["[.]", "h(c,g([.]))"][rng.usize(..2)]);
            }
            let call = Tree::new(&format!("@{number}"), arguments.clone());
            let called = grammar.parse_expr(format!("{text} k({call}, c)")).unwrap();
            let meant = substituted(body, &LOCAL[..*rank], &arguments);
            assert_eq!(
                Tree::expand(&grammar, called),
                Tree::new("k", vec![meant, Tree::leaf("c")])
            );
        }
    }
}

#[test]
fn templates_of_terms_cut_at_random_agree_with_naive_substitution() {
    let inner = [("s", 1), ("s", 1), ("F", 1), ("f", 2), ("f", 2), ("h", 3)];
    for seed in 0..1500 {
        let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(seed));
        let (is_linear, names) = (seed % 2 == 0, &NAMES[..rng.usize(1..=NAMES.len())]);
        let mut body = Tree::random(&mut rng, 30, &["a", "X"], &inner);
        for name in names
            .iter()
            .cycle()
            .take(if is_linear { names.len() } else { 6 })
        {
            let leaves = body
                .paths()
                .into_iter()
                .filter(|path| body.at(path).arguments.is_empty());
            body = body.replaced(
                &rng.choice(Vec::from_iter(leaves)).unwrap(),
                Tree::leaf(name),
            );
        }
        if !is_linear {
            let layer = Tree::parse(["f(A,[.])", "f(s([.]),s(B))"][rng.usize(..2)]);
            body = (0..rng.usize(..7)).fold(body, |body, _| layer.plug(body));
        }
        let term = body.cut(&mut grammar, &mut rng);
        let parameters = names
            .iter()
            .map(|name| grammar.named_variable(name).unwrap());
        let parameters = Vec::from_iter(parameters);
        let rule = grammar.template(term, &parameters).unwrap();
        grammar.collect().unwrap();
        check_call(&mut grammar, &mut rng, &rule, &body, names);
        assert!(
            !is_linear || rules_per_call(&mut grammar, &rule) <= 3 * names.len() - 2,
            "{body}"
        );
    }
}

#[test]
fn a_tower_of_linear_rules_stays_small_in_a_text_and_in_a_program() {
    const LEVELS: usize = 100;
    let mut grammar = Grammar::new().unwrap();
    let level = |i| format!("@p{}(A,B) := @p{i}(@p{i}(A,c),B).", i + 1);
    let text = String::from_iter((0..LEVELS).map(level)) + "@p0(A,B) := g(A,B).";
    let written = grammar
        .parse_expr(format!("{text} @p{LEVELS}(x,y)"))
        .unwrap();

    let [a, b, c, x, y] = ["A", "B", "c", "x", "y"].map(|text| grammar.parse_expr(text).unwrap());
    let parameters = ["A", "B"].map(|name| grammar.named_variable(name).unwrap());
    let body = grammar.parse_term("g(A,B)").unwrap();
    let mut rule = grammar.template(body, &parameters).unwrap();
    for _ in 0..LEVELS {
        let inner = grammar.call_template(&rule, &[a, c]).unwrap();
        let body = grammar.call_template(&rule, &[inner, b]).unwrap();
        rule = grammar
            .template(Term::try_from(body).unwrap(), &parameters)
            .unwrap();
    }
    let built = grammar.call_template(&rule, &[x, y]).unwrap();
    assert!(grammar.statistics().rules < 10 * LEVELS);

    let layers = (1u128 << LEVELS) - 1;
    let meant = grammar
        .parse_expr(format!("@c := g([.],c). g(@c^{layers}(x),y)"))
        .unwrap();
    assert_eq!(
        (grammar.equal(written, meant), grammar.equal(built, meant)),
        (Ok(true), Ok(true))
    );
}

#[test]
fn a_parameter_in_a_huge_power_is_not_unfolded() {
    let mut grammar = Grammar::new().unwrap();
    let list = |item| format!("@c := f({item},[.]). @c^{}(nil)", "9".repeat(50));
    let (body, item) = (
        grammar.parse_term(list("A")).unwrap(),
        grammar.parse_expr("g(b)").unwrap(),
    );
    let parameter = grammar.named_variable("A").unwrap();
    let rule = grammar.template(body, &[parameter]).unwrap();
    assert_eq!(
        grammar.call_template(&rule, &[item]),
        grammar.parse_expr(list("g(b)"))
    );
}

#[test]
fn repeated_parameters_end_at_a_limit() {
    let doubling = |levels: usize| {
        let level = |i| format!("@d{}(A) := @d{i}(@d{i}(A)).", i + 1);
        String::from_iter((0..levels).map(level)) + &format!("@d0(A) := f(A,A). @d{levels}(a)")
    };
    let mut grammar = Grammar::new().unwrap();
    grammar.set_step_limit(Some(100_000));
    assert_eq!(grammar.parse_expr(doubling(60)), Err(Error::StepLimit));
    grammar.set_step_limit(None);
    grammar.set_memory_limit(Some(1 << 20));
    assert_eq!(grammar.parse_expr(doubling(60)), Err(Error::MemoryLimit));
    assert_eq!(grammar.statistics().rules, 0);
    let term = grammar.parse_expr(doubling(10)).unwrap();
    assert_eq!(grammar.height(term), Ok(1024.into()));
}

#[test]
fn each_form_has_its_meaning() {
    for (text, meaning) in [
        ("@g := f(A). @r(A) := h(A,@g). @r(b)", "h(b,f(A))"),
        ("@r(A) := @s(A,B). @s(B,A) := f(B,A). @r(a)", "f(a,B)"),
        ("@k(_,A,_) := (A). @k(a,b,F(c))", "b"),
        (
            "@c := g([.],a). @r ( A ) := @c^2(A). @r(@c)",
            "g(g(g([.],a),a),a)",
        ),
        (
            "@r(A) := f(A,a). @s(B) := @r^2(B). @s(@r^1(@r^0(b)))",
            "f(f(f(b,a),a),a)",
        ),
        ("@c := f([.]). @c(X)", "f(X)"),
    ] {
        let mut grammar = Grammar::new().unwrap();
        let expr = grammar.parse_expr(text).unwrap();
        assert_eq!(Tree::expand(&grammar, expr).to_string(), meaning, "{text}");
    }
    let mut grammar = Grammar::new().unwrap();
    let document = grammar
        .parse("@a := @r(a). @r(P) := f(P,_). @b := @r(a). @s(P,Q) := a.")
        .unwrap();
    assert_eq!(
        (document.rule("a"), grammar.find_variable("P")),
        (document.rule("b"), None)
    );
    assert!(document.rules().map(|rule| rule.0).eq(["a", "b"]));
    assert!(document.templates().map(|rule| rule.0).eq(["r", "s"]));
}

#[test]
fn errors_have_a_place_and_a_cause() {
    for (marked, words) in [
        (
            "@r(A,B) := a. @t := f(»@r(a)).",
            "takes 2 arguments, one for each parameter, but gets 1",
        ),
        (
            "@t := »@r(a,b). @r(A) := a.",
            "takes 1 argument, one for each parameter, but gets 2",
        ),
        ("@s(A) := f(»@r(A,A)). @r(A) := a.", "gets 2"),
        ("@r(A) := f(A). equal »@r = [.].", "gets 0"),
        ("@r(A) := f(A). equal »@r^2 = [.].", "gets 0"),
        ("@r(A) := f(A,A). equal »@r^2(a) = a.", "takes no power"),
        ("@r(A,B,»A) := a.", "the parameter `A` comes twice"),
        ("@r(A,»b) := a.", "expected a variable"),
        ("@r(») := a.", "expected a variable"),
        ("@r(A»(B)) := a.", "`,` or `)`"),
        ("@r(A) »= a.", "`:=`"),
        ("@r(A) := »A(b).", "stands for a term"),
        ("@r(A) := f(A,»[.]).", "has none"),
        ("@r(A) := f(A,»@c). @c := s^2.", "has none"),
        ("@r(A) := f(»@r(A)).", "cycle"),
        (
            "@r(A) := @t. @t := »@r(a).",
            "`@r` depends on itself through `@t`",
        ),
        ("@r(A) := a. »@r := a.", "defined twice"),
        ("@r := a. »@r(A) := a.", "defined twice"),
        ("@k(A,B) := A. @t := @k(a,»@u).", "undefined"),
        ("@k(A,B) := A. @c := »@k(a,[.]).", "drops its argument 2"),
        (
            "@d(A) := f(A,A). @c := »@d(g([.])).",
            "repeats its argument 1",
        ),
        ("@k(A,B) := A. @c := @k([.],»[.]).", "second hole"),
        (
            "@r(A) := F(A). unify a = f(»@r(a)).",
            "`@r` holds a context variable",
        ),
        ("@r(A) := F(A). match F = »@r(a).", "`F` stands both"),
    ] {
        assert_refused(marked, words);
    }
}

#[test]
fn bad_calls_from_a_program_are_refused() {
    let mut grammar = Grammar::new().unwrap();
    let body = grammar.parse_term("f(A,B)").unwrap();
    let [a, b] = ["A", "B"].map(|name| grammar.named_variable(name).unwrap());
    assert!(matches!(
        grammar.template(body, &[a, b, a]),
        Err(Error::InvalidArgument(_))
    ));
    let (rule, hole) = (
        grammar.template(body, &[a, b]).unwrap(),
        grammar.hole().into(),
    );
    let (expected, given) = (2, 1);
    assert_eq!(
        grammar.call_template(&rule, &[hole]),
        Err(Error::WrongArity { expected, given })
    );
    assert!(matches!(
        grammar.call_template(&rule, &[hole, hole]),
        Err(Error::InvalidArgument(_))
    ));
    assert_eq!(
        Grammar::new().unwrap().call_template(&rule, &[]),
        Err(Error::BadHandle)
    );
}

#[test]
fn depth_and_rank_take_linear_steps_and_no_stack() {
    const MANY: usize = 50_000;
    on_a_small_stack(|| {
        let names =
            |prefix: &str| Vec::from_iter((0..MANY).map(|i| format!("{prefix}{i}"))).join(",");
        let chain = (0..MANY).map(|i| format!("@{i}(A,B) := f(@{}(B,A),c).", i + 1));
        for (text, size) in [
            (
                format!(
                    "@r(A) := {}A{}. @r(a)",
                    "f(c,".repeat(MANY),
                    ")".repeat(MANY)
                ),
                2 * MANY + 1,
            ),
            (
                format!("@r({0}) := w({0}). @r({1})", names("A"), names("a")),
                MANY + 1,
            ),
            (
                String::from_iter(chain) + &format!("@{MANY}(A,B) := g(A,B). @0(a,b)"),
                2 * MANY + 3,
            ),
        ] {
            let mut grammar = Grammar::new().unwrap();
            grammar.set_step_limit(Some(10 * text.len() as u64));
            let term = grammar.parse_expr(text).unwrap();
            assert_eq!(grammar.size(term), Ok((size as u64).into()));
        }
    });
}
