//! Finding a contact's server, and saying so when it cannot be reached.

use ServerProblem::{OtherServersOff, Unreachable};

use super::internet::*;

#[test]
fn one_invitation_is_enough_and_nothing_goes_to_an_address_before_its_card_is_linked() {
    let mut net = Internet::of(&[A, B]);
    net.add(ALICE, BOB);
    assert_eq!(net.servers_asked(ALICE), [A, B]);
    assert_eq!(net.servers_asked(BOB), [B]);
    net.sleep(40 * DAY);
    assert_eq!(net.servers_asked(BOB), [B]);

    let card = net.status(BOB).requests.remove(0).card;
    net.on(BOB, |bob, now| bob.add_contact(&NewContact::new("Alice", Some(card)), now));
    net.settle(&[BOB, ALICE]);
    for (phone, other_server) in [(ALICE, B), (BOB, A)] {
        let contact = net.contacts(phone).remove(0);
        assert!(contact.holds_packet && contact.server.as_deref() == Some(other_server));
    }
}

#[test]
fn with_other_servers_off_only_the_own_one_is_used_and_the_status_names_the_cause() {
    let mut net = Internet::of(&[A, B]);
    net.on(ALICE, |alice, now| alice.set_other_servers(false, now));
    assert_eq!(net.phones[ALICE].invitation().unwrap(), net.phones[ALICE].card().to_string());
    net.add(ALICE, BOB);
    net.add(BOB, ALICE);
    assert_eq!(net.servers_asked(ALICE), [A]);
    assert_eq!(net.troubles(ALICE), [(B.into(), OtherServersOff)]);

    net.perform(ALICE, Action::AllowOtherServers);
    net.settle(&[ALICE, BOB]);
    assert!(net.contacts(ALICE)[0].holds_packet && net.troubles(ALICE).is_empty());
}

#[test]
fn a_dead_server_fails_no_sync_is_named_and_gets_its_messages_once_it_is_back() {
    let mut net = Internet::backed_up();
    net.dead.insert(B);
    net.on(ALICE, Device::back_up_now);
    let report = net.sync(ALICE);
    assert!(report.failure.is_none() && report.other_failures.len() == 1);
    assert!(report.next_wake > Some(net.now));
    assert_eq!(net.troubles(ALICE), [(B.into(), Unreachable)]);
    net.settle(&[CAROL, ALICE]);
    assert_eq!(net.status(ALICE).progress.contacts_acknowledged, 1);

    net.dead.clear();
    net.settle(&[ALICE, BOB]);
    assert_eq!(net.status(ALICE).progress.contacts_acknowledged, 2);
    assert_eq!(net.troubles(ALICE), []);
}

#[test]
fn a_server_that_stays_dead_is_tried_ever_more_rarely() {
    let mut net = Internet::backed_up();
    net.dead.insert(B);
    net.on(ALICE, Device::back_up_now);
    let (end, mut tries) = (net.now.after(20 * DAY), 0);
    while net.now < end {
        tries += usize::from(net.servers_asked(ALICE).contains(&B.into()));
        net.now = net.phones[ALICE].next_wake().unwrap().unwrap();
    }
    assert!((20..120).contains(&tries), "{tries}");
}

#[test]
fn nothing_is_held_against_a_server_while_the_phone_is_offline() {
    let mut net = Internet::backed_up();
    net.claim();
    net.settle(&[BOB, ALICE]);
    net.dead.extend([A, B, C]);
    net.perform(ALICE, Action::Object);
    assert!(net.sync(ALICE).failure.is_some());
    assert!(net.troubles(ALICE).is_empty() && net.phones[ALICE].has_unsent_warning().unwrap());
}

#[test]
fn an_objection_leaves_although_the_own_server_is_dead_and_a_packet_does_not() {
    let mut net = Internet::backed_up();
    net.claim();
    net.settle(&[BOB, ALICE]);
    net.on(ALICE, Device::back_up_now);
    net.on(ALICE, |alice, now| alice.outgoing(9, now));
    net.dead.insert(A);
    net.perform(ALICE, Action::Object);
    let before = net.mail_for(CAROL, C).len();
    assert_eq!(net.sync(ALICE).sent, 2);
    assert!(net.mail_for(CAROL, C)[before..].iter().all(|message| message.len() < 400));
    assert!(!net.has_released_after(9 * DAY));
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Objected);
}

#[test]
fn an_objection_that_a_server_has_not_taken_is_shown_at_once() {
    let mut net = Internet::backed_up();
    net.claim();
    net.settle(&[BOB, ALICE]);
    net.dead.insert(B);
    net.perform(ALICE, Action::Object);
    net.sync(ALICE);
    let item = net.phones[ALICE].overview(net.now).unwrap().attention.remove(0);
    assert!(item.notifies && item.subjects == ["Bob"]);
    assert!(
        matches!(item.kind, AttentionKind::ServerTrouble(it) if it.holds_warning && it.server == B)
    );
}

#[test]
fn a_forged_invitation_gets_one_offer_and_replaces_no_address() {
    let mut net = Internet::backed_up();
    let forger = net.import(BOB, E);
    net.set_server(forger, E);
    let (forged, bob) = (net.invitation(forger), net.contacts(ALICE)[0].id);
    net.on(ALICE, |alice, now| alice.link_card(bob, &forged, now).and(alice.back_up_now(now)));
    net.settle(&[ALICE, BOB, CAROL]);
    net.sleep(40 * DAY);
    net.settle(&[ALICE, BOB, CAROL]);
    assert_eq!(net.mail_for(BOB, E).len(), 1);
    assert_eq!(net.contacts(ALICE)[0].server.as_deref(), Some(B));
}

#[test]
fn an_invitation_brings_two_phones_together_after_both_servers_have_died() {
    let mut net = Internet::backed_up();
    net.dead.extend([A, B]);
    net.set_server(ALICE, D);
    net.set_server(BOB, E);
    for _ in 0..4 {
        net.sleep(30 * DAY);
        net.settle(&[ALICE, BOB, CAROL]);
    }
    let bob = net.contacts(ALICE).remove(0);
    assert!(bob.is_silent && bob.server.as_deref() == Some(B));

    let invitation = net.invitation(BOB);
    net.on(ALICE, |alice, now| alice.link_card(bob.id, &invitation, now));
    net.settle(&[ALICE, BOB, CAROL]);
    assert!(!net.contacts(ALICE)[0].is_silent && !net.contacts(BOB)[0].is_silent);
    assert_eq!(net.troubles(ALICE), []);
}

#[test]
fn a_folder_takes_what_waits_for_a_dead_server() {
    let mut net = Internet::backed_up();
    net.dead.insert(B);
    net.on(ALICE, Device::back_up_now);
    for _ in 0..3 {
        net.sleep(DAY);
        net.sync(ALICE);
    }
    let (mut sync, now, mut mailboxes) =
        (host::SyncMachine::new(Some("/stick")), net.now, Vec::new());
    while let host::Step::Request(request) = sync.next(&mut net.phones[ALICE], now).unwrap() {
        if let host::Task::Send(message) = request.task {
            mailboxes.push(message.mailbox);
        }
        sync.complete(&mut net.phones[ALICE], request.id, Default::default(), now).unwrap();
    }
    assert!(mailboxes.contains(&net.phones[BOB].card().mailbox()));
}

#[test]
fn an_answer_that_was_on_its_way_hides_no_trouble() {
    let mut net = Internet::backed_up();
    net.on(ALICE, Device::back_up_now);
    net.sync(ALICE);
    net.on(ALICE, |alice, now| alice.set_other_servers(false, now));
    net.settle(&[BOB, CAROL, ALICE]);
    assert_eq!(net.troubles(ALICE), [B, C].map(|server| (server.into(), OtherServersOff)));
}

#[test]
fn an_objection_that_is_taken_back_leaves_no_copy_behind() {
    let mut net = Internet::backed_up();
    net.set_server(BOB, E);
    let card = net.claim();
    net.settle(&[BOB, ALICE]);
    net.dead.insert(B);
    net.perform(ALICE, Action::Object);
    net.settle(&[ALICE, BOB]);
    net.on(ALICE, |alice, now| alice.confirm_new_phone(card, now));
    net.dead.clear();
    assert!(!net.servers_asked(ALICE).contains(&B.into()));
}
