//! The command on queries with constraints and marks.

use serde_json::{Value, json};

use crate::command::{answers, output, run};

#[test]
fn a_fault_is_reported_with_its_place() {
    for (query, column, cause) in [
        ("count F(X) = a, G along f.", 17, "occurs in no left side"),
        ("count F(X) = Y, X != Y.", 22, "occurs in no left side"),
        ("count F(X) = a, X depth 1.", 17, "only a context variable"),
        ("count F(X) = a, X != F.", 22, "for a context"),
        ("count F(X) = a, F depth 65.", 25, "64"),
        ("count F(X) = a, F along G.", 25, "quote it"),
        ("find F(X) = a.", 6, "mark"),
        ("find f({X},{Y}) = a.", 12, "mark"),
        ("find F(X) = {a}.", 13, "mark"),
        ("count F({X}) = a.", 9, "mark"),
        ("@r := {a}.", 7, "mark"),
        ("@p(A) := f(A,A). find @p({X}) = a.", 26, "mark"),
    ] {
        let run = run("solve", query);
        assert_eq!((run.status, &*run.output), (Some(2), ""), "{query}");
        let is_told = run.errors.contains(&format!(":1:{column}: ")) && run.errors.contains(cause);
        assert!(is_told, "{query}: {}", run.errors);
    }
}

#[test]
fn a_step_that_names_no_symbol_gets_a_warning() {
    let run = run(
        "solve --brief",
        "count F(X) = f(a), F along g | h. @t := h(a).",
    );
    assert_eq!((run.status, &*run.output), (Some(0), "1\n"));
    assert_eq!(run.errors.lines().count(), 1);
    assert!(run.errors.contains(":1:28: warning: "), "{}", run.errors);
}

#[test]
fn places_are_listed_in_order_and_cut() {
    let query = "find F({f(G(a),_)}) = f(f(a,b),f(b,f(a,a))).";
    let reply = |wanted: u8| -> Value {
        serde_json::from_str(&output(
            &format!("solve --json --solutions {wanted}"),
            query,
        ))
        .unwrap()
    };
    let (some, all) = (reply(2), reply(3));
    assert_eq!(
        (&all["answer"], &all["solutions"]),
        (&json!("3"), &json!([]))
    );
    assert_eq!(
        (&all["places"], all.get("more")),
        (&json!(["0", "1", "6"]), None)
    );
    assert_eq!(
        (&some["places"], &some["more"]),
        (&json!(["0", "1"]), &json!(true))
    );
}

#[test]
fn a_large_context_is_shown_by_its_size_and_its_hole() {
    let query = "match F(b) = f(s^200(a),b).";
    let shown = "F = ...  % a context with its hole at index 202, size 203\n";
    assert!(output("solve", query).ends_with(shown));
    let reply: Value = serde_json::from_str(&output("solve --json", query)).unwrap();
    let [rules, value] =
        [&reply["rules"], &reply["solutions"][0]["F"]].map(|own| own.as_str().unwrap());
    assert_eq!(
        answers(&format!("{rules} equal {value} = f(s^200(a),[.]).")),
        "yes"
    );
}

#[test]
fn huge_counts_agree_across_two_cuts_and_through_compress() {
    let m = 10u128.pow(12);
    let (half, less) = (m / 2, m - 1);
    let cuts = [
        format!("@l := leaf(nil,[.]). @p := part(@l^{m}([.]),nil). @t := @p^{m}(nil)."),
        format!(
            "@l := leaf(nil,leaf(nil,[.])). @q := @l^{half}(part([.],nil)).
             @t := part(@q^{less}(@l^{half}(nil)),nil)."
        ),
    ];
    let queries = "
        count F(part(G(leaf(_,_)),_)) = @t, G along #1.
        count F(part(G(leaf(_,_)),_)) = @t, G depth 3, G avoids part.
        count F(part(X,_)) = @t, G(part(Y,_)) = @t, F != G.
        find F(part(G({leaf(_,_)}),_)) = @t.
        find F({part(G(part(_,_)),_)}) = @t, G along leaf#1.
        find F({part(G(part(_,_)),_)}) = @t, F(part(H(nil),_)) = @t, H along #1.";
    let expected = format!("{0} {m} {1} {0} {less} {less}", m * m, m * less);
    for rules in cuts {
        assert_eq!(answers(&(rules.clone() + queries)), expected);
        assert_eq!(answers(&output("compress", &(rules + queries))), expected);
    }
}

#[test]
fn a_context_variable_of_the_target_is_one_step() {
    let queries = "count F(a) = H(a), F(b) = H(b), F depth 1. find F(F({a})) = H(H(a)), F depth 1.";
    assert_eq!(answers(queries), "1 1");
}
