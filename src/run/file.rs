//! Writing a file so that, whatever stops the program, it is the old one or the whole new one.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// A new file beside the `target`, under a name that nothing else has.
fn create_draft(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut number = 0_u64;
    loop {
        let path = target.with_file_name(format!(".inthull-draft-{}-{number}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => return created.map(|file| (path, file)),
        }
    }
}

/// Lets `write` fill a draft, and then gives that the name and the permissions of the file at
/// `path`.
pub(crate) fn replace_file<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result<(), E> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file").into());
    }
    let (draft, mut file) = create_draft(&target)?;
    let finish = || {
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        write(&mut file)?;
        file.sync_all()?;
        Ok(fs::rename(&draft, &target)?)
    };
    // If the draft cannot be removed either, the first error is the one to report.
    finish().inspect_err(|_| drop(fs::remove_file(&draft)))
}
