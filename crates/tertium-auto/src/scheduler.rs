//! Who works next on a query.
//!
//! The main engine works in turns of a fixed length. Between them, each specialist may work until it has had
//! its share. The turns depend on counted work alone, and not on where a caller pauses.

use tertium_cnf::Assignment;
use tertium_engine::Step;
use tertium_limits::{Budget, Stop, Work};

use crate::features::Features;
use crate::specialists::{Entry, Outlook, Query, SPECIALISTS, Specialist, Standing, Turn};

/// Whatever the features say, a specialist that applies gets this share. It costs too little to measure, and
/// lets one that the features have misjudged show its progress.
const FLOOR: f64 = 0.002;

/// The schedule's constants, in the main engine's ticks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    pub(crate) specialists: &'static [Entry],
    /// The main engine's first turn, to which the size of the clauses is added.
    pub(crate) head_start: u64,
    pub(crate) turn: u64,
    /// Multiplies the specialists' shares.
    pub(crate) generosity: f64,
    /// Below this, loading the main engine costs next to nothing.
    pub(crate) fewest_clauses_for_two_sat: usize,
    /// The work on a query before threads start. An easy one is over before they would have.
    pub(crate) before_threads: u64,
}

impl Pace {
    /// A head start of a few milliseconds, turns of about one, and threads after some tens.
    pub(crate) const TUNED: Self = Self {
        specialists: SPECIALISTS,
        head_start: 100_000,
        turn: 50_000,
        generosity: 1.0,
        fewest_clauses_for_two_sat: 1000,
        before_threads: 1 << 20,
    };

    /// Lets specialists and threads answer even the smallest query, for tests and fuzzing.
    pub(crate) fn tiny(seed: u64) -> Self {
        Self {
            head_start: 1,
            turn: 4,
            generosity: [1.0, 2.0, 6.0, 25.0][seed as usize % 4],
            fewest_clauses_for_two_sat: 0,
            before_threads: 20,
            ..Self::TUNED
        }
    }
}

/// How a call ended.
#[derive(Debug)]
pub(crate) enum Outcome {
    /// The main engine's answer, or a pause.
    Main(Step),
    /// A specialist's model.
    Model(Assignment),
    /// A specialist found that there is none.
    Refuted,
}

#[derive(Clone, Debug)]
pub(crate) struct Scheduler {
    pace: Pace,
    /// The work on this query.
    pub(crate) main_ticks: u64,
    pub(crate) specialist_ticks: u64,
    end_of_turn: u64,
    /// None until the head start is over.
    accounts: Option<Box<Accounts>>,
}

/// The specialists that are at work, each with the ticks that it has been granted.
#[derive(Clone, Debug)]
struct Accounts {
    features: Features,
    specialists: Vec<(Box<dyn Specialist>, f64)>,
    /// The main engine's work when the shares were last paid.
    paid_for: f64,
}

impl Scheduler {
    pub(crate) fn new(query: &Query<'_>, pace: Pace) -> Self {
        let head_start = match pace.specialists {
            [] => u64::MAX,
            _ => pace.head_start + query.size().min(1000 * pace.head_start),
        };
        Self { pace, main_ticks: 0, specialist_ticks: 0, end_of_turn: head_start, accounts: None }
    }

    pub(crate) fn is_past_head_start(&self) -> bool {
        self.accounts.is_some()
    }

    /// Takes turns for about `ticks`. `main` runs the main engine for some ticks, and says how many it took.
    #[inline]
    pub(crate) fn run(
        &mut self,
        query: &Query<'_>,
        mut ticks: u64,
        budget: &Budget,
        mut main: impl FnMut(u64) -> (Result<Step, Stop>, u64),
    ) -> Result<Outcome, Stop> {
        loop {
            let before = self.main_ticks + self.specialist_ticks;
            let outcome = if self.main_ticks < self.end_of_turn {
                let (step, spent) = main(ticks.min(self.end_of_turn - self.main_ticks));
                self.main_ticks += spent;
                Outcome::Main(step?)
            } else {
                self.let_a_specialist_work(query, budget)?
            };
            let spent = self.main_ticks + self.specialist_ticks - before;
            ticks = ticks.saturating_sub(spent);
            if ticks == 0 && spent > 0 || !matches!(outcome, Outcome::Main(Step::Paused)) {
                return Ok(outcome);
            }
        }
    }

    /// Begins the main engine's next turn if all have had their share.
    #[cold]
    fn let_a_specialist_work(
        &mut self,
        query: &Query<'_>,
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        budget.check()?;
        let accounts =
            self.accounts.get_or_insert_with(|| Box::new(Accounts::open(query, self.pace)));
        let credit = self.main_ticks as f64 * self.pace.generosity;
        let Some((place, owed)) = accounts.next_owed(query, credit, self.pace.turn) else {
            let is_alone = accounts.specialists.is_empty();
            self.end_of_turn = if is_alone { u64::MAX } else { self.main_ticks + self.pace.turn };
            return Ok(Outcome::Main(Step::Paused));
        };
        let (specialist, _) = &mut accounts.specialists[place];
        let before = specialist.ticks(query);
        let turn = specialist.work(query, owed.min(self.pace.turn), &budget.uncounted());
        let ticks = specialist.ticks(query).saturating_sub(before);
        self.specialist_ticks += ticks;
        let mut outcome = Ok(Outcome::Main(Step::Paused));
        match turn {
            Ok(Turn::Paused) => {}
            Ok(Turn::Model(model)) => outcome = Ok(Outcome::Model(model)),
            Ok(Turn::Refuted) => outcome = Ok(Outcome::Refuted),
            Ok(Turn::HandedOver(successor)) => accounts.specialists[place] = (successor, 0.0),
            Err(stop @ (Stop::Timeout | Stop::Interrupted)) => outcome = Err(stop),
            // A limit of memory or size stops only the specialist that meets it.
            Ok(Turn::GaveUp) | Err(_) => _ = accounts.specialists.remove(place),
        }
        budget.ledger().inspect(|ledger| ledger.enter(Work { ticks, ..Work::default() }));
        outcome
    }
}

impl Accounts {
    fn open(query: &Query<'_>, pace: Pace) -> Self {
        let features = Features::of(query.cnf, query.assumptions);
        let allowed =
            pace.specialists.iter().filter(|entry| entry.suits_proofs || !query.needs_proof);
        let applicable = allowed.filter(|entry| (entry.applies)(query, &features));
        let specialists = applicable.map(|entry| ((entry.start)(query), 0.0)).collect();
        Self { features, specialists, paid_for: 0.0 }
    }

    /// The place of a specialist that is owed work, and how much, now that the main engine has done `main_ticks`.
    fn next_owed(&mut self, query: &Query<'_>, main_ticks: f64, turn: u64) -> Option<(usize, u64)> {
        loop {
            let next =
                self.specialists.iter().enumerate().find_map(|(place, (specialist, granted))| {
                    let owed = (*granted as u64).saturating_sub(specialist.ticks(query));
                    // Shorter turns of a search would mostly reload the caches.
                    let is_attempt = matches!(specialist.outlook(), Outlook::Attempt { .. });
                    (owed > if is_attempt { 0 } else { turn / 4 }).then_some((place, owed))
                });
            if next.is_some() || self.paid_for >= main_ticks {
                return next;
            }
            // The main engine may overrun its turn by far. Small instalments keep the shares current.
            self.pay(query, main_ticks.min(self.paid_for + turn.div_ceil(4) as f64));
        }
    }

    fn pay(&mut self, query: &Query<'_>, main_ticks: f64) {
        let earned = main_ticks - std::mem::replace(&mut self.paid_for, main_ticks);
        let standing = self.standing(query);
        for (specialist, granted) in &mut self.specialists {
            *granted += earned * specialist.share(&standing).max(FLOOR);
        }
    }

    fn standing(&self, query: &Query<'_>) -> Standing {
        let (mut nearest_end, mut longest_open, mut cheapest_attempt) =
            (f64::INFINITY, 0, u64::MAX);
        for (specialist, _) in &self.specialists {
            match specialist.outlook() {
                Outlook::Open => longest_open = specialist.ticks(query).max(longest_open),
                Outlook::Exhaustive { ticks_to_go } => nearest_end = ticks_to_go.min(nearest_end),
                Outlook::Attempt { ticks } => cheapest_attempt = ticks.min(cheapest_attempt),
            }
        }
        Standing {
            features: self.features,
            needs_proof: query.needs_proof,
            main_ticks: self.paid_for,
            nearest_end,
            longest_open: longest_open as f64,
            cheapest_attempt,
        }
    }
}
