//! The linear relaxation: all linear rows together, without the demand that values be whole.
//!
//! Floating point only chooses a multiplier for each row. Those are rounded, the rows are added up in exact integers,
//! and the sum is propagated like any other row (as in CP-SAT: Perron, Didier and Gay, 2023). That one row refutes,
//! bounds the objective and fixes by reduced cost, and a rounding error can only make it weaker.
//!
//! A row enters the simplex once a solution has broken it.

mod pool;
mod pseudo_costs;
mod simplex;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::pool::{Column, Limits, Pool};
use self::pseudo_costs::PseudoCosts;
use self::simplex::{Ending, Simplex, tolerance};
use crate::network::Network;
use crate::row::Row;
use crate::state::{Outcome, State, View};
use crate::threshold;

const MOST_ROWS: usize = 1000;
const MOST_NEW_ROWS: usize = threshold(100, 2) as usize;
/// Slack rows are dropped when the rows have doubled, but not while they are fewer than this.
const FEWEST_TO_DROP: usize = threshold(120, 3) as usize;
/// The simplex's operations are mostly vector arithmetic, and so many take as long as a tick.
const WORK_PER_TICK: u64 = 8;
const PLAIN_ROUNDINGS: u64 = threshold(6, 0);
/// How far from a whole number a value may be and still count as that.
const WHOLE: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    pool: Pool,
    simplex: Simplex,
    pseudo_costs: PseudoCosts,
    objective: Option<View>,
    /// The line of each of the simplex's rows.
    active: Vec<usize>,
    is_active: Vec<bool>,
    drop_at: usize,
    /// How often each column has been rounded since the last backtrack.
    roundings: FxHashMap<usize, u64>,
    /// Whether the simplex has a solution for the bounds of this level or a lower one.
    is_solved: bool,
}

impl Relaxation {
    pub(crate) fn new(network: &mut Network, implied: &[Row], objective: Option<View>) -> Self {
        let pool = Pool::new(network, implied, objective);
        network.state.ticks +=
            pool.lines.iter().map(|line| 8 * line.terms.len() as u64).sum::<u64>();
        let costs = pool.columns.iter().enumerate().map(|(place, column)| match objective {
            Some(view) if view.unsigned() == column.view => view.sign() as f64,
            Some(_) => 0.0,
            // Without an objective any costs will do, and uneven ones keep the method from stalling.
            None => 1.0 + (place as f64 * std::f64::consts::SQRT_2).fract(),
        });
        let (simplex, is_active) = (Simplex::new(costs), vec![false; pool.lines.len()]);
        let active = Vec::new();
        Self {
            pseudo_costs: PseudoCosts::new(pool.columns.len()),
            pool,
            simplex,
            objective,
            active,
            is_active,
            roundings: FxHashMap::default(),
            drop_at: FEWEST_TO_DROP,
            is_solved: false,
        }
    }

    /// About how many bytes it holds.
    pub(crate) fn memory(&self) -> usize {
        8 * self.active.len().pow(2) + 300 * self.pool.lines.len() + 150 * self.pool.columns.len()
    }

    pub(crate) fn backtrack(&mut self) {
        self.is_solved = false;
        self.roundings.clear();
    }

    /// Whether its solution still lies within the bounds.
    pub(crate) fn is_current(&self, state: &mut State) -> bool {
        let is_within = |(place, &Column { view, .. }): (usize, &Column)| {
            let value = self.value(place);
            Some(view) == self.objective.map(View::unsigned)
                || state.lower(view) as f64 - WHOLE <= value
                    && value <= state.upper(view) as f64 + WHOLE
        };
        let is_current = self.is_solved && self.pool.columns.iter().enumerate().all(is_within);
        state.ticks += if self.is_solved { self.pool.columns.len() as u64 / 2 } else { 0 };
        is_current
    }

    /// Solves it as far as about `most_ticks` allow, and draws the conclusions. Returns whether it got to the end.
    pub(crate) fn propagate(&mut self, state: &mut State, most_ticks: u64) -> (Outcome, bool) {
        let ending = self.solve(state, most_ticks * WORK_PER_TICK);
        state.ticks += 4 + std::mem::take(&mut self.simplex.work) / WORK_PER_TICK;
        self.is_solved = ending == Ending::Optimal;
        if self.is_solved {
            let Self { pseudo_costs, simplex, pool, .. } = self;
            pseudo_costs.end_trial(
                |column| simplex.value(column) * pool.columns[column].unit,
                simplex.cost(),
            );
        }
        let mut outcome = Ok(());
        if ending == Ending::Infeasible || self.objective.is_some() {
            let multiples = self.whole_multiples(&self.simplex.multipliers(ending));
            let row = self.pool.combine(&multiples, state);
            outcome = state.apply_derived(row);
        }
        (outcome, ending != Ending::Unfinished)
    }

    fn solve(&mut self, state: &State, most_work: u64) -> Ending {
        for (place, &Column { view, unit, .. }) in self.pool.columns.iter().enumerate() {
            let [mut low, mut high] = [state.lower(view), state.upper(view)].map(|end| end as f64);
            // At its own bound, the objective would hide the reasons that the rows give for it.
            let margin = (-state.base(view) - state.base(-view) + 1) as f64;
            match self.objective {
                Some(objective) if objective == view => low = state.base(view) as f64 - margin,
                Some(objective) if objective == -view => high = -state.base(-view) as f64 + margin,
                _ => {}
            }
            self.simplex.bound_column(place, low / unit, high / unit);
        }
        self.simplex.work += 8 * self.pool.columns.len() as u64;
        if self.active.len() >= self.drop_at {
            self.drop_slack_rows();
        }
        loop {
            for (row, &line) in self.active.iter().enumerate() {
                let [low, high] = self.pool.lines[line].bounds(state);
                self.simplex.bound_row(row, low, high);
            }
            let ending = self.simplex.solve(most_work.saturating_sub(self.simplex.work));
            if ending != Ending::Optimal || !self.add_broken_lines(state) {
                return ending;
            }
        }
    }

    fn drop_slack_rows(&mut self) {
        for (row, &line) in self.active.iter().enumerate() {
            self.is_active[line] = !self.simplex.is_slack(row);
        }
        self.active.retain(|&line| self.is_active[line]);
        self.simplex.drop_slack_rows();
        self.drop_at = (2 * self.active.len()).clamp(FEWEST_TO_DROP, MOST_ROWS);
        if self.active.len() > MOST_ROWS - MOST_NEW_ROWS {
            self.drop_at = usize::MAX;
        }
    }

    /// Returns whether it added any.
    fn add_broken_lines(&mut self, state: &State) -> bool {
        let mut broken = Vec::new();
        for (place, line) in self.pool.lines.iter().enumerate() {
            let is_off = matches!(line.limits, Limits::AtMost(_, Some(lit)) if !state.is_true(lit));
            self.simplex.work += 2;
            if !self.is_active[place] && !is_off {
                let terms =
                    line.scaled.iter().map(|&(column, entry)| entry * self.simplex.value(column));
                let (activity, [low, high]) = (terms.sum::<f64>(), line.bounds(state));
                let excess = (activity - high).max(low - activity);
                broken.extend((excess > 10.0 * tolerance(activity)).then_some((excess, place)));
                self.simplex.work += 8 + line.scaled.len() as u64;
            }
        }
        broken.sort_by(|one, other| other.0.total_cmp(&one.0));
        broken.truncate(MOST_NEW_ROWS.min(MOST_ROWS - self.active.len()));
        for &(_, line) in &broken {
            self.is_active[line] = true;
            self.active.push(line);
            self.simplex.add_row(self.pool.lines[line].scaled.clone());
        }
        !broken.is_empty()
    }

    /// Whole multiples of lines in about the given proportions, as large as 128 bits allow.
    fn whole_multiples(&self, multipliers: &[f64]) -> Vec<(i128, usize)> {
        /// Most true multipliers are fractions whose denominators divide this.
        const DENOMINATOR: f64 = 720_720.0;
        let noise =
            1e-11 * multipliers.iter().fold(0.0, |most, multiplier| multiplier.abs().max(most));
        let used =
            multipliers.iter().zip(&self.active).filter(|(multiplier, _)| multiplier.abs() > noise);
        let used: Vec<_> =
            used.map(|(times, &line)| (times * self.pool.lines[line].scale, line)).collect();
        let magnitude =
            used.iter().map(|&(times, line)| times.abs() * self.pool.lines[line].magnitude);
        // Rounding a multiple up can double it.
        let largest_scale = Row::LARGEST / 2.0 / magnitude.sum::<f64>();
        if !largest_scale.is_normal() {
            return Vec::new();
        }
        // With the true fractions the variables cancel exactly, which matters when their ranges are vast.
        let exact_scale =
            DENOMINATOR / used.iter().fold(f64::MAX, |least, it| it.0.abs().min(least));
        let is_whole = |value: f64| value.abs() < 1e11 && (value - value.round()).abs() < 1e-4;
        let is_exact =
            exact_scale <= largest_scale && used.iter().all(|it| is_whole(it.0 * exact_scale));
        let scale = if is_exact { exact_scale } else { largest_scale };
        used.into_iter().map(|(times, line)| ((times * scale).round() as i128, line)).collect()
    }

    fn value(&self, column: usize) -> f64 {
        self.simplex.value(column) * self.pool.columns[column].unit
    }

    /// The variables that the search may branch on, with their values in the solution.
    pub(crate) fn solution(&self) -> impl Iterator<Item = (View, f64)> {
        let columns = self.pool.columns.iter().enumerate().filter(|(_, column)| !column.is_sum);
        columns.map(|(place, column)| (column.view, self.value(place)))
    }

    /// A bound that cuts off the solution, if a variable other than the objective has a value that is not whole.
    pub(crate) fn branch(&mut self, state: &State) -> Option<(View, i128)> {
        let values = self
            .pool
            .columns
            .iter()
            .enumerate()
            .map(|(place, column)| (place, column, self.value(place)));
        let fractional = values.filter(|&(_, &Column { view, is_sum, .. }, value)| {
            (value - value.round()).abs() > WHOLE
                && !is_sum
                && Some(view) != self.objective.map(View::unsigned)
                && (state.lower(view)..state.upper(view)).contains(&(value.floor() as i128))
        });
        let score = |&(place, _, value): &(usize, _, f64)| self.pseudo_costs.score(place, value);
        let (place, column, value) =
            fractional.max_by(|one, other| score(one).total_cmp(&score(other)))?;
        if self.objective.is_some() {
            self.pseudo_costs.start_trial(place, value, self.simplex.cost());
        }
        let is_up = value - value.floor() >= 0.5;
        let (view, next) = match is_up {
            true => (column.view, value.floor() as i128 + 1),
            false => (-column.view, -(value.floor() as i128)),
        };
        // Along a thin edge, each rounding only leads to the next. So a long series takes longer and longer steps.
        let count = self.roundings.entry(place).or_default();
        *count += 1;
        let leap = (1 << count.saturating_sub(PLAIN_ROUNDINGS).min(100)) - 1;
        Some((view, next + leap.min((state.upper(view) - next) / 2)))
    }
}
