//! A real ntfy server on loopback, with the repository's configuration.

use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU16, Ordering};
use std::time::Duration;

const CONFIGURATION: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../server/ntfy.yml");

pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[track_caller]
pub fn eventually(mut is_done: impl FnMut() -> bool) {
    let pause = || std::thread::sleep(Duration::from_millis(200));
    assert!(
        (0..900).any(|_| is_done() || (pause(), false).1),
        "it did not happen within three minutes"
    );
}

/// Below the ports that the system hands out, so that it stays free while a server restarts.
pub fn free_port() -> u16 {
    static TAKEN: AtomicU16 = AtomicU16::new(0);
    let first = 10_000 + (std::process::id() % 90) as u16 * 100;
    let mut ports = std::iter::repeat_with(|| first + TAKEN.fetch_add(1, Ordering::Relaxed));
    // A listener made here could live on in another thread's fork, and pass for the server.
    ports.find(|&port| TcpStream::connect(("127.0.0.1", port)).is_err()).unwrap()
}

/// Its files go in `folder`, and `flags` override the configuration.
pub fn serve(folder: &Path, port: u16, flags: &str) -> Process {
    let address = format!("127.0.0.1:{port}");
    let mut command = Command::new("ntfy");
    command.args(["serve", "--config", CONFIGURATION, "--listen-http", &address]);
    command.args(["--cache-file", "cache.db"]).args(flags.split_whitespace());
    let spawned = command.current_dir(folder).stderr(Stdio::null()).spawn();
    let mut server = Process(spawned.expect("ntfy is on PATH"));
    eventually(|| {
        assert!(server.0.try_wait().unwrap().is_none(), "ntfy did not start with `{flags}`");
        TcpStream::connect(&address).is_ok()
    });
    server
}

/// Runs `ntfy` on the file of users in `folder`, and returns what it has said.
fn administer(folder: &Path, arguments: &[&str]) -> String {
    let mut command = Command::new("ntfy");
    command.env("NTFY_AUTH_FILE", folder.join("users.db")).env("NTFY_PASSWORD", "password");
    let output = command.args(arguments).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{said}");
    said
}

/// As [`serve`], with `--auth-file users.db` among the flags, and a mailbox that nobody may use.
pub fn serve_denying(folder: &Path, port: u16, flags: &str, mailbox: &str) -> Process {
    // Only the server makes the file, and while it runs it may have it locked.
    drop(serve(folder, port, flags));
    administer(folder, &["access", "everyone", mailbox, "deny"]);
    serve(folder, port, flags)
}

/// A server that only its one user may read, with her token. If it `takes_mail`, it is closed as
/// docs/server.md says, and otherwise nobody else may write either.
pub fn serve_closed(folder: &Path, port: u16, takes_mail: bool) -> (Process, String) {
    const FLAGS: &str = "--auth-file users.db --auth-default-access deny-all";
    drop(serve(folder, port, FLAGS));
    administer(folder, &["user", "add", "family"]);
    administer(folder, &["access", "family", "apollo-*", "read-write"]);
    if takes_mail {
        administer(folder, &["access", "everyone", "apollo-*", "write-only"]);
    }
    let said = administer(folder, &["token", "add", "family"]);
    let token = said.split_whitespace().find(|word| word.starts_with("tk_")).unwrap().to_owned();
    (serve(folder, port, FLAGS), token)
}
