//! Distinct values on wide ranges, by Hall intervals (Puget, 1998).
//!
//! The items take, in the order of their upper bounds, the least value that is still free. When a run of taken
//! values reaches the current upper bound, its items have nowhere else to go, and all others must keep out.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use tertium_cnf::Lit;

use super::{Point, Propagate, Scope};
use crate::state::{Fact, Int, Outcome, State};
use crate::threshold;

/// After so many conflicts over single values, two items get literals for their order.
const MOST_CLASHES: u64 = threshold(8, 2);

#[derive(Clone, Debug)]
pub(crate) struct AllDifferent {
    condition: Lit,
    /// The items, and their negations, each in the order that their upper bounds last had.
    sides: [Vec<Int>; 2],
    clashes: FxHashMap<[usize; 2], u64>,
    clash: Option<[Int; 2]>,
}

/// Runs of taken values, in order and with gaps between them.
#[derive(Default)]
struct Runs(Vec<Run>);

struct Run {
    first: i128,
    /// For each value, the item that took it, and the lower bound that it had.
    takers: SmallVec<[(Int, i128); 1]>,
}

impl Run {
    fn end(&self) -> i128 {
        self.first + self.takers.len() as i128
    }

    /// The least value from which the takers up to `last` fill their own room, and that is at most `value`.
    fn closed_from(&self, mut value: i128, last: i128) -> i128 {
        let mut next = last;
        while next >= value {
            value = value.min(self.takers[(next - self.first) as usize].1);
            next -= 1;
        }
        value
    }

    /// That the takers from `first` to `last` must stay within these.
    fn confinement(&self, first: i128, last: i128) -> Vec<Fact> {
        let takers = &self.takers[(first - self.first) as usize..=(last - self.first) as usize];
        takers.iter().flat_map(|(item, _)| [item.at_least(first), item.at_most(last)]).collect()
    }
}

impl Runs {
    /// The place of the first run that ends at `value` or later.
    fn place_of(&self, value: i128) -> usize {
        self.0.partition_point(|run| run.end() < value)
    }

    /// Gives an item the least free value from `lower` on. Returns that, and the run that now has it.
    fn take(&mut self, item: Int, lower: i128) -> (i128, &Run) {
        let place = self.place_of(lower);
        match self.0.get_mut(place) {
            Some(run) if run.first <= lower => run.takers.push((item, lower)),
            _ => self.0.insert(place, Run { first: lower, takers: smallvec![(item, lower)] }),
        }
        let end = self.0[place].end();
        if self.0.get(place + 1).is_some_and(|next| next.first == end) {
            let next = self.0.remove(place + 1);
            self.0[place].takers.extend(next.takers);
        }
        (end - 1, &self.0[place])
    }
}

impl AllDifferent {
    pub(crate) fn new(condition: Lit, items: Vec<Int>) -> Self {
        let negations = items.iter().map(|&item| -item).collect();
        Self { condition, sides: [items, negations], clashes: FxHashMap::default(), clash: None }
    }

    fn raise_lower_bounds(&mut self, state: &mut State, side: usize) -> Outcome {
        self.sides[side].sort_by_key(|&item| state.upper(item));
        // Items that are one variable share their bounds, which must not move under the sweep.
        let items =
            self.sides[side].iter().map(|&item| (item, state.lower(item), state.upper(item)));
        let items: Vec<_> = items.collect();
        let mut runs = Runs::default();
        let mut halls: Vec<(i128, i128)> = Vec::new();
        // Neighbours often leave the same interval, and then share most of their reason.
        let mut shared: Option<((i128, i128), i128, Fact)> = None;
        for (item, lower, upper) in items {
            let hall = halls.get(halls.partition_point(|hall| hall.1 < lower));
            if let Some(&(_, last)) = hall.filter(|hall| hall.0 <= lower && hall.1 < upper)
                && state.is_true(self.condition)
            {
                let (_, first, confined) = match shared {
                    Some(known @ (key, ..)) if key == (lower, last) => known,
                    _ => {
                        let run = &runs.0[runs.place_of(lower)];
                        let first = run.closed_from(lower, last);
                        let mut facts = run.confinement(first, last);
                        facts.push(Fact::True(self.condition));
                        *shared.insert(((lower, last), first, state.bundle(&facts)))
                    }
                };
                state.infer(item.at_least(last + 1), &[confined, item.at_least(first)])?;
            }
            let (value, run) = runs.take(item, lower);
            if value > upper {
                let first = run.closed_from(lower, upper);
                if first == upper {
                    self.note_clash([item, run.takers[(first - run.first) as usize].0]);
                }
                let mut facts = run.confinement(first, upper);
                facts.extend([item.at_least(first), item.at_most(upper)]);
                return state.infer(Fact::True(!self.condition), &facts);
            } else if run.end() > upper {
                halls.truncate(halls.partition_point(|hall| hall.0 < run.first));
                halls.push((run.first, upper));
            }
        }
        Ok(())
    }

    fn note_clash(&mut self, pair: [Int; 2]) {
        let mut key = pair.map(|item| item.view.variable());
        key.sort_unstable();
        let count = self.clashes.entry(key).or_default();
        *count += 1;
        if *count == MOST_CLASHES && key[0] != key[1] {
            self.clash = Some(pair);
        }
    }
}

impl Propagate for AllDifferent {
    fn scope(&self, _: &State) -> Scope {
        let items = self.sides[0].iter().copied();
        Scope { literals: vec![self.condition], is_costly: true, ..Scope::both_ends(items) }
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        for side in 0..2 {
            if !state.is_false(self.condition) {
                state.ticks += 4 * self.sides[side].len() as u64;
                self.raise_lower_bounds(state, side)?;
            }
        }
        Ok(())
    }

    fn holds(&self, state: &State, point: &Point) -> bool {
        let mut values: Vec<_> = self.sides[0].iter().map(|&item| point.get(item)).collect();
        values.sort_unstable();
        state.is_false(self.condition) || values.windows(2).all(|pair| pair[0] != pair[1])
    }

    fn mend(&self, state: &State, point: &mut Point) {
        let mut runs = Runs::default();
        for &item in &self.sides[0] {
            point.set(state, item, runs.take(item, point.get(item)).0);
        }
    }

    fn take_clash(&mut self) -> Option<(Lit, [Int; 2])> {
        Some((self.condition, self.clash.take()?))
    }
}
