//! The integers and the constraints that are kept whole, and what each stands for.

use rustc_hash::FxHashMap;
use tertium_engine::numbers::{Extent, Number, Problem, Sum};
use tertium_formula::Formula;
use tertium_normal::Signal;

#[derive(Clone, Debug, Default)]
pub(crate) struct Wholes {
    pub(crate) problem: Problem,
    /// The signal that a sum is at most 0, and the problem's size before that was made.
    pub(crate) comparisons: FxHashMap<Sum, (Signal, usize)>,
    pub(crate) numbers: FxHashMap<Definition, Number>,
    /// Linear rules that have become clauses. The relaxation gets them if there ever is one.
    pub(crate) hints: Vec<Hint>,
    /// How many comparisons and counts have been among them.
    pub(crate) linear_rule_count: usize,
}

/// What determines a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Definition {
    Flag(Signal),
    Sum(Sum),
    Choice(Vec<(Signal, Sum)>),
    Greatest(Vec<Sum>),
    Product([Sum; 2]),
    Quotient([Sum; 2]),
    Remainder([Sum; 2]),
}

/// A formula that has a truth value if a condition holds.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub(crate) condition: Signal,
    pub(crate) formula: Formula,
    pub(crate) truth: bool,
}

impl Wholes {
    /// Returns to an earlier extent and number of hints.
    pub(crate) fn roll_back(&mut self, extent: Extent, hint_count: usize) {
        self.hints.truncate(hint_count);
        if extent != self.problem.extent() {
            self.problem.truncate(extent);
            self.comparisons.retain(|_, &mut (_, size)| size < self.problem.size());
            self.numbers.retain(|_, &mut number| extent.contains(number));
        }
    }
}
