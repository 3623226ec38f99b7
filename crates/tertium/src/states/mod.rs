//! Counting, listing and sampling the states that meet the rules.
