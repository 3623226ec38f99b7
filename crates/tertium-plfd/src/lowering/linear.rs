//! Sums: as a count if that is what they are, else as a decision diagram if it is small, else by adders.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tertium_engine::numbers::Sum;
use tertium_formula::{Comparison, Linear, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;
use super::diagram::{Diagram, Target};

/// Beyond any sum.
const UNBOUNDED: i128 = 1 << 100;
/// The most values that are listed for all the terms of a sum together.
const MOST_LEVELS: u64 = 1 << 22;
/// So many terms double the size that a diagram may have.
const TERMS_PER_ALLOWANCE: usize = 512;

/// Rising values, each with the signal that a number has it.
pub(super) type Cases = Rc<[(i128, Signal)]>;

/// A number in a sum.
#[derive(Clone)]
pub(super) enum Addend<'a> {
    Variable(&'a Variable),
    /// There are at least two.
    Cases(Cases),
    /// Binary, from the lowest.
    Digits(Rc<[Signal]>),
}

/// A number times a coefficient other than 0.
#[derive(Clone)]
pub(super) struct Term<'a>(pub(super) i128, pub(super) Addend<'a>);

impl<'a> Term<'a> {
    pub(super) fn of(coefficient: i64, variable: &'a Variable) -> Self {
        Self(coefficient.into(), Addend::Variable(variable))
    }

    pub(super) fn scaled(&self, factor: i128) -> Self {
        Self(self.0 * factor, self.1.clone())
    }
}

fn number_at(variable: &Variable, index: u64) -> i128 {
    variable.domain().number(index).unwrap_or(0).into()
}

/// The least and the greatest total that compare to the bound in this way, or for `!=` do not.
pub(super) fn allowed_by(comparison: Comparison, bound: i128) -> (i128, i128) {
    match comparison {
        Comparison::Equal | Comparison::NotEqual => (bound, bound),
        Comparison::Less => (-UNBOUNDED, bound - 1),
        Comparison::AtMost => (-UNBOUNDED, bound),
        Comparison::Greater => (bound + 1, UNBOUNDED),
        Comparison::AtLeast => (bound, UNBOUNDED),
    }
}

/// A constant plus the weights of the true signals.
pub(crate) type Weighted = (i128, Vec<(u64, Signal)>);

fn add_weight(sum: &mut Weighted, weight: i128, signal: Signal) {
    sum.0 += weight.min(0);
    // A term spans at most 2^65, so there are few pieces.
    let mut left = weight.unsigned_abs();
    while left > 0 {
        let piece = left.try_into().unwrap_or(u64::MAX);
        sum.1.push((piece, signal ^ (weight < 0)));
        left -= u128::from(piece);
    }
}

impl Lowering<'_> {
    pub(super) fn linear(&mut self, linear: &Linear) -> Result<Signal, Stop> {
        let (least, most) = allowed_by(linear.comparison(), linear.bound().into());
        let terms =
            linear.sum().terms().iter().map(|(factor, variable)| Term::of(*factor, variable));
        let within = self.sum_within(&terms.collect::<Vec<_>>(), least, most)?;
        Ok(within ^ (linear.comparison() == Comparison::NotEqual))
    }

    /// One less than the number of values that a term can have.
    pub(super) fn span(&self, term: &Term<'_>) -> u64 {
        match &term.1 {
            Addend::Variable(variable) => self.codes.span(variable),
            Addend::Cases(cases) => cases.len() as u64 - 1,
            Addend::Digits(digits) => !u64::MAX.unbounded_shl(digits.len() as u32),
        }
    }

    pub(super) fn sum_within(
        &mut self,
        terms: &[Term<'_>],
        least: i128,
        most: i128,
    ) -> Result<Signal, Stop> {
        if self.suits_whole(terms) {
            return self.whole_within(terms, Sum::default(), least, most);
        }
        let spans = || terms.iter().map(|term| self.span(term));
        if spans().all(|span| span < self.options.sizes.narrow_range)
            && spans().sum::<u64>() < MOST_LEVELS
            && let Some(signal) = self.narrow_sum_within(terms, least, most)?
        {
            return Ok(signal);
        }
        if self.options.keeps_whole {
            return self.whole_within(terms, Sum::default(), least, most);
        }
        let mut sum: Weighted = (0, Vec::new());
        for term in terms {
            self.add_digits(term, &mut sum)?;
        }
        self.total_within(&sum.1, least - sum.0, most - sum.0)
    }

    fn narrow_sum_within(
        &mut self,
        terms: &[Term<'_>],
        least: i128,
        most: i128,
    ) -> Result<Option<Signal>, Stop> {
        let width = |levels: &[i128]| levels[levels.len() - 1] - levels[0];
        let mut by_width: Vec<(Term<'_>, Vec<i128>)> = terms
            .iter()
            .map(|term| Ok((term.clone(), self.levels(term)?)))
            .collect::<Result<_, Stop>>()?;
        by_width.sort_by_key(|(_, levels)| Reverse(width(levels)));
        let (terms, levels): (Vec<Term<'_>>, Vec<Vec<i128>>) = by_width.into_iter().unzip();

        let step: i128 = levels.first().map_or(1, |levels| width(levels).max(1));
        if levels
            .iter()
            .all(|levels| levels.len() == 1 || levels.len() == 2 && width(levels) == step)
        {
            let base: i128 = levels.iter().map(|levels| levels[0]).sum();
            let mut raised: Vec<Signal> = Vec::with_capacity(terms.len());
            for (term, levels) in terms.iter().zip(&levels) {
                raised.push(self.term_at_least(term, levels[0] + step)?);
            }
            let (fewest, most): (i128, i128) =
                (-(base - least).div_euclid(step), (most - base).div_euclid(step));
            return self.count_within(&raised, fewest, most).map(Some);
        }

        // An upper bound is a lower bound on the negated terms.
        let negated_terms: Vec<Term<'_>> = terms.iter().map(|term| term.scaled(-1)).collect();
        let negated_levels: Vec<Vec<i128>> =
            levels.iter().map(|levels| levels.iter().rev().map(|level| -level).collect()).collect();
        let allowance: usize = self.options.sizes.diagram;
        let most_edges: usize = allowance + allowance / TERMS_PER_ALLOWANCE * terms.len();
        let Some(lower) = Diagram::build(&levels, least, most_edges, &mut self.meter)? else {
            return Ok(None);
        };
        let Some(upper) = Diagram::build(&negated_levels, -most, most_edges, &mut self.meter)?
        else {
            return Ok(None);
        };
        let sides: [Signal; 2] = [
            self.diagram(&lower, &terms, &levels)?,
            self.diagram(&upper, &negated_terms, &negated_levels)?,
        ];
        Ok(Some(self.circuit.and(sides)))
    }

    /// A higher level never leads to a harder target, so each edge needs only "higher, or its target".
    fn diagram(
        &mut self,
        diagram: &Diagram,
        terms: &[Term<'_>],
        levels: &[Vec<i128>],
    ) -> Result<Signal, Stop> {
        let signal_of = |target: Target, signals: &[Signal]| match target {
            Target::Constant(truth) => Signal::from(truth),
            Target::Node(node) => signals[node],
        };
        let mut thresholds: FxHashMap<(usize, usize), Signal> = FxHashMap::default();
        let mut signals: Vec<Signal> = Vec::with_capacity(diagram.nodes.len());
        for node in &diagram.nodes {
            self.spend(node.edges.len())?;
            let mut conjuncts: Vec<Signal> = Vec::with_capacity(node.edges.len());
            let mut is_higher: Signal = Signal::FALSE;
            for &(level, target) in node.edges.iter().rev() {
                conjuncts.push(self.circuit.or([is_higher, signal_of(target, &signals)]));
                is_higher = match thresholds.get(&(node.term, level)) {
                    Some(&known) => known,
                    None => self.term_at_least(&terms[node.term], levels[node.term][level])?,
                };
                thresholds.insert((node.term, level), is_higher);
            }
            signals.push(self.circuit.and(conjuncts));
        }
        Ok(signal_of(diagram.root, &signals))
    }

    /// The values that a narrow term can have, rising.
    fn levels(&mut self, Term(coefficient, addend): &Term<'_>) -> Result<Vec<i128>, Stop> {
        let mut levels: Vec<i128> = match addend {
            Addend::Variable(variable) => {
                let (low, high) = self.codes.bounds(variable);
                (low..=high).map(|index| coefficient * number_at(variable, index)).collect()
            }
            Addend::Cases(cases) => cases.iter().map(|(value, _)| coefficient * value).collect(),
            Addend::Digits(digits) => {
                (0..1 << digits.len()).map(|value| coefficient * value).collect()
            }
        };
        levels.sort_unstable();
        self.spend(levels.len())?;
        Ok(levels)
    }

    fn term_at_least(
        &mut self,
        Term(coefficient, addend): &Term<'_>,
        level: i128,
    ) -> Result<Signal, Stop> {
        // For values that rise in steps of 1, how many steps lead to the other side of the level.
        let turn = |lowest: i128| {
            let steps = (coefficient * lowest - level).div_euclid(coefficient.abs());
            if *coefficient > 0 { -steps } else { steps + 1 }
        };
        let has_turned = match addend {
            Addend::Variable(variable) if variable.domain().as_list().is_some() => {
                let (low, high) = self.codes.bounds(variable);
                self.spend((high - low) as usize)?;
                let reaches = |&index: &u64| coefficient * number_at(variable, index) >= level;
                return self.is_in(variable, &(low..=high).filter(reaches).collect());
            }
            Addend::Variable(variable) => {
                match u64::try_from(turn(number_at(variable, 0)).max(0)) {
                    Ok(index) => self.at_least(variable, index)?,
                    Err(_) => Signal::FALSE,
                }
            }
            Addend::Digits(digits) => self.number_at_least(digits, turn(0)),
            Addend::Cases(cases) => {
                let first = cases.partition_point(|&(value, _)| value < turn(0));
                self.spend(cases.len() - first)?;
                // A chain, so that the thresholds of one number share their gates.
                let higher = cases[first..].iter().rev();
                let any = higher.fold(Signal::FALSE, |any, &(_, own)| self.circuit.or([any, own]));
                if first == 0 { Signal::TRUE } else { any }
            }
        };
        Ok(has_turned ^ (*coefficient < 0))
    }

    pub(super) fn add_digits(
        &mut self,
        Term(coefficient, addend): &Term<'_>,
        sum: &mut Weighted,
    ) -> Result<(), Stop> {
        let (digits, base) = match addend {
            Addend::Variable(variable) => self.digits(variable)?,
            Addend::Digits(digits) => (digits.to_vec(), 0),
            Addend::Cases(cases) => self.digits_of_cases(cases)?,
        };
        sum.0 += coefficient * base;
        for (place, &digit) in digits.iter().enumerate() {
            add_weight(sum, coefficient << place, digit);
        }
        self.spend(digits.len())
    }

    fn digits_of_cases(&mut self, cases: &[(i128, Signal)]) -> Result<(Vec<Signal>, i128), Stop> {
        let base = cases[0].0;
        let mut digits = Vec::new();
        for place in 0..=(cases[cases.len() - 1].0 - base).ilog2() {
            self.spend(cases.len())?;
            let having = cases.iter().filter(|(value, _)| (value - base) >> place & 1 == 1);
            digits.push(self.circuit.or(having.map(|&(_, signal)| signal)));
        }
        Ok((digits, base))
    }

    /// Whether a term has too many values for a weighted signal each.
    pub(super) fn needs_digits(&self, term: &Term<'_>) -> bool {
        self.span(term) >= 4 * self.options.sizes.small_range
    }

    /// Some terms as weighted signals, each with a literal that is equivalent to it.
    pub(super) fn weights(&mut self, terms: &[Term<'_>]) -> Result<Weighted, Stop> {
        let mut weighted: Weighted = (0, Vec::new());
        for term in terms {
            if self.needs_digits(term) {
                self.add_digits(term, &mut weighted)?;
                continue;
            }
            let levels: Vec<i128> = self.levels(term)?;
            weighted.0 += levels[0];
            for pair in levels.windows(2) {
                add_weight(&mut weighted, pair[1] - pair[0], self.term_at_least(term, pair[1])?);
            }
        }
        weighted.1.retain(|&(_, signal)| signal != Signal::FALSE);
        weighted.1.iter().for_each(|&(_, signal)| self.request_equivalent(signal));
        Ok(weighted)
    }
}
