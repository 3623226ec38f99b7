use tertium_cnf::Lit;

use super::{Number, Sum};

/// Integer variables and constraints on them, over the literals of a clause set.
///
/// It only grows, so an engine can take in what is new since it last looked.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    ranges: Vec<Range>,
    constraints: Vec<Constraint>,
    size: usize,
}

/// The values that a number can have.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    /// The least.
    pub low: i128,
    /// The greatest.
    pub high: i128,
    /// The literal that is true just when the value is 1, if the number stands for one.
    pub flag: Option<Lit>,
}

/// How far a [`Problem`] had grown at some time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    numbers: usize,
    constraints: usize,
    size: usize,
}

/// What must hold of some numbers and literals.
///
/// The magnitudes of each sum's terms must add up to at most [`Problem::LARGEST`].
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Constraint {
    /// The literal is true just when the sum is at most 0.
    AtMostZero { lit: Lit, sum: Sum },
    /// If the condition holds, the sum is at most 0. This must follow from the clauses and the other
    /// constraints: only the linear relaxation looks at it.
    Implied { condition: Lit, sum: Sum },
    /// The result is the product of the factors.
    Product { result: Sum, factors: [Sum; 2] },
    /// Some option's literal is true, and the result equals each option whose literal is.
    Choice { result: Sum, options: Vec<(Lit, Sum)> },
    /// If the condition holds, no two items are equal.
    AllDifferent { condition: Lit, items: Vec<Sum> },
    /// Of any two present tasks, one ends before or as the other starts.
    NoOverlap { tasks: Vec<Task> },
    /// Whenever a present task runs, the demands of all that do fit the capacity. No demand may be negative.
    Cumulative { capacity: Sum, tasks: Vec<(Task, Sum)> },
    /// If the condition holds, just one arc `arcs[from][to]` leaves each node, and they make one round trip.
    Circuit { condition: Lit, arcs: Vec<Vec<Lit>> },
}

/// Something that takes time, if it is present.
#[derive(Clone, Debug)]
pub struct Task {
    /// The first moment at which it runs.
    pub start: Sum,
    /// For how long it runs. This must not be able to be negative.
    pub length: Sum,
    /// Whether it runs at all.
    pub is_present: Lit,
}

impl Problem {
    /// A bound on magnitudes that leaves room to combine rows in 128 bits.
    pub const LARGEST: i128 = 1 << 100;

    /// A problem with no number and no constraint.
    pub fn new() -> Self {
        Self::default()
    }

    /// A new number from `low` to `high`.
    ///
    /// # Panics
    /// If the range is empty, or goes beyond [`Self::LARGEST`].
    pub fn number(&mut self, low: i128, high: i128) -> Number {
        assert!(-Self::LARGEST <= low && low <= high && high <= Self::LARGEST);
        self.push(Range { low, high, flag: None })
    }

    /// A new number that is 1 if `lit` is true, and else 0.
    pub fn flag(&mut self, lit: Lit) -> Number {
        self.push(Range { low: 0, high: 1, flag: Some(lit) })
    }

    fn push(&mut self, range: Range) -> Number {
        self.size += 1;
        self.ranges.push(range);
        Number(self.ranges.len() as u32 - 1)
    }

    /// Adds a constraint for good.
    pub fn add(&mut self, constraint: Constraint) {
        self.size += constraint.size();
        self.constraints.push(constraint);
    }

    /// A value that a sum cannot be below, and one that it cannot be above.
    pub fn bounds(&self, sum: &Sum) -> (i128, i128) {
        sum.terms.iter().fold((sum.constant, sum.constant), |(least, most), &(factor, number)| {
            let Range { low, high, .. } = self.ranges[number.index()];
            let (one, other) = (factor * low, factor * high);
            (least + one.min(other), most + one.max(other))
        })
    }

    /// Whether it has no number and no constraint.
    pub fn is_empty(&self) -> bool {
        self.size == 0
    }

    /// About how many numbers, terms and literals it holds.
    pub fn size(&self) -> usize {
        self.size
    }

    /// How far it has grown.
    pub fn extent(&self) -> Extent {
        Extent { numbers: self.ranges.len(), constraints: self.constraints.len(), size: self.size }
    }

    /// The ranges of the numbers, and the constraints, that were added since it had this extent.
    pub fn since(&self, extent: Extent) -> (&[Range], &[Constraint]) {
        (&self.ranges[extent.numbers..], &self.constraints[extent.constraints..])
    }

    /// The literals that those are about.
    pub fn literals_since(&self, extent: Extent) -> impl Iterator<Item = Lit> {
        let (ranges, constraints) = self.since(extent);
        let flags = ranges.iter().filter_map(|range| range.flag);
        flags.chain(constraints.iter().flat_map(Constraint::literals))
    }

    /// Becomes like a problem that it was once equal to, and that has grown since.
    pub fn catch_up_with(&mut self, grown: &Self) {
        let (ranges, constraints) = grown.since(self.extent());
        self.ranges.extend_from_slice(ranges);
        self.constraints.extend_from_slice(constraints);
        self.size = grown.size;
    }

    /// Takes back what was added since. No engine may have seen that.
    pub fn truncate(&mut self, extent: Extent) {
        self.ranges.truncate(extent.numbers);
        self.constraints.truncate(extent.constraints);
        self.size = extent.size;
    }
}

impl Extent {
    /// Whether the number had been made by then.
    pub fn contains(self, number: Number) -> bool {
        number.index() < self.numbers
    }
}

impl Constraint {
    fn literals(&self) -> Vec<Lit> {
        match self {
            Self::AtMostZero { lit, .. } => vec![*lit],
            Self::Implied { condition, .. } | Self::AllDifferent { condition, .. } => {
                vec![*condition]
            }
            Self::Product { .. } => Vec::new(),
            Self::Choice { options, .. } => options.iter().map(|option| option.0).collect(),
            Self::NoOverlap { tasks } => tasks.iter().map(|task| task.is_present).collect(),
            Self::Cumulative { tasks, .. } => tasks.iter().map(|task| task.0.is_present).collect(),
            Self::Circuit { condition, arcs } => [&arcs.concat()[..], &[*condition]].concat(),
        }
    }

    fn size(&self) -> usize {
        2 + match self {
            Self::AtMostZero { sum, .. } | Self::Implied { sum, .. } => sum.terms.len(),
            Self::Product { .. } => 3,
            Self::Choice { options, .. } => 2 * options.len(),
            Self::AllDifferent { items, .. } => items.len(),
            Self::NoOverlap { tasks } => 3 * tasks.len(),
            Self::Cumulative { tasks, .. } => 4 * tasks.len(),
            Self::Circuit { arcs, .. } => arcs.len() * arcs.len(),
        }
    }
}
