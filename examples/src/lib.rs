//! Programs that show how to use Tertium.
