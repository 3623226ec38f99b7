//! The clauses and their watches. A clause is watched at its first two literals.

use tertium_cnf::Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ClauseRef(u32);

impl ClauseRef {
    pub(super) const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    /// Another literal of the clause.
    pub(super) blocker: Lit,
    pub(super) clause: ClauseRef,
    pub(super) is_binary: bool,
}

#[derive(Clone, Debug)]
struct Header {
    start: usize,
    len: u32,
    /// The number of the last conflict that it had a part in; 0 for a given clause.
    last_used: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Store {
    headers: Vec<Header>,
    literals: Vec<Lit>,
    watches: Vec<Vec<Watch>>,
}

impl Store {
    pub(super) fn new(var_count: usize) -> Self {
        Self { headers: Vec::new(), literals: Vec::new(), watches: vec![Vec::new(); 2 * var_count] }
    }

    pub(super) fn push(
        &mut self,
        literals: impl Iterator<Item = Lit>,
        last_used: u32,
    ) -> ClauseRef {
        let (clause, start) = (ClauseRef(self.headers.len() as u32), self.literals.len());
        self.literals.extend(literals);
        self.headers.push(Header { start, len: (self.literals.len() - start) as u32, last_used });
        if let [first, second, ref rest @ ..] = self.literals[start..] {
            let is_binary: bool = rest.is_empty();
            self.watches[first.index()].push(Watch { blocker: second, clause, is_binary });
            self.watches[second.index()].push(Watch { blocker: first, clause, is_binary });
        }
        clause
    }

    #[inline]
    pub(super) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let header: &Header = &self.headers[clause.0 as usize];
        &self.literals[header.start..][..header.len as usize]
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let header: &Header = &self.headers[clause.0 as usize];
        &mut self.literals[header.start..][..header.len as usize]
    }

    #[inline]
    pub(super) fn watches(&mut self, lit: Lit) -> &mut Vec<Watch> {
        &mut self.watches[lit.index()]
    }

    pub(super) fn bytes(&self) -> usize {
        self.headers.len() * (size_of::<Header>() + 2 * size_of::<Watch>())
            + size_of_val(&self.literals[..])
    }

    /// Tells how many watches it had to look at.
    pub(super) fn detach(&mut self, clause: ClauseRef) -> u64 {
        let mut visited: usize = 0;
        for slot in 0..2 {
            let watches: &mut Vec<Watch> = self.watches(self.literals(clause)[slot]);
            let place: usize =
                watches.iter().position(|watch| watch.clause == clause).expect("it is attached");
            watches.swap_remove(place);
            visited += place;
        }
        visited as u64
    }

    pub(super) fn note_use(&mut self, clause: ClauseRef, conflict_number: u32) {
        let last_used: &mut u32 = &mut self.headers[clause.0 as usize].last_used;
        if *last_used != 0 {
            *last_used = conflict_number;
        }
    }

    /// Drops the less recently used half of the long learned clauses, and returns where each clause went.
    pub(super) fn forget_half(
        &mut self,
        needed: &[ClauseRef],
    ) -> impl Fn(ClauseRef) -> ClauseRef + use<> {
        let mut may_go: Vec<bool> =
            self.headers.iter().map(|header| header.last_used != 0 && header.len > 3).collect();
        needed.iter().for_each(|clause| may_go[clause.0 as usize] = false);
        let mut candidates: Vec<usize> = (0..may_go.len()).filter(|&index| may_go[index]).collect();
        candidates.sort_by_key(|&index| self.headers[index].last_used);
        candidates[candidates.len() / 2..].iter().for_each(|&index| may_go[index] = false);

        // The given clauses come first, and stay where they are.
        let first: usize = may_go.iter().position(|&goes| goes).unwrap_or(may_go.len());
        let headers: Vec<Header> = self.headers.split_off(first);
        let offset: usize = headers.first().map_or(self.literals.len(), |header| header.start);
        let literals: Vec<Lit> = self.literals.split_off(offset);
        for watches in &mut self.watches {
            watches.retain(|watch| (watch.clause.0 as usize) < first);
        }
        let mut places: Vec<ClauseRef> = Vec::with_capacity(headers.len());
        for (header, &goes) in headers.iter().zip(&may_go[first..]) {
            let clause = literals[header.start - offset..][..header.len as usize].iter().copied();
            places.push(if goes { ClauseRef::NONE } else { self.push(clause, header.last_used) });
        }
        move |clause| {
            let later: Option<usize> = (clause.0 as usize).checked_sub(first);
            later.and_then(|index| places.get(index)).copied().unwrap_or(clause)
        }
    }
}
