//! Why not, what is still possible, and what is best.

mod cost;
mod explain;
mod goal;
mod guarded;
mod health;
mod optimize;
mod options;
mod rule;
mod stage;
mod wide_range;

pub use self::explain::{Conflict, Repair};
pub use self::goal::Goal;
pub use self::health::Health;
pub use self::optimize::{Best, Optimum};
pub use self::options::Options;
pub(crate) use self::options::ValueMemory;
pub use self::rule::Rule;
