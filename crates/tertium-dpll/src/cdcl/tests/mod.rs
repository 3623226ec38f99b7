//! The engine against brute force and the proof checker, on schedules so short that every pass runs on
//! tiny formulas.

mod formulas;
mod interface;
mod parities;
mod propagators;
mod sequences;
mod teams;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use super::CdclOptions;
use super::schedule::Schedule;

fn shrunk_options(seed: u64) -> CdclOptions {
    CdclOptions { schedule: Schedule::tiny(seed), seed, simplify: !seed.is_multiple_of(11) }
}

/// A writer whose bytes can be read while an engine holds it.
#[derive(Clone, Default)]
struct SharedBytes(Arc<Mutex<Vec<u8>>>);

impl SharedBytes {
    fn bytes(&self) -> Vec<u8> {
        self.0.lock().unwrap().clone()
    }
}

impl Write for SharedBytes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
