//! The word of pairs of two equally long words.
//!
//! A pair of factors is cut in two where the rule of one of them is, and each pair is zipped once.
//! The cut follows the factor with the longer period, so the other is met at few different offsets.
//! Where both are periodic, one common period is zipped and repeated.
//!
//! No method is polynomial on all words: whether two of them have a 1 in one place is NP-hard.

use super::{SharedRule, SharedWord, SharedWords};
use crate::base::{Budget, Map, Number, Result};

/// A rule of a word of pairs. It names earlier rules by their places.
#[derive(Debug)]
pub(crate) enum Zipped {
    Pair([u32; 2]),
    Concat(usize, usize),
    Run(usize, Number),
}

/// Equally long factors, each as a word and an offset into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Factors {
    starts: [(SharedWord, Number); 2],
    length: Number,
}

enum Task {
    Zip(Factors),
    /// Joins the last two results.
    Concat(Factors),
    /// Repeats the last result.
    Run(Factors, Number),
}

impl SharedWords {
    /// The rules of the zip of two equally long words, the whole one last. Empty words have none.
    pub fn zip(&mut self, budget: &Budget, pair: [SharedWord; 2]) -> Result<Vec<Zipped>> {
        let length = self.length(pair[0]).clone();
        debug_assert!(length == *self.length(pair[1]));
        if length.is_zero() {
            return Ok(Vec::new());
        }
        let starts = pair.map(|word| (word, Number::ZERO));
        let (whole, parts) = (Factors { starts, length }, self.parts(budget, &pair)?);
        let (mut periods, mark) = (Map::default(), budget.scratch_mark());
        let mut allowance = parts.len() * self.pairs_per_word;
        loop {
            let cutter = Cutter {
                budget,
                words: self,
                periods: &periods,
            };
            if let Some(rules) = cutter.zip(whole.clone(), allowance)? {
                return Ok(rules);
            }
            budget.release_scratch(mark);
            (periods, allowance) = (self.periods(budget, &parts)?, usize::MAX);
        }
    }
}

struct Cutter<'a> {
    budget: &'a Budget,
    words: &'a SharedWords,
    /// The periods that were found by search, beside those that runs show.
    periods: &'a Map<SharedWord, Number>,
}

impl Cutter<'_> {
    /// `None` if it takes more than `allowance` rules.
    fn zip(&self, whole: Factors, allowance: usize) -> Result<Option<Vec<Zipped>>> {
        let budget = self.budget;
        let (mut rules, mut results, mut known) = (Vec::new(), Vec::new(), Map::default());
        let mut tasks = budget.collect([Task::Zip(whole)])?;
        while let Some(task) = tasks.pop() {
            let mut last = || results.pop().expect("the task's parts are zipped");
            let (factors, rule) = match task {
                Task::Zip(mut factors) => {
                    for start in &mut factors.starts {
                        self.narrow(start, &factors.length)?;
                    }
                    if let Some(&place) = known.get(&factors) {
                        budget.push(&mut results, place)?;
                        continue;
                    }
                    let starts = factors.starts.each_ref();
                    match starts.map(|start| self.words.rule(start.0)) {
                        [&SharedRule::Letter(left), &SharedRule::Letter(right)] => {
                            (factors, Zipped::Pair([left, right]))
                        }
                        _ => {
                            self.divide(factors, &mut tasks)?;
                            continue;
                        }
                    }
                }
                Task::Concat(factors) => {
                    let (right, left) = (last(), last());
                    (factors, Zipped::Concat(left, right))
                }
                Task::Run(factors, times) => (factors, Zipped::Run(last(), times)),
            };
            if rules.len() >= allowance {
                return Ok(None);
            }
            budget.insert(&mut known, factors, rules.len())?;
            budget.push(&mut results, rules.len())?;
            budget.push(&mut rules, rule)?;
        }
        Ok(Some(rules))
    }

    /// The least known period of a word, which may be its length.
    fn period(&self, word: SharedWord) -> &Number {
        match (self.periods.get(&word), self.words.rule(word)) {
            (Some(period), _) => period,
            (None, SharedRule::Run(base, _)) => self.words.length(*base),
            (None, _) => self.words.length(word),
        }
    }

    /// Moves a factor into the smallest word that holds it, and into that word's first period.
    fn narrow(&self, (word, offset): &mut (SharedWord, Number), length: &Number) -> Result<()> {
        let (budget, words) = (self.budget, self.words);
        loop {
            budget.arithmetic(length)?;
            if *offset >= *self.period(*word) {
                *offset = offset.remainder(self.period(*word), budget)?;
            }
            *word = match *words.rule(*word) {
                SharedRule::Concat(left, right) if *offset >= *words.length(left) => {
                    offset.decrease(words.length(left), budget)?;
                    right
                }
                SharedRule::Concat(first, _) | SharedRule::Run(first, _)
                    if offset.plus(length, budget)? <= *words.length(first) =>
                {
                    first
                }
                _ => return Ok(()),
            };
        }
    }

    /// Adds the tasks that zip narrowed factors of more than one letter.
    fn divide(&self, factors: Factors, tasks: &mut Vec<Task>) -> Result<()> {
        let (budget, length) = (self.budget, factors.length.clone());
        let mut first = factors.clone();
        first.length = match self.common_period(&factors)? {
            None => self.seam(&factors)?,
            Some(period) => match length.divided(&period, budget)? {
                (times, rest) if rest.is_zero() => {
                    first.length = period;
                    return budget.extend(tasks, [Task::Run(factors, times), Task::Zip(first)]);
                }
                (_, rest) => length.minus(rest, budget)?,
            },
        };
        let mut second = factors.clone();
        second.length.decrease(&first.length, budget)?;
        for (_, offset) in &mut second.starts {
            offset.increase(&first.length, budget)?;
        }
        let steps = [Task::Concat(factors), Task::Zip(second), Task::Zip(first)];
        budget.extend(tasks, steps)
    }

    /// A period of both factors that fits into them twice.
    fn common_period(&self, factors: &Factors) -> Result<Option<Number>> {
        let [left, right] = factors.starts.each_ref().map(|start| self.period(start.0));
        let (budget, half) = (self.budget, factors.length.quotient(2, self.budget)?);
        if *left.max(right) > half {
            return Ok(None);
        }
        let multiple = left.quotient(left.gcd(right, budget)?, budget)?;
        Ok(Some(multiple.times(right, budget)?).filter(|period| *period <= half))
    }

    /// How many letters come before a seam in the factor with the longer period.
    fn seam(&self, factors: &Factors) -> Result<Number> {
        let (budget, [left, right]) = (self.budget, &factors.starts);
        let is_left = self.period(left.0) >= self.period(right.0);
        let (word, offset) = if is_left { left } else { right };
        match *self.words.rule(*word) {
            SharedRule::Run(base, _) if offset.is_zero() => {
                let copy = self.words.length(base);
                let half = factors.length.quotient(copy, budget)?.quotient(2, budget)?;
                half.max(Number::ONE).times(copy, budget)
            }
            SharedRule::Concat(first, _) | SharedRule::Run(first, _) => {
                self.words.length(first).minus(offset, budget)
            }
            SharedRule::Empty | SharedRule::Letter(_) => {
                unreachable!("the factors have several letters")
            }
        }
    }
}
