//! Giving a file new content, and changing nothing else about it.
//!
//! Renaming a new file over it is one step, but makes it another file. That is done only where nobody can tell.
//! Otherwise the file is written in place, with a copy of the old content on the disk meanwhile.

#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod twin;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use tempfile::{Builder, NamedTempFile};

/// As [`rewrite`], but makes the file if there is none. It appears whole or not at all.
pub(super) fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    if path.symlink_metadata().is_ok() {
        return rewrite(path, content);
    }
    #[cfg(unix)]
    let _signals = signals::HeldSignals::new();
    let folder = std::path::absolute(path)?.with_file_name("");
    // Unlike a temporary file, it gets the permissions of any new file.
    let mut file = Builder::new().prefix(".fes-").make_in(folder, |path| File::create_new(path))?;
    file.write_all(content)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// Follows a symbolic link. After an error the file has its old content, or the error says where that is.
pub(super) fn rewrite(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // The system would let root write it.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename asks only whether the folder may be written.
    let file = File::options().read(true).write(true).open(&path)?;
    let folder = path.parent().unwrap_or(Path::new("."));
    #[cfg(unix)]
    let _signals = signals::HeldSignals::new();
    #[cfg(unix)]
    if let Some(twin) = twin::twin(&file, folder, content)?
        && twin.persist(&path).is_ok()
    {
        return Ok(());
    }
    write_in_place(file, folder, content)
}

fn write_in_place(mut file: File, folder: &Path, content: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let backup = backup(folder, &old).or_else(|_| backup(&std::env::temp_dir(), &old))?;
    let Err(error) = overwrite(&mut file, old.len(), content) else { return Ok(()) };
    if overwrite(&mut file, old.len(), &old).is_ok() {
        return Err(error);
    }
    let (_, kept) = backup.keep()?;
    Err(io::Error::other(format!("{error}; its old text is in {}", kept.display())))
}

/// Only its owner can read it.
fn backup(folder: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
    let mut backup = Builder::new().prefix("fes-backup-").tempfile_in(folder)?;
    backup.write_all(content)?;
    backup.as_file().sync_all()?;
    Ok(backup)
}

/// What goes beyond the old length is written first, so that a full disk is met before any text is overwritten.
fn overwrite(file: &mut File, old_length: usize, content: &[u8]) -> io::Result<()> {
    let (head, tail) = content.split_at(old_length.min(content.len()));
    for (offset, part) in [(head.len(), tail), (0, head)] {
        file.seek(SeekFrom::Start(offset as u64))?;
        file.write_all(part)?;
    }
    file.set_len(content.len() as u64)?;
    file.sync_all()
}
