//! A sync whose requests run side by side, some of which never end.

use apollo_recovery::host::{Request, Step, SyncMachine};

use super::internet::*;

/// Alice has a claim to object to, and so many more contacts, each on a server of her own.
fn with_strangers(count: usize) -> Internet {
    let mut net = Internet::backed_up();
    net.claim();
    net.settle(&[BOB, ALICE]);
    add_strangers(&mut net, count);
    net
}

fn add_strangers(net: &mut Internet, count: usize) {
    for number in 0..count {
        let friend = net.add_phone("Friend", &format!("https://slow{number}.example"));
        net.add(ALICE, friend);
    }
}

/// Makes Alice's requests until nothing more can start, and leaves open those that `hangs` picks.
fn run(net: &mut Internet, sync: &mut SyncMachine, hangs: impl Fn(&str) -> bool) -> Vec<Request> {
    let mut open = Vec::new();
    while let Step::Request(request) = sync.next(&mut net.phones[ALICE], net.now).unwrap() {
        match hangs(request.carrier.as_deref().unwrap()) {
            true => open.push(request),
            false => net.make(ALICE, sync, request),
        }
    }
    open
}

#[test]
fn an_objection_passes_any_number_of_hanging_servers_and_open_requests_stay_bounded() {
    let mut net = with_strangers(40);
    let (mut sync, is_slow) = (net.machine(ALICE), |server: &str| server.contains("slow"));
    let mut open = run(&mut net, &mut sync, is_slow);
    assert!((2..SyncMachine::MOST_OPEN).contains(&open.len()));

    net.perform(ALICE, Action::Object);
    net.sleep(1);
    open.extend(run(&mut net, &mut sync, is_slow));
    assert_eq!(open.len(), SyncMachine::MOST_OPEN);
    net.sync(BOB);
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Objected);
}

#[test]
fn an_objection_leaves_while_the_own_server_hangs() {
    let mut net = with_strangers(0);
    net.perform(ALICE, Action::Object);
    let mut sync = net.machine(ALICE);
    assert_eq!(run(&mut net, &mut sync, |server| server == A).len(), 1);
    net.sleep(2);
    assert_eq!(run(&mut net, &mut sync, |server| server == A).len(), 0);
    net.sync(BOB);
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Objected);
}

#[test]
fn a_slow_server_does_not_keep_a_sync_from_ending_and_the_next_one_goes_on() {
    let mut net = with_strangers(1);
    let mut sync = net.machine(ALICE);
    let open = run(&mut net, &mut sync, |server| server.contains("slow")).remove(0);
    net.on(ALICE, |alice, now| alice.ask_again(now));
    net.sleep(60);
    net.make(ALICE, &mut sync, open);
    run(&mut net, &mut sync, |_| false);
    let Step::Done(report) = sync.next(&mut net.phones[ALICE], net.now).unwrap() else { panic!() };
    assert!(report.is_unfinished && report.next_wake <= Some(net.now));
    let next = net.sync(ALICE);
    assert!(next.sent > 0 && !next.is_unfinished);
}

#[test]
fn a_cancelled_sync_keeps_what_has_left_for_every_server() {
    let mut net = with_strangers(3);
    let mut sync = net.machine(ALICE);
    run(&mut net, &mut sync, |server| server.contains("slow1"));
    sync.cancel(&mut net.phones[ALICE], net.now).unwrap();
    assert_eq!(net.servers_asked(ALICE), [A, "https://slow1.example"]);
    assert_eq!(net.troubles(ALICE), []);
}

#[test]
fn an_idle_sync_across_servers_commits_nothing() {
    let mut net = Internet::backed_up();
    net.set_server(BOB, D);
    net.settle(&[BOB, ALICE]);
    let before = net.file_of(BOB);
    net.sleep(HOUR);
    net.sync(BOB);
    assert!(net.file_of(BOB) == before);
}

#[test]
fn an_objection_to_a_server_that_has_failed_before_passes_hanging_ones() {
    let mut net = with_strangers(0);
    net.dead.insert(B);
    net.on(ALICE, Device::back_up_now);
    net.sync(ALICE);
    add_strangers(&mut net, 12);
    net.dead.clear();
    let (mut sync, is_slow) = (net.machine(ALICE), |server: &str| server.contains("slow"));
    run(&mut net, &mut sync, is_slow);
    net.perform(ALICE, Action::Object);
    net.sleep(1);
    run(&mut net, &mut sync, is_slow);
    net.sync(BOB);
    assert_eq!(net.status(BOB).requests[0].state, RequestState::Objected);
}

#[test]
fn a_slow_poll_does_not_keep_the_own_server_from_taking_messages() {
    let mut net = with_strangers(1);
    let mut sync = net.machine(ALICE);
    let poll = run(&mut net, &mut sync, |_| true).remove(0);
    net.sleep(11);
    net.make(ALICE, &mut sync, poll);
    let open = run(&mut net, &mut sync, |_| true);
    assert!(open.len() == 2 && open.iter().all(|it| matches!(it.task, host::Task::Send(_))));
}
