//! The whole form: integers and constraints for `tertium-numbers`, where clauses would be many or weak.
//!
//! The choice is made for each constraint and each operation, and the two forms mix freely. A variable's integer is
//! tied to each rung of its ladder. Every number has a value in every state, within its bounds, even where its
//! expression has none, so that no state is ever lost.

mod constraints;
mod hints;
mod operations;
mod sums;

use tertium_cnf::Lit;
use tertium_engine::numbers::{Constraint, Number as Integer, Sum};
use tertium_formula::Variable;
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Number;
use crate::codes::Addition;
use crate::lowering::Lowering;
use crate::lowering::linear::{Addend, Term};
use crate::wholes::Definition;

type Bounds = (i128, i128);

impl Number<'_> {
    fn of_sum(sum: Sum, bounds: Bounds) -> Self {
        Self { integers: sum.terms, bounds, ..Self::constant(sum.constant) }
    }
}

impl Lowering<'_> {
    /// Whether so much work in clauses is too much, where `share` of it is the most for one sum.
    pub(super) fn is_too_much(&self, work: u64, share: f32) -> bool {
        self.options.keeps_whole && work as f32 > self.options.sizes.unwhole as f32 * share
    }

    /// Whether a variable has too many values to go through them for arithmetic.
    pub(in crate::lowering) fn is_wide(&self, variable: &Variable) -> bool {
        variable.domain().as_range().is_some()
            && self.is_too_much(self.codes.span(variable), 1.0 / 16.0)
    }

    fn lit(&mut self, signal: Signal) -> Lit {
        self.circuit.name(signal, self.sink)
    }

    fn post(&mut self, constraint: Constraint) -> Result<(), Stop> {
        let before = self.wholes.problem.size();
        self.wholes.problem.add(constraint);
        self.spend(self.wholes.problem.size() - before)
    }

    /// The integer with this definition. If it is new, `constrain` makes it so.
    fn define(
        &mut self,
        definition: Definition,
        (low, high): Bounds,
        constrain: impl FnOnce(&mut Self, Sum) -> Result<(), Stop>,
    ) -> Result<Sum, Stop> {
        if let Some(&known) = self.wholes.numbers.get(&definition) {
            return self.confine(known.into(), (low, high));
        }
        let integer = self.wholes.problem.number(low, high);
        self.wholes.numbers.insert(definition, integer);
        constrain(self, integer.into())?;
        Ok(integer.into())
    }

    /// Passes on bounds that a sum is known to keep.
    fn confine(&mut self, sum: Sum, (low, high): Bounds) -> Result<Sum, Stop> {
        self.require_at_most_zero(-sum.clone() + low)?;
        self.require_at_most_zero(sum.clone() + -high)?;
        Ok(sum)
    }

    /// 1 if the signal is true, and else 0.
    pub(crate) fn flag(&mut self, signal: Signal) -> Sum {
        if let Some(truth) = signal.constant() {
            return Sum::from(i128::from(truth));
        }
        let definition = Definition::Flag(signal);
        if let Some(&known) = self.wholes.numbers.get(&definition) {
            return known.into();
        } else if let Some(&opposite) = self.wholes.numbers.get(&Definition::Flag(!signal)) {
            return -Sum::from(opposite) + 1;
        }
        let lit = self.lit(signal);
        let flag = self.wholes.problem.flag(lit);
        self.wholes.numbers.insert(definition, flag);
        flag.into()
    }

    pub(crate) fn whole(&mut self, number: &Number<'_>) -> Result<Sum, Stop> {
        let own = Sum { terms: number.integers.clone(), constant: number.constant };
        Ok((own + self.whole_terms(&number.terms)?).merged())
    }

    fn whole_terms(&mut self, terms: &[Term<'_>]) -> Result<Sum, Stop> {
        self.spend(terms.len())?;
        terms.iter().try_fold(Sum::default(), |sum, Term(coefficient, addend)| {
            let own = match addend {
                Addend::Variable(variable) => self.whole_variable(variable)?,
                Addend::Cases(cases) => self.whole_cases(cases)?,
                Addend::Digits(digits) => {
                    let places = digits.iter().enumerate();
                    places.fold(Sum::default(), |sum, (place, &digit)| {
                        sum + self.flag(digit) * (1 << place)
                    })
                }
            };
            Ok(sum + own * *coefficient)
        })
    }

    fn whole_variable(&mut self, variable: &Variable) -> Result<Sum, Stop> {
        let (low, high) = self.codes.bounds(variable);
        let number = |index| i128::from(variable.domain().number(index).unwrap_or(0));
        if let Some(known) = self.codes.views(variable.index()).and_then(|views| views.integer) {
            return Ok(known.into());
        } else if high - low <= 1 {
            let is_high = self.is(variable, high)?;
            return Ok(self.flag(is_high) * (number(high) - number(low)) + number(low));
        } else if variable.domain().as_list().is_some() {
            let mut cases = self.term_cases(&Term::of(1, variable))?;
            cases.sort_unstable();
            return self.whole_cases(&cases);
        }
        // Asking for a rung gives a direct view its whole ladder.
        if !self.codes.open(variable).direct.is_empty() {
            self.at_least(variable, high)?;
        }
        let integer = self.wholes.problem.number(number(low), number(high));
        let views = self.codes.extend(variable, Addition::Integer);
        views.integer = Some(integer);
        for (index, rung) in views.ladder.clone() {
            self.tie_rung_to_integer(variable, integer, index, rung)?;
        }
        Ok(integer.into())
    }

    pub(in crate::lowering) fn tie_rung_to_integer(
        &mut self,
        variable: &Variable,
        integer: Integer,
        index: u64,
        rung: Signal,
    ) -> Result<(), Stop> {
        let (lit, value) = (self.lit(rung), variable.domain().number(index).unwrap_or(0));
        self.post(Constraint::AtMostZero { lit, sum: -Sum::from(integer) + i128::from(value) })
    }

    /// For rising values of which just one has a true signal.
    fn whole_cases(&mut self, cases: &[(i128, Signal)]) -> Result<Sum, Stop> {
        let options = cases.iter().map(|&(value, signal)| (signal, Sum::from(value)));
        self.choose(options.collect(), (cases[0].0, cases[cases.len() - 1].0))
    }

    /// Gives a number's cases a value where none of them holds.
    pub(super) fn complete_cases<'f>(&mut self, number: Number<'f>) -> Number<'f> {
        if !self.options.keeps_whole {
            return number;
        }
        let terms = number.terms.iter().map(|term| match &term.1 {
            Addend::Cases(cases) => {
                let is_lowest = !self.circuit.or(cases[1..].iter().map(|case| case.1));
                let cases = [(cases[0].0, is_lowest)].into_iter().chain(cases[1..].iter().copied());
                Term(term.0, Addend::Cases(cases.collect()))
            }
            _ => term.clone(),
        });
        Number { terms: terms.collect(), ..number }
    }
}
