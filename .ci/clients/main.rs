//! A crate that depends on termzip: it prints the size of a unifier's value.

fn main() -> termzip::Result<()> {
    let mut grammar = termzip::Grammar::new()?;
    let left = grammar.parse_term("s(X)")?;
    let right = grammar.parse_term("s^1000000000000000000000000000000(zero)")?;
    let mut unifier = grammar.substitution()?;
    assert!(grammar.unify(&mut unifier, left, right)?);
    let variable = grammar.parse_term("X")?;
    let value = grammar.apply(&unifier, variable)?;
    println!("{}", grammar.size(value)?);
    Ok(())
}
