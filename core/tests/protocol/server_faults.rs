//! Waits that meet a long outage, a setting that is off, or the end of a former server.

use apollo_recovery::simulation::Server;

use crate::world::*;

const ALICES: Server = Server(0);
const BOBS: Server = Server(1);

/// Bob has just left Alice's server for another, and her phone has just been switched off.
struct Story {
    world: World,
    alice: Phone,
    bob: Phone,
    /// A card that is to claim Alice's place.
    card: Card,
}

impl Story {
    /// Without an address, Alice's phone is to Bob what one of version 2 is.
    fn new(alice_states_address: bool) -> Self {
        let mut world = World::paired(1, 1);
        let (alice, bob) = (world.alice, world.friends[0].phone);
        world.use_servers(false);
        world.on(alice, |it, now| it.set_other_servers(alice_states_address, now)).unwrap();
        world.on(bob, |it, now| it.set_other_servers(true, now)).unwrap();
        world.wait(HOUR);
        world.set_server(bob, BOBS).unwrap();
        world.settle();
        let claimant = world.lose_phone();
        Self { card: world[claimant].card(), world, alice, bob }
    }

    fn by_bob(&mut self, call: impl FnOnce(&mut Device, Timestamp) -> Result<()>) {
        self.world.on(self.bob, call).unwrap();
        self.world.settle();
    }

    fn confirm_remotely(&mut self) {
        let (alice, card) = (self.world.friends[0].alice, self.card.clone());
        self.by_bob(|bob, now| {
            bob.link_card(alice, &card, now)?;
            bob.approve(card.id(), Confirmation::Remote, now)
        });
    }

    fn request(&self) -> Option<RequestState> {
        self.world.status(self.bob).requests.first().map(|request| request.state)
    }

    fn is_approved(&self) -> bool {
        self.world.contacts(self.bob)[0].devices.iter().any(|it| it.card == self.card.id())
    }
}

#[test]
fn a_wait_starts_once_other_servers_are_on_however_long_they_were_off() {
    let mut story = Story::new(true);
    story.by_bob(|bob, now| bob.set_other_servers(false, now));
    story.confirm_remotely();
    story.world.wait(70 * DAY);
    assert_eq!(story.request(), Some(RequestState::Waiting(None)));
    story.by_bob(|bob, now| bob.set_other_servers(true, now));
    assert_eq!(story.request(), Some(RequestState::Waiting(Some(story.world.now().after(DAY)))));
}

#[test]
fn a_wait_starts_once_the_second_of_two_servers_is_back_however_long_it_was_dead() {
    let mut story = Story::new(false);
    story.world.set_alive(ALICES, false);
    story.confirm_remotely();
    story.world.wait(70 * DAY);
    assert_eq!(story.request(), Some(RequestState::Waiting(None)));
    story.world.set_alive(ALICES, true);
    story.world.wait(2 * DAY);
    assert!(story.is_approved());
}

#[test]
fn a_former_server_that_has_taken_a_notice_is_read_past_its_90_days() {
    let mut story = Story::new(false);
    let (alice, bob, card) = (story.alice, story.bob, story.card.id());
    story.by_bob(Device::back_up_now);
    story.world.wait(90 * DAY - 6 * HOUR);
    story.confirm_remotely();
    story.world.wait(7 * HOUR);
    story.world.send_from(bob).unwrap();
    story.world.set_online(alice, true);
    story.world.settle();
    story.world.by_alice(|alice, now| alice.object(card, now));
    story.world.wait(2 * DAY);
    assert!(!story.is_approved());
    assert_eq!(story.request(), Some(RequestState::Objected));
}

#[test]
fn a_file_that_is_put_back_restates_its_address_although_rounds_replace_its_heartbeats() {
    let Story { mut world, alice, bob, .. } = Story::new(true);
    world.set_online(alice, true);
    world.wait(DAY);
    let (file, left) = (world.copy_file(alice).unwrap(), Server(2));
    world.set_server(alice, left).unwrap();
    world.wait(DAY);
    world.put_back(alice, &file);
    world.set_server(alice, ALICES).unwrap();
    assert_eq!(world.contacts(bob)[0].server, Some(left.address()));
    for _ in 0..2 {
        world.sleep(31 * DAY);
        world.by_alice(Device::back_up_now);
        world.settle();
    }
    assert_eq!(world.contacts(bob)[0].server, Some(ALICES.address()));
}

#[test]
fn a_phone_that_is_heard_only_on_a_server_that_is_given_up_cannot_be_told_so_no_wait_starts() {
    let mut story = Story::new(false);
    story.world.set_online(story.alice, true);
    story.by_bob(|bob, now| bob.give_up_server(&ALICES.address(), now));
    story.confirm_remotely();
    story.world.wait(2 * DAY);
    let request = story.world.status(story.bob).requests.remove(0);
    assert_eq!(request.state, RequestState::Waiting(None));
    assert_eq!(request.notice_trouble.unwrap().server, ALICES.address());
}

#[test]
fn an_objection_is_in_time_although_the_holders_server_is_dead_for_the_whole_wait() {
    let mut story = Story::new(true);
    let (alice, bob, card) = (story.alice, story.bob, story.card.id());
    story.by_bob(|bob, now| bob.give_up_server(&ALICES.address(), now));
    story.world.set_alive(BOBS, false);
    story.confirm_remotely();
    story.world.set_online(alice, true);
    story.world.settle();
    story.world.by_alice(|alice, now| alice.object(card, now));
    story.world.wait(2 * DAY);
    story.world.set_alive(BOBS, true);
    story.world.send_from(bob).unwrap();
    story.world.wait(2 * DAY);
    assert!(!story.is_approved());
    assert_eq!(story.request(), Some(RequestState::Objected));
}
