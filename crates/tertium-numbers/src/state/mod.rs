//! The bounds and the literals that hold now, and why.
//!
//! Bounds have a trail of their own, beside the engine's. Whenever a bound rises, each literal that it makes true
//! is implied at once, so a reason can name such a literal in place of the bound.

mod explain;
mod ladder;
mod view;

use smallvec::SmallVec;
use tertium_cnf::{ClauseSink, Cnf, Lit};

use self::explain::Explainer;
use self::ladder::Ladder;
pub(crate) use self::view::{Fact, Int, View};
use crate::row::Row;
use crate::threshold;

/// After so many steps on one level, a bound takes only steps that are large for its range.
const LONGEST_STREAK: u16 = threshold(64, 4) as u16;
/// After so many steps on one level, and each time that doubles, a bound is taken to be creeping.
const SUSPECT_STREAK: u16 = threshold(8, 1) as u16;

/// The facts in hand cannot all hold. The [`State`] knows which.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict;

pub(crate) type Outcome = Result<(), Conflict>;

/// Why a bound rose or a literal became true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The bound is what this literal stands for.
    Literal(Lit),
    /// The literal stands for a bound that this step of the trail reached.
    Step(u32),
    Edge(u32),
    Row(u32),
    /// A row that holds only on this level and above.
    Derived(u32),
    /// The stored facts from the first place up to the second.
    Facts(u32, u32),
}

/// `from + gap <= to`, if the condition holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) from: View,
    pub(crate) to: View,
    pub(crate) gap: i128,
    pub(crate) condition: Option<Lit>,
}

/// The rise of a bound.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) view: View,
    pub(crate) bound: i128,
    pub(crate) reason: Reason,
    /// The view's step before this one, if it is on the trail.
    pub(crate) previous: u32,
    /// How many steps the view has taken before on this level.
    streak: u16,
}

const NO_STEP: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    #[default]
    NotTrue,
    True,
    ForGood,
}

/// The lengths of the stacks when a level began.
#[derive(Clone, Copy, Debug)]
struct Level {
    steps: usize,
    literals: usize,
    facts: usize,
    derived: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// By view: its bound now, its bound when the trail was empty, and its last step.
    lower: Vec<i128>,
    base: Vec<i128>,
    latest: Vec<u32>,
    ladders: Vec<Ladder>,
    /// By literal.
    truths: Vec<Truth>,
    meanings: Vec<Vec<(View, i128)>>,
    /// By Boolean variable, for those that were implied here.
    reasons: Vec<Reason>,

    pub(crate) steps: Vec<Step>,
    pub(crate) literals: Vec<Lit>,
    facts: Vec<Fact>,
    derived: Vec<Row>,
    levels: Vec<Level>,

    pub(crate) rows: Vec<Row>,
    pub(crate) edges: Vec<Edge>,

    /// What the engine has yet to be told.
    pub(crate) implied: Vec<Lit>,
    pub(crate) clauses: Cnf,
    /// A view whose bound seems to go round a cycle of rows.
    pub(crate) creeping: Option<View>,
    /// Counted work, in the engine's ticks.
    pub(crate) ticks: u64,
    conflict: Vec<Fact>,
    explainer: Explainer,
    #[cfg(test)]
    pub(crate) audit: crate::tests::Audit,
}

impl State {
    pub(crate) fn new() -> Self {
        Self {
            lower: vec![0; 2],
            base: vec![0; 2],
            latest: vec![NO_STEP; 2],
            ladders: vec![Ladder::default()],
            truths: Vec::new(),
            meanings: Vec::new(),
            reasons: Vec::new(),
            steps: Vec::new(),
            literals: Vec::new(),
            facts: Vec::new(),
            derived: Vec::new(),
            levels: Vec::new(),
            rows: Vec::new(),
            edges: Vec::new(),
            implied: Vec::new(),
            clauses: Cnf::new(),
            creeping: None,
            ticks: 0,
            conflict: Vec::new(),
            explainer: Explainer::default(),
            #[cfg(test)]
            audit: Default::default(),
        }
    }

    pub(crate) fn new_variable(&mut self, low: i128, high: i128) -> View {
        self.lower.extend([low, -high]);
        self.base.extend([low, -high]);
        self.latest.extend([NO_STEP; 2]);
        self.ladders.push(Ladder::default());
        View::of_variable(self.ladders.len() - 1)
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.ladders.len()
    }

    /// Makes room for a literal's variable.
    pub(crate) fn admit(&mut self, lit: Lit) {
        let count = lit.var().index() + 1;
        if self.reasons.len() < count {
            self.truths.resize(2 * count, Truth::NotTrue);
            self.meanings.resize(2 * count, Vec::new());
            self.reasons.resize(count, Reason::Facts(0, 0));
        }
    }

    /// About how many bytes it holds.
    pub(crate) fn memory(&self) -> usize {
        let trail = size_of_val(&*self.steps) + size_of_val(&*self.facts);
        trail + size_of_val(&*self.edges) + 100 * self.lower.len() + 120 * self.truths.len()
    }

    #[inline]
    pub(crate) fn lower(&self, int: impl Into<Int>) -> i128 {
        let Int { view, offset } = int.into();
        self.lower[view.index()] + offset
    }

    #[inline]
    pub(crate) fn upper(&self, int: impl Into<Int>) -> i128 {
        -self.lower(-int.into())
    }

    #[inline]
    pub(crate) fn width(&self, view: View) -> i128 {
        self.upper(view) - self.lower(view)
    }

    /// A lower bound that holds for good.
    #[inline]
    pub(crate) fn base(&self, view: View) -> i128 {
        if self.is_at_root() { self.lower[view.index()] } else { self.base[view.index()] }
    }

    /// The lower bound, as a fact.
    #[inline]
    pub(crate) fn floor(&self, int: impl Into<Int>) -> Fact {
        let view = int.into().view;
        Fact::AtLeast(view, self.lower(view))
    }

    /// The upper bound, as a fact.
    #[inline]
    pub(crate) fn ceiling(&self, int: impl Into<Int>) -> Fact {
        self.floor(-int.into())
    }

    pub(crate) fn last_step(&self, view: View) -> usize {
        self.latest[view.index()] as usize
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.truths[lit.index()] != Truth::NotTrue
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    #[inline]
    pub(crate) fn is_open(&self, lit: Lit) -> bool {
        !self.is_true(lit) && !self.is_false(lit)
    }

    pub(crate) fn is_true_for_good(&self, lit: Lit) -> bool {
        self.truths[lit.index()] == Truth::ForGood
    }

    #[inline]
    pub(crate) fn is_at_root(&self) -> bool {
        self.levels.is_empty()
    }

    pub(crate) fn level(&self) -> usize {
        self.levels.len()
    }

    /// The literal for the least bound above `value` that has one and is still open.
    pub(crate) fn rung_above(&self, view: View, value: i128) -> Option<(i128, Lit)> {
        let upper = self.upper(view);
        let ladder = &self.ladders[view.variable()];
        (value < upper).then(|| ladder.rungs(view, value + 1, upper).next())?
    }

    /// Makes `lit` stand for `view >= value`. Away from the root, both must be open.
    pub(crate) fn tie(&mut self, lit: Lit, view: View, value: i128) -> Outcome {
        if value <= self.lower(view) || value > self.upper(view) {
            return self.infer(Fact::True(lit ^ (value > self.upper(view))), &[]);
        } else if !self.is_open(lit) {
            let bound = match self.is_true(lit) {
                true => Fact::AtLeast(view, value),
                false => Fact::AtLeast(-view, 1 - value),
            };
            return self.infer(bound, &[]);
        }
        let (above, below) = (self.rung_above(view, value - 1), self.rung_above(-view, -value));
        if let Some((next, stronger)) = above {
            self.clauses.add_clause(&[!stronger, lit]);
            if next == value {
                self.clauses.add_clause(&[stronger, !lit]);
                return Ok(());
            }
        }
        if let Some((_, opposite)) = below {
            self.clauses.add_clause(&[!opposite, !lit]);
        }
        self.ladders[view.variable()].insert(view, value, lit);
        self.meanings[lit.index()].push((view, value));
        self.meanings[(!lit).index()].push((-view, 1 - value));
        Ok(())
    }

    /// The bounds that a literal stands for.
    pub(crate) fn meanings(&self, lit: Lit) -> &[(View, i128)] {
        self.meanings.get(lit.index()).map_or(&[], Vec::as_slice)
    }

    /// Notes that a literal is true, if that is news.
    #[inline]
    pub(crate) fn assign(&mut self, lit: Lit) {
        if !self.is_true(lit) {
            self.truths[lit.index()] = if self.is_at_root() { Truth::ForGood } else { Truth::True };
            self.literals.push(lit);
        }
    }

    /// Raises the bounds that a true literal stands for.
    #[inline]
    pub(crate) fn apply_meanings(&mut self, lit: Lit) -> Outcome {
        (0..self.meanings[lit.index()].len()).try_for_each(|place| {
            let (view, value) = self.meanings[lit.index()][place];
            self.raise(view, value, Reason::Literal(lit))
        })
    }

    /// Raises a bound. So that nothing creeps, it may pass over a small step; never over a conflict.
    #[inline]
    pub(crate) fn raise(&mut self, view: View, bound: i128, reason: Reason) -> Outcome {
        if bound > self.lower(view) { self.take_step(view, bound, reason) } else { Ok(()) }
    }

    fn take_step(&mut self, view: View, bound: i128, reason: Reason) -> Outcome {
        let (lower, upper) = (self.lower(view), self.upper(view));
        #[cfg(test)]
        self.audit_step(view, bound.min(upper + 1), reason);
        if bound > upper {
            let mut facts = vec![self.ceiling(view)];
            self.premises(reason, Some((view, upper + 1)), self.steps.len(), &mut facts);
            return self.fail(&facts);
        }
        let previous = self.latest[view.index()];
        let level_start = self.levels.last().map_or(0, |level| level.steps);
        let streak = match self.steps.get(previous as usize) {
            Some(step) if previous as usize >= level_start => step.streak.saturating_add(1),
            _ => 0,
        };
        if streak >= SUSPECT_STREAK && matches!(reason, Reason::Row(_) | Reason::Facts(..)) {
            let is_small = bound - lower < (upper - lower) / 8;
            if is_small && streak > LONGEST_STREAK && !matches!(reason, Reason::Facts(0, 0)) {
                return Ok(());
            } else if is_small && streak.is_power_of_two() {
                self.creeping = Some(view);
            }
        }
        let place = self.steps.len() as u32;
        self.steps.push(Step { view, bound, reason, previous, streak });
        (self.lower[view.index()], self.latest[view.index()]) = (bound, place);
        self.ticks += 2;
        let ladder = &self.ladders[view.variable()];
        if !ladder.is_empty() {
            let reached: SmallVec<[_; 4]> = ladder.rungs(view, lower + 1, bound).collect();
            for (value, lit) in reached {
                if self.is_false(lit) {
                    let mut facts = vec![Fact::True(!lit)];
                    self.premises(reason, Some((view, value)), place as usize, &mut facts);
                    return self.fail(&facts);
                }
                self.imply(lit, Reason::Step(place));
            }
        }
        Ok(())
    }

    #[inline]
    fn imply(&mut self, lit: Lit, reason: Reason) {
        if !self.is_true(lit) {
            self.reasons[lit.var().index()] = reason;
            self.assign(lit);
            self.implied.push(lit);
        }
    }

    /// Makes a bound or a literal hold, because some facts do.
    pub(crate) fn infer(&mut self, conclusion: Fact, because: &[Fact]) -> Outcome {
        match conclusion {
            Fact::AtLeast(view, bound) if bound > self.lower(view) => {
                let (start, end) = self.store(because);
                self.take_step(view, bound, Reason::Facts(start, end))
            }
            Fact::True(lit) if self.is_false(lit) => {
                self.fail(&[because, &[Fact::True(!lit)]].concat())
            }
            Fact::True(lit) if !self.is_true(lit) => {
                #[cfg(test)]
                self.audit(because, Some(conclusion));
                let (start, end) = self.store(because);
                self.imply(lit, Reason::Facts(start, end));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// One fact for all of `facts`, good until the search leaves this level.
    pub(crate) fn bundle(&mut self, facts: &[Fact]) -> Fact {
        let (start, end) = self.store(facts);
        Fact::All(start, end)
    }

    fn store(&mut self, facts: &[Fact]) -> (u32, u32) {
        let start = if facts.is_empty() { 0 } else { self.facts.len() };
        self.facts.extend_from_slice(facts);
        self.ticks += facts.len() as u64 / 2;
        (start as u32, (start + facts.len()) as u32)
    }

    /// Reports that some facts, which hold, cannot.
    pub(crate) fn fail(&mut self, facts: &[Fact]) -> Outcome {
        #[cfg(test)]
        self.audit(facts, None);
        facts.clone_into(&mut self.conflict);
        Err(Conflict)
    }

    /// The row behind a reason that has one.
    #[inline]
    pub(crate) fn row(&self, reason: Reason) -> Option<&Row> {
        match reason {
            Reason::Row(place) => Some(&self.rows[place as usize]),
            Reason::Derived(place) => Some(&self.derived[place as usize]),
            _ => None,
        }
    }

    /// Draws the conclusions of a row whose premises hold, once.
    pub(crate) fn apply_derived(&mut self, row: Row) -> Outcome {
        let steps = self.steps.len();
        self.derived.push(row);
        self.apply_row(Reason::Derived(self.derived.len() as u32 - 1))?;
        if self.steps.len() == steps {
            self.derived.pop();
        }
        Ok(())
    }

    /// Raises the bounds that the row behind `reason` leaves no room for.
    pub(crate) fn apply_row(&mut self, reason: Reason) -> Outcome {
        let Some(row) = self.row(reason) else { return Ok(()) };
        let (slack, widest) = row.slack_and_widest_term(self);
        let len = row.terms.len();
        self.ticks += 1 + len as u64 / 2;
        if slack < 0 {
            let mut facts = Vec::new();
            self.premises(reason, None, self.steps.len(), &mut facts);
            return self.fail(&facts);
        } else if widest > slack {
            for place in 0..len {
                if let Some((view, bound)) =
                    self.row(reason).and_then(|row| row.limit(place, slack, self))
                {
                    self.take_step(view, bound, reason)?;
                }
            }
        }
        Ok(())
    }

    /// Forgets why the bounds at the root hold.
    pub(crate) fn settle_root(&mut self) {
        debug_assert!(self.is_at_root());
        for step in self.steps.drain(..) {
            (self.base[step.view.index()], self.latest[step.view.index()]) = (step.bound, NO_STEP);
        }
        self.facts.clear();
        self.derived.clear();
        self.creeping = None;
    }

    pub(crate) fn new_level(&mut self) {
        self.levels.push(Level {
            steps: self.steps.len(),
            literals: self.literals.len(),
            facts: self.facts.len(),
            derived: self.derived.len(),
        });
    }

    /// Goes back to a level below the current one.
    pub(crate) fn backtrack(&mut self, level: usize) {
        let start = self.levels[level];
        self.levels.truncate(level);
        while self.steps.len() > start.steps
            && let Some(Step { view, previous, .. }) = self.steps.pop()
        {
            self.latest[view.index()] = previous;
            let before = self.steps.get(previous as usize);
            self.lower[view.index()] = before.map_or(self.base[view.index()], |step| step.bound);
        }
        for lit in self.literals.drain(start.literals..) {
            self.truths[lit.index()] = Truth::NotTrue;
        }
        self.facts.truncate(start.facts);
        self.derived.truncate(start.derived);
        self.creeping = None;
    }
}
