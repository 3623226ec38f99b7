//! The propagators, what wakes each, and the order in which they run.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use tertium_cnf::Lit;

use crate::constraints::{Linear, Propagate, Scope};
use crate::creep;
use crate::differences::Differences;
use crate::row::Row;
use crate::state::{Edge, Int, Outcome, Reason, State, View};

/// Signed coefficients with variables, in the order of the variables.
pub(crate) type Terms = Vec<(i128, View)>;

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub(crate) state: State,
    pub(crate) constraints: Vec<Posted>,
    /// The variables that stand for sums, each after those among its terms.
    pub(crate) sums: Vec<(View, Terms)>,
    /// Pairs that have to differ under a condition, and want literals for their order.
    pub(crate) clashes: Vec<(Lit, [Int; 2])>,
    sum_variables: FxHashMap<Terms, View>,
    differences: Differences,
    view_watchers: Watchers,
    literal_watchers: Watchers,
    cheap: VecDeque<u32>,
    costly: VecDeque<u32>,
    heard: Heard,
    heard_by_level: Vec<Heard>,
}

#[derive(Clone, Debug)]
pub(crate) struct Posted {
    pub(crate) propagator: Box<dyn Propagate>,
    is_costly: bool,
    is_queued: bool,
}

/// How many of the state's steps and literals have woken their watchers.
#[derive(Clone, Copy, Debug, Default)]
struct Heard {
    steps: usize,
    literals: usize,
}

#[derive(Clone, Debug, Default)]
struct Watchers(Vec<Vec<u32>>);

impl Watchers {
    fn add(&mut self, index: usize, watcher: u32) {
        self.0.resize(self.0.len().max(index + 1), Vec::new());
        if self.0[index].last() != Some(&watcher) {
            self.0[index].push(watcher);
        }
    }

    #[inline]
    fn of(&self, index: usize) -> &[u32] {
        self.0.get(index).map_or(&[], Vec::as_slice)
    }
}

impl Network {
    pub(crate) fn new() -> Self {
        Self {
            state: State::new(),
            constraints: Vec::new(),
            sums: Vec::new(),
            clashes: Vec::new(),
            sum_variables: FxHashMap::default(),
            differences: Differences::default(),
            view_watchers: Watchers::default(),
            literal_watchers: Watchers::default(),
            cheap: VecDeque::new(),
            costly: VecDeque::new(),
            heard: Heard::default(),
            heard_by_level: Vec::new(),
        }
    }

    pub(crate) fn post(&mut self, propagator: impl Propagate + 'static) {
        let place = self.constraints.len() as u32;
        let Scope { views, literals, is_costly, .. } = propagator.scope(&self.state);
        views.iter().for_each(|view| self.view_watchers.add(view.index(), place));
        literals.iter().for_each(|lit| self.literal_watchers.add(lit.index(), place));
        self.constraints.push(Posted {
            propagator: Box::new(propagator),
            is_costly,
            is_queued: true,
        });
        if is_costly { &mut self.costly } else { &mut self.cheap }.push_back(place);
    }

    /// Adds `from <= to` under a condition, for different variables.
    pub(crate) fn order(&mut self, from: Int, to: Int, condition: Option<Lit>) {
        let edge = Edge { from: from.view, to: to.view, gap: from.offset - to.offset, condition };
        self.differences.add(&mut self.state, edge);
    }

    /// Makes `lit` stand for `from <= to`, for different variables.
    pub(crate) fn tie_order(&mut self, lit: Lit, from: Int, to: Int) {
        self.order(from, to, Some(lit));
        self.order(to + 1, from, Some(!lit));
    }

    /// The variable that equals a sum. For use at the root.
    pub(crate) fn sum_variable(&mut self, terms: Terms) -> View {
        if let Some(&view) = self.sum_variables.get(&terms) {
            return view;
        }
        let least = |sign: i128| {
            let term = |&(factor, view): &(i128, View)| {
                factor.abs() * self.state.lower(view.signed_as(sign * factor))
            };
            terms.iter().map(term).sum::<i128>()
        };
        let (low, high) = (least(1), -least(-1));
        let sum = self.state.new_variable(low, high);
        for sign in [1, -1] {
            let terms = terms.iter().copied().chain([(-1, sum)]);
            let row = Row::new(terms.map(|(factor, view)| (sign * factor, view)), 0);
            let linear = Linear::new(&mut self.state, row);
            self.post(linear);
        }
        self.sum_variables.insert(terms.clone(), sum);
        self.sums.push((sum, terms));
        sum
    }

    pub(crate) fn is_sum(&self, view: View) -> bool {
        self.terms_of(view).is_some()
    }

    pub(crate) fn terms_of(&self, view: View) -> Option<&Terms> {
        let place = self.sums.binary_search_by_key(&view.unsigned(), |sum| sum.0).ok()?;
        Some(&self.sums[place].1)
    }

    /// Runs the propagators until they are done, the clauses should have their turn, or the state has counted
    /// `last_tick`.
    pub(crate) fn propagate(&mut self, last_tick: u64) -> Outcome {
        loop {
            self.hear()?;
            if self.state.ticks >= last_tick {
                return Ok(());
            } else if let Some(view) = self.state.creeping.take() {
                creep::cut_short(&mut self.state, view)?;
            } else if self.differences.is_awake() {
                self.differences.propagate(&mut self.state, last_tick)?;
            } else if let Some(place) = self.cheap.pop_front() {
                self.run(place)?;
            } else if self.state.implied.is_empty()
                && let Some(place) = self.costly.pop_front()
            {
                self.run(place)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Whether no propagator has anything to look at.
    pub(crate) fn is_settled(&self) -> bool {
        self.heard.steps == self.state.steps.len()
            && self.heard.literals == self.state.literals.len()
            && !self.differences.is_awake()
            && self.cheap.is_empty()
            && self.costly.is_empty()
    }

    fn run(&mut self, place: u32) -> Outcome {
        let posted = &mut self.constraints[place as usize];
        posted.is_queued = false;
        let outcome = posted.propagator.propagate(&mut self.state);
        self.clashes.extend(posted.propagator.take_clash());
        outcome
    }

    fn hear(&mut self) -> Outcome {
        let Self { state, differences, heard, constraints, cheap, costly, .. } = self;
        let mut wake = |watchers: &[u32]| {
            for &place in watchers {
                let posted = &mut constraints[place as usize];
                if !std::mem::replace(&mut posted.is_queued, true) {
                    if posted.is_costly { &mut *costly } else { &mut *cheap }.push_back(place);
                }
            }
        };
        while let Some(&lit) = state.literals.get(heard.literals) {
            heard.literals += 1;
            state.ticks += 1;
            differences.switch_on(state, lit);
            wake(self.literal_watchers.of(lit.index()));
            state.apply_meanings(lit)?;
        }
        for step in &state.steps[heard.steps..] {
            if !matches!(step.reason, Reason::Edge(_)) {
                differences.notice(step.view);
            }
            wake(self.view_watchers.of(step.view.index()));
        }
        heard.steps = state.steps.len();
        Ok(())
    }

    /// Frees the trail of what holds for good.
    pub(crate) fn settle_root(&mut self) {
        self.state.settle_root();
        self.heard.steps = 0;
    }

    pub(crate) fn new_level(&mut self) {
        if self.state.is_at_root() {
            self.settle_root();
        }
        self.heard_by_level.push(self.heard);
        self.state.new_level();
    }

    /// Goes back to a level below the current one.
    pub(crate) fn backtrack(&mut self, level: usize) {
        let heard = self.heard_by_level[level];
        self.heard_by_level.truncate(level);
        for &lit in &self.state.literals[heard.literals..self.heard.literals] {
            self.differences.switch_off(&self.state, lit);
        }
        self.heard = heard;
        self.differences.abandon_run(&self.state);
        for place in self.cheap.drain(..).chain(self.costly.drain(..)) {
            self.constraints[place as usize].is_queued = false;
        }
        self.state.backtrack(level);
    }
}
