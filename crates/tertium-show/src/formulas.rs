//! Figures of the methods on formulas.

use std::fmt::Display;

use tertium_formula::{
    Formula, Notation, PartialInterpretation, SplitTree, Step, Top, TruthTable, Value, Variable,
};
use tertium_limits::Stop;

use crate::Figure;
use crate::diagram::{Diagram, Edges, Tone};
use crate::figure::verdict;
use crate::grid::Grid;

fn text(formula: &Formula) -> Result<String, Stop> {
    formula.to_text(Notation::Unicode)
}

impl Figure {
    /// A truth table, with 1 and 0 for the truth values. A variable that is no row by itself gets one.
    ///
    /// # Errors
    /// [`Figure::SIZE_LIMIT`].
    pub fn truth_table(table: &TruthTable) -> Result<Self, Stop> {
        let columns: &[PartialInterpretation] = table.columns();
        let header = (0..columns.len()).map(|number| format!("I{number}"));
        let mut grid: Grid = Grid::new(["subformula".to_owned()].into_iter().chain(header));
        let mut atoms: Vec<String> = Vec::new();
        for (formula, values) in table.rows() {
            let cells = values
                .iter()
                .map(|value| value.map_or_else(String::new, |truth| u8::from(truth).to_string()));
            let label: String = text(formula)?;
            atoms.extend((formula.size() == 1).then(|| label.clone()));
            grid.push([label].into_iter().chain(cells))?;
        }
        atoms.sort_unstable();
        for variable in table.variables() {
            let name: String = variable.quoted().to_string();
            if atoms.binary_search(&name).is_err() {
                grid.push(
                    [name]
                        .into_iter()
                        .chain(columns.iter().map(|column| value_cell(variable, column))),
                )?;
            }
        }
        let whole: &[Option<bool>] = table.rows().next().map_or(&[], |(_, values)| values);
        let holding: usize = whole.iter().filter(|&&value| value == Some(true)).count();
        let verdict: String = match holding {
            0 => "unsatisfiable".to_owned(),
            _ if holding == whole.len() => "valid".to_owned(),
            _ => format!("satisfiable: true in {holding} of {} columns", whole.len()),
        };
        Ok(Self::of_grid(grid, verdict))
    }

    /// Rewrite steps from `start`, each with its rule and position.
    ///
    /// # Errors
    /// [`Figure::SIZE_LIMIT`].
    pub fn rewriting(start: &Formula, steps: &[Step<impl Display>]) -> Result<Self, Stop> {
        let mut grid: Grid = Grid::new(["step", "rule", "at", "formula"]);
        grid.push(["0", "", "", &text(start)?])?;
        for (number, step) in (1_usize..).zip(steps) {
            grid.push([
                number.to_string(),
                step.rule.to_string(),
                step.position.to_string(),
                text(&step.result)?,
            ])?;
        }
        Ok(Self::of_grid(grid, ""))
    }

    /// The cases of splitting.
    ///
    /// # Errors
    /// [`Figure::SIZE_LIMIT`].
    pub fn splitting(tree: &SplitTree) -> Result<Self, Stop> {
        let mut diagram: Diagram = Diagram::new(Edges::Assume);
        for node in tree.nodes() {
            let tone: Tone = match node.formula.top() {
                Top::Constant(true) => Tone::Open,
                Top::Constant(false) => Tone::Closed,
                _ => Tone::Plain,
            };
            let parent =
                node.origin.as_ref().map(|(parent, literal)| (*parent, format!("{literal:#}")));
            diagram.push(parent, vec![text(&node.formula)?], tone)?;
        }
        Ok(Self::of_tree(diagram, verdict(tree.model())))
    }
}

fn value_cell(variable: &Variable, column: &PartialInterpretation) -> String {
    let value = column.value(variable).map(Value::comparable);
    value.map_or_else(String::new, |value| value.quoted().to_string())
}
