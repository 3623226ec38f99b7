//! Every clause of the formula and the proof, in the order of their addition.

use tertium_cnf::Lit;
use tertium_limits::{SizeLimit, Stop};

const LIMIT: SizeLimit =
    SizeLimit::new(u32::MAX as u64, "words in a DRAT proof", "an LRAT proof can have any length");

/// The place of a clause. An older clause has a lower one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClauseRef(u32);

impl ClauseRef {
    pub(super) const FIRST: Self = Self(0);
    /// Past every clause.
    pub(super) const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Deleted,
    Unused,
    /// The refutation depends on it.
    Core,
}

/// A clause is three words (length, state, link) and then its literals.
#[derive(Default)]
pub(super) struct Arena {
    words: Vec<Lit>,
}

const STATE: usize = 1;
const LINK: usize = 2;
const HEADER: usize = 3;

impl Arena {
    pub(super) fn push(&mut self, literals: &[Lit]) -> Result<ClauseRef, Stop> {
        LIMIT.admit((self.words.len() + HEADER + literals.len()) as u64)?;
        let clause = self.end();
        self.words.extend(
            [literals.len() as u32, State::Unused as u32, ClauseRef::NONE.0].map(Lit::from_code),
        );
        self.words.extend_from_slice(literals);
        Ok(clause)
    }

    pub(super) fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    pub(super) fn after(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(self.span(clause).end as u32)
    }

    #[inline]
    pub(super) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[self.span(clause)]
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let span = self.span(clause);
        &mut self.words[span]
    }

    #[inline]
    pub(super) fn is(&self, clause: ClauseRef, state: State) -> bool {
        self.words[clause.0 as usize + STATE].code() == state as u32
    }

    pub(super) fn set_state(&mut self, clause: ClauseRef, state: State) {
        self.words[clause.0 as usize + STATE] = Lit::from_code(state as u32);
    }

    /// The next clause with the same hash.
    pub(super) fn link(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(self.words[clause.0 as usize + LINK].code())
    }

    pub(super) fn set_link(&mut self, clause: ClauseRef, next: ClauseRef) {
        self.words[clause.0 as usize + LINK] = Lit::from_code(next.0);
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.len() * size_of::<Lit>()
    }

    #[inline]
    fn span(&self, clause: ClauseRef) -> std::ops::Range<usize> {
        let start = clause.0 as usize + HEADER;
        start..start + self.words[clause.0 as usize].index()
    }
}
