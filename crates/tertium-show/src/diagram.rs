//! Trees and proof graphs.

use tertium_limits::Stop;

use crate::escape;
use crate::page::{Page, Tally};

/// Boxes of plain text, joined by labelled edges. The first box is the root of a tree.
#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    boxes: Vec<TextBox>,
    edges: Edges,
    tally: Tally,
}

/// What the label of an edge says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edges {
    /// What a case assumes. In text it comes first.
    Assume,
    /// Why a box follows. In text it comes last, and an only child is not indented.
    Justify,
}

/// What a box at the end of a branch stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Closed,
    Open,
}

#[derive(Clone, Debug)]
struct TextBox {
    lines: Vec<String>,
    tone: Tone,
    children: Vec<(usize, String)>,
}

/// A box of a tree, met in pre-order.
struct Visit<'a> {
    own: &'a TextBox,
    label: &'a str,
    depth: usize,
    is_last: bool,
    /// Whether it goes on in the column of its parent.
    is_chained: bool,
}

impl Diagram {
    pub(crate) fn new(edges: Edges) -> Self {
        Self { boxes: Vec::new(), edges, tally: Tally::default() }
    }

    /// Adds a box below earlier ones, and gives its number.
    pub(crate) fn push(
        &mut self,
        parents: impl IntoIterator<Item = (usize, String)>,
        lines: Vec<String>,
        tone: Tone,
    ) -> Result<usize, Stop> {
        let number: usize = self.boxes.len();
        for (parent, label) in parents {
            self.tally.add([&label])?;
            self.boxes[parent].children.push((number, label));
        }
        self.tally.add(&lines)?;
        self.boxes.push(TextBox { lines, tone, children: Vec::new() });
        Ok(number)
    }

    fn visits(&self) -> impl Iterator<Item = Visit<'_>> {
        let root = self.boxes.first().map(|own| Visit {
            own,
            label: "",
            depth: 0,
            is_last: true,
            is_chained: true,
        });
        let mut pending: Vec<Visit<'_>> = root.into_iter().collect();
        std::iter::from_fn(move || {
            let visit: Visit<'_> = pending.pop()?;
            let is_chained: bool = visit.own.children.len() == 1 && self.edges == Edges::Justify;
            pending.extend(visit.own.children.iter().rev().enumerate().map(
                |(place, (child, label))| Visit {
                    own: &self.boxes[*child],
                    label,
                    depth: visit.depth + usize::from(!is_chained),
                    is_last: place == 0,
                    is_chained,
                },
            ));
            Some(visit)
        })
    }

    /// The lines of a box, with the label of its edge in the first.
    fn labelled_lines(&self, visit: &Visit<'_>) -> Vec<String> {
        let mut lines: Vec<String> = visit.own.lines.clone();
        if let Some(first) = lines.first_mut().filter(|_| !visit.label.is_empty()) {
            *first = match self.edges {
                Edges::Assume => format!("{}: {first}", visit.label),
                Edges::Justify => format!("{first}   by {}", visit.label),
            };
        }
        lines
    }

    pub(crate) fn text(&self, page: &mut Page) -> Result<(), Stop> {
        let mut margin: Vec<&str> = Vec::new();
        for visit in self.visits() {
            let (joint, below): (&str, &str) =
                if visit.is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            if !visit.is_chained {
                margin.truncate(visit.depth - 1);
                margin.push(joint);
            }
            for line in self.labelled_lines(&visit) {
                page.line(margin.concat() + &escape::text(&line))?;
                if !visit.is_chained {
                    margin[visit.depth - 1] = below;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn markdown(&self, page: &mut Page) -> Result<(), Stop> {
        let mut visits = self.visits().enumerate().peekable();
        while let Some((number, visit)) = visits.next() {
            let lines: Vec<String> = self.labelled_lines(&visit);
            let goes_on: bool = visits.peek().is_some_and(|(_, next)| next.is_chained);
            for (place, line) in lines.iter().enumerate() {
                let bullet: &str =
                    if place == 0 && (number == 0 || !visit.is_chained) { "- " } else { "  " };
                let line_break: &str = if place + 1 < lines.len() || goes_on { "<br>" } else { "" };
                page.line(format_args!(
                    "{}{bullet}{}{line_break}",
                    "  ".repeat(visit.depth),
                    escape::markdown(line)
                ))?;
            }
        }
        Ok(())
    }

    pub(crate) fn latex(&self, page: &mut Page) -> Result<(), Stop> {
        page.line("% Needs \\usepackage{forest}.\n\\begin{forest} for tree={align=left, parent anchor=south, child anchor=north}")?;
        let mut visits = self.visits().peekable();
        let mut lines: Vec<String> = Vec::new();
        while let Some(visit) = visits.next() {
            lines.extend(self.labelled_lines(&visit));
            if visits.peek().is_none_or(|next| !next.is_chained) {
                let closing: String =
                    "]".repeat(visit.depth + 1 - visits.peek().map_or(0, |next| next.depth));
                let content: String =
                    escape::joined(&std::mem::take(&mut lines), escape::latex, "\\\\");
                page.line(format_args!("{}[{{{content}}}{closing}", "  ".repeat(visit.depth)))?;
            }
        }
        page.line("\\end{forest}")
    }

    pub(crate) fn dot(&self, page: &mut Page, caption: &str) -> Result<(), Stop> {
        page.line("digraph {")?;
        let font: &str = "fontname=\"DejaVu Sans\", fontsize=11";
        page.line(format_args!(
            "  graph [{font}, ordering=out, ranksep=0.25, label=\"\\n{}\"];",
            escape::dot(caption)
        ))?;
        page.line(format_args!(
            "  node [{font}, shape=box, style=\"rounded,filled\", color=gray60, height=0.3];"
        ))?;
        page.line(format_args!("  edge [{font}, arrowsize=0.6, color=gray40];"))?;
        for (number, own) in self.boxes.iter().enumerate() {
            let colour: &str = match own.tone {
                Tone::Plain => "white",
                Tone::Closed => "mistyrose",
                Tone::Open => "honeydew",
            };
            let end: &str = if own.lines.len() > 1 { "\\l" } else { "" };
            let label: String = escape::joined(&own.lines, escape::dot, end);
            page.line(format_args!("  n{number} [label=\"{label}{end}\", fillcolor={colour}];"))?;
            for (child, label) in &own.children {
                page.line(format_args!(
                    "  n{number} -> n{child} [label=\" {} \"];",
                    escape::dot(label)
                ))?;
            }
        }
        page.line("}")
    }
}
