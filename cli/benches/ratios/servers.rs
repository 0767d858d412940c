//! The real `apollo sync` with contacts on many servers, some of which hang.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use apollo_recovery::host::SyncMachine;
use apollo_recovery::simulation::unowned_card;
use apollo_recovery::{Device, NewContact, StoreKey};
use tempfile::TempDir;

use crate::measure::{at_most, median, run_child, show};
use crate::stand_in::{StandIn, Watch};
use crate::wake::{now, pass};

const CONTACTS: usize = 150;
const SERVERS: usize = 20;
/// The first two, whose contacts also come first in the address book.
const HANGING: usize = 2;
const RUNS: usize = 11;
/// In base64, a packet is longer than this, and an objection shorter.
const SHORT: usize = 1_000;
const CROWD: usize = 1_000;

/// A device whose round is due, and to which someone else lays claim.
struct Owner(TempDir);

impl Owner {
    /// Her contacts have these addresses. Her own server is none of them.
    fn new(addresses: impl Iterator<Item = String>) -> Self {
        let (folder, key) = (tempfile::tempdir().unwrap(), StoreKey::generate().unwrap());
        let own = &StandIn::start(&Arc::default()).address;
        fs::write(folder.path().join("store.key"), key.expose()).unwrap();
        fs::write(folder.path().join("server"), own).unwrap();
        let create = |file: &str, seed: usize, server: &str| {
            let path = folder.path().join(file);
            let mut device = Device::simulated(&path, &key, Some(file), seed as u64 + 1).unwrap();
            device.use_recommended_settings(now()).unwrap();
            device.set_server(server, now()).unwrap();
            device
        };
        let entry = |it: &Device| NewContact::new("Someone", it.invitation().unwrap().parse().ok());
        let mut owner = create("ready.sqlite", 0, own);
        for (number, address) in addresses.enumerate() {
            let mut friend = create(&format!("{number}.sqlite"), number + 1, &address);
            owner.add_contact(&entry(&friend), now()).unwrap();
            let id = friend.add_contact(&entry(&owner), now()).unwrap();
            if number == 0 {
                friend.link_card(id, &unowned_card(0), now()).unwrap();
            }
            while pass(&mut owner, &mut friend) + pass(&mut friend, &mut owner) > 0 {}
        }
        owner.back_up_now(now()).unwrap();
        Self(folder)
    }

    fn apollo(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_apollo"));
        command.arg("--home").arg(self.0.path()).args(arguments).env("NO_PROXY", "*");
        command.stdout(Stdio::null()).stderr(Stdio::null());
        command
    }

    fn reset(&self, watch: &Watch) {
        drop(fs::remove_file(self.0.path().join("device.sqlite-journal")));
        fs::copy(self.0.path().join("ready.sqlite"), self.0.path().join("device.sqlite")).unwrap();
        watch.taken.lock().unwrap().clear();
        watch.most_open.store(0, SeqCst);
    }

    fn start_round(&self, watch: &Watch) -> (Instant, Sync) {
        self.reset(watch);
        (Instant::now(), Sync(self.apollo(&["sync"]).spawn().unwrap()))
    }
}

struct Sync(Child);

impl Drop for Sync {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// When the servers had taken so many messages of these lengths.
fn arrival(watch: &Watch, count: usize, is_meant: fn(usize) -> bool) -> Instant {
    let start = Instant::now();
    loop {
        let taken = watch.taken.lock().unwrap().clone();
        if let Some((time, _)) = taken.into_iter().filter(|it| is_meant(it.1)).nth(count - 1) {
            return time;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "the messages did not arrive");
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn hanging_servers() {
    let watch = Arc::default();
    let servers: Vec<_> = (0..SERVERS).map(|_| StandIn::start(&watch)).collect();
    let owner = Owner::new((0..CONTACTS).map(|number| servers[number % SERVERS].address.clone()));
    let reachable = (0..CONTACTS).filter(|number| number % SERVERS >= HANGING).count();
    let (mut rounds, mut objections) = ([Vec::new(), Vec::new()], Vec::new());
    for hangs in [false, true].repeat(RUNS) {
        servers[..HANGING].iter().for_each(|server| server.hangs.store(hangs, SeqCst));
        let (start, mut sync) = owner.start_round(&watch);
        let count = if hangs { reachable } else { CONTACTS };
        rounds[usize::from(hangs)].push(arrival(&watch, count, |length| length > SHORT) - start);
        if hangs {
            let (start, claimant) = (Instant::now(), unowned_card(0).id().to_string());
            assert!(owner.apollo(&["object", &claimant]).status().unwrap().success());
            objections.push(arrival(&watch, reachable, |length| length < SHORT) - start);
            assert!(sync.0.try_wait().unwrap().is_none(), "the sync no longer hangs");
        }
    }
    let [sound, hanging] = rounds.map(|times| median(times.into_iter()));
    show("a round for 150 contacts on 20 servers", sound);
    show("until it has reached all others, with two servers hanging", hanging);
    at_most("with two hanging / with none", hanging.div_duration_f64(sound), 2.0);
    let slowest = objections.into_iter().max().unwrap();
    at_most(
        "seconds until an objection is on every live server, at worst",
        slowest.as_secs_f64(),
        10.0,
    );
}

/// Each path on a host is a server of its own.
fn many_servers() {
    let watch = Arc::default();
    let hosts: Vec<_> = (0..200).map(|_| StandIn::start(&watch)).collect();
    let address = |server: usize| format!("{}/{server}", hosts[server % hosts.len()].address);
    let [few, many] =
        [SERVERS, CROWD].map(|servers| Owner::new((0..CROWD).map(|it| address(it % servers))));
    let [least, most] = [&few, &many].map(|owner| {
        owner.reset(&watch);
        let megabytes = run_child(&mut owner.apollo(&["sync"])).megabytes;
        assert_eq!(watch.taken.lock().unwrap().len(), CROWD);
        megabytes
    });
    println!("  {:<62} {most:>10.2}", "peak MB of a round for 1,000 contacts on 1,000 servers");
    at_most("that / the same on 20 servers", most / least, 1.5);
    let open = watch.most_open.load(SeqCst);
    // The command keeps up to 64 idle ones.
    at_most(
        "its connections at once, idle ones too",
        open as f64,
        (SyncMachine::MOST_OPEN + 64) as f64,
    );

    hosts.iter().for_each(|host| host.hangs.store(true, SeqCst));
    let _sync = many.start_round(&watch);
    assert!(
        many.apollo(&["object", &unowned_card(0).id().to_string()]).status().unwrap().success()
    );
    std::thread::sleep(Duration::from_secs(8));
    let open = watch.most_open.load(SeqCst);
    assert!(open > 0);
    at_most("connections at once if all 1,000 hang", open as f64, SyncMachine::MOST_OPEN as f64);
}

pub fn run() {
    hanging_servers();
    many_servers();
}
