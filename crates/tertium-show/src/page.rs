//! The limit on the size of a figure.

use std::fmt::Display;

use tertium_limits::Stop;

use crate::Figure;

/// Counts the text that goes into a figure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(u64);

impl Tally {
    pub(crate) fn add<'a>(
        &mut self,
        texts: impl IntoIterator<Item = &'a String>,
    ) -> Result<(), Stop> {
        // Even an empty text takes memory.
        self.0 += texts.into_iter().map(|text| text.len() as u64 + 8).sum::<u64>();
        Figure::SIZE_LIMIT.admit(self.0)
    }
}

/// Rendered lines. Padding and indentation can make them much longer than the texts in them.
#[derive(Default)]
pub(crate) struct Page(String);

impl Page {
    pub(crate) fn line(&mut self, line: impl Display) -> Result<(), Stop> {
        self.0.push_str(line.to_string().trim_end_matches(' '));
        self.0.push('\n');
        Figure::SIZE_LIMIT.admit(self.0.len() as u64)
    }

    pub(crate) fn finish(self) -> String {
        self.0
    }
}
