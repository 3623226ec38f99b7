use tertium_cnf::{Assignment, ClauseSink, Lit};
use tertium_engine::numbers::{Problem, Sum};
use tertium_formula::{Atom, Expression, Formula, Variable};
use tertium_limits::{Budget, Stop};
use tertium_normal::{Circuit, Signal};

use crate::Options;
use crate::codes::{Code, Codes};
use crate::lowering::{Folders, Lowering};
use crate::structure::Structure;
use crate::wholes::Wholes;

/// Turns formulas into clauses, call by call, and assignments back into values.
///
/// All the formulas must be over one vocabulary, and all the calls must get the same sink. The methods
/// may panic otherwise.
///
/// A call that fails, because the budget ran out or the encoding grew past its size limit, changes
/// nothing: the sink has got no clause, and at most some variables that nothing uses.
#[derive(Clone, Debug, Default)]
pub struct Encoder {
    circuit: Circuit,
    codes: Codes,
    structure: Structure,
    wholes: Wholes,
    options: Options,
}

/// A sum as a constant plus the weights of the true literals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct WeightedSum {
    /// The value when all the literals are false. No model need have it.
    pub constant: i128,
    /// Positive weights with their literals.
    pub terms: Vec<(u64, Lit)>,
}

impl Encoder {
    /// An encoder with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// An encoder with the given options.
    pub fn with_options(options: Options) -> Self {
        let circuit: Circuit = if options.is_exact { Circuit::exact() } else { Circuit::new() };
        let (codes, structure, wholes) = Default::default();
        Self { circuit, codes, structure, wholes, options }
    }

    /// Adds clauses that make a rule hold for good.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    pub fn require(
        &mut self,
        rule: &Formula,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.require_all([rule], sink, budget)
    }

    /// As [`require`](Self::require) for many rules. It is better than one call for each: facts such as
    /// `x = 3` shrink the other rules, and what they share is read once.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    pub fn require_all<'a>(
        &mut self,
        rules: impl IntoIterator<Item = &'a Formula>,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.transact(sink, budget, |lowering| lowering.require_all(&mut rules.into_iter()))
    }

    /// Adds clauses that make a rule hold whenever `guard` is true.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    #[doc(hidden)]
    pub fn require_under(
        &mut self,
        guard: Lit,
        rule: &Formula,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.require_all_under([(guard, rule)], sink, budget)
    }

    /// As [`require_under`](Self::require_under) for many rules. What they share is read once.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    #[doc(hidden)]
    pub fn require_all_under<'a>(
        &mut self,
        rules: impl IntoIterator<Item = (Lit, &'a Formula)>,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.transact(sink, budget, |lowering| lowering.require_all_under(&mut rules.into_iter()))
    }

    /// A literal that implies a formula, and can be true whenever the formula is. Asking again for an
    /// equal formula adds nothing.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    pub fn assumption(
        &mut self,
        formula: &Formula,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Lit, Stop> {
        let signal: Signal = self.transact(sink, budget, |lowering| {
            let signal: Signal = lowering.formula(formula, &mut Folders::default())?;
            lowering.circuit.request(signal);
            Ok(signal)
        })?;
        Ok(self.lit(signal))
    }

    /// A literal that is equivalent to a formula. Asking again for an equal formula adds nothing.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    pub fn literal(
        &mut self,
        formula: &Formula,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Lit, Stop> {
        self.equivalent(sink, budget, |lowering| lowering.formula(formula, &mut Folders::default()))
    }

    /// A literal that is true just when a variable has the value with this index.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    pub fn value_literal(
        &mut self,
        variable: &Variable,
        index: u64,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Lit, Stop> {
        self.equivalent(sink, budget, |lowering| lowering.atom(&Atom::Is(variable.clone(), index)))
    }

    /// Encodes all the values of a variable, also those that no rule tells apart, and gives literals
    /// that determine its value and are determined by it. Only counting and listing models need this.
    /// It adds least after the rules have been required.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    pub fn declare(
        &mut self,
        variable: &Variable,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Vec<Lit>, Stop> {
        let inputs: Vec<Signal> = self.transact(sink, budget, |lowering| {
            lowering.structure.classes.distinguish_all(variable);
            lowering.complete(variable)
        })?;
        Ok(inputs.into_iter().map(|input| self.lit(input)).collect())
    }

    /// Literals whose weights add up to a number, where it has a value. A term has one for each of a few
    /// values, or else for each binary digit. An encoder that may keep a number whole gives none for that.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    #[doc(hidden)]
    pub fn weighted_literals(
        &mut self,
        sum: &Expression,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Option<WeightedSum>, Stop> {
        let weighted = self.transact(sink, budget, |lowering| lowering.objective(sum))?;
        Ok(weighted.map(|(constant, terms)| {
            let terms = terms.into_iter().map(|(weight, signal)| (weight, self.lit(signal)));
            WeightedSum { constant, terms: terms.collect() }
        }))
    }

    /// A number where it has a value, and the weights of the true ones of some literals, as sums over the
    /// [problem](Self::problem).
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    #[doc(hidden)]
    pub fn whole_sums(
        &mut self,
        number: &Expression,
        weighted: &[(u64, Lit)],
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<[Sum; 2], Stop> {
        self.transact(sink, budget, |lowering| {
            let weights = weighted.iter().fold(Sum::default(), |sum, &(weight, lit)| {
                sum + Sum::from(lowering.wholes.problem.flag(lit)) * weight.into()
            });
            Ok([lowering.whole_objective(number)?, weights])
        })
    }

    /// About how many linear rules have become clauses alone, since there is no [problem](Self::problem) so far.
    #[doc(hidden)]
    pub fn linear_rule_count(&self) -> usize {
        self.wholes.linear_rule_count.min(self.wholes.hints.len())
    }

    /// Puts those rules into the problem as well, for the sake of its linear relaxation.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    #[doc(hidden)]
    pub fn relax(&mut self, sink: &mut impl ClauseSink, budget: &Budget) -> Result<(), Stop> {
        // One number is enough to have every call end by passing them on.
        self.transact(sink, budget, |lowering| Ok(_ = lowering.wholes.problem.number(0, 0)))
    }

    /// The constraints that were kept whole. They hold along with the clauses.
    #[doc(hidden)]
    pub fn problem(&self) -> &Problem {
        &self.wholes.problem
    }

    /// A literal that rules out models which differ only by a swap of interchangeable values, such as
    /// the colours of a graph. There is none if no such values are known.
    ///
    /// Assuming it keeps the clauses satisfiable, if they are, under any guards and any literals that
    /// this encoder has given so far. So ask for it last, and anew for each query. Until it is assumed
    /// it changes nothing.
    ///
    /// # Errors
    /// If the budget runs out or the encoding is too large.
    #[doc(hidden)]
    pub fn break_symmetry(
        &mut self,
        sink: &mut impl ClauseSink,
        budget: &Budget,
    ) -> Result<Option<Lit>, Stop> {
        if !self.may_have_symmetry() {
            return Ok(None);
        }
        let signal: Signal = self.transact(sink, budget, |lowering| lowering.break_symmetry())?;
        Ok((signal != Signal::TRUE).then(|| self.lit(signal)))
    }

    /// Whether [`break_symmetry`](Self::break_symmetry) is worth a call.
    #[inline]
    #[doc(hidden)]
    pub fn may_have_symmetry(&self) -> bool {
        self.structure.has_edges()
    }

    /// Lets a literal of the sink stand for a variable of two values having the second, as a true
    /// Boolean does. Returns false, and does nothing, for any other variable or one that is in use.
    #[doc(hidden)]
    pub fn bind(&mut self, variable: &Variable, lit: Lit) -> bool {
        let is_free: bool = variable.domain().last_index() == 1 && self.codes.is_unused(variable);
        if is_free {
            self.codes.start(variable, Code::Switch(self.circuit.input_for(lit)));
            self.codes.commit();
        }
        is_free
    }

    /// The index of a variable's value in a model of all the clauses so far.
    pub fn decode(&self, variable: &Variable, model: &Assignment) -> u64 {
        let holds =
            |input: Signal| input.constant().unwrap_or_else(|| model.satisfies(self.lit(input)));
        self.codes.decode(variable, holds)
    }

    /// As [`decode`](Self::decode), given also the value of each number of the [problem](Self::problem).
    #[doc(hidden)]
    pub fn decode_with(&self, variable: &Variable, model: &Assignment, numbers: &[i128]) -> u64 {
        let integer = self.codes.views(variable.index()).and_then(|views| views.integer);
        match integer.and_then(|integer| numbers.get(integer.index())) {
            Some(value) => (value - i128::from(variable.domain().number(0).unwrap_or(0))) as u64,
            None => self.decode(variable, model),
        }
    }

    /// Forgets the variables from this index on, so that others can take their indices. The clauses stay.
    #[doc(hidden)]
    pub fn forget_from(&mut self, index: usize) {
        self.codes.truncate(index);
        self.structure.forget_from(index);
        self.wholes.hints.retain(|hint| hint.condition == Signal::TRUE);
    }

    fn equivalent(
        &mut self,
        sink: &mut impl ClauseSink,
        budget: &Budget,
        build: impl FnOnce(&mut Lowering<'_>) -> Result<Signal, Stop>,
    ) -> Result<Lit, Stop> {
        let signal: Signal = self.transact(sink, budget, |lowering| {
            build(lowering).inspect(|&signal| lowering.request_equivalent(signal))
        })?;
        Ok(self.lit(signal))
    }

    fn lit(&self, signal: Signal) -> Lit {
        self.circuit.lit(signal).expect("inputs and requested signals are written")
    }

    /// Builds gates and writes their clauses, or does neither.
    fn transact<T>(
        &mut self,
        sink: &mut impl ClauseSink,
        budget: &Budget,
        build: impl FnOnce(&mut Lowering<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let edge_count: usize = self.structure.edge_count();
        let (extent, hint_count) = (self.wholes.problem.extent(), self.wholes.hints.len());
        let mut lowering: Lowering<'_> = Lowering {
            circuit: &mut self.circuit,
            codes: &mut self.codes,
            structure: &mut self.structure,
            wholes: &mut self.wholes,
            sink,
            options: &self.options,
            budget,
            meter: budget.meter(),
        };
        let result: Result<T, Stop> = build(&mut lowering).and_then(|built| {
            lowering.finish()?;
            Ok(built)
        });
        let result = result.and_then(|built| self.circuit.write(sink, budget).map(|()| built));
        if result.is_ok() {
            self.codes.commit();
            if !self.wholes.problem.is_empty() {
                self.wholes.hints.clear();
            }
        } else {
            self.circuit.discard();
            self.codes.roll_back();
            self.structure.roll_back(edge_count);
            self.wholes.roll_back(extent, hint_count);
        }
        result
    }
}
