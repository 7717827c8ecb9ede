//! Files that appear whole or not at all, even after Ctrl-C or on a full disk.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tempfile::TempPath;

use super::{Content, buffered};

/// The file being written. Dropping it deletes it.
static DRAFT: Mutex<Option<TempPath>> = Mutex::new(None);

/// `path` must not be a link, which would be replaced.
pub fn write(path: &Path, content: Content<'_>) -> io::Result<()> {
    let file = begin(path)?;
    let written = buffered(&file, content).and_then(|()| file.sync_all());
    drop(file);
    let mut draft = draft();
    let finished = draft.take().ok_or(ErrorKind::Interrupted)?;
    written?;
    Ok(finished.persist(path)?)
}

/// Opens a draft beside `path`, with the permissions that `path` has or would get.
fn begin(path: &Path) -> io::Result<File> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without a handler an interrupt leaves the draft behind, but the target is still safe.
        let _ = ctrlc::try_set_handler(|| {
            let mut draft = draft();
            drop(draft.take());
            std::process::exit(130);
        });
    });
    let mut draft = draft();
    let create = |path: &Path| File::create_new(path);
    let made = tempfile::Builder::new().prefix(".dmap-").make_in(folder(path), create)?;
    if let Ok(old) = fs::metadata(path) {
        made.as_file().set_permissions(old.permissions())?;
    }
    let (file, name) = made.into_parts();
    *draft = Some(name);
    Ok(file)
}

fn draft() -> MutexGuard<'static, Option<TempPath>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
