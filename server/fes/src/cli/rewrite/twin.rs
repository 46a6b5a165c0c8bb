//! A new file that can take the place of another unnoticed.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;
use tempfile::{Builder, NamedTempFile};
use xattr::FileExt;

/// A new file that differs from `file` only in its content, if this user can make one and `file` has one name.
pub(super) fn twin(file: &File, folder: &Path, content: &[u8]) -> io::Result<Option<NamedTempFile>> {
    let metadata = file.metadata()?;
    let Some(Ok(mut twin)) = (metadata.nlink() == 1).then(|| Builder::new().prefix(".fes-").tempfile_in(folder)) else {
        return Ok(None);
    };
    if fchown(&twin, Some(metadata.uid()), Some(metadata.gid())).is_err() {
        return Ok(None);
    }
    twin.write_all(content)?;
    twin.as_file().sync_all()?;
    let has_mode = twin.as_file().set_permissions(metadata.permissions()).is_ok();
    Ok((has_mode && traits(twin.as_file())? == traits(file)?).then_some(twin))
}

#[derive(PartialEq)]
struct Traits {
    owner: u32,
    group: u32,
    mode: u32,
    /// On Linux, the access control list is among them.
    attributes: BTreeMap<OsString, Option<Vec<u8>>>,
}

fn traits(file: &File) -> io::Result<Traits> {
    let metadata = file.metadata()?;
    // A file system without extended attributes gives an error.
    let names = file.list_xattr().into_iter().flatten();
    let attributes = names.map(|name| (name.clone(), file.get_xattr(name).ok().flatten())).collect();
    Ok(Traits { owner: metadata.uid(), group: metadata.gid(), mode: metadata.mode(), attributes })
}
