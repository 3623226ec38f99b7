use std::fmt;

use crate::{Assignment, Lit, Var};

const TOO_MANY_LITERALS: &str = "a clause set holds fewer than 2^32 literals";

/// Something that takes clauses: a clause set, or an engine.
pub trait ClauseSink {
    /// A variable that no clause has named yet.
    fn new_var(&mut self) -> Var;

    /// Adds the disjunction of `clause`, and any variable in it that is new.
    fn add_clause(&mut self, clause: &[Lit]);
}

/// Sorts a clause and leaves each literal once. Returns whether it has a literal and its complement.
#[inline]
#[doc(hidden)]
pub fn sort_clause(clause: &mut Vec<Lit>) -> bool {
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).any(|pair| pair[0] == !pair[1])
}

/// A list of clauses, kept as they were given: in order, with any repeats and tautologies.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Cnf {
    var_count: usize,
    literals: Vec<Lit>,
    /// Where in `literals` each clause ends.
    ends: Vec<u32>,
}

impl Cnf {
    /// How many literals all the clauses together can have. Adding more panics, as a full `Vec` does.
    pub const LITERAL_LIMIT: usize = u32::MAX as usize;

    /// No variables and no clauses.
    pub const fn new() -> Self {
        Self { var_count: 0, literals: Vec::new(), ends: Vec::new() }
    }

    /// Every literal must be of a variable below `var_count`, and `ends` must rise to their number.
    pub(crate) fn from_parts(var_count: usize, literals: Vec<Lit>, ends: Vec<u32>) -> Self {
        Self { var_count, literals, ends }
    }

    /// Clauses written as in DIMACS, without the zeros; none if a number is no literal.
    ///
    /// ```
    /// let cnf = tertium_cnf::Cnf::from_numbers(&[&[1, -2], &[2]]).unwrap();
    /// assert_eq!((cnf.var_count(), cnf.len()), (2, 2));
    /// ```
    pub fn from_numbers(clauses: &[&[i32]]) -> Option<Self> {
        let literals = |clause: &[i32]| -> Option<Vec<Lit>> {
            clause.iter().map(|&number| Lit::from_dimacs(number)).collect()
        };
        clauses.iter().map(|clause| literals(clause)).collect()
    }

    /// How many variables there are, whether or not a clause names them.
    pub fn var_count(&self) -> usize {
        self.var_count
    }

    /// Makes sure that there are at least `count` variables.
    ///
    /// # Panics
    /// If `count` is above [`Var::LIMIT`].
    pub fn ensure_vars(&mut self, count: usize) {
        assert!(count <= Var::LIMIT, "there can be at most 2^28 variables");
        self.var_count = self.var_count.max(count);
    }

    /// How many clauses there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// How many literals all the clauses together have.
    pub fn literal_count(&self) -> usize {
        self.literals.len()
    }

    /// The clause at `index`.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn clause(&self, index: usize) -> &[Lit] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.literals[start as usize..self.ends[index] as usize]
    }

    /// The clauses, in order.
    #[inline]
    pub fn clauses(&self) -> impl DoubleEndedIterator<Item = &[Lit]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.clause(index))
    }

    /// Adds the variables and the clauses of `other`.
    ///
    /// # Panics
    /// Past [`Self::LITERAL_LIMIT`].
    #[doc(hidden)]
    pub fn append(&mut self, other: &Self) {
        let start = self.literals.len();
        assert!(other.literals.len() <= Self::LITERAL_LIMIT - start, "{TOO_MANY_LITERALS}");
        self.ensure_vars(other.var_count);
        self.literals.extend_from_slice(&other.literals);
        self.ends.extend(other.ends.iter().map(|end| start as u32 + end));
    }

    /// Keeps the first `len` clauses, and all the variables.
    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.literals.truncate(self.ends.last().map_or(0, |&end| end as usize));
    }

    /// The index of the first clause that `assignment` makes false.
    pub fn first_falsified(&self, assignment: &Assignment) -> Option<usize> {
        self.clauses().position(|clause| !clause.iter().any(|&lit| assignment.satisfies(lit)))
    }

    /// Whether `assignment` makes every clause true.
    pub fn is_satisfied_by(&self, assignment: &Assignment) -> bool {
        self.first_falsified(assignment).is_none()
    }
}

impl ClauseSink for Cnf {
    fn new_var(&mut self) -> Var {
        let var = Var::new(self.var_count);
        self.var_count += 1;
        var
    }

    #[inline]
    fn add_clause(&mut self, clause: &[Lit]) {
        let end = self.literals.len() + clause.len();
        assert!(end <= Self::LITERAL_LIMIT, "{TOO_MANY_LITERALS}");
        if let Some(highest) = clause.iter().max() {
            self.ensure_vars(highest.var().index() + 1);
        }
        self.literals.extend_from_slice(clause);
        self.ends.push(end as u32);
    }
}

impl<C: AsRef<[Lit]>> Extend<C> for Cnf {
    fn extend<I: IntoIterator<Item = C>>(&mut self, clauses: I) {
        clauses.into_iter().for_each(|clause| self.add_clause(clause.as_ref()));
    }
}

impl<C: AsRef<[Lit]>> FromIterator<C> for Cnf {
    fn from_iter<I: IntoIterator<Item = C>>(clauses: I) -> Self {
        let mut cnf = Self::new();
        cnf.extend(clauses);
        cnf
    }
}

impl fmt::Debug for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} variables ", self.var_count)?;
        f.debug_list().entries(self.clauses()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clauses_stay_as_given() {
        let mut cnf = Cnf::from_numbers(&[&[1, 1, -1], &[], &[-3]]).unwrap();
        assert_eq!(format!("{cnf:?}"), "3 variables [[1, 1, -1], [], [-3]]");
        assert_eq!(cnf.first_falsified(&Assignment::all_false(3)), Some(1));
        cnf.truncate(1);
        assert_eq!((cnf.len(), cnf.literal_count(), cnf.var_count()), (1, 3, 3));
        assert!(cnf.is_satisfied_by(&Assignment::default()));
    }
}
