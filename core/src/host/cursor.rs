//! How far a mailbox has been read, for a carrier that does not delete what it has delivered.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::Random;
use crate::hash::{Domain, truncate};
use crate::ntfy::OtherServer;
use crate::store::create_private;

const MAX_LEN: u64 = 1024;
const FORMER_MARK: &str = "-former-";

/// A cursor in a file of its own. A crash leaves the old one or the new one.
#[derive(Clone, Debug)]
pub struct CursorFile(PathBuf);

impl CursorFile {
    /// Each device needs its own.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// The cursor for a server that the device has left, in a file beside this one.
    #[must_use]
    pub fn on(&self, server: &OtherServer) -> Self {
        let digest = Domain::Cursor.hash(&[server.address().as_bytes()]);
        let mut path = self.0.clone().into_os_string();
        path.push(format!("{FORMER_MARK}{:016x}", u64::from_le_bytes(truncate(digest))));
        Self(path.into())
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The cursor. It is empty if there is none or it cannot be read, which only repeats messages.
    pub fn read(&self) -> String {
        File::open(&self.0).and_then(|it| io::read_to_string(it.take(MAX_LEN))).unwrap_or_default()
    }

    /// Call it once the messages before the cursor have been delivered.
    pub fn save(&self, cursor: &str) -> io::Result<()> {
        let mut draft = self.0.clone().into_os_string();
        let random = Random::from_os().map_err(io::Error::other)?.bytes();
        draft.push(format!(".{:08x}", u32::from_le_bytes(random)));
        let mut file = create_private(Path::new(&draft))?;
        let written = file.write_all(cursor.as_bytes()).and_then(|()| file.sync_all());
        let saved = written.and_then(|()| fs::rename(&draft, &self.0));
        saved.inspect_err(|_| drop(fs::remove_file(&draft)))?;
        self.flush_folder();
        Ok(())
    }

    /// Forgets the cursor, and those [on former servers](Self::on).
    pub fn rewind(&self) -> io::Result<()> {
        let path = std::path::absolute(&self.0)?;
        let start = format!("{}{FORMER_MARK}", path.file_name().unwrap_or_default().display());
        let entries = match fs::read_dir(path.parent().unwrap_or(&path)) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(()),
            entries => entries?,
        };
        for entry in entries {
            let entry = entry?;
            if entry.file_name().to_string_lossy().starts_with(&start) {
                fs::remove_file(entry.path())?;
            }
        }
        match fs::remove_file(&self.0) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed.map(|()| self.flush_folder()),
        }
    }

    /// Some systems cannot flush a folder. SQLite goes on there too.
    fn flush_folder(&self) {
        if let Some(folder) = std::path::absolute(&self.0).ok().as_deref().and_then(Path::parent) {
            drop(File::open(folder).and_then(|folder| folder.sync_all()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rewind_forgets_the_former_servers_of_its_own_device_only() {
        let folder = tempfile::tempdir().unwrap();
        let former = OtherServer::former("https://old.example.org".parse().unwrap(), None);
        let [own, neighbour] = ["a", "ab"].map(|name| CursorFile::new(folder.path().join(name)));
        let all = [own.clone(), own.on(&former), neighbour.clone(), neighbour.on(&former)];
        all.iter().for_each(|it| it.save("7").unwrap());
        own.rewind().unwrap();
        assert_eq!(all.each_ref().map(CursorFile::read), ["", "", "7", "7"]);
        CursorFile::new(folder.path().join("not made yet/a")).rewind().unwrap();
    }
}
