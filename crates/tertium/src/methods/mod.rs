//! The textbook methods, each with the steps that it takes.
