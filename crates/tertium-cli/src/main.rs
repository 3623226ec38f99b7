//! The `tertium` command.

#![forbid(unsafe_code)]

fn main() {}
