//! The normal forms rule by rule: the basic CNF procedure, with its first part for NNF and its dual for DNF.

use std::fmt;

use tertium_formula::{Formula, Position, Step, Top, all_of, any_of};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::Form;
use crate::counts::CountWriter;

const VISITS: SizeLimit = SizeLimit::new(
    1 << 23,
    "positions visited while rewriting",
    "the direct conversions drop tautologies as they go, and Tseitin's transformation is linear",
);
const TRACE: SizeLimit = SizeLimit::new(
    1 << 22,
    "positions in the steps of a rewriting",
    "convert the formula without showing the steps",
);

/// A rewrite rule. `&` and `|` may have any number of operands, in any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A counting constraint is written out with `&`, `|` and `!`.
    ElimCount,
    /// `a ^ b` becomes `!(a <-> b)`.
    ElimXor,
    /// `a <-> b` becomes `(a -> b) & (b -> a)`.
    ElimEquiv,
    /// `a -> b` becomes `!a | b`.
    ElimImp,
    /// `a & true` becomes `a`.
    ElimTB1,
    /// `a & false` becomes `false`.
    ElimTB2,
    /// `a | true` becomes `true`.
    ElimTB3,
    /// `a | false` becomes `a`.
    ElimTB4,
    /// `!false` becomes `true`.
    ElimTB5,
    /// `!true` becomes `false`.
    ElimTB6,
    /// `!(a | b)` becomes `!a & !b`.
    PushNeg1,
    /// `!(a & b)` becomes `!a | !b`.
    PushNeg2,
    /// `!!a` becomes `a`.
    PushNeg3,
    /// `a & b | c` becomes `(a | c) & (b | c)`.
    PushDisj,
    /// `(a | b) & c` becomes `a & c | b & c`.
    PushConj,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

/// The rules of a phase are applied until none is left to apply.
fn phases(form: Form) -> impl Iterator<Item = &'static [Rule]> {
    use Rule::*;
    let to_nnf: [&[Rule]; 5] = [
        &[ElimCount, ElimXor],
        &[ElimEquiv],
        &[ElimImp],
        &[ElimTB1, ElimTB2, ElimTB3, ElimTB4, ElimTB5, ElimTB6],
        &[PushNeg1, PushNeg2, PushNeg3],
    ];
    to_nnf.into_iter().chain(match form {
        Form::Nnf => None,
        Form::Cnf => Some(&[PushDisj][..]),
        Form::Dnf => Some(&[PushConj][..]),
    })
}

/// An equivalent formula in a normal form, by the [`Rule`]s in their order. Nothing else is simplified.
///
/// # Errors
/// If the budget runs out, or more than 2<sup>23</sup> positions would have to be visited.
pub fn rewrite(formula: &Formula, form: Form, budget: &Budget) -> Result<Formula, Stop> {
    Rewriter::new(None, budget).run(formula, form)
}

/// The steps of [`rewrite`]. There is none if no rule applies.
///
/// # Errors
/// As [`rewrite`], and if the steps' formulas have more than 2<sup>22</sup> positions together.
pub fn rewrite_steps(
    formula: &Formula,
    form: Form,
    budget: &Budget,
) -> Result<Vec<Step<Rule>>, Stop> {
    let mut steps: Vec<Step<Rule>> = Vec::new();
    Rewriter::new(Some(&mut steps), budget).run(formula, form).map(drop)?;
    Ok(steps)
}

struct Rewriter<'a> {
    /// The nodes above the current one, each with its finished operands.
    path: Vec<(Formula, Vec<Formula>)>,
    counts: CountWriter,
    visits: u64,
    steps: Option<&'a mut Vec<Step<Rule>>>,
    traced_size: u64,
    meter: Meter<'a>,
}

impl<'a> Rewriter<'a> {
    fn new(steps: Option<&'a mut Vec<Step<Rule>>>, budget: &'a Budget) -> Self {
        let counts: CountWriter = CountWriter::default();
        Self { path: Vec::new(), counts, visits: 0, steps, traced_size: 0, meter: budget.meter() }
    }

    fn run(mut self, formula: &Formula, form: Form) -> Result<Formula, Stop> {
        phases(form).try_fold(formula.clone(), |formula, rules| self.exhaust(formula, rules))
    }

    /// Tries each node on the way down, and again once its operands are finished.
    fn exhaust(&mut self, mut node: Formula, rules: &[Rule]) -> Result<Formula, Stop> {
        let mut are_operands_finished: bool = false;
        loop {
            self.visits += 1;
            VISITS.admit(self.visits)?;
            self.meter.spend(node.stated_operands().len() as u64 + 1)?;
            if let Some(result) = self.apply_any(&node, rules)? {
                (node, are_operands_finished) = (result, false);
                continue;
            }
            if !are_operands_finished && !node.stated_operands().is_empty() {
                self.path.push((node, Vec::new()));
            } else if let Some((_, finished)) = self.path.last_mut() {
                finished.push(node);
            } else {
                return Ok(node);
            }
            (node, are_operands_finished) = self.move_on();
        }
    }

    /// The next operand of the last node on the path, or else that node with its new operands.
    fn move_on(&mut self) -> (Formula, bool) {
        let (parent, finished) = &self.path[self.path.len() - 1];
        if let Some(operand) = parent.stated_operands().get(finished.len()) {
            return (operand.clone(), false);
        }
        let rebuilt: Formula = parent.map_stated_operands(|place, _| finished[place].clone());
        self.path.pop();
        (rebuilt, true)
    }

    fn apply_any(&mut self, node: &Formula, rules: &[Rule]) -> Result<Option<Formula>, Stop> {
        for &rule in rules {
            if let Some(result) = self.apply(rule, node)? {
                self.record(rule, &result)?;
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    fn apply(&mut self, rule: Rule, node: &Formula) -> Result<Option<Formula>, Stop> {
        let is = |truth: bool| move |operand: &Formula| matches!(operand.top(), Top::Constant(own) if own == truth);
        let has = |truth: bool| node.stated_operands().iter().any(is(truth));
        let without =
            |truth: bool| node.stated_operands().iter().filter(move |operand| !is(truth)(operand));
        Ok(Some(match (rule, node.top()) {
            (Rule::ElimCount, Top::Count(bound, operands)) => {
                self.counts.write(bound, operands, &mut self.meter)?
            }
            (Rule::ElimXor, Top::Xor(left, right)) => !left.iff(right),
            (Rule::ElimEquiv, Top::Iff(left, right)) => left.implies(right) & right.implies(left),
            (Rule::ElimImp, Top::Implies(premise, conclusion)) => !premise | conclusion,
            (Rule::ElimTB1, Top::And(_)) if has(true) => all_of(without(true)),
            (Rule::ElimTB2, Top::And(_)) if has(false) => Formula::from(false),
            (Rule::ElimTB3, Top::Or(_)) if has(true) => Formula::from(true),
            (Rule::ElimTB4, Top::Or(_)) if has(false) => any_of(without(false)),
            (Rule::PushDisj, Top::Or(_)) | (Rule::PushConj, Top::And(_)) => {
                return self.distribute(rule, node);
            }
            (_, Top::Not(operand)) => match (rule, operand.top()) {
                (Rule::ElimTB5, Top::Constant(false)) => Formula::from(true),
                (Rule::ElimTB6, Top::Constant(true)) => Formula::from(false),
                (Rule::PushNeg1, Top::Or(operands)) => all_of(operands.iter().map(|one| !one)),
                (Rule::PushNeg2, Top::And(operands)) => any_of(operands.iter().map(|one| !one)),
                (Rule::PushNeg3, Top::Not(inner)) => inner.clone(),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// Distributes a node over its first operand of the other connective.
    fn distribute(&mut self, rule: Rule, node: &Formula) -> Result<Option<Formula>, Stop> {
        let is_other = |operand: &Formula| {
            matches!(
                (rule, operand.top()),
                (Rule::PushDisj, Top::And(_)) | (Rule::PushConj, Top::Or(_))
            )
        };
        let Some(place) = node.stated_operands().iter().position(is_other) else { return Ok(None) };
        let inner: &[Formula] = node.stated_operands()[place].stated_operands();
        self.visits += inner.len() as u64 * node.stated_operands().len() as u64;
        VISITS.admit(self.visits)?;
        let copies = inner.iter().map(|part| {
            node.map_stated_operands(|at, old| if at == place { part } else { old }.clone())
        });
        Ok(Some(if rule == Rule::PushDisj { all_of(copies) } else { any_of(copies) }))
    }

    fn record(&mut self, rule: Rule, replacement: &Formula) -> Result<(), Stop> {
        let Some(steps) = &mut self.steps else { return Ok(()) };
        let position: Position = self.path.iter().map(|(_, finished)| finished.len() + 1).collect();
        let result: Formula =
            self.path.iter().rfold(replacement.clone(), |below, (parent, finished)| {
                parent.map_stated_operands(|place, old| {
                    finished
                        .get(place)
                        .unwrap_or(if place == finished.len() { &below } else { old })
                        .clone()
                })
            });
        self.traced_size = self.traced_size.saturating_add(result.size());
        TRACE.admit(self.traced_size)?;
        steps.push(Step { rule, position, result });
        Ok(())
    }
}
