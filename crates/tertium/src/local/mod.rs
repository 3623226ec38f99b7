//! Local search, random instances and the phase transition.
