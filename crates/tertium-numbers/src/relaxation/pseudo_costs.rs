//! How much the objective has risen when each column was rounded (Bénichou and others, 1971).

#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    total: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        (self.total, self.count) = (self.total + value, self.count + 1.0);
    }

    fn get(self) -> Option<f64> {
        (self.count > 0.0).then(|| self.total / self.count)
    }
}

#[derive(Clone, Debug)]
pub(super) struct PseudoCosts {
    /// By column, the rise for each unit down and up.
    rises: Vec<[Mean; 2]>,
    overall: Mean,
    /// The last column that was rounded, its value then, and the objective's.
    trial: Option<(usize, f64, f64)>,
}

impl PseudoCosts {
    pub(super) fn new(column_count: usize) -> Self {
        Self {
            rises: vec![Default::default(); column_count],
            overall: Mean::default(),
            trial: None,
        }
    }

    /// A column is best to branch on if the objective rises on both sides.
    pub(super) fn score(&self, column: usize, value: f64) -> f64 {
        let [down, up] = self.rises[column].map(Mean::get);
        let usual = self.overall.get().unwrap_or(0.0).max(f64::MIN_POSITIVE.sqrt().sqrt());
        let estimate = |own: Option<f64>| own.unwrap_or(usual).max(1e-6 * usual);
        let fraction = value - value.floor();
        estimate(down) * fraction * estimate(up) * (1.0 - fraction)
    }

    pub(super) fn start_trial(&mut self, column: usize, value: f64, objective: f64) {
        self.trial = Some((column, value, objective));
    }

    /// Hears of the next solution. The trial outlasts a conflict, after which the search takes the other side.
    pub(super) fn end_trial(&mut self, value_of: impl Fn(usize) -> f64, objective: f64) {
        let Some((column, value, before)) = self.trial.take() else { return };
        let is_up = value_of(column) > value;
        let distance = if is_up { value.ceil() - value } else { value - value.floor() };
        if (value_of(column) - value).abs() >= 0.99 * distance {
            let rise = (objective - before).max(0.0) / distance.max(0.01);
            self.rises[column][usize::from(is_up)].add(rise);
            self.overall.add(rise);
        }
    }
}
