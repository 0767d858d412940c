//! A folder that other programs and other accounts use too.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use crate::support::*;

const SYNC: &str = "--home alice sync --folder mail";

fn mailbox(shell: &Shell, home: &str) -> PathBuf {
    let card = shell.json(&format!("--home {home} card"));
    shell.path("mail").join(card["mailbox"].as_str().unwrap())
}

/// The file and the bytes of Ann's greeting to Alice, which is a long message.
fn greeting(shell: &Shell) -> (PathBuf, Vec<u8>) {
    shell.circle(&["ann", "ben"], 100, "");
    shell.text("--home ann sync --folder mail");
    let entries = fs::read_dir(mailbox(shell, "alice")).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort_by_key(|path| path.metadata().unwrap().len());
    let path = paths.pop().unwrap();
    paths.iter().for_each(|other| fs::remove_file(other).unwrap());
    let message = fs::read(&path).unwrap();
    (path, message)
}

#[test]
fn a_message_that_is_still_being_copied_is_read_once_it_is_whole() {
    let shell = Shell::new();
    let (path, message) = greeting(&shell);
    for len in [0, 1, 20, 323, 1024, message.len() - 4] {
        // Some programs give the file its whole length first.
        for padded_len in [len, message.len()] {
            let mut part = message[..len].to_vec();
            part.resize(padded_len, 0);
            fs::write(&path, part).unwrap();
            assert_eq!(shell.json(SYNC)["received"], 0);
            assert!(path.exists(), "{len} of {padded_len} bytes");
        }
    }
    fs::write(&path, &message).unwrap();
    assert_eq!(shell.json(SYNC)["received"], 1);
    assert!(!path.exists());
}

#[test]
fn what_can_no_longer_become_a_message_is_deleted() {
    let shell = Shell::new();
    let (path, mut message) = greeting(&shell);
    let (now, hour) = (SystemTime::now(), Duration::from_secs(3600));
    *message.last_mut().unwrap() = if message.ends_with(&[1]) { 2 } else { 1 };
    for (bytes, written, stays) in [
        (&message[..500], now - 23 * hour, true),
        (&message[..500], now + 2 * hour, true),
        (&message[..500], now - 25 * hour, false),
        (&message[..500], now + 25 * hour, false),
        (&message[..], now, false),
        (b"noise", now, false),
        (&[0; 4000], now, false),
    ] {
        fs::write(&path, bytes).unwrap();
        File::options().write(true).open(&path).unwrap().set_modified(written).unwrap();
        assert_eq!(shell.json(SYNC)["rejected"], 1);
        assert_eq!(path.exists(), stays, "{} bytes", bytes.len());
    }
}

#[cfg(unix)]
mod accounts {
    use std::fs::Permissions;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::path::Path;
    use std::process::Command;

    use super::*;

    fn make(folder: &Path, mode: u32) {
        fs::create_dir_all(folder).unwrap();
        fs::set_permissions(folder, Permissions::from_mode(mode)).unwrap();
    }

    fn mode(path: &Path) -> u32 {
        path.metadata().unwrap().permissions().mode() & 0o1777
    }

    fn sync_under(umask: &str, shell: &Shell) {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("umask {umask} && exec \"$0\" {SYNC}"), APOLLO]);
        assert!(command.current_dir(shell.path("")).output().unwrap().status.success());
    }

    #[test]
    fn a_mailbox_is_as_open_as_its_folder() {
        for (umask, shared, expected) in [
            ("022", 0o770, 0o775),
            ("077", 0o770, 0o770),
            ("022", 0o1777, 0o777),
            ("022", 0o755, 0o755),
        ] {
            let shell = Shell::new();
            shell.circle(&["ann", "ben"], 100, "");
            make(&shell.path("mail"), shared);
            // An earlier version has made these two.
            for home in ["alice", "ben"] {
                make(&mailbox(&shell, home), expected & 0o755);
            }
            sync_under(umask, &shell);
            for home in ["alice", "ann", "ben"] {
                assert_eq!(mode(&mailbox(&shell, home)), expected, "{home} in {shared:o}");
            }
        }
    }

    #[test]
    fn a_link_in_place_of_a_mailbox_opens_no_other_folder() {
        let shell = Shell::new();
        shell.circle(&["ann", "ben"], 100, "");
        make(&shell.path("mail"), 0o777);
        make(&shell.path("private"), 0o700);
        symlink(shell.path("private"), mailbox(&shell, "ann")).unwrap();
        sync_under("022", &shell);
        assert_eq!(mode(&shell.path("private")), 0o700);
    }
}
