//! Figures of tableaux.

use tertium_formula::Notation;
use tertium_limits::{Budget, Stop};
use tertium_tableau::{Next, Rule, Signed, Tableau};

use crate::Figure;
use crate::diagram::{Diagram, Edges, Tone};
use crate::figure::verdict;
use crate::grid::Grid;

/// The box above, and the label of the edge from it.
type Edge = (usize, String);

impl Figure {
    /// A tableau as a tree. Its formulas are numbered, and each rule and closure names those that it uses.
    ///
    /// # Errors
    /// [`Figure::SIZE_LIMIT`].
    pub fn tableau(tableau: &Tableau) -> Result<Self, Stop> {
        let mut diagram: Diagram = Diagram::new(Edges::Justify);
        // The number of the formula at each place of the branch.
        let mut numbers: Vec<usize> = Vec::new();
        let mut count: usize = 0;
        let mut pending: Vec<(usize, usize, Option<Edge>)> = vec![(0, 0, None)];
        while let Some((node, above, parent)) = pending.pop() {
            let Some(node) = tableau.nodes.get(node) else { continue };
            numbers.truncate(above);
            let mut lines: Vec<String> = Vec::new();
            for signed in &node.formulas {
                count += 1;
                numbers.push(count);
                lines.push(format!("({count}) {}", text(tableau, signed)));
            }
            let (ending, tone): (Option<String>, Tone) = match &node.next {
                Next::Expanded { .. } => (None, Tone::Plain),
                Next::Closed(why) => {
                    (Some(format!("closed by {}", cite(&why.places(), &numbers))), Tone::Closed)
                }
                Next::Open(model) => (Some(format!("open: {model:#}")), Tone::Open),
                Next::Unfinished => (Some("…".to_owned()), Tone::Plain),
            };
            lines.extend(ending);
            let own: usize = diagram.push(parent, lines, tone)?;
            if let Next::Expanded { rule, premises, children } = &node.next {
                let label: String = format!("{} on {}", rule_name(*rule), cite(premises, &numbers));
                pending.extend(
                    children
                        .iter()
                        .rev()
                        .map(|&child| (child, numbers.len(), Some((own, label.clone())))),
                );
            }
        }
        Ok(Self::of_tree(diagram, result(tableau)))
    }

    /// The [flat view](Tableau::flat_view) of a tableau, with `|` between branches.
    ///
    /// # Errors
    /// As [`Tableau::flat_view`], or [`Figure::SIZE_LIMIT`].
    pub fn flat_tableau(tableau: &Tableau, budget: &Budget) -> Result<Self, Stop> {
        let mut grid: Grid = Grid::new(["step", "branches"]);
        for (number, state) in tableau.flat_view(budget)?.iter().enumerate() {
            let mut line: String =
                if state.is_empty() { "none left".to_owned() } else { String::new() };
            for (branch, formulas) in state.iter().enumerate() {
                line.push_str(if branch == 0 { "" } else { "  |  " });
                for (place, signed) in formulas.iter().enumerate() {
                    line.extend([if place == 0 { "" } else { ", " }, &text(tableau, signed)]);
                    Self::SIZE_LIMIT.admit(line.len() as u64)?;
                }
            }
            grid.push([number.to_string(), line])?;
        }
        Ok(Self::of_grid(grid, result(tableau)))
    }
}

fn text(tableau: &Tableau, signed: &Signed) -> String {
    signed.display(tableau.calculus, Notation::Unicode).to_string()
}

fn cite(places: &[usize], numbers: &[usize]) -> String {
    let mut cited: Vec<usize> =
        places.iter().filter_map(|&place| numbers.get(place).copied()).collect();
    cited.sort_unstable();
    cited.dedup();
    cited.iter().map(usize::to_string).collect::<Vec<String>>().join(", ")
}

fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::Alpha => "α",
        Rule::Beta => "β",
        Rule::Complement => "complement",
        Rule::Intersection => "∩",
        Rule::Cut => "cases",
    }
}

fn result(tableau: &Tableau) -> String {
    match tableau.open_branches().next() {
        None if !tableau.is_closed() => "unfinished".to_owned(),
        model => verdict(model),
    }
}
