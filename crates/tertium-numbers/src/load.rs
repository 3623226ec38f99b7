//! From a problem to variables and propagators, at the root.
//!
//! Each sum is brought to one form first: without its fixed variables, divided by its common divisor, and with a
//! positive first term. So sums that differ only in how they were written become one variable.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_engine::numbers::{self, Constraint, Range, Sum, gcd, merge_terms};

use crate::arithmetic::floor_div;
use crate::constraints::{AllDifferent, Choice, Circuit, Cumulative, NoOverlap, Product, Task};
use crate::network::{Network, Terms};
use crate::row::Row;
use crate::state::{Fact, Int, Outcome, View};

#[derive(Clone, Debug, Default)]
pub(crate) struct Loader {
    /// What stands for each of the problem's numbers.
    pub(crate) numbers: Vec<Int>,
    /// Rows that only the linear relaxation reads.
    pub(crate) implied: Vec<Row>,
    pub(crate) has_tasks: bool,
    flags: FxHashMap<Lit, Int>,
    clauses_taken: FxHashSet<usize>,
}

/// `factor * view + offset`, with a positive factor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    pub(crate) factor: i128,
    pub(crate) view: View,
    pub(crate) offset: i128,
}

impl Loader {
    pub(crate) fn add_number(&mut self, network: &mut Network, range: Range) -> Outcome {
        if let Some(&known) = range.flag.and_then(|lit| self.flags.get(&lit)) {
            self.numbers.push(known);
            return Ok(());
        }
        let int = Int::from(network.state.new_variable(range.low, range.high));
        self.numbers.push(int);
        let Some(lit) = range.flag else { return Ok(()) };
        self.flags.extend([(lit, int), (!lit, -int + 1)]);
        network.state.tie(lit, int.view, 1)
    }

    pub(crate) fn flag_count(&self) -> usize {
        self.flags.len() / 2
    }

    pub(crate) fn add(&mut self, network: &mut Network, constraint: &Constraint) -> Outcome {
        match constraint {
            Constraint::AtMostZero { lit, sum } => return self.compare(network, *lit, sum),
            Constraint::Implied { condition, sum } => {
                let (terms, constant) = self.open_terms(network, sum);
                self.imply(Some(*condition), Row::new(terms, -constant));
            }
            Constraint::Product { result, factors } => {
                let factors = factors.each_ref().map(|factor| self.int(network, factor));
                let result = self.int(network, result);
                network.post(Product { result, factors });
            }
            Constraint::Choice { result, options } => self.choose(network, result, options),
            Constraint::AllDifferent { condition, items } => {
                let items = items.iter().map(|item| self.int(network, item)).collect();
                network.post(AllDifferent::new(*condition, items));
            }
            Constraint::NoOverlap { tasks } => {
                let tasks = tasks.iter().map(|task| self.task(network, task)).collect();
                network.post(NoOverlap::new(tasks));
            }
            Constraint::Cumulative { capacity, tasks } => {
                let mut load =
                    |(task, demand): &_| (self.task(network, task), self.int(network, demand));
                let tasks = tasks.iter().map(&mut load).collect();
                let capacity = self.int(network, capacity);
                network.post(Cumulative::new(&network.state, capacity, tasks));
            }
            Constraint::Circuit { condition, arcs } => {
                network.post(Circuit { condition: *condition, arcs: arcs.clone() });
            }
        }
        Ok(())
    }

    /// Takes the rows of the clauses from `first` on. Returns the literals that have become conditions.
    pub(crate) fn read_clauses(&mut self, clauses: &Cnf, first: usize) -> Vec<Lit> {
        let mut conditions = Vec::new();
        if !self.flags.is_empty() {
            for (place, clause) in clauses.clauses().enumerate().skip(first) {
                if let Some((row, other)) = self.row_of_clause(clause)
                    && self.clauses_taken.insert(place)
                {
                    conditions.extend(other);
                    self.imply(other.map(|other| !other), row);
                }
            }
        }
        conditions
    }

    /// The row that a clause makes, if it is about flags but for at most one literal, and that literal.
    fn row_of_clause(&self, clause: &[Lit]) -> Option<(Row, Option<Lit>)> {
        let mut others = clause.iter().filter(|lit| !self.flags.contains_key(lit));
        let other = others.next().copied();
        if others.next().is_some() || clause.len() < 2 + usize::from(other.is_some()) {
            return None;
        }
        let flags = || clause.iter().filter_map(|lit| self.flags.get(lit));
        let mut terms = flags().map(|flag| (-flag.view.sign(), flag.view.unsigned())).collect();
        merge_terms(&mut terms);
        Some((Row::new(terms, flags().map(|flag| flag.offset).sum::<i128>() - 1), other))
    }

    fn imply(&mut self, condition: Option<Lit>, mut row: Row) {
        row.divide();
        row.premises.extend(condition.map(Fact::True));
        self.implied.extend((row.terms.len() > 1).then_some(row));
    }

    fn compare(&mut self, network: &mut Network, lit: Lit, sum: &Sum) -> Outcome {
        let (terms, factor, constant) = self.normal_form(network, sum);
        let (sign, most) = (factor.signum(), floor_div(-constant, factor.abs()));
        if let [(1, first), (second_factor @ (1 | -1), second)] = terms[..] {
            let limit = Int::from(second.signed_as(-sign * second_factor)) + most;
            network.tie_order(lit, first.signed_as(sign).into(), limit);
            return Ok(());
        }
        let view = variable_for(network, terms).signed_as(sign);
        network.state.tie(lit, -view, -most)
    }

    fn choose(&mut self, network: &mut Network, result: &Sum, options: &[(Lit, Sum)]) {
        let result = self.int(network, result);
        let options: Vec<_> =
            options.iter().map(|(lit, sum)| (*lit, self.int(network, sum))).collect();
        network
            .state
            .clauses
            .add_clause(&options.iter().map(|option| option.0).collect::<Vec<_>>());
        for &(lit, option) in &options {
            if option.view != View::ZERO && option.view.variable() != result.view.variable() {
                network.order(result, option, Some(lit));
                network.order(option, result, Some(lit));
            }
        }
        network.post(Choice { result, options });
    }

    fn task(&mut self, network: &mut Network, task: &numbers::Task) -> Task {
        self.has_tasks = true;
        let end = task.start.clone() + task.length.clone();
        let [start, length, end] =
            [&task.start, &task.length, &end].map(|sum| self.int(network, sum));
        Task { start, length, end, is_present: task.is_present }
    }

    fn int(&self, network: &mut Network, sum: &Sum) -> Int {
        let Scaled { factor, view, offset } = self.scaled(network, sum);
        if factor == 1 {
            return Int { view, offset };
        }
        Int {
            view: network.sum_variable(vec![(factor, view.unsigned())]).signed_as(view.sign()),
            offset,
        }
    }

    pub(crate) fn scaled(&self, network: &mut Network, sum: &Sum) -> Scaled {
        let (terms, factor, offset) = self.normal_form(network, sum);
        Scaled {
            factor: factor.abs(),
            view: variable_for(network, terms).signed_as(factor),
            offset,
        }
    }

    /// Terms, what they are multiplied by, and what is then added.
    fn normal_form(&self, network: &Network, sum: &Sum) -> (Terms, i128, i128) {
        let (mut terms, constant) = self.open_terms(network, sum);
        let factor = terms
            .first()
            .map_or(1, |first| first.0.signum() * gcd(terms.iter().map(|term| term.0)));
        terms.iter_mut().for_each(|term| term.0 /= factor);
        (terms, factor, constant)
    }

    fn open_terms(&self, network: &Network, sum: &Sum) -> (Terms, i128) {
        let (mut terms, mut constant) = (Vec::with_capacity(sum.terms.len()), sum.constant);
        for &(factor, number) in &sum.terms {
            let int = self.numbers[number.index()];
            if network.state.width(int.view) == 0 {
                constant += factor * network.state.lower(int);
            } else {
                terms.push((factor * int.view.sign(), int.view.unsigned()));
                constant += factor * int.offset;
            }
        }
        merge_terms(&mut terms);
        (terms, constant)
    }
}

fn variable_for(network: &mut Network, terms: Terms) -> View {
    match terms[..] {
        [] => View::ZERO,
        [(_, only)] => only,
        _ => {
            let terms = with_multiples_gathered(network, terms);
            network.sum_variable(terms)
        }
    }
}

/// In `8x + 8y + 16z - limit`, the multiples of 8 become a variable of their own, so that its bounds are rounded.
fn with_multiples_gathered(network: &mut Network, terms: Terms) -> Terms {
    const MOST_LEFT_OUT: usize = 2;
    let (mut units, mut multiples): (Terms, Terms) =
        terms.iter().partition(|term| term.0.abs() == 1);
    let divisor = gcd(multiples.iter().map(|term| term.0));
    if divisor <= 1 || multiples.len() < 2 || units.len() > MOST_LEFT_OUT {
        return terms;
    }
    let factor = divisor * multiples[0].0.signum();
    multiples.iter_mut().for_each(|term| term.0 /= factor);
    units.push((factor, network.sum_variable(multiples)));
    merge_terms(&mut units);
    units
}
