use super::cases::Memo;
use super::{Expression, Orphans};
use crate::{Comparison, Error, Formula, Sum};

/// An atom over number expressions. It is false where one of them that it needs has no value.
#[derive(Debug)]
pub struct Constraint {
    relation: Relation,
    operands: Vec<Expression>,
    conditions: Vec<Formula>,
    /// What [`Formula::view`] shows.
    pub(super) split: Memo,
}

/// What a [`Constraint`] says of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// The first operand compares to the second in this way.
    Compare(Comparison),
    /// Of any two present [tasks](Constraint::tasks), one ends before or as the other starts.
    NoOverlap,
    /// At no time do the present, running [tasks](Constraint::tasks) need more than the first operand,
    /// which is therefore at least 0.
    Cumulative,
    /// Each operand is the place, from 0, of the next in one round trip through all.
    Circuit,
}

/// Something that runs from its start up to, but not at, its start plus its length.
#[derive(Clone, Copy, Debug)]
pub struct Task<Number = Expression, Truth = Formula> {
    /// When it starts.
    pub start: Number,
    /// How long it runs.
    pub length: Number,
    /// Whether it takes place. If not, its numbers need have no value.
    pub is_present: Truth,
}

impl Relation {
    /// Reads the tasks, each with its demand if it has one, out of anything that is laid out like a
    /// constraint's operands and conditions.
    pub fn tasks<'a, Number, Truth>(
        self,
        numbers: &'a [Number],
        truths: &'a [Truth],
    ) -> impl Iterator<Item = (Task<&'a Number, &'a Truth>, Option<&'a Number>)> + Clone {
        let (skipped, width) = if self == Self::Cumulative { (1, 3) } else { (0, 2) };
        numbers[skipped..].chunks_exact(width).zip(truths).map(|(own, is_present)| {
            (Task { start: &own[0], length: &own[1], is_present }, own.get(2))
        })
    }
}

impl Constraint {
    /// What it says.
    #[inline]
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The numbers that it says that of.
    #[inline]
    pub fn operands(&self) -> &[Expression] {
        &self.operands
    }

    /// For each task, whether it is present.
    #[inline]
    pub fn conditions(&self) -> &[Formula] {
        &self.conditions
    }

    /// The tasks, each with its demand if the relation is [`Relation::Cumulative`].
    pub fn tasks(
        &self,
    ) -> impl Iterator<Item = (Task<&Expression, &Formula>, Option<&Expression>)> + Clone {
        self.relation.tasks(&self.operands, &self.conditions)
    }

    /// Why a task is not allowed, if one is not.
    pub fn fault(&self) -> Option<Error> {
        self.tasks().find_map(|(task, demand)| task.start.fault_as_start(task.length, demand))
    }

    pub(crate) fn surrender(&mut self, orphans: &mut Orphans) {
        orphans.adopt(&mut self.conditions, &mut self.operands);
        orphans.formulas.extend(self.split.take());
    }
}

impl Expression {
    /// Why a task that starts at this time is not allowed, if it is not.
    pub(crate) fn fault_as_start(&self, length: &Self, demand: Option<&Self>) -> Option<Error> {
        let negative = |role: &'static str, amount: &Self| {
            let least = amount.bounds().0;
            (least < 0).then(|| Error::Negative { role, expression: amount.excerpt(), least })
        };
        let overflows = self.bounds().1.checked_add(length.bounds().1).is_none();
        let end = || Self::sum([(1, self.clone()), (1, length.clone())], 0);
        negative("length", length)
            .or_else(|| negative("demand", demand?))
            .or_else(|| overflows.then(|| Error::Inexact { expression: end().excerpt() }))
    }
}

impl Relation {
    pub(crate) fn of(self, operands: Vec<Expression>, conditions: Vec<Formula>) -> Formula {
        let split = Memo::new();
        Formula::constraint(Constraint { relation: self, operands, conditions, split })
    }
}

impl Expression {
    /// The formula that compares two numbers. It is an [`Atom`](crate::Atom) where one can say that.
    pub fn compare(self, comparison: Comparison, other: Self) -> Formula {
        self.compare_by_atom(comparison, &other)
            .unwrap_or_else(|| Relation::Compare(comparison).of(vec![self, other], Vec::new()))
    }

    fn compare_by_atom(&self, comparison: Comparison, other: &Self) -> Option<Formula> {
        if let (Some(left), Some(right)) = (self.as_variable(), other.as_variable()) {
            match comparison {
                Comparison::Equal => return Some(left.same_as(right)),
                Comparison::NotEqual => return Some(!left.same_as(right)),
                _ => {}
            }
        }
        let ((left, added), (right, bound)) = (self.terms(), other.terms());
        let left = left.map(|(factor, operand)| Some((factor, operand.as_variable()?.clone())));
        let right = right
            .map(|(factor, operand)| Some((factor.checked_neg()?, operand.as_variable()?.clone())));
        let difference = Sum::new(left.chain(right).collect::<Option<Vec<_>>>()?).ok()?;
        Some(difference.compare(comparison, bound.checked_sub(added)?))
    }

    /// The formula that it has a value.
    pub fn has_value(&self) -> Formula {
        self.clone().compare(Comparison::AtLeast, self.bounds().0.into())
    }
}

#[doc(hidden)]
impl Formula {
    /// See [`Relation::NoOverlap`].
    pub fn no_overlap(tasks: impl IntoIterator<Item = Task>) -> Self {
        let (mut operands, mut conditions) = (Vec::new(), Vec::new());
        for task in tasks {
            operands.extend([task.start, task.length]);
            conditions.push(task.is_present);
        }
        Relation::NoOverlap.of(operands, conditions)
    }

    /// See [`Relation::Cumulative`]. Each task comes with its demand.
    pub fn cumulative(
        capacity: Expression,
        tasks: impl IntoIterator<Item = (Task, Expression)>,
    ) -> Self {
        let (mut operands, mut conditions) = (vec![capacity], Vec::new());
        for (task, demand) in tasks {
            operands.extend([task.start, task.length, demand]);
            conditions.push(task.is_present);
        }
        Relation::Cumulative.of(operands, conditions)
    }

    /// See [`Relation::Circuit`].
    pub fn circuit(successors: Vec<Expression>) -> Self {
        Relation::Circuit.of(successors, Vec::new())
    }
}
