//! Ranges that are too wide to walk.
