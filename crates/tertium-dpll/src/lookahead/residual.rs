//! What is left of the clauses on the current branch, grouped by length, so that every pass over
//! them is a tight loop. No clause is a tautology, repeats a literal or has fewer than two.

use tertium_cnf::{Cnf, Lit, Var, sort_clause};

use super::trail::{FALSE, TRUE, Trail};
use super::work::{Halt, Work};

#[derive(Clone, Debug, Default)]
pub(super) struct Residual {
    /// At `width`, the clauses of that many literals, end to end.
    groups: Vec<Vec<Lit>>,
    /// The variables that were free at the last simplification, and that some clause once named.
    vars: Vec<Var>,
}

impl Residual {
    /// Puts the unit clauses on the trail.
    pub(super) fn new(cnf: &Cnf, trail: &mut Trail) -> Result<Self, Halt> {
        let mut groups: Vec<Vec<Lit>> = vec![Vec::new(); 4];
        let mut is_named = vec![false; cnf.var_count()];
        let mut literals: Vec<Lit> = Vec::new();
        for clause in cnf.clauses() {
            clause.clone_into(&mut literals);
            let is_tautology = sort_clause(&mut literals);
            match literals[..] {
                [] => return Err(Halt::Refuted),
                [unit] => trail.assign(unit)?,
                _ if is_tautology => {}
                _ => {
                    groups.resize(groups.len().max(literals.len() + 1), Vec::new());
                    groups[literals.len()].extend(&literals);
                    literals.iter().for_each(|lit| is_named[lit.var().index()] = true);
                }
            }
        }
        let vars = Var::first(cnf.var_count()).filter(|var| is_named[var.index()]).collect();
        Ok(Self { groups, vars })
    }

    /// As `clone_from`, but keeps its buffers.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.groups.clone_from(&other.groups);
        self.vars.clone_from(&other.vars);
    }

    pub(super) fn vars(&self) -> &[Var] {
        &self.vars
    }

    /// Both literals of each of the [`vars`](Self::vars).
    #[inline]
    pub(super) fn literals(&self) -> impl Iterator<Item = Lit> {
        self.vars.iter().flat_map(|var| [var.positive(), var.negative()])
    }

    pub(super) fn literal_count(&self) -> usize {
        self.groups.iter().map(Vec::len).sum()
    }

    pub(super) fn pairs(&self) -> &[[Lit; 2]] {
        self.groups[2].as_chunks().0
    }

    pub(super) fn triples(&self) -> &[[Lit; 3]] {
        self.groups[3].as_chunks().0
    }

    /// Each width above 3, with its clauses end to end.
    pub(super) fn wider(&self) -> impl Iterator<Item = (usize, &[Lit])> {
        self.groups.iter().map(Vec::as_slice).enumerate().skip(4)
    }

    /// Drops the true clauses and the false literals, and propagates units.
    pub(super) fn simplify(&mut self, trail: &mut Trail, work: &mut Work<'_>) -> Result<(), Halt> {
        /// After so many passes a long chain of implications is at work, which passes follow slowly.
        const PATIENCE: usize = 6;
        for pass in 1.. {
            let known = trail.len();
            work.spend(self.literal_count() + self.vars.len())?;
            self.shorten(2, trail)?;
            self.shorten(3, trail)?;
            for width in 4..self.groups.len() {
                match width {
                    4 => self.shorten(4, trail)?,
                    5 => self.shorten(5, trail)?,
                    _ => self.shorten(width, trail)?,
                }
            }
            if trail.len() == known {
                break;
            } else if pass == PATIENCE {
                work.spend(16 * self.literal_count())?;
                self.propagate(known, trail)?;
            }
        }
        self.vars.retain(|&var| trail.is_free(var));
        Ok(())
    }

    /// Moves each clause of `width` literals that the trail touches to where it now belongs.
    /// On a conflict the clauses are left in no useful state.
    #[inline(always)] // So that the usual widths are constants.
    fn shorten(&mut self, width: usize, trail: &mut Trail) -> Result<(), Halt> {
        let (narrower, rest) = self.groups.split_at_mut(width);
        let group = rest[0].as_mut_slice();
        let mut kept = 0;
        for start in (0..group.len() / width).map(|index| index * width) {
            let clause = &group[start..start + width];
            let tally: u64 = clause.iter().map(|&lit| trail.value(lit)).sum();
            if (FALSE..TRUE).contains(&tally) {
                let mut free = clause.iter().copied().filter(|&lit| trail.value(lit) == 0);
                match width - tally as usize {
                    0 | 1 => {
                        free.next().ok_or(Halt::Refuted).and_then(|unit| trail.assign(unit))?
                    }
                    left => narrower[left].extend(free),
                }
            }
            group.copy_within(start..start + width, kept);
            kept += width * usize::from(tally == 0);
        }
        rest[0].truncate(kept);
        Ok(())
    }

    /// Unit propagation through occurrence lists, of the trail from `position` on.
    fn propagate(&self, mut position: usize, trail: &mut Trail) -> Result<(), Halt> {
        let groups = self.groups.iter().enumerate().skip(2);
        let clauses: Vec<&[Lit]> = groups.flat_map(|(width, group)| group.chunks(width)).collect();
        let mut unrefuted: Vec<usize> = clauses.iter().map(|clause| clause.len()).collect();
        let mut occurrences: Vec<(Lit, usize)> = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            occurrences.extend(clause.iter().map(|&lit| (lit, index)));
        }
        occurrences.sort_unstable();
        while let Some(lit) = trail.get(position) {
            position += 1;
            let first = occurrences.partition_point(|&(other, _)| other < !lit);
            for &(_, index) in occurrences[first..].iter().take_while(|&&(other, _)| other == !lit)
            {
                unrefuted[index] -= 1;
                if unrefuted[index] == 1 {
                    let last = clauses[index].iter().find(|&&other| trail.value(other) != FALSE);
                    trail.assign(*last.ok_or(Halt::Refuted)?)?;
                }
            }
        }
        Ok(())
    }
}
