//! Counting, listing, sampling and covering states, and testing with them.

mod counting;
mod structs;
mod testing;
