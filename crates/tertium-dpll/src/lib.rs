//! Complete SAT engines: conflict-driven search, look-ahead and the textbook methods.

#![forbid(unsafe_code)]
