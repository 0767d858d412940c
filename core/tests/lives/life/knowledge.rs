//! What one phone has been told, by its user and in the messages that it has really read.
//!
//! It follows the design, and asks the device nothing. Its times are those of the phone's clock.

use std::collections::{BTreeMap, BTreeSet};

use apollo_recovery::simulation::Stated;

use super::*;

const AFTERLIFE: u64 = 90 * DAY;

/// What a phone may hold to be a card's statement.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Belief {
    pub stated: Stated,
    /// Each wait that the card has shortened, and the time until which that still holds.
    pub longer_waits: Vec<(u32, Timestamp)>,
}

impl Belief {
    pub fn server(&self) -> Option<Server> {
        self.stated.address.as_deref().map(|address| Server::at(address).unwrap())
    }

    fn after(&self, new: &Stated, now: Timestamp) -> Self {
        let mut next = self.clone();
        if new.serial > self.stated.serial || self.stated.is_after(now.after(DAY)) {
            let old = std::mem::replace(&mut next.stated, new.clone()).wait;
            next.longer_waits.extend((new.wait < old).then_some((old, now.after(old.into()))));
        }
        next
    }
}

/// A notice that a server has taken, or that has been answered.
#[derive(Clone, Debug)]
pub struct Notice {
    pub to: CardId,
    /// `None` if only a phone of another release can open it.
    pub claimant: Option<CardId>,
    /// `None` for an answer.
    pub taker: Option<Server>,
    pub at: Timestamp,
    /// It is an answer, or its taker has been known as the server on which that card reads.
    pub counts: bool,
}

#[derive(Clone, Default)]
pub struct Knowledge {
    pub home: Option<Server>,
    pub allows_others: bool,
    /// The user's own delay, unless she has left it as it was.
    pub delay: Option<u64>,
    /// The servers that it must still read, each with the time at which it left.
    pub former: BTreeMap<Server, Timestamp>,
    /// The servers that it asked for mail in its last sync.
    pub fetched: BTreeSet<Server>,
    /// A card that is not linked may be heard or not, so there can be several.
    beliefs: BTreeMap<CardId, Vec<Belief>>,
    /// Every address in a statement that it has read.
    pub stated: BTreeSet<(CardId, Server)>,
    /// Every address in an invitation that the user has linked.
    pub hints: BTreeSet<(CardId, Server)>,
    pub linked: BTreeSet<CardId>,
    pub confirmed: BTreeMap<CardId, Timestamp>,
    pub notices: Vec<Notice>,
    /// Each card that has objected to a confirmed claimant, with that claimant.
    pub objections: BTreeSet<(CardId, CardId)>,
}

impl Knowledge {
    pub fn beliefs(&self, card: CardId) -> Vec<Belief> {
        self.beliefs.get(&card).cloned().unwrap_or_else(|| vec![Belief::default()])
    }

    /// The servers on which the card may read, for all that this phone knows.
    pub fn servers_of(&self, card: CardId) -> Vec<Server> {
        self.beliefs(card).iter().filter_map(|it| it.server().or(self.home)).collect()
    }

    /// Returns whether it was an old statement that says something else.
    pub fn hear(&mut self, card: CardId, new: &Stated, is_linked: bool, now: Timestamp) -> bool {
        let before = self.beliefs(card);
        let mut after = if is_linked { Vec::new() } else { before.clone() };
        for belief in before.iter().map(|it| it.after(new, now)) {
            after.extend((!after.contains(&belief)).then_some(belief));
        }
        let is_old = after.iter().all(|it| it.stated.address != new.address);
        self.beliefs.insert(card, after);
        self.stated.extend(new.address.as_deref().and_then(Server::at).map(|it| (card, it)));
        self.review_notices();
        is_old
    }

    /// Nobody writes to a phone without contacts, so that one need not read what it leaves.
    pub fn move_to(&mut self, server: Server, has_contacts: bool, now: Timestamp) {
        let left = self.home.replace(server).filter(|_| self.allows_others && has_contacts);
        self.former.extend(left.map(|left| (left, now)));
        self.former.remove(&server);
        self.review_notices();
    }

    pub fn note_time(&mut self, now: Timestamp) {
        self.former.retain(|_, left_at| now.since(*left_at) < AFTERLIFE);
        // A clock that has been set back cannot say how long ago these were.
        let notices = self.notices.iter_mut().map(|it| &mut it.at);
        notices.chain(self.confirmed.values_mut()).for_each(|at| *at = now.min(*at));
    }

    /// An objection may lie on a server that is given up, so every wait needs a new notice.
    pub fn give_up(&mut self, server: Server) {
        if self.former.remove(&server).is_some() {
            self.notices.clear();
        }
    }

    pub fn allow_others(&mut self, is_allowed: bool) {
        self.allows_others = is_allowed;
        if !is_allowed {
            self.former.clone().into_keys().for_each(|server| self.give_up(server));
        }
    }

    pub fn note_confirmation(&mut self, card: CardId, now: Timestamp) {
        self.confirmed.entry(card).or_insert(now);
    }

    /// A card that is linked anew has a new claim.
    pub fn forget_claim(&mut self, card: CardId) {
        self.confirmed.remove(&card);
        self.objections.retain(|&(_, claimant)| claimant != card);
        self.notices.retain(|it| it.claimant != Some(card));
    }

    /// Returns whether it counts.
    pub fn note_notice(&mut self, notice: Notice) -> bool {
        let counts = self.is_read_by(&notice);
        self.notices.push(Notice { counts, ..notice });
        counts
    }

    fn is_read_by(&self, notice: &Notice) -> bool {
        notice.taker.is_none_or(|taker| self.servers_of(notice.to).contains(&taker))
    }

    fn review_notices(&mut self) {
        for place in 0..self.notices.len() {
            let notice = &self.notices[place];
            self.notices[place].counts = notice.counts || self.is_read_by(notice);
        }
    }
}
