//! How a command fails, and how the user is told.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use tertium::Stop;

use crate::mark::Mark;
use crate::output::printable;

/// The exit code of a command that a limit stopped.
pub(crate) const STOPPED: u8 = 3;
/// The exit code for bad usage.
pub(crate) const USAGE: u8 = 2;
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
            Self::Marked(mark) => {
                // It has colours of its own.
                let _ = writeln!(io::stderr(), "{}", mark.render());
                return ExitCode::FAILURE;
            }
            Self::Usage(cause) => (format!("error: {cause}"), USAGE),
            Self::Fault(fault) => (format!("error: {fault}"), FAULT),
            Self::Stopped(stop) => (format!("stopped: {stop}"), STOPPED),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell(message);
        ExitCode::from(code)
    }
}

/// Writes a line to standard error. If that is closed too, there is nobody left to tell.
pub(crate) fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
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

impl From<Mark> for Failure {
    fn from(mark: Mark) -> Self {
        Self::Marked(Box::new(mark))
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
