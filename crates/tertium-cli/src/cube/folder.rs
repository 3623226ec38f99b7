//! A folder whose files are all there, or none of them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{io, process};

use crate::failure::Failure;
use crate::output::{cannot_write, drafts};

/// The files are written to a hidden draft, and moved to their place when all are complete.
#[derive(Debug)]
pub(super) struct OutputFolder {
    path: PathBuf,
    /// Inside a folder that exists, since that may be a mount point or someone's working directory.
    /// Beside a new one.
    draft: PathBuf,
}

impl OutputFolder {
    pub(super) fn create(path: &Path) -> Result<Self, Failure> {
        Self::open(path).map_err(|error| cannot_write(path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let name: String = format!(".tertium-{}.part", process::id());
        let draft: PathBuf = match fs::read_dir(path).map(|mut entries| entries.next()) {
            Ok(None) => path.join(name),
            Ok(Some(_)) => return Err(io::Error::other("the folder is not empty")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => path.with_file_name(name),
            Err(error) => return Err(error),
        };
        let mut drafts = drafts::lock();
        fs::create_dir_all(&draft)?;
        drafts.push(draft.clone());
        Ok(Self { path: path.to_owned(), draft })
    }

    pub(super) fn write(
        &self,
        name: &str,
        write: impl FnOnce(File) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let file = {
            let _drafts = drafts::lock();
            File::create_new(self.draft.join(name))
        };
        file.and_then(write).map_err(|error| cannot_write(&self.path.join(name), &error))
    }

    /// Puts the files in their place. Without this call, nothing is left of them.
    pub(super) fn commit(self) -> Result<(), Failure> {
        let _drafts = drafts::lock();
        self.move_files().map_err(|error| cannot_write(&self.path, &error))
    }

    fn move_files(&self) -> io::Result<()> {
        if !self.draft.starts_with(&self.path) {
            return fs::rename(&self.draft, &self.path);
        }
        let entries: Vec<fs::DirEntry> = fs::read_dir(&self.draft)?.collect::<io::Result<_>>()?;
        let place = |entry: &fs::DirEntry| self.path.join(entry.file_name());
        let moved = entries.iter().try_for_each(|entry| fs::rename(entry.path(), place(entry)));
        moved.inspect_err(|_| entries.iter().for_each(|entry| drop(fs::remove_file(place(entry)))))
    }
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.draft);
    }
}
