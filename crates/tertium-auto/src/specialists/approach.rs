use super::Standing;

/// How near a local search has come to a model, and when.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Approach {
    fewest_violations: Option<usize>,
    /// The search's ticks now, and before the turn in which it last came nearer.
    ticks: u64,
    improved_at: u64,
}

impl Approach {
    /// After each turn.
    pub(super) fn note(&mut self, ticks: u64, fewest_violations: Option<usize>) {
        if fewest_violations != self.fewest_violations {
            self.improved_at = self.ticks;
        }
        (self.ticks, self.fewest_violations) = (ticks, fewest_violations);
    }

    /// Whether it is near a model, and has not worked many times as long as it took to get there.
    /// Where there is none, it either stays far off, or comes as near as it can at once.
    pub(super) fn is_promising(&self, standing: &Standing) -> bool {
        const NEAR: usize = 20;
        const PATIENCE: [u64; 2] = [5, 16];
        self.fewest_violations.is_some_and(|count| count <= NEAR)
            && self.ticks < standing.by_hardness(PATIENCE) * self.improved_at
    }
}
