//! Whether two names or streams are one regular file. A terminal or a pipe has no identity here,
//! since writing to it loses nothing.

use std::fs;
use std::path::Path;

#[cfg(unix)]
#[derive(PartialEq)]
pub struct Identity {
    device: u64,
    inode: u64,
}

#[cfg(unix)]
impl Identity {
    pub fn of(path: &Path) -> Option<Self> {
        Self::new(&fs::metadata(path).ok()?)
    }

    pub fn of_stream(stream: &impl std::os::fd::AsFd) -> Option<Self> {
        Self::new(&fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }

    fn new(file: &fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        file.is_file().then(|| Self { device: file.dev(), inode: file.ino() })
    }
}

/// Without inodes a hard link counts as another file. Replacing it leaves the input whole.
#[cfg(not(unix))]
#[derive(PartialEq)]
pub struct Identity(std::path::PathBuf);

#[cfg(not(unix))]
impl Identity {
    pub fn of(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().filter(|path| path.is_file()).map(Self)
    }

    pub fn of_stream<T>(_: &T) -> Option<Self> {
        None
    }
}
