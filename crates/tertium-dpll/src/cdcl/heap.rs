//! A heap of variables, highest score first. A variable keeps its score while it is outside.

use tertium_cnf::Var;

use super::table::{Renumbering, VarMap};

const OUTSIDE: u32 = u32::MAX;

/// The score is repeated here, so that sifting reads only the heap itself.
#[derive(Clone, Copy, Debug)]
struct Entry {
    score: f64,
    var: Var,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Heap {
    entries: Vec<Entry>,
    positions: VarMap<u32>,
    scores: VarMap<f64>,
}

impl Heap {
    pub(super) fn var_count(&self) -> usize {
        self.scores.var_count()
    }

    /// New variables start outside, with score 0.
    pub(super) fn grow(&mut self, var_count: usize) {
        self.positions.resize(var_count, OUTSIDE);
        self.scores.resize(var_count, 0.0);
    }

    pub(super) fn score(&self, var: Var) -> f64 {
        self.scores[var]
    }

    #[inline]
    pub(super) fn set_score(&mut self, var: Var, score: f64) {
        let old = std::mem::replace(&mut self.scores[var], score);
        let position = self.positions[var];
        if position == OUTSIDE {
        } else if score >= old {
            self.sift_up(position as usize, Entry { score, var });
        } else {
            self.sift_down(position as usize, Entry { score, var });
        }
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.scores.items_mut().iter_mut().for_each(|score| *score *= factor);
        self.entries.iter_mut().for_each(|entry| entry.score *= factor);
    }

    /// Does nothing if `var` is inside.
    #[inline]
    pub(super) fn insert(&mut self, var: Var) {
        if self.positions[var] == OUTSIDE {
            let entry = Entry { score: self.scores[var], var };
            self.entries.push(entry);
            self.sift_up(self.entries.len() - 1, entry);
        }
    }

    pub(super) fn top(&self) -> Option<Var> {
        self.entries.first().map(|entry| entry.var)
    }

    pub(super) fn pop(&mut self) -> Option<Var> {
        let (top, last) = (self.top()?, self.entries.pop()?);
        self.positions[top] = OUTSIDE;
        if !self.entries.is_empty() {
            self.sift_down(0, last);
        }
        Some(top)
    }

    /// Keeps the scores, and leaves every variable outside.
    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        self.scores.renumber(renumbering);
        self.positions = VarMap::filled(renumbering.var_count(), OUTSIDE);
        self.entries = Vec::new();
    }

    #[inline(always)]
    fn place(&mut self, position: usize, entry: Entry) {
        self.entries[position] = entry;
        self.positions[entry.var] = position as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, entry: Entry) {
        while position > 0 {
            let parent = (position - 1) / 2;
            if self.entries[parent].score >= entry.score {
                break;
            }
            self.place(position, self.entries[parent]);
            position = parent;
        }
        self.place(position, entry);
    }

    fn sift_down(&mut self, mut position: usize, entry: Entry) {
        let len = self.entries.len();
        while 2 * position + 1 < len {
            let left = 2 * position + 1;
            let right = (left + 1).min(len - 1);
            let child = left + usize::from(self.entries[right].score > self.entries[left].score);
            if self.entries[child].score <= entry.score {
                break;
            }
            self.place(position, self.entries[child]);
            position = child;
        }
        self.place(position, entry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tertium_common::Random;

    #[test]
    fn variables_leave_by_falling_score() {
        let (mut heap, mut random) = (Heap::default(), <Random>::seeded(1));
        heap.grow(50);
        Var::first(50).for_each(|var| heap.insert(var));
        for _ in 0..300 {
            heap.set_score(Var::new(random.below(50)), random.below(1000) as f64);
        }
        let order: Vec<Var> = std::iter::from_fn(|| heap.pop()).collect();
        assert_eq!(order.len(), 50);
        assert!(order.is_sorted_by(|&left, &right| heap.score(left) >= heap.score(right)));
    }
}
