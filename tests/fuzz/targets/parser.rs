//! Any bytes either get an error at a place inside them, or print and load back to equal terms.
#![no_main]

use termzip::{Document, Error, Expr, Grammar, Result};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut grammar = Grammar::new().unwrap();
    grammar.set_step_limit(Some(200_000));
    match roots(&mut grammar, bytes) {
        Ok(roots) => match print_and_reload(&mut grammar, &roots) {
            Ok(()) | Err(Error::StepLimit) => {}
            Err(error) => panic!("{error}"),
        },
        Err(Error::Syntax(error)) => {
            let mut lines = bytes.split(|byte| b"\r\n".contains(byte));
            assert!((1..=lines.clone().count()).contains(&error.line));
            assert!(lines.any(|line| (1..=line.len() + 1).contains(&error.column)));
            assert!(!error.cause.contains(char::is_control), "{error:?}");
            assert_eq!(grammar.statistics().rules, 0);
        }
        Err(error) => assert_eq!(error, Error::StepLimit),
    }
});

fn roots(grammar: &mut Grammar, bytes: &[u8]) -> Result<Vec<Expr>> {
    if let Ok(expr) = grammar.parse_expr(bytes) {
        return Ok(vec![expr]);
    }
    let document = grammar.parse(bytes)?;
    let equations = document.queries().flat_map(|query| query.equations);
    let sides = equations.flat_map(|&(left, right)| [left, right]);
    let mut roots: Vec<Expr> = document.rules().map(|rule| rule.1).chain(sides).collect();
    for rewrite in document.rewrites() {
        roots.extend([rewrite.left, rewrite.right].map(Expr::from));
    }
    // Settings that the parser accepts are admissible.
    match use_settings(grammar, &document, &mut roots) {
        Ok(()) | Err(Error::StepLimit) => Ok(roots),
        Err(error) => panic!("{error}"),
    }
}

fn use_settings(grammar: &mut Grammar, document: &Document, roots: &mut Vec<Expr>) -> Result<()> {
    grammar.document_system(document)?;
    let argument = grammar.parse_expr("g(X)")?;
    for (_, rule) in document.templates() {
        roots.push(grammar.call_template(rule, &vec![argument; rule.arity()])?);
    }
    Ok(())
}

fn print_and_reload(grammar: &mut Grammar, roots: &[Expr]) -> Result<()> {
    let names: Vec<String> = (0..roots.len()).map(|index| index.to_string()).collect();
    let named: Vec<_> = names
        .iter()
        .map(String::as_str)
        .zip(roots.iter().copied())
        .collect();
    grammar.write_dot(&named)?;
    let saved = grammar.parse(grammar.write_rules(&named)?)?;
    let listing = grammar.write_values(roots)?;
    for ((name, root), value) in named.into_iter().zip(listing.values()).take(8) {
        assert!(grammar.equal(root, saved.rule(name).unwrap())?);
        let listed = grammar.parse_expr([listing.rules(), value].concat())?;
        assert!(grammar.equal(root, listed)?);
        let expanded = grammar.write_expanded(root, 300)?;
        if !expanded.ends_with("...") {
            let expanded = grammar.parse_expr(expanded)?;
            assert!(grammar.equal(root, expanded)?);
        }
    }
    Ok(())
}
