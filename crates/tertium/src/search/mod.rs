//! Running the engines on a theory.

mod engines;
mod portfolio;
mod recent;
mod session;
mod slices;

use tertium_dpll::Status;
use tertium_limits::Stop;

pub(crate) use self::session::{Literals, Session};
pub(crate) use self::slices::Slices;

pub(crate) const FALSE_REFUTATION: Stop = Stop::Fault("rules that were refuted have a model");

/// Whether there is a model, or why that is not known.
pub(crate) fn decided(status: Status) -> Result<bool, Stop> {
    match status {
        Status::Sat => Ok(true),
        Status::Unsat => Ok(false),
        Status::Unknown(stop) => Err(stop),
    }
}
