//! Problems that are drawn from a list of bytes, which `proptest` can shrink.

use proptest::prelude::*;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_engine::numbers::{Constraint, Number, Problem, Sum, Task};

/// The literals that are free. The first is true.
pub(super) const FREE_VARS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Comparison,
    Difference,
    Equation,
    Product,
    Choice,
    AllDifferent,
    NoOverlap,
    Cumulative,
    Circuit,
}

impl Kind {
    pub(super) const MIXED: [Self; 8] = {
        use Kind::*;
        [Comparison, Difference, Equation, Product, Choice, AllDifferent, NoOverlap, Cumulative]
    };
}

#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) clauses: Cnf,
    /// The problem as it was halfway.
    pub(super) first_part: Problem,
    pub(super) problem: Problem,
    pub(super) cost: Sum,
    pub(super) questions: Vec<Vec<Lit>>,
}

pub(super) fn case(kinds: &[Kind]) -> impl Strategy<Value = Case> + use<> {
    let kinds = kinds.to_vec();
    prop::collection::vec(any::<u8>(), 300).prop_map(move |bytes| {
        let (clauses, problem, numbers) = Default::default();
        Builder { bytes: bytes.into_iter(), clauses, problem, numbers }.build(&kinds)
    })
}

struct Builder {
    bytes: std::vec::IntoIter<u8>,
    clauses: Cnf,
    problem: Problem,
    numbers: Vec<Number>,
}

impl Builder {
    fn build(mut self, kinds: &[Kind]) -> Case {
        self.clauses.ensure_vars(FREE_VARS);
        self.clauses.add_clause(&[Var::new(0).positive()]);
        let count = self.between(2, 4);
        for _ in 0..count {
            let low = self.between(-3, 1);
            let high = low + self.between(0, [24, 9, 5][count as usize - 2]);
            self.numbers.push(self.problem.number(low, high));
        }
        for _ in 0..self.between(0, 2) {
            let lit = self.free_literal();
            self.numbers.push(self.problem.flag(lit));
        }
        let mut first_part = self.problem.clone();
        let most = if matches!(kinds[0], Kind::Comparison | Kind::Difference) { 6 } else { 2 };
        for round in 0..self.between(1, most) {
            let kind = kinds[self.below(kinds.len())];
            self.constrain(kind);
            if round == 0 && self.below(2) == 0 {
                first_part = self.problem.clone();
            }
        }
        for _ in 0..self.between(2, 6) {
            let bound = self.number() * [1, -1][self.below(2)] + self.between(-4, 4);
            self.compare(bound);
        }
        for _ in 0..self.below(3) {
            let clause = [self.literal(), self.literal(), self.literal()];
            let len = 2 + self.below(2);
            self.clauses.add_clause(&clause[..len]);
        }
        let cost = self.sum(4);
        let questions =
            (0..8).map(|_| (0..self.below(6)).map(|_| self.literal()).collect()).collect();
        Case { clauses: self.clauses, first_part, problem: self.problem, cost, questions }
    }

    fn constrain(&mut self, kind: Kind) {
        let constraint = match kind {
            Kind::Comparison => {
                let sum = self.sum(4);
                return self.require_often(&[sum]);
            }
            Kind::Difference => {
                let sum = self.number()
                    + self.number() * [-1, -1, 1][self.below(3)]
                    + self.between(-3, 3);
                let sums = [sum.clone(), -sum];
                let count = 1 + self.below(2);
                return self.require_often(&sums[..count]);
            }
            Kind::Equation => {
                let sum = self.sum(3) * self.between(1, 3) + self.number() * self.between(0, 3);
                return self.require_often(&[sum.clone(), -sum]);
            }
            Kind::Product => Constraint::Product {
                result: self.operand(),
                factors: [self.operand(), self.operand()],
            },
            Kind::Choice => {
                let options =
                    (0..self.between(1, 4)).map(|_| (self.literal(), self.operand())).collect();
                Constraint::Choice { result: self.operand(), options }
            }
            Kind::AllDifferent => {
                let items = (0..self.between(2, 5)).map(|_| self.operand()).collect();
                Constraint::AllDifferent { condition: self.presence(), items }
            }
            Kind::NoOverlap => Constraint::NoOverlap {
                tasks: (0..self.between(2, 4)).map(|_| self.task()).collect(),
            },
            Kind::Cumulative => {
                let tasks = (0..self.between(1, 4)).map(|_| (self.task(), self.amount())).collect();
                Constraint::Cumulative { capacity: self.amount() + self.between(-1, 3), tasks }
            }
            Kind::Circuit => {
                let count = self.between(1, 4);
                let arcs = (0..count).map(|_| self.successor(count)).collect();
                Constraint::Circuit { condition: self.presence(), arcs }
            }
        };
        self.problem.add(constraint);
    }

    /// For each node, whether it is next.
    fn successor(&mut self, count: i128) -> Vec<Lit> {
        let (next, shift) = (self.number(), self.between(-1, 1));
        let mut arc = |node: i128| match (count, node) {
            (_, 0) => self.compare(next.clone() + shift),
            (2, _) | (_, 3) => self.compare(-next.clone() + (node - shift)),
            _ => self.free_literal(),
        };
        (0..count).map(&mut arc).collect()
    }

    fn require_often(&mut self, sums: &[Sum]) {
        let guard = [Some(Var::new(0).positive()), Some(self.free_literal()), None][self.below(3)];
        for sum in sums {
            let lit = self.compare(sum.clone());
            if let Some(guard) = guard {
                self.clauses.add_clause(&[!guard, lit]);
                self.problem.add(Constraint::Implied { condition: guard, sum: sum.clone() });
            }
        }
    }

    fn compare(&mut self, sum: Sum) -> Lit {
        let lit = self.clauses.new_var().positive();
        self.problem.add(Constraint::AtMostZero { lit, sum });
        lit
    }

    fn task(&mut self) -> Task {
        Task { start: self.operand(), length: self.amount(), is_present: self.presence() }
    }

    /// Something that is not negative.
    fn amount(&mut self) -> Sum {
        let number = self.number();
        let least = self.problem.bounds(&number).0;
        if self.below(4) == 0 { number + -least } else { Sum::from(self.between(0, 4)) }
    }

    fn operand(&mut self) -> Sum {
        match self.below(10) {
            0 => Sum::from(self.between(-3, 6)),
            1 => self.sum(2),
            2 => -self.number(),
            _ => self.number() + self.between(-1, 1),
        }
    }

    fn sum(&mut self, most_terms: i128) -> Sum {
        let constant = Sum::from(self.between(-9, 9));
        (0..self.between(1, most_terms))
            .fold(constant, |sum, _| sum + self.number() * self.between(-5, 5))
    }

    fn number(&mut self) -> Sum {
        let place = self.below(self.numbers.len());
        self.numbers[place].into()
    }

    fn presence(&mut self) -> Lit {
        if self.below(3) == 0 { self.literal() } else { Var::new(0).positive() }
    }

    fn free_literal(&mut self) -> Lit {
        Var::new(1 + self.below(FREE_VARS - 1)).lit(self.below(2) == 0)
    }

    fn literal(&mut self) -> Lit {
        Var::new(1 + self.below(self.clauses.var_count() - 1)).lit(self.below(2) == 0)
    }

    fn below(&mut self, count: usize) -> usize {
        usize::from(self.bytes.next().unwrap_or(0)) % count
    }

    fn between(&mut self, low: i128, high: i128) -> i128 {
        low + self.below((high - low + 1) as usize) as i128
    }
}
