//! The textbook methods on clauses.
