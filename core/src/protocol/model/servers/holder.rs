//! The holder: the real records of addresses and of the wait, joined as `flows` joins them.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

use super::steps::{DELAY, FIRST_HOME, HINTED, Reading, SERVERS, STATEMENTS, Server, Step};
use crate::protocol::book::cards::linked::LinkedCard;
use crate::protocol::book::cards::transitions::Cards;
use crate::protocol::book::cards::wait::Wait;
use crate::protocol::book::servers::own::OwnServers;
use crate::protocol::book::servers::routes::{Errand, Routes};
use crate::protocol::book::servers::whereabouts::Whereabouts;
use crate::protocol::wire::card::CardFields;
use crate::protocol::wire::message::counter_at;
use crate::protocol::wire::statement::Statement;
use crate::server_address::ServerAddress;
use crate::time::DAY;
use crate::{CardId, Timestamp};

const START: Timestamp = Timestamp(1_800_000_000);

static ADDRESSES: LazyLock<[ServerAddress; SERVERS.len()]> =
    LazyLock::new(|| SERVERS.map(|it| format!("https://{it}.invalid").parse().unwrap()));
/// The contact, whose only card is the old phone's.
static CARDS: LazyLock<Cards> = LazyLock::new(|| {
    Cards::of(LinkedCard::new(CardFields { public_key: [0; 32], name: String::new() }, START, 0))
});

fn old_phone() -> CardId {
    CARDS.current().unwrap().id()
}

fn address(server: Server) -> &'static ServerAddress {
    &ADDRESSES[usize::from(server)]
}

fn number(address: &ServerAddress) -> Server {
    ADDRESSES.iter().position(|it| it == address).unwrap() as Server
}

#[derive(Clone, PartialEq)]
pub(super) struct Holder {
    own: OwnServers,
    card: Whereabouts,
    wait: Wait,
    has_been_heard: bool,
    /// The servers that have taken the present notice.
    takers: BTreeSet<Server>,
    now: Timestamp,
    pub(super) has_released: bool,
}

impl Hash for Holder {
    fn hash<H: Hasher>(&self, state: &mut H) {
        postcard::to_allocvec(&(&self.own, &self.card)).unwrap().hash(state);
        (&self.wait, self.has_been_heard, &self.takers).hash(state);
        (self.now, self.has_released).hash(state);
    }
}

impl Holder {
    pub(super) fn new() -> Self {
        let mut own = OwnServers::default();
        (own.allows_others, own.present) = (true, Some(address(FIRST_HOME).clone()));
        Self {
            own,
            card: Whereabouts::default(),
            wait: Wait::default(),
            has_been_heard: false,
            takers: BTreeSet::new(),
            now: START,
            has_released: false,
        }
    }

    fn home(&self) -> &'static ServerAddress {
        address(number(self.own.present.as_ref().unwrap()))
    }

    fn routes(&self) -> Routes<'_> {
        let Self { ref own, has_been_heard, now, .. } = *self;
        let (home, card) = (self.home(), self.card.clone());
        Routes { own, home, card, has_been_heard, is_silent: false, now }
    }

    /// Where the notice and its copies go.
    pub(super) fn notice_goes_to(&self) -> BTreeSet<Server> {
        if !self.own.allows_others {
            return [number(self.home())].into();
        }
        let routes = self.routes();
        routes.others(Errand::Warning).iter().chain([routes.first()]).map(number).collect()
    }

    pub(super) fn stated_address(&self) -> Option<Server> {
        self.card.address().map(number)
    }

    /// `None` if it cannot happen. An objection that has been read voids the wait.
    pub(super) fn after(mut self, step: Step, has_objection: bool) -> Option<Self> {
        match step {
            Step::Hear(statement) => self.hear(statement),
            Step::HearOn(server) => self.hear_on(address(server)),
            Step::TakeHint => self.card.hint = Some(address(HINTED).clone()),
            Step::Confirm => self.wait.confirm(self.now),
            Step::Take(server) if !self.notice_goes_to().contains(&server) => return None,
            Step::Take(server) => {
                self.takers.insert(server);
                if self.has_notice_arrived() {
                    self.note_told();
                }
            }
            Step::Answer if self.takers.is_empty() => return None,
            Step::Answer => {
                self.hear_on(self.home());
                self.card.note_answer();
                self.wait.note_answer(old_phone());
                self.note_told();
            }
            Step::Object(_) => {}
            Step::DayPasses => self.now = self.now.after(DAY),
            Step::MoveTo(server) => self.move_to(address(server)),
            Step::GiveUp(server) => {
                self.own.former.retain(|it| it.address != *address(server));
                self.restart_wait();
            }
            Step::TurnOtherServers => {
                self.own.allows_others ^= true;
                if !std::mem::take(&mut self.own.former).is_empty() {
                    self.restart_wait();
                }
            }
            Step::Sync(reading) => self.has_released = !has_objection && self.is_over(reading),
        }
        Some(self)
    }

    fn hear_on(&mut self, server: &ServerAddress) {
        self.has_been_heard = true;
        self.card.note_heard_on(self.own.former_addresses().find(|&it| it == server).cloned());
    }

    fn hear(&mut self, statement: usize) {
        let ((server, days), before) = (STATEMENTS[statement], self.stated_address());
        let (serial, wait) = (counter_at(START) + statement as u64, u32::from(days) * DAY as u32);
        self.hear_on(self.home());
        self.card
            .take(&Statement { serial, address: server.map(address).cloned(), wait }, self.now);
        let is_told = self.wait.is_answered_by(old_phone()) || self.has_notice_arrived();
        if self.stated_address() != before && !is_told {
            self.restart_wait();
        }
    }

    fn has_notice_arrived(&self) -> bool {
        self.routes().must_take_notice().iter().all(|it| self.takers.contains(&number(it)))
    }

    fn move_to(&mut self, server: &ServerAddress) {
        let left = self.home();
        self.own.move_to(server.clone(), true, (None, None), self.now);
        if !self.own.allows_others {
            self.restart_wait();
        } else if self.has_been_heard {
            self.card.note_own_move(left, server);
        }
    }

    fn note_told(&mut self) {
        self.wait.note_told(&CARDS, old_phone(), self.now);
    }

    fn restart_wait(&mut self) {
        self.wait.forget_notices();
        self.takers.clear();
    }

    fn is_over(&self, reading: Reading) -> bool {
        let read = |server: &ServerAddress| match reading {
            Reading::AllBut(unread) if unread == number(server) => None,
            Reading::AllAsOfYesterday => Some((server.clone(), Timestamp(self.now.0 - DAY))),
            _ => Some((server.clone(), self.now)),
        };
        let former: Vec<_> = self.own.former_addresses().filter_map(read).collect();
        let read_at = self.own.all_read_at((self.home().as_str(), self.now), &former);
        let length = |start| self.card.wait_from(start).max(u32::from(DELAY) * DAY as u32);
        self.wait.starts_at().is_some_and(|start| self.wait.ends_at(length(start)) <= read_at)
    }
}
