//! Which notice starts a wait, how long it is, and which reading ends it.

use super::internet::*;

#[test]
fn the_wait_is_the_longer_of_the_owners_and_the_holders() {
    for (holders, longer) in [(DAY, 3 * DAY), (5 * DAY, 5 * DAY)] {
        let mut net = Internet::backed_up();
        net.phones[BOB].set_release_delay(holders as u32).unwrap();
        net.claim();
        assert!(!net.has_released_after(0) && !net.has_released_after(longer - 1));
        assert!(net.has_released_after(1));
    }
}

#[test]
fn a_shorter_wait_takes_effect_once_the_longer_one_has_passed() {
    for (claimed_after, wait) in [(3 * DAY - 1, 3 * DAY), (3 * DAY, DAY)] {
        let mut net = Internet::backed_up();
        net.on(ALICE, |alice, now| alice.set_wait(0, now));
        net.settle(&[ALICE, BOB]);
        net.sleep(claimed_after);
        net.claim();
        assert!(!net.has_released_after(0) && !net.has_released_after(wait - 1));
        assert!(net.has_released_after(1));
    }
}

#[test]
fn a_longer_wait_lengthens_one_that_runs() {
    let mut net = Internet::backed_up();
    net.claim();
    assert!(!net.has_released_after(0));
    net.on(ALICE, |alice, now| alice.set_wait(limits::MAX_WAIT, now));
    net.sync(ALICE);
    assert!(!net.has_released_after(14 * DAY - 1) && net.has_released_after(1));
}

#[test]
fn no_wait_starts_while_the_owners_server_is_dead_and_a_meeting_still_works() {
    let mut net = Internet::backed_up();
    net.dead.insert(A);
    let card = net.claim();
    assert!((0..9).all(|_| !net.has_released_after(5 * DAY)));
    assert!(!net.mail_for(ALICE, B).is_empty(), "the own server has taken a copy");
    let items = net.phones[BOB].overview(net.now).unwrap().attention;
    let says_why = |kind: &_| matches!(kind, AttentionKind::WaitCannotStart { trouble, .. } if trouble.server == A);
    assert!(items.iter().any(|item| says_why(&item.kind) && item.notifies));

    net.settle(&[3, BOB]);
    assert_eq!(net.contacts(3)[0].standing, Standing::Linked, "no time of release is promised");

    net.on(BOB, |bob, now| bob.approve(card, Confirmation::InPerson, now));
    net.approve(CAROL, 3, Confirmation::InPerson);
    net.settle(&[3, BOB, CAROL]);
    let found = net.status(3).found.remove(0);
    assert_eq!(net.phones[3].found_vault(found.id).unwrap(), wallet());
}

#[test]
fn the_wait_starts_when_the_owners_server_is_back() {
    let mut net = Internet::backed_up();
    net.dead.insert(A);
    net.claim();
    assert!(!net.has_released_after(0));
    net.dead.clear();
    assert!(!net.has_released_after(9 * DAY) && !net.has_released_after(3 * DAY - 1));
    assert!(net.has_released_after(1));
}

#[test]
fn no_wait_starts_through_a_server_on_which_the_old_phone_does_not_read() {
    let mut net = Internet::backed_up();
    net.on(BOB, |bob, now| bob.set_other_servers(false, now));
    net.claim();
    assert!(!net.has_released_after(0) && !net.has_released_after(9 * DAY));
    let trouble = net.status(BOB).requests.remove(0).notice_trouble.unwrap();
    assert_eq!(trouble.problem, ServerProblem::OtherServersOff);
    net.perform(BOB, Action::AllowOtherServers);
    assert!(!net.has_released_after(0) && net.has_released_after(3 * DAY));
}

#[test]
fn a_carrier_that_only_bears_a_servers_name_starts_no_wait_for_a_phone_elsewhere() {
    let mut net = Internet::backed_up();
    net.claim();
    for _ in 0..2 {
        let (mut sync, bob) = (host::SyncMachine::new(Some(B)), &mut net.phones[BOB]);
        while let host::Step::Request(request) = sync.next(bob, net.now).unwrap() {
            sync.complete(bob, request.id, Default::default(), net.now).unwrap();
        }
        net.sleep(9 * DAY);
    }
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Waiting(None));
}

#[test]
fn an_objection_on_the_holders_former_server_stops_the_wait() {
    let mut net = Internet::backed_up();
    net.claim();
    net.settle(&[BOB, ALICE]);
    net.perform(ALICE, Action::Object);
    net.sync(ALICE);
    net.set_server(BOB, E);
    net.dead.insert(B);
    assert!(!net.has_released_after(9 * DAY));
    assert!(net.phones[BOB].next_wake().unwrap() > Some(net.now));
    net.dead.clear();
    assert!(!net.has_released_after(HOUR));
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Objected);
}

#[test]
fn a_change_of_server_does_not_delay_a_wait() {
    let mut net = Internet::backed_up();
    net.claim();
    assert!(!net.has_released_after(0));
    net.set_server(BOB, E);
    assert!(!net.has_released_after(2 * DAY) && net.has_released_after(DAY));
}

#[test]
fn giving_up_a_dead_former_server_starts_the_wait_over() {
    let mut net = Internet::backed_up();
    net.claim();
    assert!(!net.has_released_after(0));
    net.set_server(BOB, E);
    net.dead.insert(B);
    assert!(!net.has_released_after(3 * DAY));
    let kind = net.perform(BOB, Action::GiveUpServer);
    assert_eq!(kind, AttentionKind::FormerServerUnread { server: B.into(), holds_wait: true });
    assert!(!net.has_released_after(0) && !net.has_released_after(3 * DAY - 1));
    assert!(net.has_released_after(1));
}

#[test]
fn a_second_copy_that_states_an_address_and_answers_there_diverts_no_notice() {
    let mut net = Internet::backed_up();
    let thief = net.import(ALICE, E);
    net.dead.insert(A);
    // More addresses than are remembered.
    for number in 0..12 {
        net.set_server(thief, &format!("https://thief{number}.example"));
        net.settle(&[thief, BOB]);
    }
    net.claim();
    net.settle(&[BOB, thief]);
    assert_eq!(net.status(thief).alerts.len(), 1);
    net.dead.clear();
    net.settle(&[BOB, ALICE]);
    assert_eq!(net.status(ALICE).alerts.len(), 1);
}

#[test]
fn a_notice_for_a_card_without_an_address_needs_the_present_server_and_where_it_was_heard() {
    for dead in [A, B] {
        let mut net = Internet::sharing_a_server();
        net.set_server(BOB, B);
        net.claim();
        net.dead.insert(dead);
        net.sync(BOB);
        assert_eq!(net.status(BOB).requests[0].state, RequestState::Waiting(None), "{dead}");
        net.dead.clear();
        assert!(!net.has_released_after(HOUR) && net.has_released_after(3 * DAY));
    }
}

#[test]
fn a_second_copy_diverts_no_notice_of_a_card_that_had_no_address() {
    let mut net = Internet::sharing_a_server();
    let thief = net.import(ALICE, E);
    net.set_server(thief, E);
    net.on(thief, |thief, now| thief.set_other_servers(true, now));
    net.settle(&[thief, BOB]);
    assert_eq!(net.contacts(BOB)[0].server.as_deref(), Some(E));
    net.claim();
    net.settle(&[BOB, thief, ALICE]);
    assert_eq!(net.status(ALICE).alerts.len(), 1);
}

#[test]
fn a_notice_is_not_used_up_on_a_server_that_does_not_count() {
    let mut net = Internet::backed_up();
    net.on(BOB, |bob, now| bob.set_other_servers(false, now));
    net.claim();
    assert!((0..14).all(|_| !net.has_released_after(7 * DAY)));
    net.perform(BOB, Action::AllowOtherServers);
    assert!(!net.has_released_after(0) && net.has_released_after(3 * DAY));
}

#[test]
fn a_former_server_whose_time_ends_during_a_wait_is_still_read() {
    let mut net = Internet::backed_up();
    net.set_server(BOB, E);
    net.settle(&[BOB, ALICE]);
    net.sleep(89 * DAY);
    net.claim();
    assert!(!net.has_released_after(0) && !net.has_released_after(2 * DAY));
    assert_eq!(net.status(BOB).servers.former.len(), 1);
}

#[test]
fn a_sync_that_outlasts_a_change_of_server_strands_no_wait() {
    let mut net = Internet::backed_up();
    net.claim();
    assert!(!net.has_released_after(0));
    let mut sync = net.machine(BOB);
    let host::Step::Request(fetch) = sync.next(&mut net.phones[BOB], net.now).unwrap() else {
        panic!()
    };
    net.set_server(BOB, E);
    net.make(BOB, &mut sync, fetch);
    assert!(matches!(sync.next(&mut net.phones[BOB], net.now), Ok(host::Step::Done(_))));
    assert!(net.has_released_after(3 * DAY));
}

#[test]
fn a_new_delay_does_not_reach_a_running_wait_through_an_answer_or_an_outage() {
    for delay in [0, 9 * DAY] {
        let mut net = Internet::backed_up();
        net.phones[BOB].set_release_delay(5 * DAY as u32).unwrap();
        net.claim();
        assert!(!net.has_released_after(0));
        net.phones[BOB].set_release_delay(delay as u32).unwrap();
        net.on(ALICE, |alice, now| alice.set_wait(4 * DAY as u32, now));
        net.dead.insert(B);
        net.sync(BOB);
        net.dead.clear();
        net.settle(&[ALICE, BOB]);
        assert!(!net.has_released_after(5 * DAY - 1) && net.has_released_after(1));
    }
}
