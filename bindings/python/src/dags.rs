//! Terms as dags without contexts, which is how provers hold them.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use termzip::{Head, Term};

use crate::arguments::{self, Argument, Items};
use crate::exprs::{PyTerm, derive};
use crate::grammar::Grammar;
use crate::handles::{make_all, wrap};
use crate::values::{named_tuple, value};
use crate::{Object, errors, numbers};

/// Nodes as the library takes them, and how many children each was given.
#[derive(Default)]
struct Nodes {
    heads: Vec<Head>,
    counts: Vec<usize>,
    children: Vec<usize>,
}

impl Nodes {
    #[inline]
    fn add(&mut self, node: &Object<'_>) -> PyResult<()> {
        let node = arguments::tuple(node)?;
        let (head, children): (Object<'_>, Object<'_>) = node.extract()?;
        let before = self.children.len();
        self.heads.push(Head::read(&head)?);
        if let Ok(list) = children.cast_exact::<PyList>() {
            for child in list.iter() {
                self.children.push(usize::read(&child)?);
            }
        } else {
            for child in arguments::tuple(&children)?.iter_borrowed() {
                self.children.push(usize::read(&child)?);
            }
        }
        self.counts.push(self.children.len() - before);
        Ok(())
    }

    /// What is wrong with the first node that has too many or too few children.
    fn miscount(&self, library: &termzip::Grammar) -> termzip::Result<Option<String>> {
        for (&head, &count) in self.heads.iter().zip(&self.counts) {
            let arity = library.arity(head)?;
            if arity != count {
                let name = library.name(head)?;
                return Ok(Some(format!(
                    "{name} takes {arity} arguments, but got {count}"
                )));
            }
        }
        Ok(None)
    }
}

#[pymethods]
impl Grammar {
    /// The term of each node. A node is a head and the numbers of earlier nodes.
    fn import_dag<'py>(
        slf: &Bound<'py, Self>,
        nodes: &Object<'py>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let (py, mut dag) = (slf.py(), Nodes::default());
        for node in arguments::tuple(nodes)?.iter_borrowed() {
            dag.add(&node)?;
        }
        if let Some(message) = slf.get().peek(py, |library| dag.miscount(library))? {
            return Err(errors::new(py, "KindError", &message));
        }
        make_all(slf, |library| library.import_dag(&dag.heads, &dag.children))
    }

    /// The joint minimal dag. It may be huge, so `limit` bounds its nodes.
    fn export_dag<'py>(
        slf: &Bound<'py, Self>,
        terms: Items<'py, Term>,
        #[pyo3(from_py_with = numbers::size_limit)] limit: usize,
    ) -> PyResult<Object<'py>> {
        let py = slf.py();
        let (dag, arities) = slf.get().run(py, |library| {
            let dag = library.export_dag(&terms.items, limit)?;
            let arities = dag.heads.iter().map(|&head| library.arity(head));
            let arities = arities.collect::<termzip::Result<Vec<_>>>()?;
            Ok((dag, arities))
        })?;
        let (mut nodes, mut children) = (Vec::new(), dag.arguments.iter());
        for (&head, arity) in dag.heads.iter().zip(arities) {
            let children = PyTuple::new(py, children.by_ref().take(arity))?;
            nodes.push((wrap(slf, head)?, children));
        }
        named_tuple(
            value!(py, "Dag")?,
            (PyTuple::new(py, nodes)?, PyTuple::new(py, dag.roots)?),
        )
    }
}

#[pymethods]
impl PyTerm {
    /// An equal term stored without contexts. It may be huge, so `limit` bounds its nodes.
    fn minimal_dag<'py>(
        slf: &Bound<'py, Self>,
        #[pyo3(from_py_with = numbers::size_limit)] limit: usize,
    ) -> PyResult<Object<'py>> {
        derive(slf, |library, term| library.minimal_dag(term, limit))
    }
}
