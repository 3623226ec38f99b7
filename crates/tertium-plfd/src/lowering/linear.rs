//! Sums: as a count if that is what they are, else as a decision diagram if it is small, else by adders.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use tertium_formula::{Comparison, Linear, Sum, Variable};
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

/// A numeric variable times a coefficient other than 0.
#[derive(Clone, Copy)]
pub(super) struct Term<'a>(pub(super) i128, pub(super) &'a Variable);

impl Term<'_> {
    fn at(self, index: u64) -> i128 {
        self.0 * i128::from(self.1.domain().number(index).unwrap_or(0))
    }
}

fn terms_of(sum: &Sum) -> Vec<Term<'_>> {
    sum.terms()
        .iter()
        .map(|(coefficient, variable)| Term((*coefficient).into(), variable))
        .collect()
}

/// A constant plus the weights of the true signals.
type Weighted = (i128, Vec<(u64, Signal)>);

impl Lowering<'_> {
    pub(super) fn linear(&mut self, linear: &Linear) -> Result<Signal, Stop> {
        let bound: i128 = linear.bound().into();
        let (least, most): (i128, i128) = match linear.comparison() {
            Comparison::Equal | Comparison::NotEqual => (bound, bound),
            Comparison::Less => (-UNBOUNDED, bound - 1),
            Comparison::AtMost => (-UNBOUNDED, bound),
            Comparison::Greater => (bound + 1, UNBOUNDED),
            Comparison::AtLeast => (bound, UNBOUNDED),
        };
        let within: Signal = self.sum_within(&terms_of(linear.sum()), least, most)?;
        Ok(within ^ (linear.comparison() == Comparison::NotEqual))
    }

    pub(super) fn sum_within(
        &mut self,
        terms: &[Term<'_>],
        least: i128,
        most: i128,
    ) -> Result<Signal, Stop> {
        let spans = || terms.iter().map(|term| self.codes.span(term.1));
        if spans().all(|span| span < self.options.sizes.narrow_range)
            && spans().sum::<u64>() < MOST_LEVELS
            && let Some(signal) = self.narrow_sum_within(terms, least, most)?
        {
            return Ok(signal);
        }
        let mut sum: Weighted = (0, Vec::new());
        for &term in terms {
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
            .map(|&term| Ok((term, self.levels(term)?)))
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
            for (&term, levels) in terms.iter().zip(&levels) {
                raised.push(self.term_at_least(term, levels[0] + step)?);
            }
            let (fewest, most): (i128, i128) =
                (-(base - least).div_euclid(step), (most - base).div_euclid(step));
            return self.count_within(&raised, fewest, most).map(Some);
        }

        // An upper bound is a lower bound on the negated terms.
        let negated_terms: Vec<Term<'_>> = terms.iter().map(|term| Term(-term.0, term.1)).collect();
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
                    None => self.term_at_least(terms[node.term], levels[node.term][level])?,
                };
                thresholds.insert((node.term, level), is_higher);
            }
            signals.push(self.circuit.and(conjuncts));
        }
        Ok(signal_of(diagram.root, &signals))
    }

    /// The values that a term over a narrow variable can have, rising.
    fn levels(&mut self, term: Term<'_>) -> Result<Vec<i128>, Stop> {
        let (low, high): (u64, u64) = self.codes.bounds(term.1);
        let mut levels: Vec<i128> = (low..=high).map(|index| term.at(index)).collect();
        levels.sort_unstable();
        self.spend(levels.len())?;
        Ok(levels)
    }

    fn term_at_least(&mut self, term: Term<'_>, level: i128) -> Result<Signal, Stop> {
        let Term(coefficient, variable) = term;
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        if variable.domain().as_list().is_some() {
            self.spend((high - low) as usize)?;
            return self
                .is_in(variable, &(low..=high).filter(|&index| term.at(index) >= level).collect());
        }
        // The first index on the other side of the level from the lowest ones.
        let steps: i128 = (term.at(0) - level).div_euclid(coefficient.abs());
        let turn: i128 = if coefficient > 0 { -steps } else { steps + 1 };
        let has_turned: Signal = match u64::try_from(turn.max(0)) {
            Ok(index) => self.at_least(variable, index)?,
            Err(_) => Signal::FALSE,
        };
        Ok(has_turned ^ (coefficient < 0))
    }

    fn add_digits(&mut self, term: Term<'_>, sum: &mut Weighted) -> Result<(), Stop> {
        let Term(coefficient, variable) = term;
        let (digits, base): (Vec<Signal>, i128) = self.digits(variable)?;
        sum.0 += coefficient * base;
        for (place, &digit) in digits.iter().enumerate() {
            // At most the term's width, which `Sum` keeps below 2^64.
            let weight: i128 = coefficient << place;
            sum.0 += weight.min(0);
            sum.1.push((weight.unsigned_abs() as u64, digit ^ (weight < 0)));
        }
        self.spend(digits.len())
    }

    /// A sum as weighted signals, each with a literal that is equivalent to it.
    pub(crate) fn objective(&mut self, sum: &Sum) -> Result<Weighted, Stop> {
        let mut weighted: Weighted = (0, Vec::new());
        for term in terms_of(sum) {
            self.structure.classes.distinguish_all(term.1);
            if self.codes.span(term.1) >= 4 * self.options.sizes.small_range {
                self.add_digits(term, &mut weighted)?;
                continue;
            }
            let levels: Vec<i128> = self.levels(term)?;
            weighted.0 += levels[0];
            for pair in levels.windows(2) {
                weighted.1.push(((pair[1] - pair[0]) as u64, self.term_at_least(term, pair[1])?));
            }
        }
        weighted.1.retain(|&(_, signal)| signal != Signal::FALSE);
        weighted.1.iter().for_each(|&(_, signal)| self.request_equivalent(signal));
        Ok(weighted)
    }
}
