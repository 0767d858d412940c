//! What one run of the real `apollo sync` costs, opening included. It needs Linux and `strace`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

use apollo_recovery::simulation::unowned_card;
use apollo_recovery::{Device, NewContact, StoreKey, Timestamp};
use serde_json::Value;
use tempfile::TempDir;

use crate::measure::{at_most, median, show, time};

const FLUSHES: &str = "fsync,fdatasync,syncfs,sync,sync_file_range,msync";
const READS: &str = "read,pread64,readv,preadv,preadv2";
const RUNS: usize = 21;

/// The command reads the real clock, so the devices must too.
pub fn now() -> Timestamp {
    Timestamp(SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs())
}

/// A home whose device holds packets for all its contacts, and one friend who answers.
struct Phone {
    folder: TempDir,
    mailbox: String,
    friend: Device,
}

impl Phone {
    fn new(contacts: u64) -> Self {
        let (folder, key) = (tempfile::tempdir().unwrap(), StoreKey::generate().unwrap());
        fs::write(folder.path().join("store.key"), key.expose()).unwrap();
        let create = |file: &str, seed| {
            Device::simulated(&folder.path().join(file), &key, Some("Someone"), seed).unwrap()
        };
        let (mut device, mut friend) = (create("device.sqlite", 1), create("friend.sqlite", 2));
        let entry = |card| NewContact::new("Someone", Some(card));
        let cards: Vec<_> = (1..contacts).map(unowned_card).collect();
        let book: Vec<_> = cards.iter().cloned().chain([friend.card()]).map(entry).collect();
        device.import_contacts(&book, now()).unwrap();
        cards.iter().for_each(|card| device.hold_chaff(card.id(), 2, now()).unwrap());
        friend.add_contact(&entry(device.card()), now()).unwrap();
        while pass(&mut device, &mut friend) + pass(&mut friend, &mut device) > 0 {}
        let phone = Self { mailbox: device.card().mailbox(), folder, friend };
        fs::create_dir_all(phone.inbox()).unwrap();
        // A device's first sync is news, and so not idle.
        phone.sync(Command::new(env!("CARGO_BIN_EXE_apollo")), 0);
        phone
    }

    fn inbox(&self) -> PathBuf {
        self.folder.path().join("post").join(&self.mailbox)
    }

    /// Runs a sync that must receive so many messages, and send as many.
    fn sync(&self, mut apollo: Command, messages: u64) {
        apollo.args(["--home", ".", "--json", "sync", "--folder", "post"]);
        let output = apollo.current_dir(&self.folder).output();
        let output = output.unwrap_or_else(|cause| panic!("{:?}: {cause}", apollo.get_program()));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(report["received"] == messages && report["sent"] == messages, "{report}");
    }

    /// What each of these system calls returned during a sync.
    fn trace(&self, calls: &str, messages: u64) -> Vec<i64> {
        let mut strace = Command::new("strace");
        strace.args(["-f", "-qq", "-s0", "-o", "trace", "-e", &format!("trace={calls}")]);
        strace.arg(env!("CARGO_BIN_EXE_apollo"));
        self.sync(strace, messages);
        returned_values(&self.folder.path().join("trace"))
    }

    /// The friend's next deposit, which needs an acknowledgment.
    fn post_one_message(&mut self) {
        self.friend.back_up_now(now()).unwrap();
        let [message] = &self.friend.outgoing(32, now()).unwrap()[..] else {
            panic!("a round for one contact is one message");
        };
        fs::write(self.inbox().join("0.message"), &message.bytes).unwrap();
    }
}

/// Sends a batch, of which only the messages for `to` arrive, and returns its length.
pub fn pass(from: &mut Device, to: &mut Device) -> usize {
    let batch = from.outgoing(1000, now()).unwrap();
    from.mark_sent(&batch.iter().map(|message| message.id).collect::<Vec<_>>(), now()).unwrap();
    let mailbox = to.card().mailbox();
    for message in batch.iter().filter(|message| message.mailbox == mailbox) {
        to.receive(&message.bytes, now()).unwrap();
    }
    batch.len()
}

fn returned_values(trace: &Path) -> Vec<i64> {
    let value = |line: &str| line.rsplit_once(" = ")?.1.split(' ').next()?.parse().ok();
    fs::read_to_string(trace).unwrap().lines().filter_map(value).collect()
}

pub fn run() {
    let mut phones = [300, 3_000].map(Phone::new);
    let flushes = phones.iter().map(|phone| phone.trace(FLUSHES, 0).len()).max();
    at_most("flushes of an idle sync", flushes.unwrap() as f64, 0.0);

    // In turns, so that a busy moment costs both alike.
    let idle = |phone: &Phone| time(|| phone.sync(Command::new(env!("CARGO_BIN_EXE_apollo")), 0));
    let times: Vec<_> = (0..RUNS).map(|_| phones.each_ref().map(idle)).collect();
    let few = show("an idle sync with 300 contacts", median(times.iter().map(|it| it[0])));
    let many = show("an idle sync with 3,000", median(times.iter().map(|it| it[1])));
    at_most("its time, 3,000 / 300 contacts", many.div_duration_f64(few), 1.5);

    let bytes_read = |phone: &Phone| phone.trace(READS, 0).iter().map(|&it| it.max(0)).sum::<i64>();
    let [few, many] = phones.each_ref().map(bytes_read);
    println!("  it reads {few} and {many} bytes");
    at_most("its bytes read, 3,000 / 300 contacts", many as f64 / few as f64, 1.5);

    let flushes = phones.iter_mut().map(|phone| {
        phone.post_one_message();
        phone.trace(FLUSHES, 1).len()
    });
    let flushes = flushes.max().unwrap();
    assert!(flushes > 0, "an acknowledged packet must be flushed, so the count is wrong");
    at_most("flushes of a sync that answers one message", flushes as f64, 8.0);
}
