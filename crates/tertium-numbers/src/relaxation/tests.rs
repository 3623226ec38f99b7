//! The simplex method proves each of its answers: by a point and multipliers that meet, or by a ray.

use proptest::collection::vec;
use proptest::prelude::*;

use super::simplex::{Ending, Simplex};
use crate::tests::settings;

const COLUMNS: usize = 6;
const ROWS: usize = 8;
const SLACK: f64 = 1e-6;

type Interval = (f64, f64);

fn interval(reach: i32) -> impl Strategy<Value = Interval> {
    (-reach..=reach / 2, 0..=2 * reach).prop_map(|(low, width)| (low.into(), (low + width).into()))
}

fn coefficients() -> impl Strategy<Value = Vec<f64>> {
    vec(prop_oneof![Just(0), -5..=5].prop_map(f64::from), COLUMNS)
}

fn least(factor: f64, (low, high): Interval) -> f64 {
    (factor * low).min(factor * high)
}

proptest! {
    #![proptest_config(settings(200))]

    #[test]
    fn every_warm_start_ends_with_a_certificate(
        costs in coefficients(),
        rounds in vec((coefficients(), vec(interval(4), COLUMNS), vec(interval(20), ROWS), any::<bool>()), ROWS),
    ) {
        let (mut simplex, mut rows) = (Simplex::new(costs.clone()), Vec::new());
        for (row, ranges, limits, drops) in rounds {
            if drops {
                let mut places = 0..;
                rows.retain(|_| !simplex.is_slack(places.next().unwrap()));
                simplex.drop_slack_rows();
            }
            simplex.add_row(row.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect());
            rows.push(row);
            (0..COLUMNS).for_each(|at| simplex.bound_column(at, ranges[at].0, ranges[at].1));
            (0..rows.len()).for_each(|at| simplex.bound_row(at, limits[at].0, limits[at].1));
            let ending = simplex.solve(u64::MAX / 2);
            let multipliers = simplex.multipliers(ending);
            let weight = f64::from(ending == Ending::Optimal);
            let reduced = |at: usize| weight * costs[at] + rows.iter().zip(&multipliers).map(|(row, times)| row[at] * times).sum::<f64>();
            let bound = (0..COLUMNS).map(|at| least(reduced(at), ranges[at])).sum::<f64>()
                + multipliers.iter().zip(&limits).map(|(times, &limit)| least(-times, limit)).sum::<f64>();
            if ending == Ending::Infeasible {
                prop_assert!(bound > 0.0);
                continue;
            }
            let is_within = |value: f64, (low, high): Interval| low - SLACK <= value && value <= high + SLACK;
            let activity = |row: &[f64]| (0..COLUMNS).map(|at| row[at] * simplex.value(at)).sum::<f64>();
            prop_assert!((0..COLUMNS).all(|at| is_within(simplex.value(at), ranges[at])));
            prop_assert!(rows.iter().zip(&limits).all(|(row, &limit)| is_within(activity(row), limit)));
            prop_assert!((activity(&costs) - bound).abs() < SLACK);
        }
    }
}
