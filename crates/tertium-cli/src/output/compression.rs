//! gzip, xz and bzip2, chosen by the end of a file's name.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use bzip2::write::BzEncoder;
use flate2::write::GzEncoder;
use lzma_rust2::{XzOptions, XzWriter};

/// It runs beside a search, so each method is set to be quick.
pub(crate) enum Compressor {
    Plain(File),
    Gzip(GzEncoder<File>),
    Xz(Box<XzWriter<File>>),
    Bzip2(BzEncoder<File>),
}

impl Compressor {
    pub(crate) fn new(file: File, name: &Path) -> io::Result<Self> {
        let extension = name.extension().map(OsStr::to_ascii_lowercase);
        Ok(match extension.as_deref().and_then(OsStr::to_str) {
            Some("gz") => Self::Gzip(GzEncoder::new(file, flate2::Compression::fast())),
            Some("xz") => Self::Xz(Box::new(XzWriter::new(file, XzOptions::with_preset(0))?)),
            Some("bz2") => Self::Bzip2(BzEncoder::new(file, bzip2::Compression::fast())),
            _ => Self::Plain(file),
        })
    }

    /// Writes the end of the data.
    pub(crate) fn finish(self) -> io::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::Gzip(encoder) => encoder.finish().map(drop),
            Self::Xz(encoder) => encoder.finish().map(drop),
            Self::Bzip2(encoder) => encoder.finish().map(drop),
        }
    }
}

impl Write for Compressor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(file) => file.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
            Self::Xz(encoder) => encoder.write(bytes),
            Self::Bzip2(encoder) => encoder.write(bytes),
        }
    }

    /// A plain file has no buffer, and compressed data is of no use before [`finish`](Self::finish).
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
