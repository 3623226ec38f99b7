//! `--timeout` and Ctrl-C.

use std::sync::LazyLock;
use std::time::{Duration, Instant};
use std::{process, thread};

use clap::Args;
use tertium::{Budget, Interrupter, Solver, SolverBuilder};

use crate::failure::tell;
use crate::output;

/// How long a command has to wind up after Ctrl-C. One that waits for a pipe never would.
const GRACE: Duration = Duration::from_secs(3);

/// When the command began its work. One time limit covers the reading and all the queries.
static START: LazyLock<Instant> = LazyLock::new(Instant::now);

static CTRL_C: LazyLock<Interrupter> = LazyLock::new(|| {
    let interrupter = Interrupter::new();
    let handle: Interrupter = interrupter.clone();
    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || wind_up(&handle));
    #[cfg(unix)]
    wind_up_when_terminated(interrupter.clone());
    interrupter
});

#[derive(Args, Clone, Debug)]
pub(crate) struct Limits {
    /// Give up after this long, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

impl Limits {
    /// A builder whose solver obeys the time limit and Ctrl-C.
    pub(crate) fn builder(&self) -> SolverBuilder {
        let builder: SolverBuilder = Solver::builder().interrupter(CTRL_C.clone());
        self.deadline().into_iter().fold(builder, SolverBuilder::deadline)
    }

    fn deadline(&self) -> Option<Instant> {
        START.checked_add(self.timeout?)
    }

    /// What is left of the time limit. It also runs out at Ctrl-C.
    pub(crate) fn budget(&self) -> Budget {
        let budget: Budget = Budget::unlimited().with_interrupter(&CTRL_C);
        match self.deadline() {
            Some(end) => budget.with_timeout(end.saturating_duration_since(Instant::now())),
            None => budget,
        }
    }
}

/// Competitions and `timeout` send SIGTERM, and expect the best answer so far.
#[cfg(unix)]
fn wind_up_when_terminated(interrupter: Interrupter) {
    let _ = thread::Builder::new().spawn(move || {
        let signals = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]);
        if signals.is_ok_and(|mut signals| signals.forever().next().is_some()) {
            wind_up(&interrupter);
        }
    });
}

/// An interrupt spares work that starts after it, so this keeps interrupting.
fn wind_up(interrupter: &Interrupter) -> ! {
    let pressed: Instant = Instant::now();
    while pressed.elapsed() < GRACE {
        interrupter.interrupt();
        thread::sleep(Duration::from_millis(2));
    }
    output::drafts::discard();
    tell("stopped: interrupted");
    process::exit(130)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 30 or 0.5"),
    }
}
