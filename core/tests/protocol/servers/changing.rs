//! Moving to another server.

use super::internet::*;

#[test]
fn contacts_follow_a_change_and_a_replay_restores_nothing() {
    let mut net = Internet::backed_up();
    let old = net.mail_for(ALICE, A);
    net.set_server(BOB, D);
    net.settle(&[BOB, ALICE]);
    net.post(ALICE, A, old);
    net.settle(&[ALICE, BOB]);
    assert_eq!(net.contacts(ALICE)[0].server.as_deref(), Some(D));
    net.on(ALICE, Device::back_up_now);
    assert_eq!(net.servers_asked(ALICE), [A, C, D]);
}

#[test]
fn a_statement_from_a_clock_that_ran_ahead_gives_way() {
    let mut net = Internet::backed_up();
    let (copy, now) = (net.import(BOB, B), net.now);
    net.sleep(YEAR);
    net.set_server(BOB, D);
    net.sync(BOB);
    net.now = now;
    net.sync(ALICE);
    assert_eq!(net.contacts(ALICE)[0].server.as_deref(), Some(D));
    net.settle(&[copy, ALICE]);
    assert_eq!(net.contacts(ALICE)[0].server.as_deref(), Some(B));
}

#[test]
fn a_former_server_is_read_for_90_days() {
    let mut net = Internet::backed_up();
    net.set_server(BOB, D);
    for days in [0, 45, 44] {
        net.sleep(days * DAY);
        net.settle(&[BOB, ALICE]);
        assert_eq!(net.servers_asked(BOB), [B, D]);
    }
    net.sleep(DAY);
    net.settle(&[BOB, ALICE]);
    assert_eq!(net.servers_asked(BOB), [D]);
}

#[test]
fn a_former_server_is_read_and_written_for_as_long_as_a_contact_is_heard_only_there() {
    let mut net = Internet::sharing_a_server();
    net.set_server(BOB, B);
    for _ in 0..8 {
        net.sleep(31 * DAY);
        net.settle(&[BOB, ALICE]);
    }
    assert!(!net.contacts(ALICE)[0].is_silent && !net.contacts(BOB)[0].is_silent);
    assert_eq!(net.troubles(ALICE), []);

    // Neither a replay on the new server nor her long silence ends that, as long as it can be read.
    net.post(BOB, B, net.mail_for(BOB, A));
    for _ in 0..5 {
        net.sleep(31 * DAY);
        net.sync(BOB);
    }
    assert_eq!(net.status(BOB).servers.former.len(), 1);
    net.dead.insert(A);
    net.sleep(DAY);
    net.sync(BOB);
    assert_eq!(net.status(BOB).servers.former, []);
}

#[test]
fn turning_other_servers_off_withdraws_the_address_and_keeps_the_wait() {
    let mut net = Internet::of(&[A, A]);
    net.add(ALICE, BOB);
    net.add(BOB, ALICE);
    net.settle(&[ALICE, BOB]);
    net.on(ALICE, |alice, now| alice.set_other_servers(false, now));
    net.settle(&[ALICE, BOB]);
    assert_eq!(net.contacts(BOB)[0].server, None);
    net.claim();
    assert_eq!(u64::from(net.status(BOB).requests[0].wait), 3 * DAY);
}

#[test]
fn a_move_to_a_phone_on_another_server_retires_the_old_one() {
    let mut net = Internet::backed_up();
    let new = net.import(ALICE, D);
    net.settle(&[new, ALICE, BOB]);
    assert!(net.status(ALICE).retired.is_some() && net.status(new).retired.is_none());
    assert_eq!(net.contacts(BOB)[0].server.as_deref(), Some(D));
}

#[test]
fn a_copy_whose_contacts_write_elsewhere_is_found_after_an_unanswered_heartbeat() {
    let mut net = Internet::backed_up();
    let later = net.import(ALICE, D);
    net.dead.insert(A);
    net.settle(&[later, BOB, CAROL]);
    net.dead.clear();
    net.dead.insert(D);
    assert_eq!(net.contacts(BOB)[0].server.as_deref(), Some(D));
    for _ in 0..2 {
        net.sleep(31 * DAY);
        net.settle(&[ALICE, BOB, CAROL]);
    }
    assert_eq!(net.contacts(BOB)[0].server.as_deref(), Some(A));
    assert!(net.contacts(ALICE).iter().all(|it| !it.is_silent));
}

#[test]
fn a_removed_holder_and_the_owner_still_find_each_other_after_both_have_moved() {
    let mut net = Internet::backed_up();
    let dave = net.add_phone("Dave", B);
    let id = net.add(ALICE, dave);
    net.add(dave, ALICE);
    net.settle(&[ALICE, dave]);
    net.on(ALICE, |alice, now| alice.remove_contact(id, now));
    net.set_server(ALICE, E);
    net.settle(&[ALICE, dave]);
    net.set_server(dave, C);
    net.dead.extend([A, B]);
    let new = net.add_phone("Alice", D);
    net.approve(dave, new, Confirmation::Remote);
    net.settle(&[dave, ALICE]);
    net.perform(ALICE, Action::Object);
    net.settle(&[ALICE, dave]);
    assert_eq!(net.status(dave).requests[0].state, RequestState::Objected);
}

#[test]
fn a_token_is_kept_for_its_server_alone() {
    let mut net = Internet::backed_up();
    let (bob, now) = (&mut net.phones[BOB], net.now);
    let client = |server, token| ntfy::Client::new(server, Some(token)).unwrap();
    host::SyncMachine::through(&client(B, "tk_old")).next(bob, now).unwrap();
    let (own, mut tokens) = (client(D, "tk_new"), Vec::new());
    let mut sync = host::SyncMachine::through(&own);
    while let host::Step::Request(request) = sync.next(bob, now).unwrap() {
        if let Some(other) = &request.other {
            let client = own.towards(other, |_| ntfy::Lookup::LeftToProxy).unwrap();
            let step =
                client.poll("box", "", 1).advance(ntfy::Input::Proceed, std::time::UNIX_EPOCH);
            let ntfy::Step::Request(asked) = step else { panic!() };
            tokens.push((
                other.address().to_owned(),
                asked.headers.first().map(|it| it.1.to_string()),
            ));
        }
        sync.complete(bob, request.id, Default::default(), now).unwrap();
    }
    tokens.dedup();
    assert_eq!(tokens, [(B.into(), Some("Bearer tk_old".into())), (A.into(), None)]);
    bob.give_up_server(B, now).unwrap();
    let places = ["tk_old", "tk_new", ""].map(|it| bob.place_token(it, now).unwrap());
    assert_eq!(places, [Some(B.into()), None, None]);
    bob.keep_token("tk_old", now).unwrap();
    assert_eq!(bob.place_token("tk_old", now).unwrap(), None);
}

#[test]
fn a_token_from_before_other_servers_were_allowed_is_known_as_that_servers() {
    let mut net = Internet::sharing_a_server();
    let (alice, now) = (&mut net.phones[ALICE], net.now);
    host::SyncMachine::through(&ntfy::Client::new(A, Some("tk")).unwrap())
        .next(alice, now)
        .unwrap();
    alice.set_other_servers(true, now).and(alice.set_server(D, now)).unwrap();
    assert_eq!(alice.place_token("tk", now).unwrap(), Some(A.into()));
}

#[test]
fn an_archive_from_before_any_address_withdraws_the_old_phones_with_its_heartbeats() {
    let mut net = Internet::of(&[A]);
    let bob = net.add_plain_phone("Bob", A);
    net.add(ALICE, bob);
    net.add(bob, ALICE);
    net.settle(&[ALICE, bob]);
    let archive = net.export(bob);
    net.on(bob, |bob, now| bob.set_other_servers(true, now));
    net.set_server(bob, B);
    net.settle(&[bob, ALICE]);
    net.sleep(HOUR);
    let new = net.unpack(&archive, A);
    for _ in 0..2 {
        net.sleep(31 * DAY);
        net.settle(&[new, ALICE]);
    }
    assert_eq!(net.contacts(ALICE)[0].server, None);
}

#[test]
fn bad_settings_are_refused_by_their_cause() {
    let mut net = Internet::backed_up();
    let (bob, now) = (&mut net.phones[BOB], net.now);
    assert!(matches!(bob.set_server("ftp://b.example", now), Err(Error::BadServer(_))));
    assert!(matches!(bob.give_up_server(B, now), Err(Error::UnknownServer)));
    assert!(matches!(bob.set_wait(limits::MAX_WAIT + 1, now), Err(Error::WaitTooLong)));
    bob.set_server("https://B.example:443/", now).unwrap();
    assert_eq!(net.status(BOB).servers.former, []);
}
