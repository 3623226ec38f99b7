//! Decide, propagate, split into components; multiply the components and add the branches
//! (Sang, Bacchus, Beame, Kautz and Pitassi, 2004; Thurley, 2006).
//!
//! A learned clause follows from the whole formula, not from one component. So beneath a branch that has
//! no model, a component can seem to have too few. What was cached beneath a branch is therefore dropped
//! whenever the branch ends without a model, or is abandoned.

mod algebra;
mod cache;
mod components;
mod remainder;
mod table;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;
use tertium_cnf::{Lit, Var};
use tertium_limits::{Budget, Meter, Stop};

pub(crate) use self::algebra::{Algebra, Counting};
use self::cache::{Cache, Time};
use self::components::{Component, Splitter};
use self::table::Table;
use crate::Schedule;
use crate::natural::Natural;
use crate::simplify::Simplified;
use crate::solver::{Attempt, Conflict, Solver};

const DEFAULT_MEMORY: usize = 1 << 30;
const ACTIVITY_WEIGHT: f32 = 5.0;
const DECISIONS_BETWEEN_DECAYS: u64 = 128;

/// The value of all the models; none if there is no model.
pub(crate) fn run<A: Algebra>(
    problem: &Simplified,
    algebra: &mut A,
    schedule: &Schedule,
    budget: &Budget,
) -> Result<Option<A::Value>, Stop> {
    let mut solver = Solver::new(problem.cnf.var_count(), schedule);
    let mut meter: Meter<'_> = budget.meter();
    for clause in problem.cnf.clauses() {
        meter.spend(1)?;
        if solver.add(clause).is_err() {
            return Ok(None);
        }
    }
    problem.phases.iter().for_each(|&lit| solver.set_phase(lit));

    let usual: &[f32] = &problem.decomposition.priorities;
    // No width tells which order suits a thin formula, so they take turns.
    for work in schedule.trials.into_iter().filter(|_| !problem.sweeps.is_empty()) {
        for priorities in [usual].into_iter().chain(problem.sweeps.iter().map(Vec::as_slice)) {
            match attempt(problem, solver.clone(), priorities, work, algebra, schedule, budget) {
                Err(Stop::StepLimit) => algebra.clear(),
                result => return result,
            }
        }
    }
    attempt(problem, solver, usual, u64::MAX, algebra, schedule, budget)
}

/// Ends with [`Stop::StepLimit`] once it has split components whose sizes add up to `work`.
fn attempt<A: Algebra>(
    problem: &Simplified,
    solver: Solver,
    priorities: &[f32],
    work: u64,
    algebra: &mut A,
    schedule: &Schedule,
    budget: &Budget,
) -> Result<Option<A::Value>, Stop> {
    let memory: usize = budget.memory_limit().unwrap_or(DEFAULT_MEMORY + solver.bytes());
    let (splitter, whole) = Splitter::new(&problem.cnf);
    let mut search = Search {
        is_counted: &problem.is_counted,
        priorities,
        solver,
        splitter,
        table: Table::new(problem.cnf.var_count(), schedule.table_columns),
        cache: Cache::new(memory.min(schedule.cache_bytes)),
        written: Vec::new(),
        algebra,
        frames: Vec::new(),
        pending: Vec::new(),
        values: Vec::new(),
        free: Vec::new(),
        decisions: 0,
        work_left: work,
        memory,
        cache_bytes: schedule.cache_bytes,
        meter: budget.meter(),
    };
    search.open(whole, Branch::Only)?;
    search.run()
}

struct Search<'a, A: Algebra> {
    is_counted: &'a [bool],
    priorities: &'a [f32],
    solver: Solver,
    splitter: Splitter,
    table: Table,
    cache: Cache,
    /// Room for a value on its way into the cache.
    written: Vec<u8>,
    algebra: &'a mut A,
    frames: Vec<Frame<A::Value>>,
    /// Of the branches under way: the parts that wait, the values of those that are done, the counted variables
    /// that are free.
    pending: Vec<Component>,
    values: Vec<A::Value>,
    free: Vec<Var>,
    decisions: u64,
    work_left: u64,
    memory: usize,
    cache_bytes: usize,
    meter: Meter<'a>,
}

/// A component that is being worked on, and where its current branch starts on each stack.
struct Frame<V> {
    component: Component,
    branch: Branch<V>,
    /// The decision level that its branches build on.
    base_level: usize,
    trail_len: usize,
    pending_len: usize,
    values_len: usize,
    free_len: usize,
    started: Time,
    /// Held by its component and all those above it.
    bytes: usize,
}

enum Branch<V> {
    First(Lit),
    /// With the value of the first.
    Second(V),
    /// It has no decision: it is the root, or starts with a learned implication.
    Only,
}

impl<A: Algebra> Search<'_, A> {
    fn run(&mut self) -> Result<Option<A::Value>, Stop> {
        let mut outcome: Result<(), Conflict> = self.split(Ok(()))?;
        loop {
            outcome = if let Err(conflict) = outcome {
                if self.solver.level_of(conflict) == 0 {
                    return Ok(None);
                }
                self.recover_from(conflict)?
            } else if self.pending.len() > self.top().pending_len {
                let part: Component = self.pending.pop().expect("a part is pending");
                self.start(part)?
            } else {
                let value: A::Value = self.value_of_branch()?;
                if self.frames.len() == 1 {
                    return Ok(Some(value));
                }
                self.finish_branch(value)?
            };
        }
    }

    fn top(&self) -> &Frame<A::Value> {
        self.frames.last().expect("the root frame stays")
    }

    fn top_mut(&mut self) -> &mut Frame<A::Value> {
        self.frames.last_mut().expect("the root frame stays")
    }

    fn start(&mut self, part: Component) -> Result<Result<(), Conflict>, Stop> {
        self.meter.spend(4)?;
        if let Some(value) = self.cache.get(&part.key, A::read) {
            self.values.push(value);
            self.splitter.recycle(part);
            return Ok(Ok(()));
        } else if let Some(value) = self.value_without_search(&part)? {
            self.store(part, value)?;
            return Ok(Ok(()));
        }
        let Some(var) = self.choose(&part) else { return self.check_satisfiable(part) };
        let lit: Lit = self.solver.phase(var);
        self.open(part, Branch::First(lit))?;
        self.decide(lit)
    }

    fn value_without_search(&mut self, part: &Component) -> Result<Option<A::Value>, Stop> {
        let mut clauses = self.splitter.clauses(part);
        if let (Some(only), None) = (clauses.next(), clauses.next()) {
            return value_of_clause(only, &self.solver, self.is_counted, self.algebra).map(Some);
        }
        let is_open = |lit: &Lit| self.solver.is_open(lit.var());
        let clauses =
            self.splitter.clauses(part).map(|clause| clause.iter().copied().filter(is_open));
        // With no model, the search is left to find the conflict and learn from it.
        Ok(A::of_size(|| {
            self.table
                .count(&part.vars, self.is_counted, clauses)
                .filter(|&count| count > 0)
                .map(Natural::Small)
        }))
    }

    /// The best counted variable (Korhonen and Järvisalo, 2021).
    fn choose(&self, part: &Component) -> Option<Var> {
        let score = |var: Var| -> f32 {
            let recent: f32 = ACTIVITY_WEIGHT * self.solver.activity(var);
            self.splitter.frequency(var) as f32 + recent + self.priorities[var.index()]
        };
        let scored = part
            .vars
            .iter()
            .filter(|var| self.is_counted[var.index()])
            .map(|&var| (score(var), var));
        scored.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, var)| var)
    }

    /// A component with no counted variable has one model or none.
    fn check_satisfiable(&mut self, part: Component) -> Result<Result<(), Conflict>, Stop> {
        let trail_len: usize = self.solver.trail().len();
        if let Attempt::Refuted(conflict) =
            self.solver.satisfy(&part.vars, u64::MAX, &mut self.meter)?
        {
            return Ok(Err(conflict));
        }
        self.solver.backtrack(trail_len);
        let value: A::Value = self.algebra.product(std::iter::empty(), &[], &[])?;
        self.store(part, value)?;
        Ok(Ok(()))
    }

    fn open(&mut self, component: Component, branch: Branch<A::Value>) -> Result<(), Stop> {
        let bytes: usize =
            self.frames.last().map_or(0, |frame| frame.bytes) + component.size() * size_of::<u64>();
        self.frames.push(Frame {
            component,
            branch,
            base_level: self.solver.level(),
            trail_len: self.solver.trail().len(),
            pending_len: self.pending.len(),
            values_len: self.values.len(),
            free_len: self.free.len(),
            started: self.cache.now(),
            bytes,
        });
        self.make_room()
    }

    /// The cache gets the memory that the other parts leave.
    fn make_room(&mut self) -> Result<(), Stop> {
        let taken: usize = self.top().bytes + self.solver.bytes() + self.algebra.bytes();
        let left: usize = self.memory.checked_sub(taken).ok_or(Stop::MemoryLimit)?;
        self.cache.shrink_to(left.min(self.cache_bytes), &mut self.meter)
    }

    fn decide(&mut self, lit: Lit) -> Result<Result<(), Conflict>, Stop> {
        self.decisions += 1;
        if self.decisions.is_multiple_of(DECISIONS_BETWEEN_DECAYS) {
            self.solver.decay(2.0);
        }
        let propagated: Result<(), Conflict> = self.solver.decide(lit);
        self.split(propagated)
    }

    fn split(&mut self, propagated: Result<(), Conflict>) -> Result<Result<(), Conflict>, Stop> {
        let component: &Component = &self.frames.last().expect("the root frame stays").component;
        self.meter.spend(1 + component.size() as u64 / 32)?;
        self.work_left =
            self.work_left.checked_sub(component.size() as u64).ok_or(Stop::StepLimit)?;
        Ok(propagated.map(|()| {
            self.splitter.split(
                component,
                &self.solver,
                self.is_counted,
                &mut self.pending,
                &mut self.free,
            )
        }))
    }

    fn value_of_branch(&mut self) -> Result<A::Value, Stop> {
        let frame: &Frame<A::Value> = self.frames.last().expect("the root frame stays");
        // Not from the trail, where learned clauses also leave literals of other components.
        let assigned = frame.component.vars.iter().filter(|&&var| !self.solver.is_open(var));
        let fixed = assigned.map(|&var| var.lit(self.solver.is_true(var.positive())));
        self.algebra.product(fixed, &self.free[frame.free_len..], &self.values[frame.values_len..])
    }

    fn finish_branch(&mut self, value: A::Value) -> Result<Result<(), Conflict>, Stop> {
        self.unwind_branch();
        match std::mem::replace(&mut self.top_mut().branch, Branch::Only) {
            Branch::First(lit) => {
                self.top_mut().branch = Branch::Second(value);
                self.top_mut().started = self.cache.now();
                return self.decide(!lit);
            }
            Branch::Second(first) => {
                let sum: A::Value = self.algebra.sum(value, &first);
                self.close(sum)?;
            }
            Branch::Only => self.close(value)?,
        }
        Ok(Ok(()))
    }

    /// Learns, and jumps back as far as the lesson allows without losing finished work.
    fn recover_from(&mut self, conflict: Conflict) -> Result<Result<(), Conflict>, Stop> {
        let level: usize = self.solver.level_of(conflict);
        let lesson = self.solver.learn(conflict);
        self.abandon_level(level)?;
        if let Branch::Second(first) = std::mem::replace(&mut self.top_mut().branch, Branch::Only) {
            self.close(first)?;
            return Ok(Ok(()));
        }
        while self.solver.level() > lesson.level && self.is_fruitless(self.solver.level()) {
            self.abandon_level(self.solver.level())?;
            self.top_mut().branch = Branch::Only;
        }
        let propagated: Result<(), Conflict> = self.solver.apply(lesson);
        self.split(propagated)
    }

    /// The place of the frame whose decision opened `level`.
    fn frame_of(&self, level: usize) -> usize {
        self.frames
            .iter()
            .rposition(|frame| frame.base_level < level)
            .expect("the root is at level 0")
    }

    fn is_fruitless(&self, level: usize) -> bool {
        let frame: &Frame<A::Value> = &self.frames[self.frame_of(level)];
        matches!(frame.branch, Branch::First(_)) && self.cache.now() <= frame.started
    }

    /// Leaves on top the frame that opened `level`, with its branch undone.
    fn abandon_level(&mut self, level: usize) -> Result<(), Stop> {
        let kept: usize = self.frame_of(level) + 1;
        self.frames.drain(kept..).for_each(|frame| self.splitter.recycle(frame.component));
        self.unwind_branch();
        self.cache.remove_entries_since(self.top().started, &mut self.meter)
    }

    fn unwind_branch(&mut self) {
        let &Frame { trail_len, pending_len, values_len, free_len, .. } = self.top();
        self.solver.backtrack(trail_len);
        self.pending.drain(pending_len..).for_each(|part| self.splitter.recycle(part));
        self.values.truncate(values_len);
        self.free.truncate(free_len);
    }

    fn close(&mut self, value: A::Value) -> Result<(), Stop> {
        let frame: Frame<A::Value> = self.frames.pop().expect("a frame is open");
        self.store(frame.component, value)
    }

    fn store(&mut self, component: Component, value: A::Value) -> Result<(), Stop> {
        self.written.clear();
        A::write(&value, &mut self.written);
        self.meter.spend(self.written.len() as u64 / 64)?;
        self.cache.insert(&component.key, &self.written);
        self.values.push(value);
        self.splitter.recycle(component);
        self.make_room()
    }
}

/// The models of a lone clause, in time linear in its length.
fn value_of_clause<A: Algebra>(
    clause: &[Lit],
    solver: &Solver,
    is_counted: &[bool],
    algebra: &mut A,
) -> Result<A::Value, Stop> {
    let open = clause.iter().copied().filter(|lit| solver.is_open(lit.var()));
    let counted = open.clone().filter(|lit| is_counted[lit.var().index()]);
    let has_hidden: bool = open.clone().any(|lit| !is_counted[lit.var().index()]);
    let size = || (BigUint::from(1_u8) << counted.clone().count()) - u8::from(!has_hidden);
    if let Some(value) = A::of_size(|| Some(size().into())) {
        return Ok(value);
    }
    let mut all: A::Value = algebra.product(std::iter::empty(), &[], &[])?;
    let mut satisfying: Option<A::Value> = has_hidden.then(|| all.clone());
    for lit in counted {
        let mut value: A::Value =
            algebra.product([lit].into_iter(), &[], std::slice::from_ref(&all))?;
        if let Some(rest) = satisfying {
            let otherwise: A::Value = algebra.product([!lit].into_iter(), &[], &[rest])?;
            value = algebra.sum(value, &otherwise);
        }
        satisfying = Some(value);
        all = algebra.product(std::iter::empty(), &[lit.var()], &[all])?;
    }
    Ok(satisfying.expect("a clause of a component has open literals"))
}
