use std::fmt;

use tertium_limits::{SizeLimit, Stop};
use thiserror::Error;

use crate::diagram::Diagram;
use crate::escape;
use crate::grid::Grid;
use crate::page::Page;

/// What a [`Figure`] is rendered in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For a terminal.
    #[default]
    Text,
    /// A table, or a tree as nested lists.
    Markdown,
    /// For Graphviz. Only trees and resolution proofs have it.
    Dot,
    /// A `tabular`, or a tree for the package `forest`.
    Latex,
}

/// Why a [`Figure`] could not be rendered.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// DOT was asked of a table.
    #[error("DOT is for trees and proofs; a table is shown as text, Markdown or LaTeX")]
    NotAGraph,
    /// The output passed [`Figure::SIZE_LIMIT`].
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The work of a method, laid out as a table or a tree, with a last line that gives the result.
#[derive(Clone)]
pub struct Figure {
    body: Body,
    verdict: String,
}

#[derive(Clone)]
enum Body {
    Grid(Grid),
    Tree(Diagram),
    /// The diagram is no tree, so only DOT can draw it.
    Proof(Grid, Diagram),
}

impl Figure {
    /// The most text in a figure, and in its rendering.
    pub const SIZE_LIMIT: SizeLimit =
        SizeLimit::new(1 << 26, "bytes in a figure", "solving gives the answer without the steps");

    pub(crate) fn of_grid(grid: Grid, verdict: impl Into<String>) -> Self {
        Self { body: Body::Grid(grid), verdict: verdict.into() }
    }

    pub(crate) fn of_tree(tree: Diagram, verdict: impl Into<String>) -> Self {
        Self { body: Body::Tree(tree), verdict: verdict.into() }
    }

    pub(crate) fn of_proof(grid: Grid, diagram: Diagram, verdict: impl Into<String>) -> Self {
        Self { body: Body::Proof(grid, diagram), verdict: verdict.into() }
    }

    /// The figure in a format, ending with a line end.
    ///
    /// # Errors
    /// [`Error::NotAGraph`], or [`Error::Stopped`] past [`Figure::SIZE_LIMIT`].
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let mut page: Page = Page::default();
        match (&self.body, format) {
            (Body::Grid(_), Format::Dot) => return Err(Error::NotAGraph),
            (Body::Tree(diagram) | Body::Proof(_, diagram), Format::Dot) => {
                diagram.dot(&mut page, &self.verdict)
            }
            (Body::Tree(tree), Format::Text) => tree.text(&mut page),
            (Body::Tree(tree), Format::Markdown) => tree.markdown(&mut page),
            (Body::Tree(tree), Format::Latex) => tree.latex(&mut page),
            (Body::Grid(grid) | Body::Proof(grid, _), Format::Text) => grid.text(&mut page),
            (Body::Grid(grid) | Body::Proof(grid, _), Format::Markdown) => grid.markdown(&mut page),
            (Body::Grid(grid) | Body::Proof(grid, _), Format::Latex) => grid.latex(&mut page),
        }?;
        let verdict: String = match format {
            Format::Text => escape::text(&self.verdict),
            Format::Markdown => escape::markdown(&self.verdict),
            Format::Latex => escape::latex(&self.verdict),
            Format::Dot => String::new(),
        };
        if !verdict.is_empty() {
            page.line(format_args!("\n{verdict}"))?;
        }
        Ok(page.finish())
    }
}

impl fmt::Debug for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Figure").field("verdict", &self.verdict).finish_non_exhaustive()
    }
}

/// The last line of a figure that decides satisfiability.
pub(crate) fn verdict(model: Option<impl fmt::Display>) -> String {
    model.map_or_else(|| "unsatisfiable".to_owned(), |model| format!("satisfiable: {model:#}"))
}
