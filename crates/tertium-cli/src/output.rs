//! Standard output, and files that are complete or absent.

use std::fs::{self, File};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::failure::Failure;

const BUFFER_BYTES: usize = 1 << 16;

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Buffered standard output. Flush it to learn of a failed write.
pub(crate) fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock())
}

/// Lets `write` fill the file at `path`, or standard output if there is none or it is `-`.
pub(crate) fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|&path| path != "-") else {
        let mut out = stdout();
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
        let mut drafts = drafts();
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

/// For a process that ends without unwinding.
pub(crate) fn discard_unfinished_files() {
    for draft in drafts().iter() {
        let _ = fs::remove_file(draft);
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::Input(format!("cannot write {}: {error}", path.display()))
}
