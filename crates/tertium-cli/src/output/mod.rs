//! Standard output, and files that are complete or absent.

mod compression;
pub(crate) mod drafts;
mod printable;

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::process;

pub(crate) use self::compression::Compressor;
use self::printable::Printer;
pub(crate) use self::printable::printable;
use crate::failure::Failure;

const BUFFER_BYTES: usize = 1 << 16;

/// Buffered standard output. Flush it to learn of a failed write.
pub(crate) type Stdout = BufWriter<Printer<StdoutLock<'static>>>;

/// For text and JSON, in which control characters are escaped.
pub(crate) fn stdout() -> Stdout {
    BufWriter::with_capacity(BUFFER_BYTES, Printer { output: io::stdout().lock(), escapes: true })
}

/// For CSV, DIMACS and other data that an escape would change. Only a terminal gets escapes.
pub(crate) fn data_stdout() -> Stdout {
    let mut out = stdout();
    out.get_mut().escapes = io::stdout().is_terminal();
    out
}

/// Lets `write` fill the file at `path`, or standard output if there is none or it is `-`.
pub(crate) fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|&path| path != "-") else {
        let mut out = data_stdout();
        write(&mut out)?;
        return Ok(out.flush()?);
    };
    let file = OutputFile::create(path)?;
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, file.writer()?);
    write(&mut out).and_then(|()| out.flush()).map_err(|error| cannot_write(path, &error))?;
    file.commit()
}

/// A file that is written as a draft beside its place, and moved there when it is complete.
#[derive(Debug)]
pub(crate) struct OutputFile {
    path: PathBuf,
    file: File,
    /// None for a device or a pipe, which cannot be replaced.
    draft: Option<PathBuf>,
}

impl OutputFile {
    pub(crate) fn create(path: &Path) -> Result<Self, Failure> {
        Self::open(path).map_err(|error| cannot_write(path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing: Option<fs::Metadata> = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let file: File = File::options().write(true).open(path)?;
            return Ok(Self { path: path.to_owned(), file, draft: None });
        }
        // A symbolic link stays, and the file behind it is replaced.
        let path: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut drafts = drafts::lock();
        let draft: PathBuf =
            path.with_file_name(format!(".tertium-{}-{}.part", process::id(), drafts.len()));
        let file: File = File::create_new(&draft)?;
        drafts.push(draft.clone());
        let output = Self { path, file, draft: Some(draft) };
        if let Some(found) = existing {
            output.file.set_permissions(found.permissions())?;
        }
        Ok(output)
    }

    /// An unbuffered handle for writing.
    pub(crate) fn writer(&self) -> Result<File, Failure> {
        self.file.try_clone().map_err(|error| cannot_write(&self.path, &error))
    }

    /// Puts the file in its place. Without this call, nothing is left of it.
    pub(crate) fn commit(self) -> Result<(), Failure> {
        let Some(draft) = &self.draft else { return Ok(()) };
        fs::rename(draft, &self.path).map_err(|error| cannot_write(&self.path, &error))
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some(draft) = &self.draft {
            let _ = fs::remove_file(draft);
        }
    }
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::Input(format!("cannot write {}: {error}", path.display()))
}
