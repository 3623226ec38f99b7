//! `--timeout` and Ctrl-C.

use std::sync::LazyLock;
use std::time::{Duration, Instant};
use std::{process, thread};

use clap::Args;
use tertium::{Budget, Interrupter};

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
    interrupter
});

#[derive(Args, Clone, Debug)]
pub(crate) struct Limits {
    /// Give up after this long, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

impl Limits {
    /// When the time is up.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        START.checked_add(self.timeout?)
    }

    /// The handle that Ctrl-C pulls.
    pub(crate) fn interrupter(&self) -> Interrupter {
        CTRL_C.clone()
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

/// An interrupt spares work that starts after it, so this keeps interrupting.
fn wind_up(interrupter: &Interrupter) -> ! {
    let pressed: Instant = Instant::now();
    while pressed.elapsed() < GRACE {
        interrupter.interrupt();
        thread::sleep(Duration::from_millis(2));
    }
    output::discard_unfinished_files();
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
