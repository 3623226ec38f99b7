use tertium_cnf::{Answer, Assignment, Cnf};
use tertium_dpll::{Cdcl, Effort, Status};
use tertium_limits::Stop;
use tertium_structure::ParitySystem;

use super::{Question, Specialist, Turn};

/// A second conflict-driven engine, on an easier form of this one question. The main engine learns
/// nothing from it, and so never loses a model.
#[derive(Clone, Debug)]
pub(super) struct Deputy {
    engine: Cdcl,
    pub(super) edge: Edge,
}

/// What it has over the main engine.
#[derive(Clone, Debug)]
pub(super) enum Edge {
    /// Broken symmetries leave it about one in 2^`bits` of the assignments.
    Narrowed { bits: u32 },
    /// It eliminates these XORs as it searches.
    Parity(Box<ParitySystem>),
}

impl Deputy {
    /// For the question with `clauses` that break its symmetries.
    pub(super) fn narrowed(question: &Question<'_>, clauses: &Cnf, bits: u32) -> Self {
        let mut engine = Cdcl::with_options(question.options);
        let units: Cnf = question.assumptions.chunks(1).collect();
        [&units, clauses, question.cnf].into_iter().for_each(|cnf| engine.add_cnf(cnf));
        Self { engine, edge: Edge::Narrowed { bits } }
    }

    pub(super) fn eliminating(question: &Question<'_>, system: Box<ParitySystem>) -> Self {
        let mut engine = Cdcl::with_options(question.options);
        engine.add_cnf(system.clauses());
        let propagator = system.propagator();
        let vars = propagator.vars().to_vec();
        engine.connect(propagator);
        vars.into_iter().for_each(|var| engine.observe(var));
        Self { engine, edge: Edge::Parity(system) }
    }

    fn model(&self) -> Assignment {
        let model: Assignment = self.engine.model().clone();
        match &self.edge {
            Edge::Parity(system) => system.complete(model),
            Edge::Narrowed { .. } => model,
        }
    }
}

impl Specialist for Deputy {
    fn ticks(&self, _: &Question<'_>) -> u64 {
        self.engine.statistics().ticks()
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Turn {
        let effort: Effort = Effort::unlimited().ticks(ticks);
        let status = self.engine.solve_within(&[], question.budget, effort);
        match status {
            Status::Sat => Turn::Worked(Answer::Sat(self.model())),
            Status::Unsat => Turn::Worked(Answer::Unsat),
            Status::Unknown(Stop::StepLimit) => Turn::UNFINISHED,
            Status::Unknown(stop) => Turn::after(stop),
        }
    }
}
