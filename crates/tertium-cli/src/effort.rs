//! `--threads` and `--work-limit`, which every question takes.

use std::num::NonZeroUsize;

use clap::Args;
use tertium::SolverBuilder;

#[derive(Args, Debug)]
pub(crate) struct Effort {
    /// Run this many differing searches that share what they learn
    #[arg(long, value_name = "N", default_value = "1")]
    pub(crate) threads: NonZeroUsize,
    /// Give up after this much counted work, at the same place in every run; a second is some tens of millions
    #[arg(long, value_name = "TICKS")]
    work_limit: Option<u64>,
}

impl Effort {
    pub(crate) fn configure(&self, builder: SolverBuilder) -> SolverBuilder {
        self.work_limit
            .into_iter()
            .fold(builder.threads(self.threads.get()), SolverBuilder::work_limit)
    }
}
