use std::borrow::Borrow;

use tertium_formula::Formula;

use super::Sum;

/// Something that takes time, made by [`Int::lasting`](crate::Int::lasting). It runs from its start
/// up to, but not at, its end.
#[derive(Clone, Debug)]
#[must_use]
pub struct Task {
    start: Sum,
    length: Sum,
    condition: Option<Formula>,
}

impl Task {
    pub(super) fn new(start: Sum, length: Sum) -> Self {
        Self { start, length, condition: None }
    }

    /// The task takes place only where `condition` holds, and any earlier one.
    pub fn when(self, condition: impl Into<Formula>) -> Self {
        let conditions = self.condition.into_iter().chain([condition.into()]);
        Self { condition: Some(tertium_formula::all_of(conditions)), ..self }
    }

    /// When it starts.
    pub fn start(&self) -> Sum {
        self.start.clone()
    }

    /// How long it runs.
    pub fn length(&self) -> Sum {
        self.length.clone()
    }

    /// Its start plus its length, whether or not it takes place.
    pub fn end(&self) -> Sum {
        &self.start + &self.length
    }

    /// The formula that it takes place.
    pub fn is_present(&self) -> Formula {
        self.condition.clone().unwrap_or_else(|| true.into())
    }

    fn untyped(&self) -> tertium_formula::Task {
        let (start, length) = (self.start.expression(), self.length.expression());
        tertium_formula::Task { start, length, is_present: self.is_present() }
    }
}

/// Of any two tasks that take place, one ends before or as the other starts.
pub fn no_overlap(tasks: impl IntoIterator<Item = impl Borrow<Task>>) -> Formula {
    Formula::no_overlap(tasks.into_iter().map(|task| task.borrow().untyped()))
}

/// At no time do the running tasks need more than `capacity`. Each task comes with its demand, which
/// must be such that it cannot be negative.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let jobs = ["oven", "kettle", "iron"].map(|name| solver.int(name, 0..=60).unwrap().lasting(10));
/// solver.rule("fuse", cumulative(16, jobs.iter().zip([10, 9, 6])))?;
/// let done = max_of(jobs.iter().map(Task::end));
/// assert_eq!(solver.minimize(done)?.best().unwrap().cost(), 20);
/// # Ok::<(), tertium::Error>(())
/// ```
pub fn cumulative(capacity: impl Into<Sum>, tasks: impl IntoIterator<Item = impl Load>) -> Formula {
    let tasks = tasks.into_iter().map(sealed::Pair::parts);
    Formula::cumulative(
        capacity.into().expression(),
        tasks.map(|(task, demand)| (task.untyped(), demand.expression())),
    )
}

/// A pair of a [`Task`] and its demand. The pair, and each of the two, may be borrowed.
pub trait Load: sealed::Pair {}

impl<T: sealed::Pair> Load for T {}

mod sealed {
    use super::{Borrow, Sum, Task};

    pub trait Pair {
        fn parts(self) -> (Task, Sum);
    }

    impl<T: Borrow<Task>, Demand: Into<Sum>> Pair for (T, Demand) {
        fn parts(self) -> (Task, Sum) {
            (self.0.borrow().clone(), self.1.into())
        }
    }

    impl<T: Borrow<Task>, Demand: Into<Sum> + Clone> Pair for &(T, Demand) {
        fn parts(self) -> (Task, Sum) {
            (self.0.borrow(), self.1.clone()).parts()
        }
    }
}
