//! Messages as files, one subfolder a mailbox: for a memory stick or a shared folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use anyhow::{Context, Result, anyhow};
use apollo_recovery::host::Report;
use apollo_recovery::limits::MAX_MESSAGE_LEN;
use apollo_recovery::{Outgoing, Receipt, Rejection};

use super::contract::{FETCH_BATCH, Handler};
use crate::draft::folder_of;
use crate::files;

const EXTENSION: &str = "message";
/// How a message begins, and the length of a long one.
const MESSAGE_START: [u8; 2] = [1, 1];
const LONG_MESSAGE_LEN: usize = 2_307;
/// A file that has not changed for so long is no longer being copied.
const LONGEST_COPY: Duration = Duration::from_secs(24 * 3600);

pub struct Folder {
    path: PathBuf,
    /// Read, and left for another copy of the device. The names sort by time.
    left: BTreeSet<PathBuf>,
    /// Rejected, but perhaps still being copied. The hash tells when to try one again.
    unfinished: BTreeMap<PathBuf, u64>,
    /// Written in this sync, and perhaps not on the disk yet.
    unflushed: Vec<PathBuf>,
}

/// `None` if another copy of the device has taken it meanwhile.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match files::read_limited(path, MAX_MESSAGE_LEN) {
        Err(_) if matches!(path.try_exists(), Ok(false)) => Ok(None),
        bytes => Ok(Some(bytes?.to_vec())),
    }
}

/// Whether the file could still become a message. Some programs fill it with zeros first.
fn may_grow(path: &Path, bytes: &[u8]) -> bool {
    let written = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    // The clock of a shared disk may be ahead.
    let age = |time: SystemTime| time.elapsed().unwrap_or_else(|ahead| ahead.duration());
    written < LONG_MESSAGE_LEN
        && bytes.len() <= LONG_MESSAGE_LEN
        && MESSAGE_START.starts_with(&bytes[..written.min(MESSAGE_START.len())])
        && fs::metadata(path).and_then(|it| it.modified()).is_ok_and(|it| age(it) < LONGEST_COPY)
}

fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

fn with_advice(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<io::Error>().map(io::Error::kind) {
        Some(ErrorKind::PermissionDenied) => anyhow!(
            "{error:#}. Every account that syncs here must be able to write to the folder and its subfolders; give them a common group, and use `chmod -R g+rwX`"
        ),
        _ => error,
    }
}

/// The same before and after the folder is made.
fn canonical(path: &Path) -> PathBuf {
    match (path.canonicalize(), path.file_name()) {
        (Ok(real), _) => real,
        (Err(_), Some(name)) => canonical(folder_of(path)).join(name),
        (Err(_), None) => path.to_owned(),
    }
}

impl Folder {
    pub fn new(path: PathBuf) -> Self {
        Self { path, left: BTreeSet::new(), unfinished: BTreeMap::new(), unflushed: Vec::new() }
    }

    /// Its canonical path.
    pub fn name(&self) -> String {
        canonical(&self.path).to_string_lossy().into_owned()
    }

    /// Whether a fetch would find nothing only because the folder is not there.
    pub fn is_missing(&self) -> bool {
        !self.path.exists()
    }

    /// Passes all waiting messages to `handle`, in batches. One that `handle` fails on comes again.
    pub fn fetch(&mut self, mailbox: &str, handle: &mut Handler<'_>) -> Result<()> {
        let folder = self.path.join(mailbox);
        files::open_up_like_parent(&folder);
        let entries = match fs::read_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            entries => entries
                .with_context(|| format!("cannot read {}", folder.display()))
                .map_err(with_advice)?,
        };
        let mut paths = Vec::new();
        for entry in entries {
            let entry = entry?;
            if entry.file_type()?.is_file()
                && entry.path().extension().is_some_and(|found| found == EXTENSION)
            {
                paths.push(entry.path());
            }
        }
        paths.sort();
        self.left.retain(|left| paths.binary_search(left).is_ok());
        self.unfinished.retain(|path, _| paths.binary_search(path).is_ok());
        paths.retain(|path| !self.left.contains(path));
        for batch in paths.chunks(FETCH_BATCH) {
            let (mut sources, mut messages) = (Vec::new(), Vec::new());
            for path in batch {
                let Some(message) = read(path)? else { continue };
                let is_unchanged =
                    self.unfinished.get(path).is_some_and(|it| *it == hash(&message));
                if !(is_unchanged && may_grow(path, &message)) {
                    sources.push(path);
                    messages.push(message);
                }
            }
            let receipts = handle(&messages)?;
            for ((path, message), receipt) in sources.into_iter().zip(&messages).zip(receipts) {
                match receipt {
                    Receipt::LeaveInPlace => drop(self.left.insert(path.clone())),
                    Receipt::Rejected(
                        Rejection::Malformed | Rejection::UnknownVersion | Rejection::NotAuthentic,
                    ) if may_grow(path, message) => {
                        self.unfinished.insert(path.clone(), hash(message));
                    }
                    _ => files::remove_if_there(path).map_err(with_advice)?,
                }
            }
        }
        Ok(())
    }

    /// Tidies up after a sync.
    pub fn finish(&mut self, report: &Report) -> Result<()> {
        files::flush_all(&std::mem::take(&mut self.unflushed))?;
        if report.is_retired {
            return Ok(());
        }
        // The live copy leaves nothing but the announcements of its move, which all say the same.
        self.left.iter().rev().skip(1).try_for_each(|path| files::remove_if_there(path))
    }

    pub fn send(
        &mut self,
        Outgoing { mailbox, bytes: message, is_urgent, .. }: &Outgoing,
    ) -> Result<()> {
        let folder = self.path.join(mailbox);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))
            .map_err(with_advice)?;
        files::open_up_like_parent(&folder);
        let nanoseconds =
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_nanos());
        // The message's last bytes are random, and keep two senders' names apart.
        let tail: String = message.iter().rev().take(6).map(|byte| format!("{byte:02x}")).collect();
        let path = folder.join(format!("{nanoseconds:020}-{tail}.{EXTENSION}"));
        files::write_shared(&path, message).map_err(with_advice)?;
        // A wait starts once its notice is taken. Any other message that is lost is sent again.
        if *is_urgent {
            return files::flush_all(&[path]);
        }
        self.unflushed.push(path);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_watch_tries_an_unfinished_file_again_only_when_it_has_changed() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir(root.path().join("box")).unwrap();
        let mut folder = Folder::new(root.path().into());
        let tries = [2, 2, 9, 9].map(|len| {
            fs::write(root.path().join("box/a.message"), vec![1; len]).unwrap();
            let mut tried = 0;
            let mut reject = |messages: &[Vec<u8>]| {
                tried += messages.len();
                Ok(vec![Receipt::Rejected(Rejection::Malformed); messages.len()])
            };
            folder.fetch("box", &mut reject).unwrap();
            tried
        });
        assert_eq!(tries, [1, 0, 1, 0]);
    }
}
