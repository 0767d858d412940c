//! A search of every order of events for one device, with `stateright`.
//!
//! It runs the real transitions of `book::cards`, the real start of a wait and the real record of
//! exposures. The outbox, time and what each card holds are its own, in [`world`]. The properties
//! are judged by [`ledger`], which knows only what the user and the phones have done.
//!
//! [`servers`] is a second, smaller model, of one wait across servers.

mod ledger;
mod meeting;
mod search;
mod servers;
mod steps;
mod world;

use std::env;

use stateright::{Model, Property};

use self::search::search;
use self::steps::Step::{self, *};
use self::world::{FIRST, SECOND, World};

const USUAL_STEPS: u8 = 5;

/// Each search begins with two trustees of one card each, and then one of these stories.
const OPENINGS: &[&[Step]] = &[
    &[],
    &[Link(FIRST, 2), ApproveInPerson(2)],
    &[Link(FIRST, 2), ApproveRemotely(2), Tell(0), WaitPasses(FIRST)],
    &[Merge(FIRST, SECOND), Link(FIRST, 2), ApproveRemotely(2)],
];

struct Device {
    steps: u8,
}

#[derive(Clone, PartialEq, Hash)]
struct State {
    world: World,
    steps_left: u8,
}

impl Model for Device {
    type State = State;
    type Action = Step;

    fn init_states(&self) -> Vec<State> {
        let open = |story: &&[Step]| {
            let world = story.iter().fold(World::new(), |world, &step| world.after(step).unwrap());
            State { world, steps_left: self.steps }
        };
        OPENINGS.iter().map(open).collect()
    }

    fn actions(&self, state: &State, actions: &mut Vec<Step>) {
        if state.steps_left > 0 {
            steps::possible(&state.world, actions);
        }
    }

    fn next_state(&self, state: &State, step: Step) -> Option<State> {
        let world = state.world.after(step).filter(|next| *next != state.world)?;
        Some(State { world, steps_left: state.steps_left - 1 })
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::<Self>::always("packets leave only with consent", |_, it| {
                it.world.ledger.allows_releases(&it.world.outbox)
            }),
            Property::always("a share goes only to a chosen card", |_, it: &State| {
                it.world.ledger.allows_deposits(&it.world.outbox)
            }),
            Property::always("an exposed secret is to be changed", |_, it: &State| {
                !it.world.ledger.is_secret_exposed() || it.world.advises_new_key()
            }),
            Property::always("a meeting returns the packets", |_, it: &State| {
                meeting::always_works(&it.world)
            }),
            Property::always("a phone with a share can warn the user", |_, it: &State| {
                it.world.ledger.in_use.iter().all(|card| it.world.hears_notices_of(card))
            }),
            Property::always("no request vanishes unanswered", |_, it: &State| {
                !it.world.ledger.has_lost_request
            }),
            Property::sometimes("a wait releases the packets of three phones", |_, it: &State| {
                let is_fourth = |to: usize| it.world.outbox.releases[to].iter().count() == 3;
                (0..world::CARDS).any(|to| is_fourth(to) && !it.world.ledger.met.has(to))
            }),
            Property::sometimes("two trustees' dropped cards open the secret", |_, it: &State| {
                it.world.ledger.is_secret_exposed() && it.world.trustees() == [FIRST, SECOND]
            }),
            Property::sometimes("an objection comes after an approval", |_, it: &State| {
                let roster = &it.world.roster;
                roster.people.values().any(|it| it.cards.has_late_objection(&roster.verdicts))
            }),
        ]
    }
}

#[test]
fn every_property_holds_in_every_state() {
    let steps = env::var("APOLLO_MODEL_STEPS").map_or(USUAL_STEPS, |it| it.parse().unwrap());
    search(Device { steps }, steps, OPENINGS);
}
