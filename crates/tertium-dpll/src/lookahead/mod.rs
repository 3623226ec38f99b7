//! Look-ahead search.
