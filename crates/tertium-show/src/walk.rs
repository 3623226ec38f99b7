//! A local search as a table of flips.

use tertium_cnf::{Answer, Cnf, Var};
use tertium_limits::Stop;
use tertium_local::{LocalSearch, Step, Trace};

use crate::grid::Grid;
use crate::{Figure, Names};

impl Figure {
    /// A row for each interpretation that a search on `cnf` visited. GSAT's rows show how many clauses
    /// each flip would satisfy, and those of the other methods the false clauses.
    ///
    /// # Errors
    /// If the table passes the limit on a figure's size.
    ///
    /// # Panics
    /// If `cnf` lacks a clause that the trace names.
    pub fn walk(trace: &Trace, cnf: &Cnf, names: &Names) -> Result<Self, Stop> {
        let method: LocalSearch = trace.method();
        let vars = Var::first(trace.report().best().var_count());
        let mut columns = vec![Column::Try, Column::Number];
        columns.extend(vars.clone().map(Column::Value));
        columns.push(Column::Satisfied);
        match method {
            LocalSearch::Gsat(_) => columns.extend(vars.map(Column::AfterFlip)),
            LocalSearch::GsatWalk(_) => {
                columns.extend(vars.map(Column::AfterFlip).chain([Column::Move]))
            }
            _ => columns.push(Column::Falsified),
        }
        if matches!(method, LocalSearch::Chaos(_)) {
            columns.remove(1);
        } else {
            columns.extend([Column::Candidates, Column::Flipped]);
        }

        let mut grid = Grid::new(columns.iter().map(|column| column.title(names)));
        for steps in trace.steps().chunk_by(|a, b| a.try_number() == b.try_number()) {
            for (number, step) in (1..).zip(steps) {
                grid.push(columns.iter().map(|column| column.cell(number, step, cnf, names)))?;
            }
        }
        let verdict: String = match trace.report().answer() {
            Answer::Unknown(stop) => {
                let satisfied: usize = cnf.len() - trace.report().falsified();
                format!("unknown: {stop}; at best {satisfied} of {} clauses were true", cnf.len())
            }
            _ => format!("satisfiable: {}", names.assignment(trace.report().best())),
        };
        Ok(Self::of_grid(grid, verdict))
    }
}

#[derive(Clone, Copy)]
enum Column {
    Try,
    Number,
    Value(Var),
    Satisfied,
    AfterFlip(Var),
    Falsified,
    Move,
    Candidates,
    Flipped,
}

impl Column {
    fn title(self, names: &Names) -> String {
        match self {
            Self::Try => "try".into(),
            Self::Number => "flip".into(),
            Self::Value(var) => names.var(var),
            Self::Satisfied => "satisfied".into(),
            Self::AfterFlip(var) => format!("if {}", names.var(var)),
            Self::Falsified => "false clauses".into(),
            Self::Move => "move".into(),
            Self::Candidates => "candidates".into(),
            Self::Flipped => "flipped".into(),
        }
    }

    fn cell(self, number: u64, step: &Step, cnf: &Cnf, names: &Names) -> String {
        match (self, step.flipped()) {
            (Self::Try, _) => step.try_number().to_string(),
            (Self::Value(var), _) => u8::from(step.interpretation().value(var)).to_string(),
            (Self::Satisfied, _) => step.satisfied().to_string(),
            (Self::Falsified, _) => list(step.falsified(), |index| names.clause(cnf.clause(index))),
            (_, None) => String::new(),
            (Self::Number, _) => number.to_string(),
            (Self::AfterFlip(var), _) => step.satisfied_after_flip()[var.index()].to_string(),
            (Self::Move, _) => if step.is_greedy() { "greedy" } else { "random" }.into(),
            (Self::Candidates, _) => list(step.candidates(), |var| names.var(var)),
            (Self::Flipped, Some(var)) => names.var(var),
        }
    }
}

fn list<T: Copy>(items: &[T], text: impl Fn(T) -> String) -> String {
    items.iter().copied().map(text).collect::<Vec<String>>().join(", ")
}

#[cfg(test)]
mod tests {
    use tertium_cnf::Assignment;
    use tertium_limits::Budget;
    use tertium_local::{Gsat, Walk, Wsat};

    use super::*;
    use crate::Format;

    fn table(clauses: &[&[i32]], method: impl Into<LocalSearch>) -> String {
        let (cnf, start) = (Cnf::from_numbers(clauses).unwrap(), Assignment::default());
        let trace = Walk::new(&cnf, method).start_from(&start).trace(&Budget::unlimited()).unwrap();
        Figure::walk(&trace, &cnf, &["p", "q"].into_iter().collect())
            .unwrap()
            .render(Format::Markdown)
            .unwrap()
    }

    #[test]
    fn gsat_shows_its_scores() {
        let table = table(&[&[1, 2], &[2]], Gsat::new());
        assert!(table.starts_with(
            "| try | flip | p | q | satisfied | if p | if q | candidates | flipped |"
        ));
        assert!(
            table.contains(
                "| 1 | 1 | 0 | 0 | 0 | 1 | 2 | q | q |\n| 1 |  | 0 | 1 | 2 |  |  |  |  |"
            ),
            "{table}"
        );
    }

    #[test]
    fn wsat_shows_the_false_clauses_and_why_it_ended() {
        let table = table(&[&[1], &[-1]], Wsat::new().max_tries(1).max_flips(1));
        assert!(
            table.contains("| 1 | 1 | 0 | 1 | p | p | p |\n| 1 |  | 1 | 1 | ¬p |  |  |"),
            "{table}"
        );
        assert!(table.contains("at best 1 of 2 clauses were true"), "{table}");
    }
}
