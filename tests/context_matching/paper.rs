//! The examples of the paper.

use super::*;

#[test]
fn the_examples_of_the_introduction() {
    let t = "f(g(a,b),g(a,h(b)))";
    let around_a = ["F=f(g([.],b),g(a,h(b)))", "F=f(g(a,b),g([.],h(b)))"];
    assert_solutions(&format!("F(a) = {t}"), &around_a);
    assert_solutions(&format!("f(F(b),F(h(b))) = {t}"), &["F=g(a,[.])"]);
    assert_solutions(&format!("f(F(b),F(b)) = {t}"), &[]);
    let search = format!("F(g(_,X)) = {t}, G(h(X)) = {t}");
    assert_count("", &search, 1);

    let doubling = levels(500, "@t0 := f(a,b).", |i, j| {
        format!("@t{i} := f(@t{j},@t{j}).")
    });
    assert_count(&doubling, "F(a) = @t500", power_of_two(500));
}

#[test]
fn the_mirrored_dag_of_section_3_1() {
    let rules = levels(500, "@t0 := a. @m0 := b.", |i, j| {
        format!("@t{i} := f(@t{j},@m{j}). @m{i} := f(@m{j},@t{j}).")
    });
    assert_count(&rules, "F(a) = @t500", power_of_two(499));
    assert_count(&rules, "F(f(f(b,a),f(a,b))) = @t500", power_of_two(497));
    assert_count(&rules, "F(a) = @t500, G(b) = @t500", power_of_two(998));
    assert_count(&rules, "F(f(X,X)) = @t500", 0);

    let (grammar, equations) = &mut problem(&rules, "F(a) = @t500");
    let mut forms = grammar.solved_forms(equations).unwrap();
    let form = grammar.next_solved_form(&mut forms).unwrap().unwrap();
    let (term, subterm) = (equations[0].1, grammar.constant("a").unwrap());
    let variable = grammar.named_context_variable("F").unwrap().into();
    assert_eq!(
        form.entries,
        [(variable, SolvedValue::Contexts { term, subterm })]
    );
    assert_eq!(form.count, power_of_two(499));
    assert_eq!(grammar.next_solved_form(&mut forms), Ok(None));
}

#[test]
fn the_joint_contexts_of_example_3_2() {
    let grammar = &mut Grammar::new().unwrap();
    let [u, v, w] = ["f(a,g(h(a,a),c),b)", "f(a,g(h(b,b),c),b)", "g(f(a,b,c),b)"]
        .map(|text| grammar.parse_term(text).unwrap());
    for (other, depth, expected) in [
        (v, 0, Some("[.]")),
        (w, 0, Some("[.]")),
        (v, 1, Some("f(a,[.],b)")),
        (w, 1, None),
        (v, 2, Some("f(a,g([.],c),b)")),
        (v, 3, None),
        (u, 0, None),
    ] {
        let context = grammar.joint_context(u, other, &depth.into()).unwrap();
        let context = context.map(|context| Tree::expand(grammar, context));
        assert_eq!(context, expected.map(Tree::parse));
    }
}

#[test]
fn a_joint_context_of_exponential_height() {
    let grammar = &mut Grammar::new().unwrap();
    let u = grammar.parse_term(format!("s^{N}(f(a,a))")).unwrap();
    let v = grammar
        .parse_term(format!("@c := s^2. @c^{}(f(b,b))", N / 2))
        .unwrap();
    let mut at = |depth: u128| grammar.joint_context(u, v, &depth.to_string().parse().unwrap());
    let (deepest, beyond) = (at(N).unwrap().unwrap(), at(N + 1));
    assert_eq!(beyond, Ok(None));
    let expected = grammar.parse_context(format!("s^{N}")).unwrap();
    assert_eq!(grammar.equal(deepest, expected), Ok(true));
}

#[test]
fn the_cases_of_section_3_3() {
    assert_solutions("F(X) = g(g(a)), F(b) = g(g(b))", &["F=g(g([.])) X=a"]);
    assert_solutions(
        "F(X) = f(a,a), F(a) = f(a,a)",
        &["F=f([.],a) X=a", "F=f(a,[.]) X=a"],
    );
    assert_solutions("G(G(X)) = g(b)", &["G=[.] X=g(b)"]);
    assert_solutions(
        "F(G(a)) = g(g(a)), G(F(b)) = g(g(b))",
        &[
            "F=[.] G=g(g([.]))",
            "F=g([.]) G=g([.])",
            "F=g(g([.])) G=[.]",
        ],
    );
}

#[test]
fn example_3_18_treats_each_equation_once() {
    // The paper's two copies of `a` are one rule here, so its leaves also come as variables.
    for (leaf, twin, inside) in [("a", "a", 2), ("X", "Y", 3), ("F(X)", "G(a)", 8)] {
        let first = format!("@b0 := a. @a0 := {leaf}. @c0 := {twin}.");
        let rules = levels(200, &first, |i, j| {
            format!("@b{i} := f(@b{j},@b{j}). @a{i} := f(@a{j},@c{j}). @c{i} := f(@c{j},@a{j}).")
        });
        assert_count(&rules, "f(@a200,@c200) = f(@b200,@b200)", 1);
        assert_count(&rules, "H(@a199) = @b200", inside);
    }
}
