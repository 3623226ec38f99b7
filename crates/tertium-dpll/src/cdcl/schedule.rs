//! When things happen. Intervals are in conflicts, and grow from these bases as a run goes on.

#[derive(Debug, PartialEq)]
pub(super) struct Schedule {
    pub(super) reduce: f64,
    pub(super) switch_mode: f64,
    pub(super) stable_restart: u64,
    pub(super) rephase: f64,
    pub(super) reorder: u64,
    /// A backjump over more levels than this undoes only one.
    pub(super) longest_backjump: u32,
    /// A smaller problem is solved as quickly by the search itself.
    pub(super) fewest_clauses_for_luck: usize,
    /// With fewer fixed variables, dropping them is not worth a pass over the clauses.
    pub(super) fewest_fixed_to_compact: usize,
    pub(super) first_probe: u64,
    pub(super) probe: f64,
    pub(super) first_elimination: u64,
    pub(super) eliminate: f64,
    /// A pass's share is taken of at least this many ticks of search.
    pub(super) least_effort: u64,
}

impl Schedule {
    pub(super) const TUNED: Self = Self {
        reduce: 1000.0,
        switch_mode: 1000.0,
        stable_restart: 1024,
        rephase: 1000.0,
        reorder: 10_000,
        longest_backjump: 100,
        fewest_clauses_for_luck: 1000,
        fewest_fixed_to_compact: 256,
        first_probe: 300,
        probe: 100.0,
        first_elimination: 2000,
        eliminate: 500.0,
        least_effort: 10_000_000,
    };

    /// For a subsolver: it stays focused, and its variables keep their numbers.
    pub(super) const NESTED: Self = Self {
        reduce: threshold(1000, 4) as f64,
        switch_mode: f64::INFINITY,
        fewest_clauses_for_luck: usize::MAX,
        fewest_fixed_to_compact: usize::MAX,
        ..Self::TUNED
    };
}

/// A size past which the engine takes another path. Tests have a `tiny` one, so that they take both.
pub(super) const fn threshold(usual: usize, tiny: usize) -> usize {
    if cfg!(any(test, tertium_tiny)) { tiny } else { usual }
}

/// `log10(runs + 9)`: 1 at the first run, and then slowly more.
pub(super) fn slow_growth(runs: u64) -> f64 {
    // `log10` may differ in its last bit between platforms; this is exact arithmetic, so runs repeat.
    let bits = (runs as f64 + 9.0).to_bits();
    let exponent = (bits >> 52) as f64 - 1023.0;
    let fraction = (bits & ((1 << 52) - 1)) as f64 / (1u64 << 52) as f64;
    let logarithm = exponent + fraction + 0.3466 * fraction * (1.0 - fraction);
    (logarithm * std::f64::consts::LOG10_2).max(1.0)
}

/// `base · n · slow_growth(n)^power`.
pub(super) fn interval(base: f64, runs: u64, power: u32) -> u64 {
    (0..power).fold(base * runs as f64, |product, _| product * slow_growth(runs)) as u64
}

/// Skips more and more turns of something that keeps finding nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Backoff {
    pause: u32,
    remaining: u32,
}

impl Backoff {
    pub(super) fn takes_turn(&mut self) -> bool {
        let is_due = self.remaining == 0;
        self.remaining = self.remaining.saturating_sub(1);
        is_due
    }

    pub(super) fn record(&mut self, paid_off: bool) {
        self.pause = if paid_off { self.pause / 2 } else { self.pause.saturating_add(1) };
        self.remaining = self.pause;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_growth_follows_the_logarithm() {
        for runs in [1, 2, 7, 91, 1000, 123_456_789] {
            assert!((slow_growth(runs) - (runs as f64 + 9.0).log10()).abs() < 0.005);
        }
    }

    #[test]
    fn failures_lengthen_the_pause() {
        let mut backoff = Backoff::default();
        backoff.record(false);
        backoff.record(false);
        assert_eq!([(); 3].map(|()| backoff.takes_turn()), [false, false, true]);
    }
}
