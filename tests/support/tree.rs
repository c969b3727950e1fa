//! Expanded terms, random ones, and their way into and out of a grammar.

use fastrand::Rng;
use termzip::{Context, ContextRule, Expr, Grammar, Term, TermRule};

/// A term, or a context if it holds a [`Tree::hole`]. Upper-case names are variables: first-order
/// ones without an argument, context variables with one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tree {
    pub name: String,
    pub arguments: Vec<Tree>,
}

impl std::fmt::Display for Tree {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let arguments: Vec<String> = self.arguments.iter().map(Tree::to_string).collect();
        match arguments.is_empty() {
            true => write!(formatter, "{}", self.name),
            false => write!(formatter, "{}({})", self.name, arguments.join(",")),
        }
    }
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{self}")
    }
}

impl Tree {
    pub fn new(name: &str, arguments: Vec<Tree>) -> Self {
        let name = name.to_owned();
        Self { name, arguments }
    }

    pub fn leaf(name: &str) -> Self {
        Self::new(name, vec![])
    }

    pub fn hole() -> Self {
        Self::leaf("[.]")
    }

    /// Reads `f(a,[.])`: names, commas and parentheses only.
    pub fn parse(text: &str) -> Self {
        let mut open = vec![Self::leaf("")];
        for piece in text.split_inclusive(['(', ',', ')']) {
            let name = piece.trim_end_matches(['(', ',', ')']).trim();
            if piece.ends_with('(') {
                open.push(Self::leaf(name));
            } else if !name.is_empty() {
                open.last_mut().unwrap().arguments.push(Self::leaf(name));
            }
            if piece.ends_with(')') {
                let closed = open.pop().unwrap();
                open.last_mut().unwrap().arguments.push(closed);
            }
        }
        open.pop().unwrap().arguments.pop().unwrap()
    }

    /// A tree of about `size` symbols. `leaves` and `inner` are drawn from uniformly.
    pub fn random(rng: &mut Rng, size: usize, leaves: &[&str], inner: &[(&str, usize)]) -> Self {
        if size <= 1 {
            return Self::leaf(rng.choice(leaves).unwrap());
        }
        let &(name, arity) = rng.choice(inner).unwrap();
        let mut cuts: Vec<usize> = (1..arity).map(|_| rng.usize(..size)).collect();
        cuts.extend([0, size - 1]);
        cuts.sort_unstable();
        let argument = |cut: &[usize]| Self::random(rng, cut[1] - cut[0], leaves, inner);
        Self::new(name, cuts.windows(2).map(argument).collect())
    }

    pub fn has_variable_head(&self) -> bool {
        self.name
            .starts_with(|c: char| c.is_uppercase() || c == '_')
    }

    pub fn is_variable(&self) -> bool {
        self.has_variable_head() && self.arguments.is_empty()
    }

    pub fn size(&self) -> usize {
        1 + self.arguments.iter().map(Tree::size).sum::<usize>()
    }

    pub fn height(&self) -> usize {
        let below = self.arguments.iter().map(|tree| tree.height() + 1);
        below.max().unwrap_or(0)
    }

    /// Every position, in preorder. Arguments count from 0.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let mut paths = vec![vec![]];
        for (index, argument) in self.arguments.iter().enumerate() {
            let below = argument.paths().into_iter();
            paths.extend(below.map(|path| [vec![index], path].concat()));
        }
        paths
    }

    pub fn at(&self, path: &[usize]) -> &Tree {
        path.iter().fold(self, |tree, &i| &tree.arguments[i])
    }

    pub fn replaced(&self, path: &[usize], new: Tree) -> Tree {
        let mut copy = self.clone();
        *path
            .iter()
            .fold(&mut copy, |tree, &i| &mut tree.arguments[i]) = new;
        copy
    }

    pub fn hole_path(&self) -> Option<Vec<usize>> {
        if self.name == "[.]" {
            return Some(vec![]);
        }
        let mut arguments = self.arguments.iter().enumerate();
        arguments.find_map(|(index, tree)| Some([vec![index], tree.hole_path()?].concat()))
    }

    pub fn plug(&self, filler: Tree) -> Tree {
        self.replaced(&self.hole_path().unwrap(), filler)
    }

    /// The term without any context but its context variables.
    pub fn build(&self, grammar: &mut Grammar) -> Term {
        self.with_root(grammar, &mut |tree, grammar| tree.build(grammar))
    }

    /// The term, cut into contexts and powers at random.
    pub fn cut(&self, grammar: &mut Grammar, rng: &mut Rng) -> Term {
        if self.arguments.is_empty() || rng.u8(..3) == 0 {
            return self.with_root(grammar, &mut |tree, grammar| tree.cut(grammar, rng));
        }
        let (mut path, mut below) = (vec![], self);
        while !below.arguments.is_empty() && (path.is_empty() || rng.u8(..8) != 0) {
            path.push(rng.usize(..below.arguments.len()));
            below = self.at(&path);
        }
        let context = self.replaced(&path, Tree::hole()).cut_context(grammar, rng);
        let below = below.cut(grammar, rng);
        grammar.plug(context, below).unwrap()
    }

    /// The context, cut into contexts and powers at random.
    pub fn cut_context(&self, grammar: &mut Grammar, rng: &mut Rng) -> Context {
        let path = self.hole_path().unwrap();
        let prefix = |depth: usize| self.replaced(&path[..depth], Tree::hole());
        let is_period = |&depth: &usize| {
            let repeat = |whole: Tree, _| prefix(depth).plug(whole);
            path.len().is_multiple_of(depth)
                && *self == (0..path.len() / depth).fold(Tree::hole(), repeat)
        };
        if let Some(depth) = (1..path.len()).find(is_period).filter(|_| rng.bool()) {
            let base = prefix(depth).cut_context(grammar, rng);
            let exponent = (path.len() / depth) as u64;
            return grammar.power(base, &exponent.into()).unwrap();
        }
        match path[..] {
            [] => grammar.hole(),
            [_] if self.has_variable_head() => {
                grammar.named_context_variable(&self.name).unwrap().into()
            }
            [index] => {
                let symbol = grammar.symbol(&self.name, self.arguments.len()).unwrap();
                let mut cut = |trees: &[Tree]| -> Vec<Term> {
                    trees.iter().map(|tree| tree.cut(grammar, rng)).collect()
                };
                let before = cut(&self.arguments[..index]);
                let after = cut(&self.arguments[index + 1..]);
                let hole = grammar.hole();
                grammar.context(symbol, &before, hole, &after).unwrap()
            }
            _ => {
                let depth = rng.usize(1..path.len());
                let outer = prefix(depth).cut_context(grammar, rng);
                let inner = self.at(&path[..depth]).cut_context(grammar, rng);
                grammar.compose(outer, inner).unwrap()
            }
        }
    }

    fn with_root(
        &self,
        grammar: &mut Grammar,
        build: &mut dyn FnMut(&Tree, &mut Grammar) -> Term,
    ) -> Term {
        let arguments: Vec<Term> = self.arguments.iter().map(|a| build(a, grammar)).collect();
        if self.is_variable() {
            grammar.named_variable(&self.name).unwrap().into()
        } else if self.has_variable_head() {
            let variable = grammar.named_context_variable(&self.name).unwrap();
            grammar.plug(variable, arguments[0]).unwrap()
        } else {
            let symbol = grammar.symbol(&self.name, arguments.len()).unwrap();
            grammar.term(symbol, &arguments).unwrap()
        }
    }

    /// Expands a term or context from its rules.
    pub fn expand(grammar: &Grammar, expr: impl Into<Expr>) -> Tree {
        let all = |terms: &[Term]| -> Vec<Tree> {
            terms.iter().map(|&t| Tree::expand(grammar, t)).collect()
        };
        let context = |context: Context| Tree::expand(grammar, context);
        match expr.into() {
            Expr::Term(term) => match grammar.term_rule(term).unwrap() {
                TermRule::Variable(variable) => Tree::leaf(grammar.name(variable).unwrap()),
                TermRule::Application(f, terms) => Tree::new(grammar.name(f).unwrap(), all(&terms)),
                TermRule::Plug(outer, inner) => context(outer).plug(Tree::expand(grammar, inner)),
                #[allow(unreachable_patterns, reason = "unit tests see the whole enum")]
                rule => panic!("unknown rule {rule:?}"),
            },
            Expr::Context(handle) => match grammar.context_rule(handle).unwrap() {
                ContextRule::Hole => Tree::hole(),
                ContextRule::Variable(f) => Tree::new(grammar.name(f).unwrap(), vec![Tree::hole()]),
                ContextRule::Layer {
                    symbol,
                    before,
                    after,
                } => {
                    let arguments = [all(&before), vec![Tree::hole()], all(&after)].concat();
                    Tree::new(grammar.name(symbol).unwrap(), arguments)
                }
                ContextRule::Compose(outer, inner) => context(outer).plug(context(inner)),
                ContextRule::Power(base, exponent) => {
                    let base = context(base);
                    (0..exponent.to_u64().unwrap()).fold(Tree::hole(), |whole, _| base.plug(whole))
                }
                #[allow(unreachable_patterns, reason = "unit tests see the whole enum")]
                rule => panic!("unknown rule {rule:?}"),
            },
        }
    }
}
