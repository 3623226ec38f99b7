//! Clauses, packed one after another in a single block of 32-bit words.
//!
//! A clause is a header of three words (its [`Meta`], its length, and where the last search for a watch
//! ended) and then its literals. Filler words, whose highest bit is set, may follow: where a clause
//! shrank, and for the note that a proof keeps on it.

use tertium_cnf::Lit;
use tertium_common::prefetch;

pub(super) const HEADER: usize = 3;
pub(super) const META: usize = 0;
pub(super) const LEN: usize = 1;
pub(super) const SEARCHED: usize = 2;
const FILLER_BIT: u32 = 1 << 31;
/// As a note, it says nothing.
const FILLER: Lit = Lit::from_code(u32::MAX);

/// Where a clause starts. Collection moves clauses, so a reference does not outlive one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::cdcl) struct ClauseRef(pub(super) u32);

impl ClauseRef {
    pub(in crate::cdcl) const FIRST: Self = Self(0);
    pub(in crate::cdcl) const NONE: Self = Self(u32::MAX);

    #[inline(always)]
    pub(super) fn offset(self) -> usize {
        self.0 as usize
    }
}

/// What is known about a clause, in one word: flags, then 5 bits of recency, then the glue.
#[derive(Clone, Copy, Debug)]
pub(in crate::cdcl) struct Meta(pub(super) u32);

impl Meta {
    const GARBAGE: u32 = 1;
    const LEARNED: u32 = 2;
    const VIVIFIED: u32 = 4;
    const RECENCY_SHIFT: u32 = 3;
    const GLUE_SHIFT: u32 = 8;
    const MAX_GLUE: u32 = (1 << 20) - 1;

    /// The recency of a clause that was used since the last reduction. Each reduction takes 1 off.
    pub(in crate::cdcl) const JUST_USED: u32 = 31;
    /// A clause that the problem needs, as opposed to a learned one, which may be forgotten.
    pub(in crate::cdcl) const ESSENTIAL: Self = Self(0);

    pub(in crate::cdcl) fn learned(glue: u32) -> Self {
        Self(Self::LEARNED).with_glue(glue).with_recency(Self::JUST_USED)
    }

    #[inline(always)]
    pub(in crate::cdcl) fn is_garbage(self) -> bool {
        self.0 & Self::GARBAGE != 0
    }

    pub(in crate::cdcl) fn is_learned(self) -> bool {
        self.0 & Self::LEARNED != 0
    }

    /// Whether vivification has tried it in its current sweep over the clauses.
    pub(in crate::cdcl) fn is_vivified(self) -> bool {
        self.0 & Self::VIVIFIED != 0
    }

    pub(in crate::cdcl) fn recency(self) -> u32 {
        self.0 >> Self::RECENCY_SHIFT & Self::JUST_USED
    }

    /// Its LBD: the fewest decision levels, less one, that its literals have been seen on.
    pub(in crate::cdcl) fn glue(self) -> u32 {
        self.0 >> Self::GLUE_SHIFT
    }

    pub(in crate::cdcl) fn with_vivified(self, vivified: bool) -> Self {
        Self(self.0 & !Self::VIVIFIED | if vivified { Self::VIVIFIED } else { 0 })
    }

    pub(in crate::cdcl) fn with_recency(self, recency: u32) -> Self {
        Self(self.0 & !(Self::JUST_USED << Self::RECENCY_SHIFT) | recency << Self::RECENCY_SHIFT)
    }

    pub(in crate::cdcl) fn with_glue(self, glue: u32) -> Self {
        Self(self.0 & ((1 << Self::GLUE_SHIFT) - 1) | glue.min(Self::MAX_GLUE) << Self::GLUE_SHIFT)
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::cdcl) struct Arena {
    pub(super) words: Vec<Lit>,
    /// Whether a word for a note follows each clause.
    has_notes: bool,
}

impl Arena {
    pub(super) fn with_notes() -> Self {
        Self { words: Vec::new(), has_notes: true }
    }

    /// The words of a clause of `len` literals.
    fn size(&self, len: usize) -> usize {
        HEADER + len + usize::from(self.has_notes)
    }
    /// Makes room for `clauses` more clauses with `literals` literals in all.
    pub(super) fn reserve(&mut self, clauses: usize, literals: usize) {
        self.words.reserve(clauses * self.size(0) + literals);
    }

    pub(in crate::cdcl) fn word_count(&self) -> usize {
        self.words.len()
    }

    /// Where the next clause will start.
    pub(in crate::cdcl) fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    pub(in crate::cdcl) fn push(&mut self, literals: &[Lit], meta: Meta) -> ClauseRef {
        assert!(literals.len() >= 2, "a stored clause has two literals to watch");
        let end = self.words.len() + self.size(literals.len());
        assert!(end < u32::MAX as usize, "the clauses fill the arena's 16 GiB");
        let clause = self.end();
        self.words.extend_from_slice(&[meta.0, literals.len() as u32, 2].map(Lit::from_code));
        self.words.extend_from_slice(literals);
        if self.has_notes {
            self.words.push(FILLER);
        }
        clause
    }

    /// The number that was noted since the clause last changed. Only for an arena with notes.
    #[inline]
    pub(super) fn note(&self, clause: ClauseRef) -> Option<u32> {
        let word = self.words[self.place_of_note(clause)];
        (word != FILLER).then_some(word.code() & !FILLER_BIT)
    }

    /// A number that does not fit is not kept.
    pub(super) fn set_note(&mut self, clause: ClauseRef, number: i64) {
        let (place, fits) = (self.place_of_note(clause), (0..FILLER_BIT.into()).contains(&number));
        self.words[place] = if fits { Lit::from_code(number as u32 | FILLER_BIT) } else { FILLER };
    }

    #[inline]
    fn place_of_note(&self, clause: ClauseRef) -> usize {
        debug_assert!(self.has_notes);
        clause.offset() + HEADER + self.len(clause)
    }

    #[inline]
    pub(in crate::cdcl) fn meta(&self, clause: ClauseRef) -> Meta {
        Meta(self.words[clause.offset() + META].code())
    }

    #[inline]
    pub(in crate::cdcl) fn set_meta(&mut self, clause: ClauseRef, meta: Meta) {
        self.words[clause.offset() + META] = Lit::from_code(meta.0);
    }

    #[inline]
    pub(in crate::cdcl) fn is_garbage(&self, clause: ClauseRef) -> bool {
        self.meta(clause).is_garbage()
    }

    pub(super) fn mark_garbage(&mut self, clause: ClauseRef) {
        self.set_meta(clause, Meta(self.meta(clause).0 | Meta::GARBAGE));
    }

    #[inline]
    pub(in crate::cdcl) fn len(&self, clause: ClauseRef) -> usize {
        self.words[clause.offset() + LEN].index()
    }

    #[inline]
    pub(in crate::cdcl) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.offset() + HEADER;
        &self.words[start..start + self.len(clause)]
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let (start, len) = (clause.offset() + HEADER, self.len(clause));
        &mut self.words[start..start + len]
    }

    /// Starts to fetch a clause that will be read soon.
    #[inline]
    pub(in crate::cdcl) fn prefetch(&self, clause: ClauseRef) {
        prefetch(&self.words, clause.offset() + HEADER);
    }

    /// Gives an unwatched clause other literals, no more than it had.
    pub(super) fn overwrite(&mut self, clause: ClauseRef, literals: &[Lit]) {
        assert!((2..=self.len(clause)).contains(&literals.len()), "the clause keeps its place");
        let end = clause.offset() + self.size(self.len(clause));
        let (front, spare) = self.words[clause.offset() + HEADER..end].split_at_mut(literals.len());
        front.copy_from_slice(literals);
        spare.fill(FILLER);
        self.words[clause.offset() + LEN] = Lit::from_code(literals.len() as u32);
        self.words[clause.offset() + SEARCHED] = Lit::from_code(2);
    }

    /// The clauses that are not garbage, from `start` on.
    pub(in crate::cdcl) fn clauses_from(
        &self,
        start: ClauseRef,
    ) -> impl Iterator<Item = ClauseRef> + Clone {
        let mut cursor = Cursor::at(start);
        std::iter::from_fn(move || cursor.next(self))
    }

    pub(in crate::cdcl) fn clauses(&self) -> impl Iterator<Item = ClauseRef> + Clone {
        self.clauses_from(ClauseRef::FIRST)
    }

    pub(in crate::cdcl) fn essential_clauses(&self) -> impl Iterator<Item = ClauseRef> + Clone {
        self.clauses().filter(|&clause| !self.meta(clause).is_learned())
    }

    /// Slides the clauses from `start` on down over the garbage. `moved` gets each one's literals, its
    /// old place and its new one.
    pub(super) fn compact(
        &mut self,
        start: ClauseRef,
        mut moved: impl FnMut(&[Lit], ClauseRef, ClauseRef),
    ) {
        let (mut cursor, mut end) = (Cursor::at(start), start.offset());
        while let Some(old) = cursor.next(self) {
            let (new, size) = (ClauseRef(end as u32), self.size(self.len(old)));
            self.words.copy_within(old.offset()..old.offset() + size, end);
            end += size;
            moved(self.literals(new), old, new);
        }
        self.words.truncate(end);
    }

    /// Orders the clauses before `end`, which have just been compacted, by their highest literal, so that
    /// those of neighbouring variables are neighbours too.
    pub(super) fn sort_by_variable(&mut self, end: ClauseRef) {
        let keyed = |clause: ClauseRef| (self.literals(clause).iter().copied().max(), clause);
        let mut order: Vec<(Option<Lit>, ClauseRef)> =
            self.clauses().take_while(|&clause| clause < end).map(keyed).collect();
        order.sort_unstable();
        let mut sorted = Vec::with_capacity(end.offset());
        order.into_iter().for_each(|(_, clause)| sorted.extend_from_slice(self.whole(clause)));
        self.words[..end.offset()].copy_from_slice(&sorted);
    }

    fn whole(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.offset()..][..self.size(self.len(clause))]
    }

    /// Drops the garbage and puts the learned clauses last, where reductions move nothing else.
    /// Returns where they start.
    pub(super) fn compact_with_learned_last(&mut self) -> ClauseRef {
        let (mut late, mut first_learned, mut has_met_learned) = (Vec::new(), 0, false);
        let mut cursor = Cursor::at(ClauseRef::FIRST);
        while let Some(clause) = cursor.next(self) {
            if self.meta(clause).is_learned() {
                has_met_learned = true;
            } else if has_met_learned {
                late.extend_from_slice(self.whole(clause));
                self.mark_garbage(clause);
            } else {
                first_learned += self.whole(clause).len();
            }
        }
        self.compact(ClauseRef::FIRST, |_, _, _| {});
        self.words.splice(first_learned..first_learned, late.iter().copied());
        self.words.shrink_to(4 * self.words.len());
        ClauseRef((first_learned + late.len()) as u32)
    }
}

/// Walks over the clauses that are not garbage, without borrowing the arena between steps.
#[derive(Clone)]
pub(in crate::cdcl) struct Cursor(usize);

impl Cursor {
    pub(in crate::cdcl) fn at(start: ClauseRef) -> Self {
        Self(start.offset())
    }

    #[inline]
    pub(in crate::cdcl) fn next(&mut self, arena: &Arena) -> Option<ClauseRef> {
        loop {
            if arena.words.get(self.0)?.code() & FILLER_BIT != 0 {
                self.0 += 1;
                continue;
            }
            let clause = ClauseRef(self.0 as u32);
            self.0 += HEADER + arena.len(clause);
            if !arena.is_garbage(clause) {
                return Some(clause);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fields_of_a_meta_word_are_independent() {
        let meta = Meta::learned(u32::MAX).with_recency(5).with_vivified(true).with_glue(7);
        assert_eq!((meta.glue(), meta.recency()), (7, 5));
        assert!(meta.is_learned() && meta.is_vivified() && !meta.is_garbage());
        assert_eq!(Meta::learned(u32::MAX).0 & FILLER_BIT, 0);
    }

    #[test]
    fn a_note_moves_with_its_clause_and_goes_when_that_changes() {
        let literals = [2, 4, 6, 8].map(Lit::from_code);
        let mut arena = Arena::with_notes();
        let clauses = [(); 4].map(|()| arena.push(&literals, Meta::ESSENTIAL));
        clauses.iter().zip([5, 6, 7, 1 << 31]).for_each(|(&at, note)| arena.set_note(at, note));
        arena.mark_garbage(clauses[0]);
        arena.overwrite(clauses[1], &literals);
        arena.compact_with_learned_last();
        let notes: Vec<_> = arena.clauses().map(|clause| arena.note(clause)).collect();
        assert_eq!(notes, [None, Some(7), None]);
    }

    #[test]
    fn compaction_skips_garbage_and_filler() {
        let literals = [2, 4, 6, 8].map(Lit::from_code);
        let mut arena = Arena::default();
        let [learned, garbage, shrunk] = [Meta::learned(2), Meta::ESSENTIAL, Meta::ESSENTIAL]
            .map(|meta| arena.push(&literals, meta));
        arena.mark_garbage(garbage);
        arena.overwrite(shrunk, &literals[1..]);
        assert_eq!(arena.clauses().collect::<Vec<_>>(), [learned, shrunk]);
        let first_learned = arena.compact_with_learned_last();
        assert_eq!(arena.literals(ClauseRef::FIRST), &literals[1..]);
        assert_eq!(arena.literals(first_learned), literals);
        assert_eq!(arena.word_count(), 2 * HEADER + 7);
    }
}
