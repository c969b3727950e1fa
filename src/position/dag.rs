//! The minimal dag of a term: its contexts are written out, and hash-consing shares the rest.
//!
//! Each term rule is written out once, and each context once per term in its hole, so a dag is
//! never unfolded. The work stops when more distinct subterms than the limit have been made.

use crate::base::{Error, Map, Number, Result};
use crate::facts::{Extent, extent_up_to};
use crate::store::{Kind, NodeId, NodeMap, Store};

/// A step of writing out. Results lie on a stack.
#[derive(Clone, Copy)]
enum Task {
    /// Push the dag of a term.
    Term(NodeId),
    /// Put a context around the top of the stack, this many times.
    Wrap(NodeId, usize),
    /// Replace a rule's arguments on the stack by the rule's dag. What fills a hole lies first.
    Apply(NodeId),
    /// The top of the stack is the dag of this term.
    NoteTerm(NodeId),
    /// The top of the stack is the dag of this context around this dag.
    NoteWrapped(NodeId, NodeId),
}

/// The distinct subterms of some terms.
#[derive(Default)]
pub(crate) struct Subterms {
    /// Children before parents. Each is a variable, an application or a plugged context variable.
    pub nodes: Vec<NodeId>,
    /// One more than each node's place in `nodes`.
    places: NodeMap<u32>,
    /// The dag of each term that was given.
    pub roots: Vec<NodeId>,
}

impl Subterms {
    /// Where one of `nodes` stands.
    pub fn place(&self, id: NodeId) -> usize {
        self.places.get(id) as usize - 1
    }
}

struct Writer {
    limit: usize,
    subterms: Subterms,
    tasks: Vec<Task>,
    terms: NodeMap<NodeId>,
    wrapped: Map<(NodeId, NodeId), NodeId>,
}

/// The minimal dag of `terms`, if it has at most `limit` nodes.
pub(crate) fn minimal_dag(store: &mut Store, terms: &[NodeId], limit: usize) -> Result<Subterms> {
    let mut writer = Writer {
        limit,
        subterms: Subterms::default(),
        tasks: (store.budget).collect(terms.iter().rev().map(|&term| Task::Term(term)))?,
        terms: NodeMap::default(),
        wrapped: Map::default(),
    };
    let mut results = Vec::new();
    while let Some(task) = writer.tasks.pop() {
        store.budget.step()?;
        writer.run(store, task, &mut results)?;
    }
    writer.subterms.roots = results;
    Ok(writer.subterms)
}

/// The terms as plain ones, unless their minimal dag has over `limit` nodes or they hold a context
/// variable. Then no rule is made.
pub(crate) fn minimal_dag_within(
    store: &mut Store,
    terms: &[NodeId],
    limit: usize,
) -> Result<Option<Vec<NodeId>>> {
    let checkpoint = store.checkpoint();
    match store.scoped(|store| minimal_dag(store, terms, limit)) {
        Ok(dag) if dag.roots.iter().all(|&root| store[root].is_plain()) => Ok(Some(dag.roots)),
        Ok(_) | Err(Error::TooLarge { .. }) => {
            store.rollback(checkpoint);
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

impl Writer {
    fn run(&mut self, store: &mut Store, task: Task, results: &mut Vec<NodeId>) -> Result<()> {
        let last = results.last().copied();
        let top = || last.expect("the task has a result to work on");
        match task {
            Task::Term(term) => match self.terms.get(term) {
                NodeId::HOLE => self.open_term(store, term),
                done => store.budget.push(results, done),
            },
            Task::Wrap(_, 0) => Ok(()),
            Task::Wrap(context, times) => {
                (store.budget).push(&mut self.tasks, Task::Wrap(context, times - 1))?;
                let Some(&done) = self.wrapped.get(&(context, top())) else {
                    return self.open_context(store, context, top());
                };
                results.pop();
                store.budget.push(results, done)
            }
            Task::Apply(rule) => {
                let (node, start) = (store[rule], results.len() - store.children(rule).len());
                let arguments = &mut results[start..];
                let dag = match node.kind {
                    Kind::ContextVariable => store.plug(rule, top())?,
                    Kind::Layer => {
                        arguments[..=store.hole_position(rule)].rotate_left(1);
                        store.application(node.symbol, arguments)?
                    }
                    _ if node.is_plain() => rule,
                    _ => store.application(node.symbol, arguments)?,
                };
                results.truncate(start);
                store.budget.push(results, dag)?;
                self.count(store, dag)
            }
            Task::NoteTerm(term) => self.terms.set(store, term, top()),
            Task::NoteWrapped(context, below) => {
                let noted = (store.budget).insert(&mut self.wrapped, (context, below), top());
                noted.map(drop)
            }
        }
    }

    fn open_term(&mut self, store: &Store, term: NodeId) -> Result<()> {
        let (budget, node) = (&store.budget, &store[term]);
        budget.push(&mut self.tasks, Task::NoteTerm(term))?;
        if node.kind != Kind::Plug {
            return self.open_arguments(store, term);
        }
        // The subterms along a path differ, so a deep hole is refused before any work.
        let deepest = Number::from(self.limit.saturating_sub(1));
        if extent_up_to(store, node.outer(), Extent::Depth, &deepest)?.is_none() {
            return Err(self.too_large());
        }
        let steps = [Task::Wrap(node.outer(), 1), Task::Term(node.inner())];
        budget.extend(&mut self.tasks, steps)
    }

    fn open_context(&mut self, store: &Store, context: NodeId, below: NodeId) -> Result<()> {
        let (budget, node) = (&store.budget, &store[context]);
        if node.has_symbol() {
            return self.open_arguments(store, context);
        }
        budget.push(&mut self.tasks, Task::NoteWrapped(context, below))?;
        if node.kind == Kind::Power {
            let times = store.exponent(context).to_usize().ok_or(self.too_large())?;
            return budget.push(&mut self.tasks, Task::Wrap(node.outer(), times));
        }
        let steps = [Task::Wrap(node.outer(), 1), Task::Wrap(node.inner(), 1)];
        budget.extend(&mut self.tasks, steps)
    }

    fn open_arguments(&mut self, store: &Store, rule: NodeId) -> Result<()> {
        let children = store.children(rule);
        store.budget.reserve(&mut self.tasks, children.len() + 1)?;
        self.tasks.push(Task::Apply(rule));
        let terms = children.iter().rev().filter(|&&id| id != NodeId::HOLE);
        self.tasks.extend(terms.map(|&term| Task::Term(term)));
        Ok(())
    }

    fn count(&mut self, store: &Store, dag: NodeId) -> Result<()> {
        if self.subterms.places.get(dag) != 0 {
            return Ok(());
        }
        if self.subterms.nodes.len() == self.limit {
            return Err(self.too_large());
        }
        let Subterms { nodes, places, .. } = &mut self.subterms;
        store.budget.push(nodes, dag)?;
        places.set(store, dag, nodes.len() as u32)
    }

    fn too_large(&self) -> Error {
        Error::TooLarge {
            what: "the number of distinct subterms",
            limit: self.limit as u64,
        }
    }
}
