//! The statistics of a phase transition.

use std::ops::RangeInclusive;

use super::Trial;
use crate::RandomCnf;

/// The random clause sets of one size and one ratio.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    ratio: f64,
    clause_count: usize,
    samples: usize,
    unsatisfiable: usize,
    median_effort: u64,
}

impl Point {
    pub(super) fn new(recipe: &RandomCnf, mut trials: Vec<Trial>) -> Self {
        trials.sort_unstable_by_key(|trial| trial.effort);
        let samples = trials.len();
        Self {
            ratio: recipe.clause_count() as f64 / recipe.var_count() as f64,
            clause_count: recipe.clause_count(),
            samples,
            unsatisfiable: trials.iter().filter(|trial| !trial.satisfiable).count(),
            median_effort: trials[(samples - 1) / 2].effort.midpoint(trials[samples / 2].effort),
        }
    }

    /// Clauses for each variable.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }

    /// How many clauses each set has.
    pub fn clause_count(&self) -> usize {
        self.clause_count
    }

    /// How many sets were decided.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// How many of them are unsatisfiable.
    pub fn unsatisfiable(&self) -> usize {
        self.unsatisfiable
    }

    /// The share of them that is unsatisfiable, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.unsatisfiable as f64 / self.samples as f64
    }

    /// Wilson's 95% confidence interval for the probability that a set is unsatisfiable.
    pub fn interval(&self) -> RangeInclusive<f64> {
        const Z: f64 = 1.959_964;
        let (share, samples) = (self.share(), self.samples as f64);
        let added = Z * Z / samples;
        let centre = (share + added / 2.0) / (1.0 + added);
        let radius = Z * ((share * (1.0 - share) + added / 4.0) / samples).sqrt() / (1.0 + added);
        (centre - radius).clamp(0.0, share)..=(centre + radius).clamp(share, 1.0)
    }

    /// The median of the solver's effort.
    pub fn median_effort(&self) -> u64 {
        self.median_effort
    }
}

/// How the share of unsatisfiable sets rises with the ratio, for one number of variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    var_count: usize,
    points: Vec<Point>,
    epsilon: f64,
}

impl Curve {
    pub(super) fn new(var_count: usize, points: Vec<Point>, epsilon: f64) -> Self {
        Self { var_count, points, epsilon }
    }

    /// How many variables each set has.
    pub fn var_count(&self) -> usize {
        self.var_count
    }

    /// The points, by rising ratio. There is at least one.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The ratio at which half of the sets are unsatisfiable; none if the points do not span it.
    pub fn crossover(&self) -> Option<f64> {
        self.ratio_at(0.5)
    }

    /// The ε of [`window`](Self::window).
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// The ratios at which the share is from ε to 1 − ε; none if the points do not span them.
    pub fn window(&self) -> Option<RangeInclusive<f64>> {
        Some(self.ratio_at(self.epsilon)?..=self.ratio_at(1.0 - self.epsilon)?)
    }

    /// The first point with the highest median effort.
    pub fn hardest(&self) -> &Point {
        self.points.iter().fold(&self.points[0], |best, point| {
            if point.median_effort > best.median_effort { point } else { best }
        })
    }

    /// Interpolates between the two points on either side of `share`.
    fn ratio_at(&self, share: f64) -> Option<f64> {
        let shares = self.monotone_shares();
        let above = shares.iter().position(|&other| other >= share)?;
        let below = above.checked_sub(1)?;
        let (low, high) = (self.points[below].ratio, self.points[above].ratio);
        Some(low + (high - low) * (share - shares[below]) / (shares[above] - shares[below]))
    }

    /// The true probability only rises, so neighbours that fall by chance are pooled (isotonic regression).
    fn monotone_shares(&self) -> Vec<f64> {
        let mut pools: Vec<(f64, usize)> = Vec::new();
        for point in &self.points {
            let (mut mean, mut len) = (point.share(), 1);
            while let Some((earlier, earlier_len)) = pools.pop_if(|pool| pool.0 > mean) {
                mean += (earlier - mean) * earlier_len as f64 / (earlier_len + len) as f64;
                len += earlier_len;
            }
            pools.push((mean, len));
        }
        pools.into_iter().flat_map(|(mean, len)| std::iter::repeat_n(mean, len)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ClauseModel;

    /// Ten sets with the efforts 0, 2, .. 18 times `ratio`.
    fn point(ratio: usize, unsatisfiable: usize) -> Point {
        let trials = (0..10)
            .rev()
            .map(|index| Trial::new(index >= unsatisfiable, (2 * index * ratio) as u64));
        Point::new(
            &RandomCnf::new(ClauseModel::Distinct, 3, 10, 10 * ratio).unwrap(),
            trials.collect(),
        )
    }

    fn printed(range: RangeInclusive<f64>) -> String {
        format!("{:.4} {:.4}", range.start(), range.end())
    }

    #[test]
    fn intervals_are_wilsons() {
        assert_eq!(printed(point(1, 0).interval()), "0.0000 0.2775");
        assert_eq!(printed(point(1, 5).interval()), "0.2366 0.7634");
        assert_eq!(printed(point(1, 10).interval()), "0.7225 1.0000");
    }

    #[test]
    fn a_dip_is_pooled_before_the_crossover_is_read_off() {
        let curve = Curve::new(
            10,
            vec![point(1, 0), point(2, 6), point(3, 2), point(4, 8), point(5, 10)],
            0.1,
        );
        assert_eq!(format!("{:.4}", curve.crossover().unwrap()), "3.2500");
        assert_eq!(printed(curve.window().unwrap()), "1.2500 4.5000");
        assert_eq!((curve.hardest().ratio(), curve.hardest().median_effort()), (5.0, 45));
    }

    #[test]
    fn nothing_is_extrapolated() {
        assert_eq!(Curve::new(10, vec![point(1, 0), point(2, 4)], 0.1).crossover(), None);
        assert_eq!(Curve::new(10, vec![point(1, 6), point(2, 10)], 0.1).crossover(), None);
        assert_eq!(Curve::new(10, vec![point(1, 2), point(2, 10)], 0.1).window(), None);
    }
}
