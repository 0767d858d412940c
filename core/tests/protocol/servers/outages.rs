//! A wait while a server of the holder's takes no objection.

use super::internet::*;

/// Bob's wait of three days has just begun.
fn waiting() -> Internet {
    let mut net = Internet::backed_up();
    net.claim();
    assert!(!net.has_released_after(0));
    net
}

/// Each request of Bob's sync through this carrier ends in that way.
fn sync_through(net: &mut Internet, mut sync: host::SyncMachine, fault: Option<CarrierFault>) {
    let bob = &mut net.phones[BOB];
    while let host::Step::Request(request) = sync.next(bob, net.now).unwrap() {
        sync.complete(bob, request.id, host::Outcome::new(fault, None), net.now).unwrap();
    }
}

#[test]
fn a_wait_lasts_until_the_holders_server_has_been_up_for_half_of_it() {
    for (outage, rest) in [(DAY, 0), (2 * DAY, DAY / 2), (3 * DAY, 3 * DAY / 2)] {
        let mut net = waiting();
        net.dead.insert(B);
        assert!(!net.has_released_after(3 * DAY - outage));
        net.dead.clear();
        assert_eq!(net.has_released_after(outage), rest == 0);
        assert!(rest == 0 || (!net.has_released_after(rest - 1) && net.has_released_after(1)));
    }
}

#[test]
fn short_outages_add_up() {
    let mut net = waiting();
    for _ in 0..3 {
        net.dead.insert(B);
        assert!(!net.has_released_after(HOUR));
        net.dead.clear();
        assert!(!net.has_released_after(23 * HOUR));
    }
    assert!(net.has_released_after(33 * HOUR));
}

#[test]
fn a_holder_who_is_offline_for_most_of_each_day_still_releases() {
    let mut net = Internet::backed_up();
    net.on(ALICE, |alice, now| alice.set_wait(0, now));
    net.settle(&[ALICE, BOB]);
    net.sleep(3 * DAY);
    net.claim();
    assert!(!net.has_released_after(0));
    let days = (1..9).find(|_| {
        net.dead.extend([A, B, C, D]);
        assert!(!net.has_released_after(8 * HOUR));
        net.dead.clear();
        net.has_released_after(16 * HOUR)
    });
    assert_eq!(days, Some(2));
}

#[test]
fn neither_another_fault_nor_another_carrier_hides_an_outage() {
    for fault in [Some(CarrierFault::RateLimited), None] {
        let mut net = waiting();
        net.dead.insert(B);
        assert!(!net.has_released_after(0) && !net.has_released_after(3 * DAY));
        net.dead.clear();
        let sync = fault.map_or(host::SyncMachine::new(Some("/a/folder")), |_| net.machine(BOB));
        sync_through(&mut net, sync, fault);
        assert!(!net.has_released_after(0), "{fault:?}");
        assert!(net.has_released_after(3 * DAY));
    }
}

#[test]
fn an_outage_counts_also_on_a_server_that_the_holder_has_left() {
    for left_after in [0, 2 * DAY] {
        let mut net = waiting();
        net.dead.insert(B);
        assert!(!net.has_released_after(0));
        net.sleep(left_after);
        net.set_server(BOB, E);
        assert!(!net.has_released_after(0));
        net.dead.clear();
        assert!(!net.has_released_after(3 * DAY - left_after), "{left_after}");
        assert!(net.has_released_after(3 * DAY));
    }
}

#[test]
fn time_in_which_two_servers_are_down_is_lost_once() {
    for (up, rest) in [(2 * DAY, 0), (DAY, DAY / 2)] {
        let mut net = waiting();
        net.set_server(BOB, E);
        net.dead.insert(B);
        assert!(!net.has_released_after(up));
        net.dead.insert(E);
        assert!(!net.has_released_after(2 * HOUR));
        net.dead.clear();
        assert_eq!(net.has_released_after(2 * DAY), rest == 0);
        assert!(rest == 0 || (!net.has_released_after(rest - 1) && net.has_released_after(1)));
    }
}

#[test]
fn many_outages_delay_a_wait_by_no_more_than_their_sum() {
    let mut net = waiting();
    for _ in 0..50 {
        net.dead.insert(B);
        assert!(!net.has_released_after(60));
        net.dead.clear();
        assert!(!net.has_released_after(HOUR));
    }
    assert!(!net.has_released_after(36 * HOUR - 50 * 60 - 1) && net.has_released_after(1));
}

#[test]
fn a_clock_that_was_ahead_at_the_first_failure_hides_no_outage() {
    let mut net = waiting();
    net.dead.insert(B);
    let now = net.now;
    assert!(!net.has_released_after(YEAR));
    net.now = now;
    net.dead.clear();
    assert!(!net.has_released_after(3 * DAY) && net.has_released_after(3 * DAY));
}
