use thiserror::Error;

/// Why work ended without an answer.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    #[error("the time limit was reached")]
    Timeout,
    /// An [`Interrupter`](crate::Interrupter) asked for the end.
    #[error("interrupted")]
    Interrupted,
    /// The search met as many conflicts as it was allowed.
    #[error("the conflict limit was reached")]
    ConflictLimit,
    /// The search used all the steps that it was allowed, such as a local search's tries and flips.
    #[error("the search used all its steps")]
    StepLimit,
    /// The work needs more memory than it was allowed.
    #[error("the memory limit was reached")]
    MemoryLimit,
    /// Something that can blow up grew past its limit.
    #[error(transparent)]
    TooLarge(#[from] SizeLimit),
    /// Tertium noticed a fault of its own, such as a model that breaks a rule or a thread that failed.
    /// Neither the input nor a limit is to blame.
    #[error("a fault in Tertium: {0}")]
    Fault(&'static str),
    /// The question took as much counted work as it was allowed.
    #[error("the work limit was reached")]
    WorkLimit,
}

/// A limit on the size of something, with advice for those who meet it.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq, Hash)]
#[error("the limit of {limit} {unit} was reached; {advice}")]
pub struct SizeLimit {
    limit: u64,
    unit: &'static str,
    advice: &'static str,
}

impl SizeLimit {
    /// A limit of `limit` times `unit` ("clauses in an equivalent CNF"); `advice` names what would do.
    #[doc(hidden)]
    pub const fn new(limit: u64, unit: &'static str, advice: &'static str) -> Self {
        Self { limit, unit, advice }
    }

    /// The largest size allowed.
    pub const fn limit(&self) -> u64 {
        self.limit
    }

    /// Admits a size up to the limit.
    ///
    /// # Errors
    /// [`Stop::TooLarge`] for any larger size.
    #[inline]
    #[doc(hidden)]
    pub fn admit(&self, size: u64) -> Result<(), Stop> {
        if size <= self.limit { Ok(()) } else { Err(Stop::TooLarge(*self)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_limit_admits_its_own_size_and_explains_a_larger_one() {
        let rows = SizeLimit::new(8, "rows", "use fewer variables");
        assert_eq!(rows.admit(8), Ok(()));
        let message = rows.admit(9).unwrap_err().to_string();
        assert_eq!(message, "the limit of 8 rows was reached; use fewer variables");
    }
}
