//! Symmetry breaking by fixing literals.
//!
//! If symmetries take a literal to each of some others, then any model with one of those true has a
//! mirror image with the literal true. So each of them may imply it, and if they fill a clause, it may be
//! fixed. The simplified clauses then have symmetries of their own, and the step repeats. Every symmetry
//! is checked against the clauses as they are when it is used.

mod choices;
mod colouring;
mod foreign;
mod mapping;

use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_limits::Stop;

use crate::Finding;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};
use colouring::Colouring;
use mapping::{Checker, Mapping};

/// Smaller sets of interchangeable literals are everywhere, and breaking them gains little.
const SMALLEST_ORBIT: usize = 3;
const MOST_MISSES: usize = 2;
/// Each symmetry found buys more time, up to this.
const MOST_TICKS: u64 = 30_000_000;

pub(crate) fn argue(mut problem: Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    let is_relaxed = foreign::leave_out(&mut problem.clauses, work)?;
    break_symmetries(problem, is_relaxed, work)
}

/// `problem` is what the units and the assumptions leave of `given`.
pub(crate) fn argue_without_units(
    given: &Cnf,
    assumptions: &[Lit],
    problem: &Reduced,
    work: &mut Work<'_>,
) -> Result<Finding, Halt> {
    let mut rest: Cnf = given.clauses().filter(|clause| clause.len() > 1).collect();
    rest.ensure_vars(given.var_count());
    let relaxed = Reduced::new(&rest, assumptions, work)?;
    match foreign::is_far_more_symmetric(&relaxed.clauses, &problem.clauses, work)? {
        true => break_symmetries(relaxed, true, work),
        false => Ok(Finding::Nothing),
    }
}

fn break_symmetries(
    mut problem: Reduced,
    is_relaxed: bool,
    work: &mut Work<'_>,
) -> Result<Finding, Halt> {
    let choices = choices::free_choices(&problem.clauses, work)?;
    problem.clauses.append(&choices);
    let mut breaker = Breaker { problem, pinned: Vec::new(), known: Vec::new(), bits: 0.0 };
    match breaker.run(work) {
        // What it has added so far stands by itself.
        Ok(()) | Err(Halt::Stopped(Stop::StepLimit)) if breaker.bits > 0.0 => {
            let Reduced { mut clauses, units } = breaker.problem;
            clauses.extend(units.chunks(1));
            Ok(Finding::Narrowed { clauses, is_relaxed, bits: breaker.bits as u32 })
        }
        outcome => outcome.map(|()| Finding::Nothing),
    }
}

struct Breaker {
    /// With the symmetries broken so far.
    problem: Reduced,
    /// Literals that have had their turn, and that later symmetries leave in place.
    pinned: Vec<Lit>,
    /// Symmetries of earlier steps, which often still hold.
    known: Vec<Mapping>,
    bits: f64,
}

impl Breaker {
    fn run(&mut self, work: &mut Work<'_>) -> Result<(), Halt> {
        let mut misses = 0;
        while misses < MOST_MISSES {
            let clauses = &self.problem.clauses;
            let mut colouring = Colouring::new(clauses.var_count());
            self.pinned.iter().for_each(|&lit| colouring.single_out(lit));
            colouring.refine(clauses, work)?;
            let Some((clause, alike)) = choose(clauses, &colouring, work)? else { break };
            let (leader, clause) = (alike[0], clause.to_vec());
            let orbit = self.orbit(&alike, &colouring, work)?;
            misses = if orbit.len() < SMALLEST_ORBIT { misses + 1 } else { 0 };
            if misses == 0 {
                work.extend(MOST_TICKS);
            }
            self.bits += (orbit.len().min(alike.len()) as f64).log2();
            if orbit.contains(&!leader) || clause.iter().all(|lit| orbit.contains(lit)) {
                self.problem.fix(vec![leader], work)?;
            } else {
                for &other in &orbit[1..] {
                    self.problem.clauses.add_clause(&[leader.min(!other), leader.max(!other)]);
                }
                self.pinned.push(leader);
            }
        }
        Ok(())
    }

    /// The literals that symmetries take the first of `alike` to, with it first.
    fn orbit(
        &mut self,
        alike: &[Lit],
        colouring: &Colouring,
        work: &mut Work<'_>,
    ) -> Result<Vec<Lit>, Halt> {
        let clauses = &self.problem.clauses;
        let checker = Checker::new(clauses, work)?;
        for mapping in std::mem::take(&mut self.known) {
            if checker.is_symmetry(&mapping, work)? {
                self.known.push(mapping);
            }
        }
        let mut orbit = mapping::orbit(alike[0], &self.known, work)?;
        // Swaps of neighbours are sought, since most of those survive the fixing of the first.
        let (mut previous, mut failures) = (alike[0], 0);
        for &next in &alike[1..] {
            if !orbit.contains(&next) {
                let Some(mapping) =
                    colouring.find_symmetry(previous, next, clauses, &checker, work)?
                else {
                    failures += 1;
                    if failures == MOST_MISSES {
                        break;
                    }
                    continue;
                };
                self.known.push(mapping);
                work.extend(MOST_TICKS);
                orbit = mapping::orbit(alike[0], &self.known, work)?;
            }
            previous = next;
        }
        Ok(orbit)
    }
}

/// A clause, and its most numerous literals of one colour.
type Choice<'a> = (&'a [Lit], Vec<Lit>);

/// Best is a clause with no others, and among those one whose literals imply the most, and are enough to
/// exclude each other.
fn choose<'a>(
    clauses: &'a Cnf,
    colouring: &Colouring,
    work: &mut Work<'_>,
) -> Result<Option<Choice<'a>>, Halt> {
    work.spend(4 * clauses.literal_count())?;
    let mut implications = vec![0_u32; 2 * clauses.var_count()];
    clauses
        .clauses()
        .filter(|clause| clause.len() == 2)
        .flatten()
        .for_each(|&lit| implications[(!lit).index()] += 1);
    let mut best = None;
    let mut best_merit = (isize::MIN, 0, false, 0);
    let mut sorted: Vec<Lit> = Vec::new();
    for clause in clauses.clauses().filter(|clause| clause.len() >= SMALLEST_ORBIT) {
        clause.clone_into(&mut sorted);
        sorted.sort_unstable_by_key(|&lit| (colouring.of(lit), lit));
        let runs = sorted.chunk_by(|&a, &b| colouring.of(a) == colouring.of(b));
        let Some(alike) =
            runs.filter(|run| run.len() >= SMALLEST_ORBIT).max_by_key(|run| run.len())
        else {
            continue;
        };
        let merit = (
            alike.len() as isize - clause.len() as isize,
            implications[alike[0].index()],
            implications[alike[0].index()] as usize + 1 >= alike.len(),
            alike.len(),
        );
        if merit > best_merit {
            (best, best_merit) = (Some((clause, alike.to_vec())), merit);
        }
    }
    Ok(best)
}
