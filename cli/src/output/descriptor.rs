//! Paths such as `/dev/fd/3`, which stand for an open descriptor.
//!
//! Opening such a path gives a new position in the file, and whoever writes to the descriptor next
//! overwrites the result. Only a duplicate shares the position, and only `unsafe` can make one from
//! a number.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::atomic::folder;

/// Whether `path` is in the folder of some process's descriptors.
pub fn is_named_by(path: &Path) -> bool {
    real_folder(path).is_some_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    })
}

/// The number of the descriptor at `path` and a duplicate of it, unless it is another process's.
#[cfg(unix)]
pub fn duplicate(path: &Path) -> io::Result<Option<(i32, File)>> {
    let number = path.file_name().and_then(|name| name.to_str()?.parse::<i32>().ok());
    let Some(number) = number.filter(|number| *number >= 0 && path.exists()) else {
        return Err(io::Error::other("that descriptor is not open"));
    };
    let own = fs::canonicalize("/proc/self").unwrap_or_else(|_| "/dev/fd".into());
    if !real_folder(path).is_some_and(|folder| folder.starts_with(own)) {
        return Ok(None);
    }
    // SAFETY: the descriptor was just seen to be open, and no other thread closes any.
    let open = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    Ok(Some((number, open.try_clone_to_owned()?.into())))
}

#[cfg(not(unix))]
pub fn duplicate(_: &Path) -> io::Result<Option<(i32, File)>> {
    Ok(None)
}

fn real_folder(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(folder(path)).ok()
}
