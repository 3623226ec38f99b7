use rustc_hash::FxHashMap;
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_limits::{Meter, Stop};

use crate::variables::Variables;

/// The clauses that are present, by id. None repeats a literal.
#[derive(Default)]
pub(super) struct Clauses {
    originals: Cnf,
    is_original_present: Vec<bool>,
    lemmas: FxHashMap<u64, Box<[Lit]>>,
    /// In how many clauses each literal is: enough to tell that a RAT step forgot none.
    occurrences: Vec<usize>,
    literal_count: usize,
    is_seen: Vec<bool>,
}

impl Clauses {
    pub(super) fn import(
        cnf: &Cnf,
        variables: &mut Variables,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let mut clauses = Self { is_original_present: vec![true; cnf.len()], ..Self::default() };
        let mut clause = Vec::new();
        for original in cnf.clauses() {
            meter.spend(1)?;
            variables.import(original.iter().map(|lit| lit.to_dimacs()), &mut clause)?;
            clauses.register(&mut clause);
            clauses.originals.add_clause(&clause);
        }
        Ok(clauses)
    }

    #[inline]
    pub(super) fn get(&self, id: u64) -> Option<&[Lit]> {
        match self.original_index(id) {
            Some(index) => Some(self.originals.clause(index)),
            None => self.lemmas.get(&id).map(AsRef::as_ref),
        }
    }

    pub(super) fn insert(&mut self, id: u64, lemma: &[Lit]) {
        let mut lemma = lemma.to_vec();
        self.register(&mut lemma);
        self.lemmas.insert(id, lemma.into());
    }

    /// Tells whether the clause was there.
    pub(super) fn remove(&mut self, id: u64) -> bool {
        let lemma = self.lemmas.remove(&id);
        let clause = if let Some(index) = self.original_index(id) {
            self.is_original_present[index] = false;
            self.originals.clause(index)
        } else if let Some(lemma) = &lemma {
            lemma
        } else {
            return false;
        };
        clause.iter().for_each(|lit| self.occurrences[lit.index()] -= 1);
        self.literal_count -= clause.len();
        true
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (u64, &[Lit])> {
        let originals = (1..=self.originals.len() as u64)
            .filter_map(|id| Some((id, self.originals.clause(self.original_index(id)?))));
        originals.chain(self.lemmas.iter().map(|(&id, lemma)| (id, lemma.as_ref())))
    }

    /// How many clauses [`iter`](Self::iter) looks at.
    pub(super) fn len(&self) -> usize {
        self.originals.len() + self.lemmas.len()
    }

    pub(super) fn occurrences(&self, lit: Lit) -> usize {
        self.occurrences.get(lit.index()).copied().unwrap_or(0)
    }

    pub(super) fn bytes(&self) -> usize {
        self.literal_count * size_of::<Lit>()
            + self.lemmas.capacity() * size_of::<(u64, Box<[Lit]>)>()
    }

    #[inline]
    fn original_index(&self, id: u64) -> Option<usize> {
        let index = usize::try_from(id.wrapping_sub(1)).ok()?;
        self.is_original_present.get(index).is_some_and(|&is_present| is_present).then_some(index)
    }

    /// Drops the repeats from `clause`, and counts its literals.
    fn register(&mut self, clause: &mut Vec<Lit>) {
        let needed = clause.iter().max().map_or(0, |lit| lit.index() + 1);
        if needed > self.occurrences.len() {
            self.occurrences.resize(needed, 0);
            self.is_seen.resize(needed, false);
        }
        clause.retain(|lit| !std::mem::replace(&mut self.is_seen[lit.index()], true));
        for lit in clause.iter() {
            self.is_seen[lit.index()] = false;
            self.occurrences[lit.index()] += 1;
        }
        self.literal_count += clause.len();
    }
}
