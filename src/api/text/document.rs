//! What a text holds, as handles.

use std::ops::Range;

use crate::api::leases::Lease;
use crate::api::{Expr, Grammar, Head, Order, OrderKind, RewriteSystem, Search, Template, Term};
use crate::base::{Error, Result, SyntaxError, bytes_of};
use crate::solve::context;
use crate::store::Resident;
use crate::text::{Nonterminals, Parsed, ParsedQuery, QueryKind, Settings, Statement};

/// The rules, settings and queries of a text. Its terms and contexts survive [`Grammar::collect`]
/// for as long as it lives.
#[derive(Debug)]
pub struct Document {
    rules: Nonterminals,
    /// What each nonterminal of `rules` stands for.
    values: Vec<Expr>,
    /// The rules with parameters, and their nonterminals.
    templates: Vec<(u32, Template)>,
    settings: Settings,
    rewrites: Vec<RewriteSetting>,
    passages: Vec<(Statement, Range<usize>)>,
    queries: Vec<ParsedQuery>,
    equations: Vec<(Expr, Expr)>,
    searches: Vec<context::Query>,
    warnings: Vec<SyntaxError>,
    /// The handles of the variables that were written `_`, in ascending order.
    anonymous: Vec<u64>,
    pins: Lease,
}

/// A query of a [`Document`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query<'a> {
    /// What it asks.
    pub kind: QueryKind,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Its left and right sides. They are terms, but `equal` may also have pairs of contexts.
    /// `normalize` has its term as both sides of one equation.
    pub equations: &'a [(Expr, Expr)],
    /// Whether it has constraints or a mark. Then its equations are only a part of it, and
    /// [`Grammar::document_search`] gives the whole.
    pub is_search: bool,
}

/// A `rewrite` setting of a [`Document`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RewriteSetting {
    /// The left side.
    pub left: Term,
    /// The right side.
    pub right: Term,
    /// Whether it is written with `=`, and not with `->`.
    pub is_equation: bool,
    /// The line on which it starts, from 1.
    pub line: usize,
}

/// A statement that terms and contexts cannot restate, or only at greater length: a setting, a query
/// with constraints or a mark, a rule with parameters, or one that depends on such a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage<'a> {
    /// Its bytes in the text, with the full stop.
    pub span: Range<usize>,
    /// The name of the rule that it is, with or without parameters.
    pub rule: Option<&'a str>,
    /// The index of the query that it is.
    pub query: Option<usize>,
}

impl Passage<'_> {
    /// Its words, quoted names and other characters in `text`, which the document was read from.
    /// Each stretch of white space and comments comes as one space.
    pub fn tokens<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> + use<'t> {
        crate::text::tokens(&text[self.span.clone()])
    }
}

impl Document {
    /// The term or context with this name, which may be given with or without its `@`.
    pub fn rule(&self, name: &str) -> Option<Expr> {
        let number = self.find(name)?;
        let has_parameters = self.rules.template(number).is_some();
        (!has_parameters).then(|| self.values[number as usize])
    }

    /// The rule at `index` of [`Document::rules`].
    pub fn rule_at(&self, index: usize) -> Option<(&str, Expr)> {
        self.rules
            .order
            .get(index)
            .map(|&number| self.named(number))
    }

    /// The rules without parameters in the order of the text, with their names without the `@`.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (&str, Expr)> {
        self.rules.order.iter().map(|&number| self.named(number))
    }

    /// The rule with parameters that has this name, which may be given with or without its `@`.
    pub fn template(&self, name: &str) -> Option<&Template> {
        Some(&self.templates[self.rules.template(self.find(name)?)?].1)
    }

    /// The rule at `index` of [`Document::templates`].
    pub fn template_at(&self, index: usize) -> Option<(&str, &Template)> {
        let (number, template) = self.templates.get(index)?;
        Some((self.rules.name(*number), template))
    }

    /// The rules with parameters in the order of the text, with their names without the `@`.
    pub fn templates(&self) -> impl ExactSizeIterator<Item = (&str, &Template)> {
        let templates = self.templates.iter();
        templates.map(|(number, template)| (self.rules.name(*number), template))
    }

    /// The `rewrite` settings in the order of the text.
    pub fn rewrites(&self) -> &[RewriteSetting] {
        &self.rewrites
    }

    /// What a program that writes the document anew has to copy from its text, in that order.
    pub fn passages(&self) -> impl ExactSizeIterator<Item = Passage<'_>> {
        self.passages.iter().map(|(statement, span)| Passage {
            span: span.clone(),
            rule: statement.rule().map(|number| self.rules.name(number)),
            query: match *statement {
                Statement::Query(index) => Some(index),
                _ => None,
            },
        })
    }

    /// The query at `index` of [`Document::queries`].
    pub fn query_at(&self, index: usize) -> Option<Query<'_>> {
        self.queries.get(index).map(|query| self.view(query))
    }

    /// The queries in the order of the text.
    pub fn queries(&self) -> impl ExactSizeIterator<Item = Query<'_>> {
        self.queries.iter().map(|query| self.view(query))
    }

    /// What the text says that is allowed but probably a slip, in the order of the text.
    pub fn warnings(&self) -> &[SyntaxError] {
        &self.warnings
    }

    /// Whether this is a variable that the text writes as a lone `_`.
    pub fn is_anonymous(&self, variable: impl Into<Head>) -> bool {
        self.anonymous
            .binary_search(&variable.into().handle())
            .is_ok()
    }

    fn find(&self, name: &str) -> Option<u32> {
        self.rules.find(name.strip_prefix('@').unwrap_or(name))
    }

    fn named(&self, number: u32) -> (&str, Expr) {
        (self.rules.name(number), self.values[number as usize])
    }

    fn view(&self, query: &ParsedQuery) -> Query<'_> {
        Query {
            kind: query.kind,
            line: query.line,
            equations: &self.equations[query.equations.clone()],
            is_search: query.search.is_some(),
        }
    }
}

impl Grammar {
    /// A new order with the `precedence` and `weight` settings of `document`.
    ///
    /// They hold for all symbols of those names that the grammar has now, so the time is linear in
    /// its symbols. One that is not in the text keeps weight 1 if 0 is not admissible for it.
    pub fn document_order(&mut self, document: &Document, kind: OrderKind) -> Result<Order> {
        self.call(|grammar| {
            let order = grammar.order(kind)?;
            grammar.set_up(&order, document).map(|()| order)
        })
    }

    /// A new system with the `rewrite` settings of `document`, and its Knuth-Bendix order for the
    /// equations. The word of each is its index in [`Document::rewrites`].
    pub fn document_system(&mut self, document: &Document) -> Result<RewriteSystem> {
        self.call(|grammar| {
            // Making these starts the budget, so they come before all work.
            let order = grammar.order(OrderKind::Kbo)?;
            let system = grammar.rewrite_system(Some(&order))?;
            grammar.set_up(&order, document)?;
            for (rewrite, word) in document.rewrites.iter().zip(0..) {
                let sides = [
                    grammar.term_id(rewrite.left)?,
                    grammar.term_id(rewrite.right)?,
                ];
                let session = grammar.session(&system)?;
                session.store.budget.step()?;
                match session.order.filter(|_| rewrite.is_equation) {
                    Some(order) => session
                        .system
                        .add_equation(session.store, order, sides, word),
                    None => session.system.add_rule(session.store, sides, word),
                }?;
            }
            Ok(system)
        })
    }

    /// The search of the `match`, `count` or `find` at `index` of [`Document::queries`].
    pub fn document_search(&mut self, document: &Document, index: usize) -> Result<Search> {
        self.objects.pins.get(&self.store, &document.pins)?;
        let query =
            (document.queries.get(index)).ok_or(Error::OutOfRange("there is no such query"))?;
        if !query.kind.takes_constraints() {
            return Err(Error::InvalidArgument(
                "the query is no `match`, `count` or `find`",
            ));
        }
        self.call(|grammar| {
            let search = match query.search {
                Some(at) => document.searches[at].copy(&grammar.store.budget)?,
                None => context::Query {
                    equations: grammar.each_checked(
                        document.view(query).equations,
                        |&(left, right)| {
                            let (pattern, target) =
                                (grammar.expr_id(left)?, grammar.expr_id(right)?);
                            Ok(context::Equation { pattern, target })
                        },
                    )?,
                    ..Default::default()
                },
            };
            grammar.grant_search(search)
        })
    }

    fn set_up(&mut self, order: &Order, document: &Document) -> Result<()> {
        let Self { store, objects, .. } = self;
        objects.pins.get(store, &document.pins)?;
        let order = objects.orders.get_mut(store, &order.0)?;
        document.settings.apply(store, order)
    }

    pub(super) fn document(&mut self, parsed: Parsed) -> Result<Document> {
        let (budget, sides) = (&self.store.budget, parsed.equations.as_flattened());
        let values = budget.collect(parsed.rules.nodes().map(|id| self.expr_handle(id)))?;
        let equations = parsed.equations.iter();
        let equations = equations.map(|sides| sides.map(|id| self.expr_handle(id)).into());
        let equations = budget.collect(equations)?;
        let anonymous = parsed.anonymous.iter();
        let mut anonymous = budget.collect(anonymous.map(|&id| self.head_handle(id).handle()))?;
        anonymous.sort_unstable();

        let rewrites = budget.collect(parsed.rewrites.iter().map(|rewrite| RewriteSetting {
            left: self.term_handle(rewrite.sides[0]),
            right: self.term_handle(rewrite.sides[1]),
            is_equation: rewrite.is_equation,
            line: rewrite.line,
        }))?;
        let mut templates = Vec::new();
        budget.reserve(&mut templates, parsed.templates.len())?;

        let mut pinned = Vec::new();
        budget.reserve(&mut pinned, values.len() + sides.len() + 2 * rewrites.len())?;
        pinned.extend(parsed.rules.nodes().chain(sides.iter().copied()));
        pinned.extend(parsed.rewrites.iter().flat_map(|rewrite| rewrite.sides));
        (parsed.searches.iter())
            .try_for_each(|own| own.roots(&mut |id| budget.push(&mut pinned, id)))?;
        let bytes = bytes_of(&pinned);
        let pins = self.objects.pins.grant(&self.store, pinned)?;
        budget.hold(bytes);
        for (number, skeleton) in parsed.templates {
            self.store.budget.step()?;
            templates.push((number, self.grant_template(skeleton)?));
        }
        Ok(Document {
            rules: parsed.rules,
            values,
            templates,
            settings: parsed.settings,
            rewrites,
            passages: parsed.passages,
            queries: parsed.queries,
            equations,
            searches: parsed.searches,
            warnings: parsed.warnings,
            anonymous,
            pins,
        })
    }
}
