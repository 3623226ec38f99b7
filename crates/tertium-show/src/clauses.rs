//! Figures of the methods on clauses.

use tertium_cnf::{Cnf, Lit};
use tertium_dpll::textbook::{Derivation, DpllStep, DpllTrace, Origin, PropagationStep};
use tertium_limits::Stop;

use crate::diagram::{Diagram, Edges, Tone};
use crate::figure::verdict;
use crate::grid::Grid;
use crate::{Figure, Names};

impl Figure {
    /// The lines of resolution; in DOT, each resolvent stands below its two premises.
    ///
    /// # Errors
    /// [`Figure::SIZE_LIMIT`].
    pub fn resolution(derivation: &Derivation, names: &Names) -> Result<Self, Stop> {
        let mut grid: Grid = Grid::new(["line", "clause", "from"]);
        let mut diagram: Diagram = Diagram::new(Edges::Justify);
        for (number, line) in (1_usize..).zip(derivation.lines()) {
            let (from, parents): (String, Vec<(usize, String)>) = match line.origin() {
                Origin::Given(_) => ("given".to_owned(), Vec::new()),
                Origin::Resolvent { positive, negative, pivot } => (
                    format!("{} and {} on {}", positive + 1, negative + 1, names.var(pivot)),
                    vec![
                        (positive, names.lit(pivot.positive())),
                        (negative, names.lit(pivot.negative())),
                    ],
                ),
            };
            let clause: String = names.clause(line.clause());
            let tone: Tone = if line.clause().is_empty() { Tone::Closed } else { Tone::Plain };
            diagram.push(parents, vec![clause.clone()], tone)?;
            grid.push([number.to_string(), clause, from])?;
        }
        Ok(Self::of_proof(
            grid,
            diagram,
            verdict(derivation.model().map(|model| names.assignment(model))),
        ))
    }

    /// The search tree of DPLL on `cnf`, with what each branch propagates.
    ///
    /// # Errors
    /// [`Figure::SIZE_LIMIT`].
    pub fn dpll(trace: &DpllTrace, cnf: &Cnf, names: &Names) -> Result<Self, Stop> {
        let mut diagram: Diagram = Diagram::new(Edges::Assume);
        let mut path: Vec<usize> = Vec::new();
        let mut assumed: Option<Lit> = None;
        // Each run of steps is one box, and ends with the step that starts the next one.
        for steps in trace.steps().split_inclusive(|step| matches!(step, DpllStep::Branch { .. })) {
            let tone: Tone = steps.iter().fold(Tone::Plain, |tone, step| match step {
                DpllStep::Conflict { .. } => Tone::Closed,
                DpllStep::Satisfied => Tone::Open,
                _ => tone,
            });
            let parent: Option<(usize, String)> =
                path.last().copied().zip(assumed.map(|lit| names.lit(lit)));
            path.push(diagram.push(
                parent,
                steps.iter().filter_map(|&step| line(step, cnf, names)).collect(),
                tone,
            )?);
            if let Some(&DpllStep::Branch { lit, depth }) = steps.last() {
                path.truncate(depth + 1);
                assumed = Some(lit);
            }
        }
        Ok(Self::of_tree(diagram, verdict(trace.model().map(|model| names.assignment(model)))))
    }
}

fn line(step: DpllStep, cnf: &Cnf, names: &Names) -> Option<String> {
    let text = |index: usize| (index < cnf.len()).then(|| names.clause(cnf.clause(index)));
    Some(match step {
        DpllStep::Propagate(PropagationStep::Unit { lit, clause }) => {
            format!("unit {} from {}", names.lit(lit), text(clause)?)
        }
        DpllStep::Propagate(PropagationStep::Pure(lit)) => format!("pure {}", names.lit(lit)),
        DpllStep::Branch { lit, .. } => {
            lit.is_positive().then(|| format!("split on {}", names.var(lit.var())))?
        }
        DpllStep::Conflict { clause } => format!("⊥, since {} is false", text(clause)?),
        DpllStep::Satisfied => "⊤".to_owned(),
    })
}
