//! Reading `precedence` and `weight`, and the order that they give.

use std::cmp::Ordering;

use super::advice::{Excerpt, leading_name};
use super::parser::Parser;
use super::scanner::line_breaks;
use crate::base::{Error, Map, Number, Result, Set, limits};
use crate::compare::order::Order;
use crate::store::{Role, Spelling, Store, SymbolId};
use crate::text::spelling::{function_role, number_length, starts_variable, word_length};

/// What a text says about one name. It covers all arities.
#[derive(Debug, Default)]
struct Setting {
    /// Where it stands in the precedence, the greatest at 0.
    position: Option<usize>,
    /// With its place in the text.
    weight: Option<(Number, usize)>,
    /// Where a step first names it, and then the symbols that have it.
    step: Option<usize>,
    symbols: Vec<SymbolId>,
}

#[derive(Debug, Default)]
pub(crate) struct Settings {
    /// For each spelling.
    by_name: [Map<String, Setting>; 3],
    /// Where the precedence stands in the text, and how many names it has.
    precedence: Option<(usize, usize)>,
    has_zero_weight: bool,
    /// The unary symbol of weight 0 that occurs in the text.
    weightless: Option<SymbolId>,
}

impl Settings {
    fn of(&self, store: &Store, symbol: SymbolId) -> Option<&Setting> {
        let Role::Function(spelling) = store.symbols[symbol].role else {
            return None;
        };
        self.by_name[spelling as usize].get(store.symbols.name(symbol))
    }

    /// Names that the precedence leaves out have rank 0.
    fn rank(&self, store: &Store, symbol: SymbolId) -> i64 {
        let position = self.of(store, symbol).and_then(|setting| setting.position);
        let rank = |((_, count), position): ((usize, usize), usize)| (count - position) as i64;
        self.precedence.zip(position).map_or(0, rank)
    }

    fn weight(&self, store: &Store, symbol: SymbolId) -> Option<&(Number, usize)> {
        self.of(store, symbol)?.weight.as_ref()
    }

    fn compare(&self, store: &Store, f: SymbolId, g: SymbolId) -> Ordering {
        let by_rank = self.rank(store, f).cmp(&self.rank(store, g));
        by_rank.then_with(|| Order::default().precedence(store, f, g))
    }

    /// Sets a new order up for all symbols that the grammar has.
    pub fn apply(&self, store: &Store, order: &mut Order) -> Result<()> {
        if self.by_name.iter().all(Map::is_empty) {
            return Ok(());
        }
        for symbol in store.symbols.functions() {
            store
                .budget
                .steps(1 + store.symbols.name(symbol).len() / 16)?;
            order.set_rank(store, symbol, self.rank(store, symbol))?;
        }
        // It is the greatest in the text, and must be above the grammar's other symbols too.
        if let Some(weightless) = self.weightless {
            order.set_rank(store, weightless, i64::MAX)?;
        }
        for symbol in store.symbols.functions() {
            let weight = self.weight(store, symbol);
            match weight.map(|(weight, _)| order.set_weight(store, symbol, weight)) {
                // The parser has checked the text's own symbols, so this is another of that name.
                None | Some(Err(Error::Inadmissible(_))) => {}
                Some(result) => result?,
            }
        }
        Ok(())
    }
}

impl Parser<'_> {
    pub fn open_precedence(&mut self, place: usize) -> Result<()> {
        match self.parsed.settings.precedence.replace((place, 0)) {
            None => Ok(()),
            Some((first, _)) => {
                let line = 1 + line_breaks(&self.scanner.text[..first]);
                let cause = "this is a second `precedence`: join it with the one on line";
                Err(fault!(self, place, "{cause} {line}"))
            }
        }
    }

    pub fn precedence(&mut self) -> Result<()> {
        for position in 0.. {
            let place = self.scanner.next_place();
            if self.setting()?.position.replace(position).is_some() {
                let name = Excerpt(self.scanner.text[place..self.scanner.at].trim_end());
                return Err(fault!(self, place, "{name} comes twice in the precedence"));
            }
            if let Some((_, count)) = &mut self.parsed.settings.precedence {
                *count += 1;
            }
            if !self.scanner.eat(b'>') {
                break;
            }
        }
        self.end_setting("`>` or `.`", "`precedence f > g > a.`, greatest first")
    }

    pub fn weights(&mut self) -> Result<()> {
        const FORM: &str = "`weight f = 2, g = 0.`";
        loop {
            let place = self.scanner.next_place();
            self.setting()?;
            let name = Excerpt(&self.scanner.text[place..self.scanner.at]);
            if !self.scanner.eat(b'=') {
                return Err(self.misplaced("`=`", FORM));
            }
            let weight = self.weight()?;
            self.parsed.settings.has_zero_weight |= weight.is_zero();
            let end = std::mem::replace(&mut self.scanner.at, place);
            let setting = self.setting()?;
            let (known, first) = setting.weight.get_or_insert((weight.clone(), place));
            if let (true, first) = (*known != weight, *first) {
                let line = 1 + line_breaks(&self.scanner.text[..first]);
                return Err(fault!(
                    self,
                    place,
                    "{name} has another weight on line {line}"
                ));
            }
            self.scanner.at = end;
            if !self.scanner.eat(b',') {
                return self.end_setting("`,` or `.`", FORM);
            }
        }
    }

    fn weight(&mut self) -> Result<Number> {
        let place = self.scanner.next_place();
        let digits = self.scanner.take(number_length(self.scanner.rest()));
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(fault!(
                self,
                place,
                "expected a weight: decimal digits, without a sign"
            ));
        }
        let (what, length) = ("the number of digits of a weight", digits.len());
        let checked = limits::check(what, length, limits::MAX_POWER_DIGITS);
        checked.map_err(|error| self.located(place, error))?;
        Number::parse(digits, Some(&self.store.budget))
    }

    /// Reads the name in a step.
    pub fn name_step(&mut self) -> Result<()> {
        let place = self.scanner.next_place();
        let step = &mut self.setting()?.step;
        *step = Some(step.map_or(place, |first| first.min(place)));
        Ok(())
    }

    /// Finds the symbols that steps name, in one pass over the grammar's, and warns of the other names.
    pub fn look_up_steps(&mut self) -> Result<()> {
        let (store, by_name) = (&*self.store, &mut self.parsed.settings.by_name);
        let mut places = Vec::new();
        if by_name
            .iter()
            .flat_map(Map::values)
            .all(|own| own.step.is_none())
        {
            return Ok(());
        }
        for symbol in store.symbols.functions() {
            store
                .budget
                .steps(1 + store.symbols.name(symbol).len() / 16)?;
            if let Role::Function(spelling) = store.symbols[symbol].role
                && let Some(setting) =
                    by_name[spelling as usize].get_mut(store.symbols.name(symbol))
            {
                store.budget.push(&mut setting.symbols, symbol)?;
            }
        }
        for setting in by_name
            .iter()
            .flat_map(Map::values)
            .filter(|own| own.symbols.is_empty())
        {
            store.budget.extend(&mut places, setting.step)?;
        }
        places.sort_unstable();
        for place in places {
            self.scanner.at = place;
            self.name("the name of a symbol")?;
            let name = Excerpt(&self.scanner.text[place..self.scanner.at]);
            self.warn(
                place,
                format_args!("no term has the symbol {name}, so no step leads from it"),
            )?;
        }
        Ok(())
    }

    /// The symbols that have the name at `place`, after [`Parser::look_up_steps`].
    pub fn symbols_of_step(&mut self, place: usize) -> Result<Vec<SymbolId>> {
        self.scanner.at = place;
        let symbols = std::mem::take(&mut self.setting()?.symbols);
        let copy = self.store.budget.collect(symbols.iter().copied());
        self.scanner.at = place;
        self.setting()?.symbols = symbols;
        copy
    }

    /// Reads the name of a symbol, and finds or adds its setting.
    fn setting(&mut self) -> Result<&mut Setting> {
        self.store.budget.step()?;
        let (place, rest) = (self.scanner.next_place(), self.scanner.rest());
        if starts_variable(rest) && word_length(rest) > 0 {
            let name = Excerpt(leading_name(rest));
            let cause = "is a variable: only symbols have a precedence and a weight to set";
            return Err(fault!(self, place, "{name} {cause}"));
        }
        let name = self.name("the name of a symbol")?;
        let budget = &self.store.budget;
        let text = name.unescaped(budget, &mut self.stacks.unescaped)?;
        let spelling = match function_role(text, name.spelling) {
            Role::Function(spelling) => spelling,
            _ => Spelling::Natural,
        };
        let settings = &mut self.parsed.settings.by_name[spelling as usize];
        if !settings.contains_key(text) {
            let mut key = String::new();
            budget.push_str(&mut key, text)?;
            budget.insert(settings, key, Setting::default())?;
        }
        Ok(settings.get_mut(text).expect("it has just been added"))
    }

    fn end_setting(&mut self, expected: &str, form: &str) -> Result<()> {
        match self.scanner.eat(b'.') {
            true => Ok(()),
            false => Err(self.misplaced(expected, form)),
        }
    }

    /// The advice for a stray token is about terms, so a setting shows its own form instead.
    fn misplaced(&mut self, expected: &str, form: &str) -> Error {
        let place = self.scanner.next_place();
        match self.scanner.peek() {
            Some(b'/' | b'(') if !self.scanner.rest().starts_with("/*") => {
                fault!(self, place, "a name covers all its arities: write {form}")
            }
            Some(b'<' | b'>' | b'=' | b',' | b':' | b';') => {
                fault!(self, place, "expected {expected}: write {form}")
            }
            _ => self.unexpected(expected),
        }
    }

    /// Checks that weight 0 is admissible for the symbols that occur in the text.
    pub fn check_weights(&mut self) -> Result<()> {
        if !self.parsed.settings.has_zero_weight {
            return Ok(());
        }
        let symbols: Set<SymbolId> = self.symbols_in_text()?;
        let (store, settings) = (&*self.store, &self.parsed.settings);
        store.budget.steps(symbols.len())?;
        let greatest = symbols
            .keys()
            .max_by(|&&f, &&g| settings.compare(store, f, g));
        let arity = |symbol: SymbolId| store.symbols[symbol].arity;
        let zeros = symbols.keys().filter_map(|&symbol| {
            let (weight, place) = settings.weight(store, symbol)?;
            (weight.is_zero() && arity(symbol) < 2).then_some((*place, arity(symbol), symbol))
        });
        let is_admissible = |symbol| arity(symbol) == 1 && Some(&symbol) == greatest;
        let name = |symbol| Excerpt(store.symbols.name(symbol));
        let fault = zeros.clone().filter(|zero| !is_admissible(zero.2)).min();
        match (fault, greatest) {
            (Some((place, 0, symbol)), _) => {
                let name = name(symbol);
                Err(fault!(
                    self,
                    place,
                    "{name} is a constant, so it must weigh at least 1"
                ))
            }
            (Some((place, _, symbol)), Some(&greatest)) => Err(fault!(
                self,
                place,
                "{} is unary, so it may weigh 0 only if it is the greatest in the precedence, \
                 but {} of arity {} is above it",
                name(symbol),
                name(greatest),
                arity(greatest)
            )),
            _ => {
                self.parsed.settings.weightless = zeros.map(|zero| zero.2).next();
                Ok(())
            }
        }
    }
}
