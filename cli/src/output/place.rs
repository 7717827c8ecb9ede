//! What a path given for output leads to: a stream to add to, or a file to replace.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::identity::Identity;
use super::{Content, atomic, buffered, descriptor};

/// The most links in a row that Linux follows.
const MOST_LINKS: usize = 40;

pub enum Place {
    StandardOutput,
    /// A descriptor that the caller opened. It is written at its own position, so that what others
    /// write before and after stays.
    Descriptor(File),
    /// A pipe, a terminal or another process's descriptor.
    Device(PathBuf),
    /// The end of any links, which stay links. It need not exist.
    File(PathBuf),
}

impl Place {
    /// Fails now if writing is bound to fail later.
    pub fn of(path: &Path) -> io::Result<Self> {
        if Identity::of(path).is_some_and(|file| Some(file) == Identity::of_stream(&io::stdout())) {
            return Ok(Self::StandardOutput);
        }
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if descriptor::is_named_by(&path) {
                return Ok(match descriptor::duplicate(&path)? {
                    Some((1, _)) => Self::StandardOutput,
                    Some((_, file)) => Self::Descriptor(file),
                    None => Self::Device(path),
                });
            }
            match fs::read_link(&path) {
                Ok(target) => path = path.with_file_name(target),
                Err(_) => return Self::behind_links(path),
            }
        }
        Err(io::Error::other("its links lead in a circle"))
    }

    fn behind_links(path: PathBuf) -> io::Result<Self> {
        let folder = atomic::folder(&path);
        let plain = |cause: io::Error| {
            io::Error::other(match cause.kind() {
                ErrorKind::NotFound if folder.is_dir() => "no file can be made there".into(),
                ErrorKind::NotFound => format!("the folder `{}` does not exist", folder.display()),
                ErrorKind::NotADirectory => format!("`{}` is not a folder", folder.display()),
                kind => kind.to_string(),
            })
        };
        let last = path.as_os_str().as_encoded_bytes().last();
        if path.is_dir() || last.is_none_or(|last| std::path::is_separator(char::from(*last))) {
            return Err(io::Error::other("that names a folder, not a file"));
        }
        match fs::metadata(&path) {
            Ok(found) if !found.is_file() => return Ok(Self::Device(path)),
            Ok(found) if found.permissions().readonly() => {
                return Err(io::Error::other("the file is read-only"));
            }
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(plain(cause)),
            _ => {}
        }
        // This file never has a name, so nothing can be left behind.
        tempfile::tempfile_in(folder).map_err(plain)?;
        Ok(Self::File(path))
    }

    /// The regular file that writing here would change, if there is one yet.
    pub fn identity(&self) -> Option<Identity> {
        match self {
            Self::StandardOutput => Identity::of_stream(&io::stdout()),
            Self::Descriptor(file) => Identity::of_stream(file),
            Self::Device(path) | Self::File(path) => Identity::of(path),
        }
    }

    pub fn write(&self, content: Content<'_>) -> io::Result<()> {
        match self {
            Self::StandardOutput => buffered(io::stdout().lock(), content),
            Self::Descriptor(file) => buffered(file, content),
            Self::Device(path) => buffered(File::options().append(true).open(path)?, content),
            Self::File(path) => atomic::write(path, content),
        }
    }
}
