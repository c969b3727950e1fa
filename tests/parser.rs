//! Reading the problem syntax: what each form means, and the place and cause of each error.

#[path = "support/faults.rs"]
mod faults;
mod support;

use std::collections::HashSet;

use fastrand::Rng;
use faults::{assert_refused, error_of};
use support::on_a_small_stack;
use support::tree::Tree;
use termzip::{Expr, Grammar, Head, QueryKind, Spelling, limits};

fn expanded(text: &str) -> String {
    let mut grammar = Grammar::new().unwrap();
    let expr = grammar.parse_expr(text).unwrap();
    Tree::expand(&grammar, expr).to_string()
}

#[test]
fn each_form_has_its_meaning() {
    for (text, meaning) in [
        ("f( a , ((X)) ).", "f(a,X)"),
        ("f(a, g([·], b))", "f(a,g([.],b))"),
        ("s^3(z)", "s(s(s(z)))"),
        ("s ^ 002", "s(s([.]))"),
        ("s^1", "s([.])"),
        ("F^2(G(a))", "F(F(G(a)))"),
        ("f(F^0, F^0(F))", "f([.],F)"),
        (
            "@c := f([.],a). g(@c(b), @c(@c^2))",
            "g(f(b,a),f(f(f([.],a),a),a))",
        ),
        ("@a := @b. @b := @h(@z). @h := [.]. @z := z. @h^9(@a)", "z"),
        ("unify(match, count)", "unify(match,count)"),
        ("1(2.5E-3, +1/2, -3/* / */)", "1(2.5E-3,+1/2,-3)"),
        ("\u{feff}f(\u{a0}a,%b,\r\n\tc,%d\re/*/ % */)%", "f(a,c,e)"),
        (
            r#"f('it''s', 'a\\\'', "\"''", '%/*', '')"#,
            r#"f(it's,a\',"'',%/*,)"#,
        ),
    ] {
        assert_eq!(expanded(text), meaning, "{text}");
    }
}

#[test]
fn only_quotes_around_a_plain_word_vanish() {
    let mut grammar = Grammar::new().unwrap();
    let different = [
        "a", "\"a\"", "X", "'X'", "1", "'1'", "\"1\"", "+1", "01", "1.0", "$a", "'$a'", "$$a",
        "'_'", "é", "e\u{301}", "Éa", "'Éa'", "語", "a(a)",
    ];
    let mut terms = different
        .map(|text| grammar.parse_term(text).unwrap())
        .to_vec();
    assert_eq!(grammar.parse_term("'a'"), Ok(terms[0]));
    assert_eq!(grammar.parse_term("'語'"), Ok(terms[18]));
    assert_eq!(grammar.constant("X"), Ok(terms[3]));
    let quoted = grammar.spelled_symbol("1", 0, Spelling::Quoted).unwrap();
    assert_eq!(grammar.term(quoted, &[]), Ok(terms[5]));
    assert_eq!(grammar.named_variable("Éa").map(Into::into), Ok(terms[16]));
    assert_eq!(
        grammar.variable(5).map(Into::into),
        grammar.parse_term("_5")
    );
    terms.sort();
    terms.dedup();
    assert_eq!(terms.len(), different.len());
}

#[test]
fn a_document_lists_and_keeps_its_rules_and_queries() {
    let mut grammar = Grammar::new().unwrap();
    let text = "unify @b = 1.\r\n@b := f(@a).\rmatch\n(a = b), ((c) = (d)).\n\n\
                @a := 'x\ny'. count (a = b, c = d). equal s^2 = s(s^1).";
    let document = grammar.parse(text).unwrap();
    grammar.collect().unwrap();
    let show = |expr: Expr| Tree::expand(&grammar, expr).to_string();
    let rules: Vec<_> = document
        .rules()
        .map(|(name, expr)| (name, show(expr)))
        .collect();
    assert_eq!(rules, [("b", "f(x\ny)".into()), ("a", "x\ny".into())]);
    assert_eq!(document.rule("@a"), document.rule_at(1).map(|rule| rule.1));
    assert_eq!((document.rule("c"), document.rule_at(2)), (None, None));
    let expected = [
        (QueryKind::Unify, 1, "f(x\ny)=1;"),
        (QueryKind::Match, 3, "a=b;c=d;"),
        (QueryKind::Count, 7, "a=b;c=d;"),
        (QueryKind::Equal, 7, "s(s([.]))=s(s([.]));"),
    ];
    assert_eq!(document.queries().len(), expected.len());
    for (query, expected) in document.queries().zip(expected) {
        let equation = |&(left, right): &(Expr, Expr)| show(left) + "=" + &show(right) + ";";
        let equations: String = query.equations.iter().map(equation).collect();
        assert_eq!((query.kind, query.line, &equations[..]), expected);
    }
    drop(document);
    assert!(grammar.collect().unwrap() > 0);
}

#[test]
fn the_order_of_rules_does_not_matter() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let (mut grammar, mut rules) = (Grammar::new().unwrap(), Vec::new());
        let (mut terms, mut contexts) = (vec![Tree::leaf("X")], vec![Tree::parse("s([.])")]);
        rules.extend(["@t0 := X.".to_owned(), "@c0 := s^1.".to_owned()]);
        for new in 1..5 {
            let [t, u, c, d] = [(); 4].map(|()| rng.usize(..new));
            rules.push(format!("@t{new} := f(@t{t}, @c{c}(@t{u}))."));
            terms.push(Tree::new(
                "f",
                vec![terms[t].clone(), contexts[c].plug(terms[u].clone())],
            ));
            rules.push(format!("@c{new} := @c{c}(g(@c{d}, @t{t}))."));
            let inner = Tree::new("g", vec![contexts[d].clone(), terms[t].clone()]);
            contexts.push(contexts[c].plug(inner));
        }
        rng.shuffle(&mut rules);
        let document = grammar.parse(rules.concat()).unwrap();
        for (name, tree) in [("t4", &terms[4]), ("c4", &contexts[4])] {
            assert_eq!(&Tree::expand(&grammar, document.rule(name).unwrap()), tree);
        }
    }
}

#[test]
fn each_lone_underscore_is_a_new_variable() {
    let mut grammar = Grammar::new().unwrap();
    let known: Vec<String> = (0..40).map(|number| format!("_G{}", 2 * number)).collect();
    let later: Vec<String> = (0..80)
        .map(|number| format!("_G{}", 2 * number + 1))
        .collect();
    for name in &known {
        grammar.named_context_variable(name).unwrap();
    }
    let text = format!(
        "@t := f(_, @u, @u, _(a)). @u := _. @v := g({}).",
        later.join(",")
    );
    let document = grammar.parse(text).unwrap();
    let tree = Tree::expand(&grammar, document.rule("t").unwrap());
    let names: Vec<&String> = tree.arguments.iter().map(|tree| &tree.name).collect();
    assert!(names[1] == names[2] && names[0] != names[1] && !names[..3].contains(&names[3]));
    assert!(
        names
            .iter()
            .all(|name| !known.contains(name) && !later.contains(name))
    );
    assert!(document.is_anonymous(grammar.named_variable(names[0]).unwrap()));
    assert!(document.is_anonymous(grammar.named_context_variable(names[3]).unwrap()));
    assert!(!document.is_anonymous(grammar.named_variable(&later[0]).unwrap()));
    assert_ne!(grammar.parse_term("_"), grammar.parse_term("_"));
}

#[test]
fn errors_have_a_place_and_a_cause() {
    for (marked, words) in [
        ("unify a = b» % no stop\n\n", "the end of the text"),
        ("@a := f(@b)\n»@b := c.", "`.` at the end of the rule"),
        ("unify f(a,») = b.", "expected a term"),
        ("unify f(») = b.", "expected a term"),
        ("unify f(é »語) = b.", "`,` or `)`, but found `語`"),
        ("unify a».", "expected `=`"),
        ("unify (a = b».", "expected `)`"),
        ("unify a = b»).", "after the equation"),
        ("unify (a», b) = c.", "expected `=`"),
        ("unify 12»ab = c.", "found `ab`"),
        ("unify »$ = c.", "found `$`"),
        ("unify a»\u{200b} = a.", "U+200B"),
        ("unify a = a.»\0", "U+0000"),
        ("»\u{1b}[1munify a = a.", "without colours"),
        ("»Unify a = a.", "`unify`, `match`"),
        ("unify a = a.».", "expected a rule"),
        ("@a »= b.", "`:=`"),
        ("»@ := b.", "`@` must be followed"),
        ("unify a = »'b.\n", "quote is never closed"),
        ("unify a = 'b\n»\\a'.", "unknown escape"),
        ("unify a = \"b»\\'\".", "unknown escape"),
        ("unify a = a. »/* /", "comment is never closed"),
        ("/* /* */ »*/", "do not nest"),
        ("unify s^»-1(a) = a.", "digits of a power"),
        ("equal s^2»^3(a) = a.", "a power follows a name"),
        (
            "@a := b.\n»@a := b.",
            "`@a` is defined twice: it has a rule on line 1",
        ),
        ("@a := @b. »@a := c. @b := d.", "defined twice"),
        ("@a := f(@b, »@c). @b := d.", "`@c` is undefined"),
        ("unify a = a.\nunify »@x^0(a) = a.", "`@x` is undefined"),
        ("@a := f(»@a).", "cycle: `@a` depends on itself"),
        (
            "@a := f(@b). @b := @c. @c := g(»@a).",
            "`@a` depends on itself through `@c`",
        ),
        ("@c := f([.], g(»[.])).", "second hole"),
        ("@c := f(@d, »@d). @d := s^2.", "second hole"),
        ("@t := a. @u := »@t(b).", "takes no argument"),
        ("@u := »@t^2. @t := a.", "takes no power"),
        ("@c := [.]. @u := »@c(a,b).", "exactly one argument"),
        ("match »F(a,b) = c.", "exactly one argument"),
        ("match »f^2(a,b) = c.", "exactly one argument"),
        ("unify f(»[.]) = a.", "only `equal` takes contexts"),
        ("count a = »@c. @c := s^2.", "only `equal` takes contexts"),
        ("equal [.] = »a.", "two terms or two contexts"),
        (
            "unify f(X, F^0(a)) = g(»G(a)).",
            "`G` is a context variable",
        ),
        ("unify a = f(»@t). @t := F(a).", "use `match`"),
        (
            "match F(»F) = a.",
            "`F` stands both for a term and for a context",
        ),
        (
            "@t := g(X). equal X(a) = a, b = f(c, »@t, X).",
            "`X` stands both",
        ),
        ("unify »~p = q.", "`not(p)`"),
        ("»~p(X).", "`not(p)`"),
        ("unify p »| q = r.", "`or(p,q)`"),
        ("unify a »!= b.", "`not(eq(a,b))`"),
        ("unify f(»[a,b]) = X.", "`cons(a,cons(b,nil))`"),
        ("unify X = »[].", "no lists"),
        ("»cnf(c, axiom, p(X) | ~q).", "`unify p(X) = p(a).`"),
        ("unify X»+1 = a.", "no operators"),
        ("unify »‘a’ = a.", "straight quotes"),
    ] {
        assert_refused(marked, words);
    }
}

#[test]
fn a_bad_encoding_is_named() {
    let error = error_of(b"\xef\xbb\xbf% \xc3\xa9 \xe9t\xe9");
    assert_eq!(
        error.to_string(),
        "1:5: byte 0xE9 is not UTF-8: save the text as UTF-8"
    );
    for text in [&b"\xff\xfe%\0"[..], b"\0%\0a", b"%\0a\0"] {
        assert!(error_of(text).cause.contains("UTF-16"));
    }
    let noise = Vec::from_iter((0..999u32).map(|at| (at * 73 + 200) as u8));
    for binary in [
        &[0; 99][..],
        b"\0\0\0\x18ftypmp42\0\0\0\0",
        b"\x03\0\x08\0\x10\x07\0\0",
        b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\xe0",
        &noise,
    ] {
        assert_eq!(error_of(binary).cause, "this is a binary file, not text");
    }
}

#[test]
fn an_exponent_in_another_notation_is_named() {
    for power in [
        "1e3", "10^3", "10 ^ 3", "10**3", "1_000", "1 000", "2.5", "0x10", "10³", "2-1",
    ] {
        for text in [
            format!("unify s^{power}(a) = X."),
            format!("@t := @c^{power}(a). @c := s^2."),
        ] {
            assert!(error_of(&text).cause.contains("all its digits"), "{text}");
        }
    }
    let mut grammar = Grammar::new().unwrap();
    assert!(
        grammar
            .parse("@c := s^2/* */. @t := f(s^1,000). @u := s^2 (a).")
            .is_ok()
    );
}

#[test]
fn an_expression_that_starts_with_a_digit_may_follow_a_power() {
    let mut grammar = Grammar::new().unwrap();
    let expected = grammar.parse_term("5(s^2(a))").unwrap();
    assert_eq!(grammar.parse_term("@c := s^2.5(@c(a))"), Ok(expected));
}

#[test]
fn what_starts_a_variable_is_fixed() {
    let mut grammar = Grammar::new().unwrap();
    // A capital of Unicode 17, and a letter that came after it.
    for (name, is_variable) in [("\u{a7ce}", true), ("\u{a7dd}", false)] {
        let constant = grammar.constant(name).unwrap();
        assert_eq!(
            grammar.write_expanded(constant, 99).unwrap(),
            format!("'{name}'")
        );
        assert_eq!(grammar.parse_term(name).unwrap() != constant, is_variable);
    }
    let words = grammar.parse_term("größe(λ,я,語)").unwrap();
    assert_eq!(grammar.write_expanded(words, 99).unwrap(), "größe(λ,я,語)");
}

#[test]
fn a_name_may_change_its_kind_between_queries() {
    let mut text = "unify F^0(F) = @c^0(a). @c := F([.]).\n".to_owned();
    for index in 0..200 {
        text += &format!("match V{index}(V{}) = a.\n", (index + 64) % 200);
    }
    assert!(Grammar::new().unwrap().parse(&text).is_ok());
    assert_refused(
        &(text + "match V7(a) = »@t. @t := f(V7)."),
        "`V7` stands both",
    );
}

#[test]
fn input_past_a_limit_is_refused_at_its_place() {
    let digits = "9".repeat(limits::MAX_POWER_DIGITS);
    assert!(
        Grammar::new()
            .unwrap()
            .parse_expr(format!("s^0{digits}"))
            .is_ok()
    );
    assert_refused(
        &format!("@c := s^»1{digits}."),
        "digits of a power is past the limit",
    );
    let name = "a".repeat(limits::MAX_NAME_BYTES + 1);
    for marked in [format!("@t := f(»'{name}'(b))."), format!("»@{name} := b.")] {
        assert_refused(&marked, "length of a name is past the limit");
    }
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 1_000_000;
    on_a_small_stack(|| {
        let mut grammar = Grammar::new().unwrap();
        let nested = |open: &str, inner| open.repeat(DEPTH) + inner + &")".repeat(DEPTH);
        let text = nested("f(a,", "X");
        let term = grammar.parse_term(&text).unwrap();
        assert_eq!(grammar.is_plain(term), Ok(true));
        assert!(grammar.write_expanded(term, usize::MAX).unwrap() == text);
        assert!(grammar.write_values(&[term.into()]).unwrap().value(0) == Some(&text));
        assert_eq!(grammar.info(term).unwrap().depth, DEPTH + 1);

        let context = grammar.parse_context(nested("g(", "[.]")).unwrap();
        let info = grammar.info(context).unwrap();
        assert!(info.rules < 50 && info.height == (DEPTH as u64).into());
        assert!(
            grammar
                .parse(format!("unify {}.", nested("(", "a = b")))
                .is_ok()
        );

        let rule = |index| format!("@{index} := f(a,@{}).", index + 1);
        let chain: String = (0..DEPTH).map(rule).collect();
        let document = grammar.parse(chain + &format!("@{DEPTH} := X.")).unwrap();
        assert_eq!(document.rule("0"), Some(term.into()));
    });
}

#[test]
fn numbered_rule_names_are_told_apart() {
    // Counters far ahead of the others, padded, too long, and under other stems.
    let odd = [
        "r1",
        "r3000",
        "r01",
        "r00",
        "1",
        "s1",
        "r",
        "r1r1",
        "r1é",
        "r1_",
        "é1",
        "r12345678901",
    ];
    let mut names = odd.map(String::from).to_vec();
    names.extend(
        (0..4000)
            .filter(|n| ![1, 3000].contains(n))
            .map(|n| format!("r{n}")),
    );
    let rules = names.iter().map(|name| format!("@{name} := c_{name}.\n"));
    let text = String::from_iter(rules);
    let mut grammar = Grammar::new().unwrap();
    let document = grammar.parse(&text).unwrap();
    for name in &names {
        let constant = grammar.constant(&format!("c_{name}")).unwrap();
        assert_eq!(document.rule(name), Some(constant.into()));
    }
    assert_eq!(document.rule("r4000"), None);
    let twice = grammar.parse(text + "@r3000 := a.").unwrap_err();
    assert!(twice.to_string().contains("defined twice"), "{twice}");
}

#[test]
fn escapes_stand_for_their_characters_and_are_written_for_controls() {
    let mut grammar = Grammar::new().unwrap();
    let escaped =
        grammar.parse_term(r#"f('\n\r\t\x1B\\x0\\\n', "\x10FFFF\\x00022\\x85\", '\x61\')"#);
    let raw = grammar.parse_term("f('\n\r\t\x1b\0\\\\n', \"\u{10ffff}\\\"\u{85}\", a)");
    assert_eq!(escaped, raw);
    assert_eq!(
        grammar.write_expanded(raw.unwrap(), 100).unwrap(),
        "f('\\n\\r\\t\\x1b\\\\x0\\\\\\n',\"\u{10ffff}\\\"\\x85\\\",a)"
    );
    for (marked, words) in [
        (r"unify a = 'b»\x'.", "hexadecimal"),
        (r"unify a = 'b»\x41'.", "hexadecimal"),
        (r"unify a = 'b»\xD800\'.", "no character"),
        (r"unify a = 'b»\x110000\'.", "no character"),
        (r"unify a = 'b»\x100000041\'.", "no character"),
        (r"unify a = 'b»\é'.", "unknown escape"),
        (r"unify a = 'b»\", "unknown escape"),
    ] {
        assert_refused(marked, words);
    }
}

#[test]
fn a_file_in_another_format_is_named() {
    for (marked, words) in [
        (
            "»<?xml version='1.0'?><a/>",
            "XML, not rules and queries: `termzip compress",
        ),
        ("\n  »<a>1 + 2</a>", "XML"),
        (
            "»; @author x\n(format TRS)\n(rule (f x) x)\n; The end.\n",
            "s-expressions",
        ),
        ("»(set-logic QF_UF)", "s-expressions"),
        (
            "»(VAR x)\r\n(RULES f(x) -> x)\r\n(COMMENT\r\nIt ends.)",
            "s-expressions",
        ),
        ("»{\"a\": 1}", "JSON"),
        ("»[\n {\"a\": 1}]", "JSON"),
        ("»[a,b] = X.", "no lists"),
        ("»(unify a = b).", "expected a rule"),
        ("»; A comment\nunify a = b.", "a comment starts with `%`"),
    ] {
        assert_refused(marked, words);
    }
    assert!(
        error_of(b"\xef\xbb\xbf<a>caf\xe9</a>")
            .cause
            .contains("XML")
    );
}

#[test]
fn anonymous_variables_are_reused_only_on_request() {
    let mut grammar = Grammar::new().unwrap();
    let own = grammar.parse_term("p(_, _(a))").unwrap();
    let own = grammar.variables(own).unwrap();
    let mark = grammar.statistics().symbols;
    let request = |grammar: &mut Grammar, text: &str| {
        assert!(grammar.parse_context("f(_, _, _, _, _(a))").is_err());
        let document = grammar.parse(format!("@t := {text}.")).unwrap();
        let mut variables = grammar.variables(document.rule("t").unwrap()).unwrap();
        variables.retain(|&variable| document.is_anonymous(variable));
        let second = grammar.parse_term("_").unwrap();
        variables.extend(grammar.variables(second).unwrap());
        let distinct = HashSet::<&Head>::from_iter(variables.iter().chain(&own));
        assert_eq!(distinct.len(), 6);
        drop(document);
        grammar.collect().unwrap();
        variables
    };
    let first = request(&mut grammar, "f(_, _, _(a))");
    let second = request(&mut grammar, "f(_, _, _(a))");
    assert!(first.iter().all(|variable| !second.contains(variable)));
    let settled = grammar.statistics().symbols;
    for _ in 0..100 {
        grammar.reuse_anonymous(mark);
        assert_eq!(request(&mut grammar, "f(_, _, _(a))"), first);
    }
    assert_eq!(grammar.statistics().symbols, settled);

    grammar.reuse_anonymous(mark);
    let named = format!("f(_, _(_), {})", grammar.name(first[0]).unwrap());
    assert!(!request(&mut grammar, &named).contains(&first[0]));
}

#[test]
fn anonymous_variables_of_two_grammars_stay_apart() {
    let [mut home, mut away] = [(); 2].map(|()| Grammar::new().unwrap());
    let moved = |from: &Grammar, term, to: &mut Grammar| {
        to.parse_term(from.write_expanded(term, 999).unwrap())
            .unwrap()
    };
    for round in 0..4 {
        if round == 2 {
            away.tag_anonymous();
        }
        let ours = home.parse_term("p(b,_)").unwrap();
        let theirs = away.parse_term("p(_,a)").unwrap();
        let (theirs, mut unifier) = (
            moved(&away, theirs, &mut home),
            home.substitution().unwrap(),
        );
        assert_eq!(home.unify(&mut unifier, ours, theirs), Ok(true));
        let sent = moved(&home, ours, &mut away);
        assert_eq!(moved(&away, sent, &mut home), ours);
        home.reuse_anonymous(0);
        away.reuse_anonymous(0);
    }
}

#[test]
fn finding_a_variable_makes_none() {
    let mut grammar = Grammar::new().unwrap();
    grammar.parse_term("f(F(_7), 'Y')").unwrap();
    let before = grammar.statistics();
    assert_eq!(grammar.find_variable("_7"), grammar.variable(7).ok());
    assert_eq!(
        grammar.find_context_variable("F"),
        grammar.named_context_variable("F").ok()
    );
    for name in ["F", "Y", "f", "_", "", "no name"] {
        assert_eq!(grammar.find_variable(name), None);
    }
    assert_eq!(grammar.statistics().symbols, before.symbols);
}

#[test]
fn names_that_look_alike_stay_apart() {
    // Every word of up to nine letters out of two, in each role, is asked for twice in a row.
    let word = |bits: u32| format!("{bits:b}")[1..].replace('0', "A").replace('1', "B");
    let mut grammar = Grammar::new().unwrap();
    for name in (2..1 << 10).map(word) {
        for form in ["#", "#(a)", "'#'", "'#'(a)", "\"#\"", "\"#\"(a)"] {
            let text = form.replace('#', &name);
            assert!(
                grammar
                    .parse_context(format!("f({text},new,{text})"))
                    .is_err()
            );
            let term = grammar.parse_term(&text).unwrap();
            assert_eq!(grammar.write_expanded(term, 100).unwrap(), text);
            assert_eq!(grammar.parse_term(&text), Ok(term));
        }
    }
    let [narrow, wide] = [1, 257].map(|arity| grammar.symbol("f", arity).unwrap());
    assert_ne!(narrow, wide);
}
