//! Variables sorted by a score that moves in steps of 1: each step is one swap.

use tertium_cnf::Var;

#[derive(Clone, Debug)]
pub(super) struct Ranking {
    /// Lowest score first.
    order: Vec<Var>,
    positions: Vec<u32>,
    /// Each variable's score plus `bound`.
    levels: Vec<u32>,
    /// Where in `order` each level starts, and where the last one ends.
    level_starts: Vec<u32>,
    bound: usize,
}

impl Ranking {
    /// Ranks `vars`, all below `var_count`, with the score 0. No score may pass `bound` either way.
    pub(super) fn new(vars: Vec<Var>, var_count: usize, bound: usize) -> Self {
        let mut positions = vec![0; var_count];
        for (position, var) in vars.iter().enumerate() {
            positions[var.index()] = position as u32;
        }
        let mut level_starts = vec![0; bound + 1];
        level_starts.resize(2 * bound + 2, vars.len() as u32);
        Self { order: vars, positions, levels: vec![bound as u32; var_count], level_starts, bound }
    }

    /// Adds `change`, which is 1 or -1, to the score of the variable at `var`.
    #[inline]
    pub(super) fn step(&mut self, var: usize, change: i32) {
        let level = self.levels[var] as usize;
        self.levels[var] = self.levels[var].wrapping_add_signed(change);
        let edge = if change > 0 {
            self.level_starts[level + 1] -= 1;
            self.level_starts[level + 1]
        } else {
            self.level_starts[level] += 1;
            self.level_starts[level] - 1
        };
        let displaced = self.order[edge as usize].index();
        self.order.swap(self.positions[var] as usize, edge as usize);
        self.positions.swap(var, displaced);
    }

    /// The variables that share the highest score.
    pub(super) fn best(&self) -> &[Var] {
        let top = self.order.last().map_or(0, |var| self.levels[var.index()]);
        self.at_level_or_above(top as usize)
    }

    /// The variables with a score above 0.
    pub(super) fn positive(&self) -> &[Var] {
        self.at_level_or_above(self.bound + 1)
    }

    fn at_level_or_above(&self, level: usize) -> &[Var] {
        &self.order[self.level_starts[level] as usize..]
    }
}
