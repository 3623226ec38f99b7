use std::borrow::Cow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::{Interrupter, Ledger, Stop, Work};

/// What one piece of work may use. Only a budget with a time limit reads the clock.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    /// Each with the number of requests that it had seen when the work began.
    interrupters: Vec<(Interrupter, usize)>,
    memory: Option<usize>,
    ledger: Option<Arc<Ledger>>,
}

impl Budget {
    /// A budget that never runs out.
    pub const fn unlimited() -> Self {
        Self { deadline: None, interrupters: Vec::new(), memory: None, ledger: None }
    }

    /// Runs out when `timeout` has passed, counted from this call.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.deadline = Instant::now().checked_add(timeout);
        self
    }

    /// Runs out at the first interrupt after this call. A budget may listen to several handles.
    #[must_use]
    pub fn with_interrupter(mut self, interrupter: &Interrupter) -> Self {
        self.interrupters.push((interrupter.clone(), interrupter.requests()));
        self
    }

    /// Allows the work about `bytes` bytes for its growing data.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Has the work counted in `ledger`, and stopped at its limits. Clones of the budget share it.
    #[must_use]
    #[doc(hidden)]
    pub fn with_ledger(mut self, ledger: Ledger) -> Self {
        self.ledger = Some(Arc::new(ledger));
        self
    }

    /// Where work is counted, if it is.
    #[inline]
    #[doc(hidden)]
    pub fn ledger(&self) -> Option<&Ledger> {
        self.ledger.as_deref()
    }

    /// The same budget without its ledger: for work that the caller enters there, or that is on another thread.
    #[inline]
    #[doc(hidden)]
    pub fn uncounted(&self) -> Cow<'_, Self> {
        match self.ledger {
            None => Cow::Borrowed(self),
            Some(_) => {
                Cow::Owned(Self { interrupters: self.interrupters.clone(), ledger: None, ..*self })
            }
        }
    }

    /// Counts `ticks` of work that no conflict-driven engine did, and asks whether the work may go on.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    #[doc(hidden)]
    pub fn spend(&self, ticks: u64) -> Result<(), Stop> {
        self.ledger().inspect(|ledger| ledger.enter(Work { ticks, ..Work::default() }));
        self.check()
    }

    /// The memory limit in bytes, if there is one.
    pub fn memory_limit(&self) -> Option<usize> {
        self.memory
    }

    /// Asks whether the work may go on.
    ///
    /// # Errors
    /// [`Stop::Interrupted`] or [`Stop::Timeout`]; in a solver's query, also [`Stop::WorkLimit`].
    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        if self.interrupters.iter().any(|(handle, seen)| handle.requests() != *seen) {
            Err(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Timeout)
        } else if self.ledger().is_some_and(|ledger| ledger.ticks_left() == 0) {
            Err(Stop::WorkLimit)
        } else {
            Ok(())
        }
    }

    /// Asks whether the work may hold `bytes` bytes.
    ///
    /// # Errors
    /// [`Stop::MemoryLimit`].
    #[doc(hidden)]
    pub fn check_memory(&self, bytes: usize) -> Result<(), Stop> {
        match self.memory {
            Some(limit) if bytes > limit => Err(Stop::MemoryLimit),
            _ => Ok(()),
        }
    }

    /// A meter that draws on this budget.
    #[doc(hidden)]
    pub fn meter(&self) -> Meter<'_> {
        Meter { budget: self, steps_to_next_check: 0, stretch: 0 }
    }
}

/// Checks a [`Budget`] at the first step and then every few thousand, so that a step costs a subtraction.
#[derive(Debug)]
#[doc(hidden)]
pub struct Meter<'a> {
    budget: &'a Budget,
    steps_to_next_check: u64,
    /// What that was after the last check.
    stretch: u64,
}

impl Meter<'_> {
    const STEPS_BETWEEN_CHECKS: u64 = 4096;
    /// A step mostly takes some tens of nanoseconds, and a tick about twenty.
    const TICKS_PER_STEP: u64 = 2;

    /// Accounts for `steps` small steps, each of a microsecond at most.
    ///
    /// # Errors
    /// As [`Budget::check`].
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        if steps < self.steps_to_next_check {
            self.steps_to_next_check -= steps;
            Ok(())
        } else {
            self.check(steps)
        }
    }

    #[cold]
    fn check(&mut self, steps: u64) -> Result<(), Stop> {
        let taken = steps.saturating_add(self.stretch - self.steps_to_next_check);
        (self.stretch, self.steps_to_next_check) = (0, 0);
        self.budget.spend(taken.saturating_mul(Self::TICKS_PER_STEP))?;
        self.stretch = Self::STEPS_BETWEEN_CHECKS;
        self.steps_to_next_check = self.stretch;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_time_is_out_at_once_and_endless_time_never() {
        assert_eq!(Budget::unlimited().with_timeout(Duration::ZERO).check(), Err(Stop::Timeout));
        assert_eq!(Budget::unlimited().with_timeout(Duration::MAX).check(), Ok(()));
    }

    #[test]
    fn an_interrupt_spares_later_work() {
        let interrupter = Interrupter::new();
        let running = Budget::unlimited().with_interrupter(&interrupter);
        interrupter.clone().interrupt();
        assert_eq!(running.check(), Err(Stop::Interrupted));
        assert_eq!(Budget::unlimited().with_interrupter(&interrupter).check(), Ok(()));
    }

    #[test]
    fn each_of_several_handles_interrupts() {
        let handles = [Interrupter::new(), Interrupter::new()];
        for handle in &handles {
            let budget = handles.iter().fold(Budget::unlimited(), Budget::with_interrupter);
            handle.interrupt();
            assert_eq!(budget.check(), Err(Stop::Interrupted));
        }
    }

    #[test]
    fn a_meter_notices_an_interrupt_and_then_stays_out() {
        let interrupter = Interrupter::new();
        let budget = Budget::unlimited().with_interrupter(&interrupter);
        let mut meter = budget.meter();
        assert_eq!(meter.spend(1), Ok(()));
        interrupter.interrupt();
        assert_eq!(meter.spend(Meter::STEPS_BETWEEN_CHECKS), Err(Stop::Interrupted));
        assert_eq!(meter.spend(1), Err(Stop::Interrupted));
    }

    #[test]
    fn a_meter_counts_toward_the_work_limit_of_all_the_clones() {
        let budget = Budget::unlimited().with_ledger(Ledger::new().tick_limit(100_000));
        let (clone, mut meter) = (budget.clone(), budget.meter());
        let steps = (1..).find(|_| meter.spend(1).is_err()).unwrap();
        assert!((50_000..=50_000 + Meter::STEPS_BETWEEN_CHECKS).contains(&steps), "{steps}");
        assert_eq!(clone.check(), Err(Stop::WorkLimit));
        assert_eq!(clone.uncounted().check(), Ok(()));
    }

    #[test]
    fn memory_is_limited_only_on_request() {
        assert_eq!(Budget::unlimited().check_memory(usize::MAX), Ok(()));
        let budget = Budget::unlimited().with_memory_limit(10);
        assert_eq!(budget.check_memory(10), Ok(()));
        assert_eq!(budget.check_memory(11), Err(Stop::MemoryLimit));
    }
}
