//! The progress line. It is drawn on standard error, and only if that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A line for work of unknown length. It shows from the first message until it is dropped.
pub(crate) fn line(quiet: bool) -> ProgressBar {
    styled(None, "{spinner} {elapsed} {wide_msg}", quiet)
}

/// A bar for `steps` steps. It shows from the first step until it is dropped.
pub(crate) fn bar(steps: u64, quiet: bool) -> ProgressBar {
    styled(Some(steps), "{bar:30} {human_pos}/{human_len}, {eta} left {wide_msg}", quiet)
}

fn styled(steps: Option<u64>, template: &str, quiet: bool) -> ProgressBar {
    if quiet {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template).expect("the templates are well formed");
    steps
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
