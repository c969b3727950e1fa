//! `paper FILE` answers the first query of a problem file with the paper's own algorithm, and
//! prints the answer and the elapsed time as JSON. Reading the file is not timed.

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../../tests/support/paper/mod.rs"]
mod paper;

use std::error::Error;
use std::time::Instant;

use paper::{Stg, Variables};
use termzip::{Grammar, QueryKind};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: paper FILE")?;
    let mut grammar = Grammar::new()?;
    let document = grammar.parse(std::fs::read(path)?)?;
    let query = document.query_at(0).ok_or("the file has no query")?;
    let (QueryKind::Unify, &[(left, right)]) = (query.kind, query.equations) else {
        return Err("the first query must unify one pair of terms".into());
    };
    let mut stg = Stg::default();
    let left = stg.load(&grammar, left.try_into()?, Variables::Bank(0));
    let right = stg.load(&grammar, right.try_into()?, Variables::Bank(0));

    let start = Instant::now();
    let answer = if stg.unify(left, right) { "yes" } else { "no" };
    let seconds = start.elapsed().as_secs_f64();
    println!(r#"{{"answers": ["{answer}"], "seconds": [{seconds:e}]}}"#);
    Ok(())
}
