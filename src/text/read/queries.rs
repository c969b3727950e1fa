//! Reading the sides of queries and rewrite rules.

use super::expression::NO_TERM;
use super::parsed::QueryKind;
use super::parser::Parser;
use crate::base::Result;
use crate::solve::context::Mark;
use crate::store::NodeId;

impl Parser<'_> {
    pub fn query(&mut self, index: usize) -> Result<()> {
        let (kind, first) = (self.parsed.queries[index].kind, self.parsed.equations.len());
        let (mut open, first_constraint) = (0, self.parsed.constraints.len());
        (self.stacks.first_mark, self.parsed.queries[index].mark) = (None, None);
        loop {
            let (place, equation) = (
                self.scanner.next_place(),
                self.parsed.equations.len() - first,
            );
            if !self.is_at_constraint() {
                if let Some(above) = self.equation(kind, &mut open)? {
                    self.parsed.queries[index].mark = Some(Mark { equation, above });
                }
            } else if !kind.takes_constraints() {
                return Err(fault!(
                    self,
                    place,
                    "only `match`, `count` and `find` take constraints"
                ));
            } else if equation == 0 || open > 0 {
                let cause = "a constraint comes after the first equation, and outside parentheses";
                return Err(fault!(self, place, "{cause}"));
            } else {
                self.constraint()?;
            }
            if !kind.takes_many_equations() || !self.scanner.eat(b',') {
                break;
            }
        }
        self.parsed.queries[index].equations = first..self.parsed.equations.len();
        self.parsed.queries[index].constraints = first_constraint..self.parsed.constraints.len();
        // Terms alone cannot restate these.
        self.is_passage |=
            kind == QueryKind::Find || self.parsed.constraints.len() > first_constraint;
        if self.is_waiting {
            self.parsed.equations.truncate(first);
            self.parsed.constraints.truncate(first_constraint);
        }
        if kind == QueryKind::Find
            && self.stacks.first_mark.is_none()
            && self.scanner.peek() == Some(b'.')
        {
            self.scanner.at = self.parsed.queries[index].body;
            let (place, cause) = (self.scanner.next_place(), "as in `find F({a}) = f(a,b).`");
            return Err(fault!(
                self,
                place,
                "`find` needs a mark in a left side, {cause}"
            ));
        }
        if kind.takes_many_equations() {
            return self.end(open, "`,` or `.` after the equation");
        } else if self.scanner.peek() == Some(b',') {
            let terms = kind.separator().map_or("one term", |_| "two terms");
            let (place, keyword) = (self.scanner.at, kind.keyword());
            return Err(fault!(self, place, "`{keyword}` takes exactly {terms}"));
        }
        self.end(open, "`.` at the end of the query")
    }

    /// Reads one pair of sides. `open` counts the parentheses around equations. If the left side has
    /// the mark, it gives the context above that.
    fn equation(&mut self, kind: QueryKind, open: &mut usize) -> Result<Option<NodeId>> {
        let takes_contexts = kind == QueryKind::Equal;
        self.stacks.may_mark = kind == QueryKind::Find;
        let (mut left, mut above) = (self.left_side(takes_contexts, open)?, None);
        self.stacks.may_mark = false;
        if let Some(marked) = self.stacks.marked.take().filter(|_| !self.is_waiting) {
            (left, above) = (self.store.plug(left, marked)?, Some(left));
        }
        let mut right = left;
        if let Some(separator) = kind.separator() {
            if !self.scanner.eat_str(separator) {
                return Err(self.missing_separator(kind, separator));
            }
            let place = self.scanner.next_place();
            right = self.side(takes_contexts)?;
            if !self.is_waiting && self.store[left].is_term() != self.store[right].is_term() {
                let cause = "`equal` takes two terms or two contexts, not one of each";
                return Err(fault!(self, place, "{cause}"));
            }
        }
        *open -= self.parentheses(b')', *open)?;
        let equations = &mut self.parsed.equations;
        self.store
            .budget
            .push(equations, [left, right])
            .map(|()| above)
    }

    #[cold]
    fn missing_separator(&mut self, kind: QueryKind, separator: &str) -> crate::base::Error {
        match self.scanner.peek() {
            _ if separator == "=" => self.unexpected("`=`"),
            Some(b'=' | b'>' | b'<') => {
                let (place, keyword) = (self.scanner.at, kind.keyword());
                fault!(self, place, "expected `,`: write `{keyword} left, right.`")
            }
            _ => self.unexpected("`,` and a second term"),
        }
    }

    pub fn rewrite(&mut self, index: usize) -> Result<()> {
        let mut open = 0;
        let left = self.left_side(false, &mut open)?;
        let is_equation = !self.scanner.eat_str("->");
        if is_equation && (self.scanner.rest().starts_with("=>") || !self.scanner.eat(b'=')) {
            return Err(match self.scanner.rest().starts_with("=>") {
                true => fault!(self, self.scanner.at, "write `->` for `=>`"),
                false => self.unexpected("`->` or `=`"),
            });
        }
        let right = self.side(false)?;
        open -= self.parentheses(b')', open)?;
        let rewrite = &mut self.parsed.rewrites[index];
        (rewrite.sides, rewrite.is_equation) = ([left, right], is_equation);
        self.end(open, "`.` at the end of the rewrite rule")
    }

    fn end(&mut self, open: usize, expected: &str) -> Result<()> {
        match open {
            0 => self.expect(b'.', expected),
            _ => Err(self.unexpected("`)`")),
        }
    }

    fn left_side(&mut self, takes_contexts: bool, open: &mut usize) -> Result<NodeId> {
        // Only its closing tells whether a parenthesis is the left side's or the equation's.
        let opened = self.parentheses(b'(', usize::MAX)?;
        let left = self.side(takes_contexts)?;
        *open += opened - self.parentheses(b')', opened)?;
        Ok(left)
    }

    /// Reads up to `most` copies of `parenthesis`, and says how many there were.
    fn parentheses(&mut self, parenthesis: u8, most: usize) -> Result<usize> {
        let mut count = 0;
        while count < most && self.scanner.eat(parenthesis) {
            self.store.budget.step()?;
            count += 1;
        }
        Ok(count)
    }

    fn side(&mut self, takes_contexts: bool) -> Result<NodeId> {
        let node = self.expression()?;
        match self.stacks.hole {
            Some(place) if !takes_contexts && !self.is_waiting && self.stacks.marked.is_none() => {
                Err(fault!(self, place, "{NO_TERM}"))
            }
            _ => Ok(node),
        }
    }
}
