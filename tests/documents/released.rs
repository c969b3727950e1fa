//! Files that version 0.1.0 read, and what its command made of them. Never change these.

use serde_json::Value;
use termzip::Grammar;

use crate::command::output;

const PROBLEM: &str = include_str!("released/problem.tz");
const ANSWERS: &str = include_str!("released/problem.answers");
const REPLIES: &str = include_str!("released/problem.json");
const COMPRESSED: &str = include_str!("released/problem.compressed.tz");
const XML: &str = include_str!("released/document.xml");
const COMPRESSED_XML: &str = include_str!("released/document.compressed.tz");

#[test]
fn its_files_get_the_same_answers() {
    for text in [PROBLEM, COMPRESSED, &output("compress", PROBLEM)] {
        assert_eq!(output("solve --brief", text), ANSWERS);
    }
}

#[test]
fn its_solutions_have_the_same_values() {
    let (mut grammar, replies) = (Grammar::new().unwrap(), output("solve --json", PROBLEM));
    let mut values = |reply: &str| {
        let reply: Value = serde_json::from_str(reply).unwrap();
        let solution = reply["solutions"][0].as_object().into_iter().flatten();
        let text = |value: &Value| {
            [&reply["rules"], value]
                .map(|text| text.as_str().unwrap())
                .concat()
        };
        Vec::from_iter(
            solution.map(|(name, value)| (name.clone(), grammar.parse_expr(text(value)).unwrap())),
        )
    };
    let [old, new] =
        [REPLIES, &replies].map(|lines| Vec::from_iter(lines.lines().flat_map(&mut values)));
    assert_eq!((old.len(), new.len()), (8, 8));
    for (old, new) in old.into_iter().zip(new) {
        assert_eq!((old.0, grammar.equal(old.1, new.1)), (new.0, Ok(true)));
    }
}

#[test]
fn its_saved_terms_are_the_same_terms() {
    let mut grammar = Grammar::new().unwrap();
    for (old, new, names) in [
        (
            COMPRESSED,
            output("compress", PROBLEM),
            &["names", "raw", "weight", "late", "list"][..],
        ),
        (
            COMPRESSED_XML,
            output("compress --no-sort-attributes", XML),
            &["doc"],
        ),
    ] {
        let [old, new] = [old, &new.replace('\n', "\r\n")].map(|text| grammar.parse(text).unwrap());
        for name in names {
            assert_eq!(
                grammar.equal(old.rule(name).unwrap(), new.rule(name).unwrap()),
                Ok(true),
                "{name}"
            );
        }
    }
}
