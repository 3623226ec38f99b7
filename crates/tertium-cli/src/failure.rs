//! How a command fails, and how the user is told.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use tertium::Stop;

/// The exit code of a command that a limit stopped.
pub(crate) const STOPPED: u8 = 3;
const FAULT: u8 = 4;

/// Why a command ends without its result.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad input, or a failed read or write.
    Input(String),
    /// Bad input at a known place.
    Marked(Box<Mark>),
    /// Options that do not go together.
    Usage(String),
    /// Tertium noticed a fault of its own.
    Fault(Stop),
    /// A limit or Ctrl-C ended the work.
    Stopped(Stop),
    /// Nobody reads the output any more.
    ClosedPipe,
}

/// A place in a text, and what is wrong there.
#[derive(Debug)]
pub(crate) struct Mark {
    pub(crate) origin: String,
    /// Counted from 1.
    pub(crate) line: usize,
    /// In characters, counted from 1.
    pub(crate) column: usize,
    /// How many characters to mark.
    pub(crate) width: usize,
    /// The text of the line, if it is still at hand.
    pub(crate) text: Option<String>,
    pub(crate) cause: String,
    pub(crate) hint: Option<String>,
}

impl Failure {
    /// Bad input, with `cause` as the whole message.
    pub(crate) fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// A failure that concerns the file `origin`.
    pub(crate) fn in_file(origin: impl Display, cause: impl Display) -> Self {
        Self::Input(format!("{origin}: {cause}"))
    }

    /// Bad usage.
    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    /// Tells the user, and gives the exit code.
    pub(crate) fn report(self) -> ExitCode {
        let (message, code): (String, u8) = match self {
            Self::Input(cause) => (format!("error: {cause}"), 1),
            Self::Marked(mark) => (mark.render(), 1),
            Self::Usage(cause) => (format!("error: {cause}"), 2),
            Self::Fault(fault) => (format!("error: {fault}"), FAULT),
            Self::Stopped(stop) => (format!("stopped: {stop}"), STOPPED),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell(message);
        ExitCode::from(code)
    }
}

impl Mark {
    fn render(&self) -> String {
        let Some(text) = &self.text else {
            let Self { origin, line, column, cause, .. } = self;
            let hint: String = self.hint.iter().map(|hint| format!("\nhelp: {hint}")).collect();
            return format!("error: {origin}:{line}:{column}: {cause}{hint}");
        };
        let offset = |chars: usize| text.char_indices().nth(chars).map_or(text.len(), |(at, _)| at);
        let first: usize = self.column.saturating_sub(1);
        let snippet = Snippet::source(text)
            .line_start(self.line)
            .path(&self.origin)
            .annotation(AnnotationKind::Primary.span(offset(first)..offset(first + self.width)));
        let group: Group<'_> = Level::ERROR
            .primary_title(&self.cause)
            .element(snippet)
            .elements(self.hint.iter().map(|hint| Level::HELP.message(hint)));
        let in_colour: bool = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer: Renderer = if in_colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// Writes a line to standard error. If that is closed too, there is nobody left to tell.
pub(crate) fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// An error that names no file is one of standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot write the output: {error}")),
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        if let Stop::Fault(_) = stop { Self::Fault(stop) } else { Self::Stopped(stop) }
    }
}

impl From<tertium::Error> for Failure {
    fn from(error: tertium::Error) -> Self {
        match error {
            tertium::Error::Stopped(stop) => stop.into(),
            tertium::Error::Write(error) => error.into(),
            other => Self::input(other),
        }
    }
}
