//! Reading a user's text file, and saying where it is broken.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// Why an input file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum InputError {
    /// The file cannot be read.
    #[error("{}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// The file breaks its format.
    #[error("{}:{line}: {cause}", path.display())]
    Broken {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
}

impl InputError {
    /// With a `remark` in brackets after the cause.
    pub(crate) fn with_remark(mut self, remark: impl Display) -> Self {
        if let Self::Broken { cause, .. } = &mut self {
            *cause += &format!(" ({remark})");
        }
        self
    }
}

/// The files in `folder` with that `extension`, by name.
///
/// # Errors
/// If the folder cannot be read, or has none.
pub fn files_in(folder: &Path, extension: &str) -> Result<Vec<PathBuf>, InputError> {
    let unreadable = |cause| InputError::Unreadable { path: folder.into(), cause };
    let entries = folder.read_dir().map_err(unreadable)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    let none = || std::io::Error::other(format!("the folder has no .{extension} file"));
    if paths.is_empty() { Err(unreadable(none())) } else { Ok(paths) }
}

fn compression_by_name(path: &Path) -> Option<&'static str> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "gz" | "tgz" => Some("gzip"),
        "bz2" => Some("bzip2"),
        "xz" => Some("xz"),
        "zst" => Some("zstd"),
        "zip" => Some("zip"),
        "7z" => Some("7-Zip"),
        _ => None,
    }
}

/// A text file, whatever its line endings and byte-order mark.
#[derive(Debug)]
pub struct Text {
    path: PathBuf,
    contents: String,
}

/// A line, and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) path: &'a Path,
    pub(crate) number: usize,
    pub(crate) text: &'a str,
}

impl Text {
    /// The file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or is compressed.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let unreadable = |cause| InputError::Unreadable { path: path.into(), cause };
        let text = Self::decode(path, &std::fs::read(path).map_err(unreadable)?);
        // A browser may have unpacked the file and kept its name.
        match compression_by_name(path) {
            Some(name) if text.contents.contains(['\0', char::REPLACEMENT_CHARACTER]) => {
                let cause = format!("the file is compressed with {name}; unpack it first");
                Err(unreadable(std::io::Error::other(cause)))
            }
            _ => Ok(text),
        }
    }

    /// A file with these `bytes`: UTF-8, or UTF-16 with a byte-order mark.
    pub fn decode(path: impl Into<PathBuf>, bytes: &[u8]) -> Self {
        let (contents, ..) = encoding_rs::UTF_8.decode(bytes);
        let contents = contents.replace("\r\n", "\n");
        Self { path: path.into(), contents: contents.replace('\r', "\n") }
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let trimmed = self.raw_lines().map(|line| Line { text: line.text.trim(), ..line });
        trimmed.filter(|line| !line.text.is_empty())
    }

    /// Every line as it stands, blank ones too.
    pub(crate) fn raw_lines(&self) -> impl Iterator<Item = Line<'_>> {
        (1..).zip(self.contents.lines()).map(|(number, text)| Line {
            path: &self.path,
            number,
            text,
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The error for a file that ends before `expected`.
    pub(crate) fn ends_before(&self, expected: impl Display) -> InputError {
        let end = Line { path: &self.path, number: self.contents.lines().count() + 1, text: "" };
        end.broken(format_args!("the file ends before {expected}"))
    }
}

impl Line<'_> {
    pub(crate) fn broken(&self, cause: impl Display) -> InputError {
        InputError::Broken { path: self.path.into(), line: self.number, cause: cause.to_string() }
    }

    pub(crate) fn note(&self, remark: impl Display) -> String {
        self.broken(remark).to_string()
    }

    pub(crate) fn unexpected(&self, expected: impl Display, found: &str) -> InputError {
        self.broken(format_args!("expected {expected}, found {:?}", format!("{found:.40}")))
    }

    pub(crate) fn fields(&self) -> Vec<&str> {
        self.text.split_whitespace().collect()
    }

    pub(crate) fn parse<T: FromStr>(&self, field: &str, expected: &str) -> Result<T, InputError> {
        field.parse().map_err(|_| self.unexpected(expected, field))
    }
}
