//! A notice or an objection for a phone that may read elsewhere than it seems to.

use super::internet::*;

/// Alice states no address and reads on A. Bob has left that for B.
fn left_behind() -> Internet {
    let mut net = Internet::sharing_a_server();
    net.set_server(BOB, B);
    net.settle(&[BOB, ALICE]);
    net
}

fn give_up(net: &mut Internet, server: &str) {
    net.on(BOB, |bob, now| bob.give_up_server(server, now));
}

#[track_caller]
fn assert_no_wait_starts(net: &mut Internet) {
    net.claim();
    assert!(!net.has_released_after(0) && !net.has_released_after(9 * DAY));
    assert_eq!(net.status(BOB).requests.remove(0).notice_trouble.unwrap().server, A);
}

#[test]
fn a_wait_starts_over_if_the_old_phone_withdraws_its_address_without_an_answer() {
    let mut net = Internet::backed_up();
    net.sleep(91 * DAY);
    net.settle(&[ALICE, BOB, CAROL]);
    net.claim();
    assert!(!net.has_released_after(0));
    net.on(ALICE, |alice, now| alice.set_other_servers(false, now));
    net.set_server(ALICE, B);
    net.sync(ALICE);
    assert!(!net.has_released_after(3 * DAY));
    net.sync(ALICE);
    assert_eq!(net.status(ALICE).alerts.len(), 1);
    assert!(net.has_released_after(3 * DAY));
}

#[test]
fn a_phone_that_moves_after_the_last_try_of_its_notice_is_told_anew() {
    let mut net = Internet::backed_up();
    let new = net.add_phone("Alice", D);
    let (card, alice) = (net.invitation(new), net.contacts(BOB)[0].id);
    net.on(BOB, |bob, now| bob.link_card(alice, &card, now));
    assert!((0..14).all(|_| !net.has_released_after(7 * DAY)));
    net.dead.insert(A);
    net.set_server(ALICE, E);
    net.settle(&[ALICE, BOB]);
    assert_eq!(net.status(ALICE).alerts.len(), 1);
}

#[test]
fn a_phone_that_has_answered_its_notice_may_move_without_delaying_the_wait() {
    let mut net = Internet::backed_up();
    net.claim();
    net.settle(&[BOB, ALICE]);
    net.sleep(2 * DAY);
    net.set_server(ALICE, E);
    net.settle(&[ALICE, BOB]);
    assert!(net.has_released_after(DAY));
}

#[test]
fn a_replay_on_the_present_server_does_not_make_its_notice_count() {
    let mut net = left_behind();
    give_up(&mut net, A);
    net.post(BOB, B, net.mail_for(BOB, A));
    net.sync(BOB);
    assert_no_wait_starts(&mut net);
}

#[test]
fn a_replay_on_another_former_server_does_not_end_the_reading_of_the_true_one() {
    let mut net = left_behind();
    net.set_server(BOB, E);
    net.post(BOB, B, net.mail_for(BOB, A));
    assert!((0..4).all(|_| !net.has_released_after(31 * DAY)));
    assert!(net.status(BOB).servers.former.iter().any(|it| it.server == A));
}

#[test]
fn a_fetch_that_outlasts_giving_up_its_server_is_not_taken_for_the_present_ones() {
    let mut net = left_behind();
    net.on(BOB, Device::back_up_now);
    net.sync(BOB);
    net.sync(ALICE);
    let mut sync = net.machine(BOB);
    let fetches = [(); 2].map(|()| match sync.next(&mut net.phones[BOB], net.now).unwrap() {
        host::Step::Request(fetch) => fetch,
        _ => panic!(),
    });
    give_up(&mut net, A);
    fetches.into_iter().for_each(|fetch| net.make(BOB, &mut sync, fetch));
    assert_no_wait_starts(&mut net);
}

#[test]
fn an_answer_on_the_present_server_shows_that_the_phone_has_come_along() {
    let mut net = left_behind();
    give_up(&mut net, A);
    net.set_server(ALICE, B);
    net.on(BOB, Device::back_up_now);
    net.settle(&[BOB, ALICE]);
    assert_eq!(net.troubles(BOB), []);
    net.claim();
    assert!(!net.has_released_after(0) && net.has_released_after(3 * DAY));
}

#[test]
fn a_mistyped_server_that_is_given_up_cuts_nobody_off() {
    let mut net = Internet::sharing_a_server();
    net.set_server(BOB, E);
    net.set_server(BOB, A);
    give_up(&mut net, E);
    assert_eq!(net.troubles(BOB), []);
    net.claim();
    assert!(!net.has_released_after(0) && net.has_released_after(3 * DAY));
}

#[test]
fn an_old_copy_of_the_holder_gets_the_objection_to_its_notice() {
    let mut net = Internet::backed_up();
    let later = net.import(BOB, E);
    net.dead.insert(B);
    for _ in 0..4 {
        net.settle(&[later, ALICE, CAROL]);
        net.sleep(31 * DAY);
    }
    net.dead.clear();
    net.claim();
    net.sync(BOB);
    net.sync(ALICE);
    net.perform(ALICE, Action::Object);
    net.sync(ALICE);
    assert!(!net.has_released_after(3 * DAY));
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Objected);
}

#[test]
fn a_contact_who_is_heard_only_on_a_server_that_is_given_up_is_named() {
    for turns_others_off in [false, true] {
        let mut net = left_behind();
        let new = net.add_phone("Bob", A);
        net.approve(ALICE, new, Confirmation::Remote);
        net.settle(&[ALICE, BOB]);
        match turns_others_off {
            true => net.on(BOB, |bob, now| bob.set_other_servers(false, now)),
            false => give_up(&mut net, A),
        }
        assert_eq!(net.troubles(BOB), [(A.into(), ServerProblem::GivenUp)]);
        net.post(BOB, B, net.mail_for(BOB, A));
        net.sync(BOB);
        net.perform(BOB, Action::Object);
        net.sync(BOB);
        assert!(net.status(BOB).servers.troubles[0].holds_warning);
    }
}

#[test]
fn an_objection_that_does_not_reach_an_erased_holder_is_shown() {
    let mut net = Internet::backed_up();
    let dave = net.add_phone("Dave", E);
    let id = net.add(ALICE, dave);
    net.add(dave, ALICE);
    net.settle(&[ALICE, dave]);
    net.on(ALICE, |alice, now| alice.remove_contact(id, now));
    let new = net.add_phone("Alice", D);
    net.approve(dave, new, Confirmation::Remote);
    net.settle(&[dave, ALICE]);
    net.phones[ALICE].erase_removed_contact(id).unwrap();
    net.dead.insert(E);
    net.perform(ALICE, Action::Object);
    net.sync(ALICE);
    let troubles = net.status(ALICE).servers.troubles;
    assert!(matches!(&troubles[..], [it] if it.server == E && it.holds_warning), "{troubles:?}");
}

#[test]
fn an_erased_holder_who_is_left_on_a_server_that_is_given_up_is_shown() {
    let mut net = Internet::sharing_a_server();
    let (alice, new) = (net.contacts(BOB)[0].id, net.add_phone("Bob", A));
    net.on(BOB, |bob, now| bob.remove_contact(alice, now));
    net.approve(ALICE, new, Confirmation::Remote);
    net.settle(&[ALICE, BOB]);
    net.phones[BOB].erase_removed_contact(alice).unwrap();
    net.set_server(BOB, B);
    give_up(&mut net, A);
    net.perform(BOB, Action::Object);
    net.sync(BOB);
    let troubles = net.status(BOB).servers.troubles;
    assert!(troubles.iter().any(|it| it.contacts.contains(&alice) && it.holds_warning));
}
