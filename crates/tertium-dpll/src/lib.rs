//! Complete SAT engines: conflict-driven search, look-ahead and the textbook methods.

pub mod lookahead;
pub mod textbook;
