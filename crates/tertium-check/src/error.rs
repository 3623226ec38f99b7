use std::{fmt, io};

use tertium_limits::Stop;
use thiserror::Error;

/// Why a proof was not accepted.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Error {
    /// The proof is wrong.
    #[error("step {step}: {reason}")]
    Refused {
        /// Counted from 1 over additions and deletions: in a text without comments, the line.
        step: u64,
        /// What is wrong with that step.
        reason: Reason,
    },
    /// The proof could not be read.
    #[error("cannot read the proof: {0}")]
    Io(#[from] io::Error),
    /// The budget ran out first.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// What is wrong with a step. Literals are numbered as in DIMACS.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The step does not follow the grammar of the format.
    #[error("expected {expected}, but found '{}'", found.escape_ascii())]
    Syntax {
        /// What the grammar allows there.
        expected: &'static str,
        /// The byte that came instead.
        found: u8,
    },
    /// A literal is 2^31 or more in size, or an id 2^63 or more.
    #[error("a number is out of range")]
    OutOfRange,
    /// The input ends inside the step.
    #[error("the proof is cut short in the middle of this step")]
    CutShort,
    /// The input ends where this step would start, and no step added the empty clause. In DRAT, unit
    /// propagation finds no conflict either.
    #[error("the proof ends without the empty clause")]
    NoEmptyClause,
    /// Unit propagation does not refute the lemma's negation, and the lemma is not RAT either.
    #[error("{}", NotImplied(lemma))]
    NotImplied {
        /// The lemma.
        lemma: Vec<i32>,
    },
    /// A lemma takes the id of a clause that is still there.
    #[error("the id {0} is taken")]
    IdTaken(u64),
    /// A hint names a clause that was never added, or was deleted.
    #[error("hint {0} names no clause")]
    UnknownHint(u64),
    /// A hint's clause has two literals that are not false.
    #[error("hint {0} is neither a unit nor a conflict")]
    HintNotUnit(u64),
    /// The hints run out before a clause is false.
    #[error("the hints lead to no conflict")]
    NoConflict,
    /// A negative hint's clause lacks the complement of the lemma's first literal.
    #[error("hint -{0} names a clause that does not clash with the lemma's first literal")]
    NotACandidate(u64),
    /// The hints leave open the resolvent of the lemma with this clause.
    #[error("the hints do not prove the resolvent with clause {0}")]
    OpenResolvent(u64),
}

struct NotImplied<'a>(&'a [i32]);

impl fmt::Display for NotImplied<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        if self.0.is_empty() {
            return f.write_str("the empty clause does not follow by unit propagation");
        }
        f.write_str("the lemma")?;
        self.0.iter().take(SHOWN).try_for_each(|number| write!(f, " {number}"))?;
        if self.0.len() > SHOWN {
            f.write_str(" ...")?;
        }
        f.write_str(" is neither RUP nor RAT on its first literal")
    }
}
