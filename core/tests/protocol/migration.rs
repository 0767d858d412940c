//! Stores that version 1 wrote. The `.txt` files are what `describe` gave with that release.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::world::*;

const LATER: Timestamp = Timestamp(START.0 + 100 * DAY);

/// Each store's folder and name, and when it was written.
pub const STORES: [(&str, &str, Timestamp); 6] = [
    ("v1", "owner", START),
    ("v1", "holder", START),
    ("v1", "recoverer", START),
    ("v1-more", "wary-owner", LATER),
    ("v1-more", "waiting-holder", LATER),
    ("v1-more", "finder", LATER),
];

fn fixture(folder: &str, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(folder).join(name)
}

/// A copy of a store, as `store` in a folder of its own, and its key.
pub fn copy_of(folder: &str, name: &str) -> (TempDir, PathBuf, StoreKey) {
    let copies = tempfile::tempdir().unwrap();
    let path = copies.path().join("store");
    fs::write(&path, fs::read(fixture(folder, &format!("{name}.sqlite"))).unwrap()).unwrap();
    (copies, path, StoreKey::from_bytes(&fs::read(fixture(folder, "store.key")).unwrap()).unwrap())
}

/// All that version 1 could tell of a device, a line for each thing.
fn describe(device: &mut Device, now: Timestamp) -> String {
    let (status, mut text) = (device.status(now).unwrap(), String::new());
    macro_rules! line {
        ($what:literal, $($value:expr),*) => {
            text += &format!("{} {:?}\n", $what, ($(&$value,)*))
        };
    }
    line!("card", device.card().to_string());
    line!("backup", status.backup, status.progress, status.health, status.plan);
    line!(
        "settings",
        status.room_left,
        status.to_invite,
        status.change_timing,
        status.release_delay
    );
    for vault in &status.vaults {
        let VaultSummary { label, location, .. } = vault;
        let summary = format!("VaultSummary {{ label: {label:?}, location: {location:?} }}");
        line!("vault", format_args!("{summary}"), device.vault(label).unwrap().secret().expose());
    }
    let is_new = |advice: &Advice| matches!(advice, Advice::RotateAfterUpdates { .. });
    for advice in status.advice.iter().filter(|advice| !is_new(advice)) {
        line!("advice", advice);
    }
    for it in &status.requests {
        line!("request", it.card.to_string(), it.contact, it.safety_code, it.since, it.state);
    }
    for it in &status.alerts {
        line!("alert", it.card, it.name, it.since, it.approached, it.reported_by, it.objected);
    }
    for it in &status.found {
        line!("found", it.id, it.label, it.location, it.made_at, it.delivered_at, it.helpers);
        let vault = device.found_vault(it.id).unwrap();
        line!("  as", it.state, it.has_newer_version, vault.secret().expose());
    }
    for it in &status.hints {
        line!("hint", it.name(), it.number());
    }
    for it in device.contacts(now).unwrap() {
        line!("contact", it.id, it.name, it.number, it.reference, it.safety_code, it.preference);
        line!("  stands", it.is_trustee, it.holds_packet, it.is_silent, it.packets_returned);
        for it in it.devices {
            line!("  device", it.card, it.linked_at, it.generations_held);
        }
    }
    for event in device.take_events().unwrap() {
        line!("event", event);
    }
    text
}

#[test]
fn a_migrated_store_tells_all_that_version_1_told() {
    for (folder, name, now) in STORES {
        let (_copies, path, key) = copy_of(folder, name);
        let mut device = Device::open(&path, &key).unwrap();
        let told = fs::read_to_string(fixture("v1-more", &format!("{name}.txt"))).unwrap();
        // Version 1 showed acknowledged chaff as progress of a vault that has no plan yet.
        let chaff = |count| {
            format!("(NeedsTrustees, Progress {{ contacts: 3, contacts_acknowledged: {count}")
        };
        let told = told.replace(&chaff(3), &chaff(0));
        let tells = describe(&mut device, now);
        let differing = told.lines().zip(tells.lines()).find(|(told, tells)| told != tells);
        assert_eq!(differing, None, "{name}");
        assert_eq!(tells, told, "{name}");

        // The pools are searched again, which must add and change nothing.
        let before = device.status(now).unwrap();
        device.outgoing(1000, now).unwrap();
        let after = Device::open(&path, &key).unwrap().status(now).unwrap();
        assert_eq!((after.found, after.losses), (before.found, vec![]), "{name}");
    }
}

#[test]
fn a_wait_that_began_under_version_1_ends_on_time_and_an_objection_still_holds() {
    let (_copies, path, key) = copy_of("v1-more", "waiting-holder");
    let mut holder = Device::open(&path, &key).unwrap();
    let requests = holder.status(LATER).unwrap().requests;
    let card_in = |state| &requests.iter().find(|request| request.state == state).unwrap().card;
    let end = LATER.after(2 * DAY);
    let (waiting, objected) =
        (card_in(RequestState::Waiting(Some(end))), card_in(RequestState::Objected));
    let length = requests.iter().find(|request| request.card == *waiting).unwrap().wait;
    assert_eq!(length, holder.status(LATER).unwrap().release_delay);
    let mut is_approved = |now| {
        holder.outgoing(1000, now).unwrap();
        let mut devices = holder.contacts(now).unwrap().into_iter().flat_map(|it| it.devices);
        devices.any(|device| device.card == waiting.id())
    };
    assert_eq!([Timestamp(end.0 - 1), end].map(&mut is_approved), [false, true]);
    assert!(matches!(
        holder.approve(objected.id(), Confirmation::Remote, end),
        Err(Error::Objected)
    ));
}

#[test]
fn an_older_wait_belongs_to_the_first_named_carrier_that_is_read_and_starts_over_once() {
    let (_copies, path, key) = copy_of("v1-more", "waiting-holder");
    let mut holder = Device::open(&path, &key).unwrap();
    let (first, delay) = (LATER.after(2 * DAY), holder.status(LATER).unwrap().release_delay.into());
    let mut is_waiting = |(carrier, seconds)| {
        let conditions = simulation::Conditions { carrier: Some(carrier), ..Default::default() };
        simulation::Peer::sync(&mut holder, conditions, first.after(seconds)).unwrap();
        let mut requests = holder.status(first).unwrap().requests.into_iter();
        requests.any(|it| it.state == RequestState::Waiting(Some(first.after(delay))))
    };
    let syncs = [("server", 0), ("server", delay - 1), ("folder", delay), ("server", delay)];
    assert_eq!(syncs.map(&mut is_waiting), [true, true, true, false]);
}

#[test]
fn an_alert_that_was_dismissed_under_version_1_can_be_objected_to() {
    let (_copies, path, key) = copy_of("v1-more", "wary-owner");
    let mut owner = Device::open(&path, &key).unwrap();
    let dismissed = owner.status(LATER).unwrap().dismissed_alerts.remove(0);
    assert_eq!(dismissed.name, "Dismissed");
    owner.object(dismissed.card, LATER).unwrap();
    assert_eq!(owner.status(LATER).unwrap().dismissed_alerts, []);
}
