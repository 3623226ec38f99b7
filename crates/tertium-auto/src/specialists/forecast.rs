use super::Standing;

/// For a search that expects to need less than `IN_SIGHT` times the main engine's work so far.
const FINISHING_SHARE: f64 = 8.0;
const IN_SIGHT: f64 = 2.0;

/// How much longer an exhaustive search will take, by how fast it has got on of late.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Forecast {
    /// Two earlier states, renewed whenever the work has doubled.
    older: Mark,
    newer: Mark,
    now: Mark,
}

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    ticks: u64,
    progress: f64,
}

impl Forecast {
    /// `progress` goes from 0 to 1.
    pub(super) fn note(&mut self, ticks: u64, progress: f64) {
        self.now = Mark { ticks, progress };
        if ticks >= 2 * self.newer.ticks {
            (self.older, self.newer) = (self.newer, self.now);
        }
    }

    /// Most of the work if the end is in sight, and else enough `scouting` to tell how far off it is.
    pub(super) fn share(&self, standing: &Standing, scouting: [f64; 2]) -> f64 {
        let is_in_sight = self.ticks_to_go() < IN_SIGHT * standing.main_ticks;
        if is_in_sight { FINISHING_SHARE } else { standing.by_hardness(scouting) }
    }

    /// At the slower of the recent paces. A lucky branch near the root is one leap, and so does not mislead.
    pub(super) fn ticks_to_go(&self) -> f64 {
        let Self { older, newer, now } = *self;
        let pace_since =
            |mark: Mark| (now.progress - mark.progress) / (now.ticks - mark.ticks).max(1) as f64;
        let latest: f64 =
            if 4 * now.ticks > 5 * newer.ticks { pace_since(newer) } else { f64::INFINITY };
        (1.0 - now.progress) / pace_since(older).min(latest)
    }
}
