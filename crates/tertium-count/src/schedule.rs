/// How much work each part gets. Tests shrink it, so that the rare paths run on tiny formulas.
#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub(crate) simplification_rounds: usize,
    pub(crate) ticks_per_pass: u64,
    /// A decomposition up to this width is good enough.
    pub(crate) easy_width: usize,
    /// If there are several orders of decisions, the work that each gets in the first and the second turn.
    pub(crate) trials: [u64; 2],
    /// Before a search for one model is given up, or handed to the main engine.
    pub(crate) conflicts_per_attempt: u64,
    pub(crate) conflicts_between_forgetting: u64,
    /// The most variables of a component that is counted with its truth table.
    pub(crate) table_columns: u32,
    pub(crate) cache_bytes: usize,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            simplification_rounds: 6,
            ticks_per_pass: 50_000_000,
            easy_width: 10,
            trials: [10_000_000, 60_000_000],
            conflicts_per_attempt: 500,
            conflicts_between_forgetting: 1000,
            table_columns: 14,
            cache_bytes: usize::MAX,
        }
    }
}
