//! Running the engines on a theory.

mod engines;
mod recent;
mod session;

use tertium_limits::Stop;

pub(crate) use self::session::{Literals, Session};

pub(crate) const FALSE_REFUTATION: Stop = Stop::Fault("rules that were refuted have a model");
