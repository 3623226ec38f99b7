//! The steps of Tertium's methods as text, Markdown, DOT and LaTeX.

#![forbid(unsafe_code)]
