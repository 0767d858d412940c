//! A search of which notice starts a wait, and which reading ends it.
//!
//! [`holder`] runs the real `Whereabouts`, `Routes`, `OwnServers` and `Wait`. The properties are
//! judged by [`ledger`], which knows only what has happened.

mod holder;
mod ledger;
mod steps;

use std::env;

use stateright::{Model, Property};

use self::holder::Holder;
use self::ledger::Ledger;
use self::steps::Step::{self, *};
use super::search::search;

const USUAL_STEPS: u8 = 6;

/// Each search begins with a claim on a card that has never spoken, and then one of these stories.
const OPENINGS: &[&[Step]] = &[
    &[],
    &[Confirm],
    &[Hear(0), Confirm],
    &[HearOn(0), MoveTo(1), Confirm],
    &[Hear(0), Confirm, Take(1), MoveTo(2), DayPasses],
];

struct Claim {
    steps: u8,
}

#[derive(Clone, PartialEq, Hash)]
struct State {
    holder: Holder,
    ledger: Ledger,
    steps_left: u8,
}

impl State {
    fn after(&self, step: Step) -> Option<Self> {
        let mut ledger = self.ledger.clone();
        ledger.note(step);
        let holder = self.holder.clone().after(step, ledger.has_read_objection)?;
        Some(Self { holder, ledger, ..*self })
    }

    /// The ledger, if the packets have left.
    fn release(&self) -> Option<&Ledger> {
        self.holder.has_released.then_some(&self.ledger)
    }
}

impl Model for Claim {
    type State = State;
    type Action = Step;

    fn init_states(&self) -> Vec<State> {
        let start = State { holder: Holder::new(), ledger: Ledger::new(), steps_left: self.steps };
        let open = |story: &&[Step]| {
            story.iter().fold(start.clone(), |state, &step| state.after(step).unwrap())
        };
        OPENINGS.iter().map(open).collect()
    }

    fn actions(&self, state: &State, actions: &mut Vec<Step>) {
        if state.steps_left > 0 && !state.holder.has_released && !state.ledger.has_read_objection {
            actions.extend(steps::all().filter(|&step| state.ledger.allows(step)));
        }
    }

    fn next_state(&self, state: &State, step: Step) -> Option<State> {
        let next = state.after(step).filter(|next| next != state)?;
        Some(State { steps_left: state.steps_left - 1, ..next })
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::<Self>::always("packets leave only after a notice that counts", |_, it| {
                it.release().is_none_or(|it| it.told_on.is_some())
            }),
            Property::always("packets leave only after a yes and both waits", |_, it: &State| {
                let told = it.release().filter(|it| it.told_on.is_some());
                told.is_none_or(|it| it.end_of_wait().is_some_and(|end| end <= it.today))
            }),
            Property::always("no packet leaves with an objection unread", |_, it: &State| {
                it.release().is_none_or(|it| !it.has_unread_objection())
            }),
            Property::always("a notice goes to every address", |_, it: &State| {
                it.ledger.must_get_notice().is_subset(&it.holder.notice_goes_to())
            }),
            Property::always("the newest statement stands", |_, it: &State| {
                it.holder.stated_address() == it.ledger.stated().0
            }),
            Property::sometimes("a notice is taken and does not count", |_, it: &State| {
                !it.ledger.takers.is_empty() && it.ledger.told_on.is_none()
            }),
            Property::sometimes("an answer alone starts a wait that ends", |_, it: &State| {
                let is_untaken =
                    |it: &Ledger| it.stated().0.is_some_and(|at| !it.takers.contains(&at));
                it.release().is_some_and(is_untaken)
            }),
            Property::sometimes("a shortened wait holds up a release", |_, it: &State| {
                it.release().is_some_and(|it| {
                    it.told_on.map(|day| day + 2) == it.end_of_wait() && it.stated().1 == 0
                })
            }),
            Property::sometimes("a wait ends after a replay", |_, it: &State| {
                it.release().is_some_and(|it| it.has_had_replay)
            }),
            Property::sometimes("a wait ends with a former server read", |_, it: &State| {
                it.release().is_some_and(|it| !it.former.is_empty())
            }),
            Property::sometimes("a wait ends after it has started over", |_, it: &State| {
                it.release().is_some_and(|it| it.has_given_up)
            }),
            Property::sometimes(
                "an objection lies on a former server at the end",
                |_, it: &State| {
                    let Ledger { objection, ref former, today, .. } = it.ledger;
                    objection.is_some_and(|(server, _)| former.contains(&server))
                        && it.ledger.end_of_wait() == Some(today)
                },
            ),
        ]
    }
}

#[test]
fn every_property_holds_in_every_state() {
    let steps = env::var("APOLLO_SERVER_MODEL_STEPS").map_or(USUAL_STEPS, |it| it.parse().unwrap());
    search(Claim { steps }, steps, OPENINGS);
}
