//! What the constraints mean, and all the solutions of a small problem.

use tertium_cnf::Lit;
use tertium_engine::numbers::{Constraint, Extent, Sum, Task};

use super::generate::{Case, FREE_VARS};

#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub(super) truths: Vec<bool>,
    pub(super) values: Vec<i128>,
}

impl Solution {
    pub(super) fn satisfies(&self, lit: Lit) -> bool {
        self.truths[lit.var().index()] == lit.is_positive()
    }
}

pub(super) fn solutions(case: &Case) -> Vec<Solution> {
    let (ranges, constraints) = case.problem.since(Extent::default());
    let truths = |bits: usize| {
        (0..case.clauses.var_count()).map(|var| var == 0 || bits << 1 >> var & 1 == 1).collect()
    };
    let mut all: Vec<_> = (0..1 << (FREE_VARS - 1))
        .map(|bits| Solution { truths: truths(bits), values: Vec::new() })
        .collect();
    for range in ranges {
        let extensions = all.iter().flat_map(|solution| {
            let values = (range.low..=range.high).filter(|&value| {
                range.flag.is_none_or(|lit| solution.satisfies(lit) == (value == 1))
            });
            values.map(|value| Solution {
                values: [&solution.values[..], &[value]].concat(),
                ..solution.clone()
            })
        });
        all = extensions.collect();
    }
    for solution in &mut all {
        for constraint in constraints {
            if let Constraint::AtMostZero { lit, sum } = constraint {
                solution.truths[lit.var().index()] = sum.evaluate(&solution.values) <= 0;
            }
        }
    }
    all.retain(|solution| holds(case, solution));
    all
}

pub(super) fn holds(case: &Case, solution: &Solution) -> bool {
    let (ranges, constraints) = case.problem.since(Extent::default());
    let mut ranges = ranges.iter().zip(&solution.values);
    ranges.all(|(range, &value)| {
        (range.low..=range.high).contains(&value)
            && range.flag.is_none_or(|lit| solution.satisfies(lit) == (value == 1))
    }) && case.clauses.clauses().all(|clause| clause.iter().any(|&lit| solution.satisfies(lit)))
        && constraints.iter().all(|constraint| meets(solution, constraint))
}

fn all_pairs<T>(items: &[T], is_fine: impl Fn(&T, &T) -> bool) -> bool {
    items
        .iter()
        .enumerate()
        .all(|(place, one)| items[..place].iter().all(|other| is_fine(one, other)))
}

fn meets(solution: &Solution, constraint: &Constraint) -> bool {
    let value = |sum: &Sum| sum.evaluate(&solution.values);
    let is_true = |lit: &Lit| solution.satisfies(*lit);
    let span = |task: &Task| {
        is_true(&task.is_present)
            .then(|| value(&task.start)..value(&task.start) + value(&task.length))
    };
    match constraint {
        Constraint::AtMostZero { lit, sum } => is_true(lit) == (value(sum) <= 0),
        Constraint::Implied { .. } => true,
        Constraint::Product { result, factors } => {
            value(result) == factors.iter().map(value).product()
        }
        Constraint::Choice { result, options } => {
            let mut chosen = options.iter().filter(|option| is_true(&option.0));
            chosen.clone().count() > 0 && chosen.all(|option| value(&option.1) == value(result))
        }
        Constraint::AllDifferent { condition, items } => {
            !is_true(condition) || all_pairs(items, |one, other| value(one) != value(other))
        }
        Constraint::NoOverlap { tasks } => {
            let spans: Vec<_> = tasks.iter().filter_map(span).collect();
            all_pairs(&spans, |one, other| one.end <= other.start || other.end <= one.start)
        }
        Constraint::Cumulative { capacity, tasks } => {
            let mut times = tasks.iter().filter_map(|(task, _)| span(task)).flatten();
            times.all(|time| {
                let running = tasks
                    .iter()
                    .filter(|(task, _)| span(task).is_some_and(|span| span.contains(&time)));
                running.map(|(_, demand)| value(demand)).sum::<i128>() <= value(capacity)
            })
        }
        Constraint::Circuit { condition, arcs } => {
            let (mut node, mut visited) = (0, Vec::new());
            for _ in arcs {
                node = arcs[node].iter().position(is_true).unwrap_or(0);
                visited.push(node);
            }
            let has_one = |arcs: &Vec<Lit>| arcs.iter().filter(|arc| is_true(arc)).count() == 1;
            !is_true(condition)
                || arcs.iter().all(has_one)
                    && node == 0
                    && all_pairs(&visited, |one, other| one != other)
        }
    }
}
