//! `tertium show`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use tertium::methods::NamedClauses;
use tertium::methods::clauses::{Dpll, Resolution};
use tertium::methods::formula::{Literal, PartialInterpretation, Splitting, TruthTable};
use tertium::methods::normal::{Form, rewrite_steps};
use tertium::methods::show::{self, Figure, Format};
use tertium::methods::tableau::{Calculus, Signed, Tableau};
use tertium::{Budget, Formula, Solver, Variable};

use super::walk::WalkOptions;
use crate::failure::Failure;
use crate::limits::Limits;
use crate::output::write_to;
use crate::problem::{Assumptions, Source};

#[derive(Debug, Subcommand)]
pub(crate) enum Show {
    /// The truth table, with a row for each subformula
    Table(With<TableOptions>),
    /// The tree of splitting
    Split(Common),
    /// The tableau, as a tree or in the flat view
    Tableau(With<TableauOptions>),
    /// The rewrite steps of the basic CNF procedure
    Cnf(Common),
    /// The rewrite steps that remove `true` and `false`
    Simplify(Common),
    /// Evaluation by rewriting, where the literals of --assume hold
    Evaluate(Common),
    /// A resolution proof, or the saturated clauses
    Resolution(Common),
    /// The search tree of DPLL
    Dpll(Common),
    /// The flips of a local search
    Walk(With<WalkOptions>),
}

#[derive(Args, Debug)]
pub(crate) struct With<Options: Args> {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    options: Options,
}

#[derive(Args, Debug)]
pub(crate) struct Common {
    #[command(flatten)]
    source: Source,
    /// What to write; `dot` is for trees and proofs
    #[arg(long, value_enum, default_value_t = FormatName::Text)]
    format: FormatName,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    assumptions: Assumptions,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FormatName {
    Text,
    Markdown,
    Dot,
    Latex,
}

#[derive(Args, Debug)]
pub(crate) struct TableOptions {
    /// Give values to the variables only until the formula has one
    #[arg(long)]
    compact: bool,
    /// The variables that come first
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    order: Vec<String>,
}

#[derive(Args, Debug)]
pub(crate) struct TableauOptions {
    /// Use the α and β rules on formulas without signs
    #[arg(long)]
    unsigned: bool,
    /// List the branches after each step, in place of the tree
    #[arg(long)]
    flat: bool,
    /// Stop at the first complete open branch
    #[arg(long)]
    until_open: bool,
}

impl Show {
    pub(super) fn run(self) -> Result<(), Failure> {
        let common: &Common = self.common();
        let mut solver: Solver = common.source.load(&common.limits)?;
        let (assumed, budget): (Vec<Formula>, Budget) =
            (common.assumptions.parse(&solver)?, common.limits.budget());
        if !matches!(self, Self::Evaluate(_)) {
            assumed.iter().try_for_each(|formula| solver.require(formula))?;
        }
        let format: Format = match common.format {
            FormatName::Text => Format::Text,
            FormatName::Markdown => Format::Markdown,
            FormatName::Dot => Format::Dot,
            FormatName::Latex => Format::Latex,
        };
        let text: String = self.figure(&solver, &assumed, &budget)?.render(format).map_err(
            |error| match error {
                show::Error::Stopped(stop) => stop.into(),
                other => Failure::usage(other),
            },
        )?;
        write_to(common.out.as_deref(), |out| out.write_all(text.as_bytes()))
    }

    fn common(&self) -> &Common {
        match self {
            Self::Table(With { common, .. })
            | Self::Tableau(With { common, .. })
            | Self::Walk(With { common, .. }) => common,
            Self::Split(common)
            | Self::Cnf(common)
            | Self::Simplify(common)
            | Self::Evaluate(common) => common,
            Self::Resolution(common) | Self::Dpll(common) => common,
        }
    }

    fn figure(
        &self,
        solver: &Solver,
        assumed: &[Formula],
        budget: &Budget,
    ) -> Result<Figure, Failure> {
        let whole = || solver.to_problem().conjunction();
        Ok(match self {
            Self::Table(With { options, .. }) => options.figure(solver, budget)?,
            Self::Split(_) => Figure::splitting(&Splitting::new().trace(&whole(), budget)?)?,
            Self::Tableau(With { options, .. }) => options.figure(solver, budget)?,
            Self::Cnf(_) => {
                Figure::rewriting(&whole(), &rewrite_steps(&whole(), Form::Cnf, budget)?)?
            }
            Self::Simplify(_) => {
                Figure::rewriting(&whole(), whole().simplification_steps(budget)?.steps())?
            }
            Self::Evaluate(_) => {
                let rewriting = whole().evaluation_steps(&interpretation(assumed)?, budget)?;
                Figure::rewriting(rewriting.start(), rewriting.steps())?
            }
            Self::Resolution(_) => {
                let clauses: NamedClauses = solver.to_clauses()?;
                Figure::resolution(
                    &Resolution::new().derive(&clauses.cnf, budget)?,
                    &clauses.names,
                )?
            }
            Self::Dpll(_) => {
                let clauses: NamedClauses = solver.to_clauses()?;
                Figure::dpll(
                    &Dpll::new().trace(&clauses.cnf, budget)?,
                    &clauses.cnf,
                    &clauses.names,
                )?
            }
            Self::Walk(With { options, .. }) => options.figure(&solver.to_clauses()?, budget)?,
        })
    }
}

fn interpretation(assumed: &[Formula]) -> Result<PartialInterpretation, Failure> {
    let literal = |formula: &Formula| {
        formula.as_literal().ok_or_else(|| {
            Failure::input(format!("--assume: `{formula}` is no literal, as `!p` or `x = v` is"))
        })
    };
    let literals: Vec<Literal> = assumed.iter().map(literal).collect::<Result<_, Failure>>()?;
    PartialInterpretation::from_literals(literals)
        .map_err(|error| Failure::in_file("--assume", error))
}

impl TableOptions {
    fn figure(&self, solver: &Solver, budget: &Budget) -> Result<Figure, Failure> {
        let formula: Formula = solver.to_problem().conjunction();
        let mut order: Vec<Variable> =
            self.order.iter().map(|name| solver.variable(name)).collect::<Result<_, _>>()?;
        let mut declared: Vec<Variable> = formula.variables();
        declared.sort_by_key(Variable::index);
        order.extend(declared);
        let build = if self.compact { TruthTable::compact } else { TruthTable::full };
        Ok(Figure::truth_table(&build(&formula, &order, budget)?)?)
    }
}

impl TableauOptions {
    fn figure(&self, solver: &Solver, budget: &Budget) -> Result<Figure, Failure> {
        let root: Vec<Signed> =
            solver.to_problem().rules.into_iter().map(|rule| rule.formula.into()).collect();
        let build = if self.until_open { Tableau::until_open } else { Tableau::full };
        let tableau: Tableau = build(
            &root,
            if self.unsigned { Calculus::Unsigned } else { Calculus::Signed },
            budget,
        )?;
        Ok(if self.flat {
            Figure::flat_tableau(&tableau, budget)?
        } else {
            Figure::tableau(&tableau)?
        })
    }
}
