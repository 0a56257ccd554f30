//! Replacing a file in one step: the new contents are written beside it, and then take its name.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

/// The unfinished successor of a file. Dropping it leaves the file as it was.
pub struct Replacement {
    draft: PathBuf,
    target: PathBuf,
    /// Whether some output has been lost.
    pub is_spoilt: bool,
}

impl Replacement {
    /// Whether `path` is an ordinary file, and not a device, a pipe or a name for an open descriptor.
    pub fn suits(path: &Path) -> bool {
        path.is_file() && !["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name))
    }

    /// Starts the successor of the file that `path` leads to, empty or as a copy, with the same permissions.
    pub fn begin(path: &Path, copies: bool) -> io::Result<(Replacement, File)> {
        let target = fs::canonicalize(path)?;
        // Opening for output refuses a write-protected file, which renaming would not.
        let mut old = OpenOptions::new().read(copies).write(true).open(&target)?;
        let metadata = old.metadata()?;
        let mut serial = 0;
        let (draft, mut file) = loop {
            let draft = target.with_file_name(format!(".suprema-{}-{serial}.tmp", std::process::id()));
            match OpenOptions::new().read(true).write(true).create_new(true).mode(0o600).open(&draft) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => serial += 1,
                result => break (draft, result?),
            }
        };
        let replacement = Replacement { draft, target, is_spoilt: false };
        // Only a privileged user can give a file away, and some file systems have no owners or permissions.
        let _ = fchown(&file, Some(metadata.uid()), None);
        let _ = fchown(&file, None, Some(metadata.gid()));
        let _ = file.set_permissions(metadata.permissions());
        if copies {
            io::copy(&mut old, &mut file)?;
        }
        Ok((replacement, file))
    }

    /// Puts `file`, which `begin` gave, in the old file's place.
    pub fn commit(self, file: &File) -> io::Result<()> {
        if self.is_spoilt {
            return Err(io::Error::other("some output was lost, so the old file is kept"));
        }
        file.sync_data()?;
        fs::rename(&self.draft, &self.target)
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        // After a commit there is nothing to remove.
        let _ = fs::remove_file(&self.draft);
    }
}
