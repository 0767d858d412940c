//! Reading the true record of each sync through servers, and what may never be in it.

use std::collections::{BTreeMap, HashMap};

use apollo_recovery::simulation::{Deed, Gist, SyncRecord, Word};

use super::knowledge::{Belief, Knowledge, Notice};
use super::*;

#[derive(Default)]
pub struct Ledger {
    phones: BTreeMap<Phone, Knowledge>,
    /// Most messages are met twice, and opening them is what costs.
    words: HashMap<Vec<u8>, Option<Word>>,
    /// The first message with an address that each card has sent to each other.
    pub first_statements: BTreeMap<(CardId, CardId), Vec<u8>>,
}

impl Life {
    /// What the phone has been told by now.
    pub fn knowledge(&mut self, phone: Phone) -> &mut Knowledge {
        self.read_syncs();
        self.ledger.phones.entry(phone).or_default()
    }

    pub fn read_syncs(&mut self) {
        for sync in self.net.syncs.as_mut().map(std::mem::take).unwrap_or_default() {
            // A released version knows one server, and its waits are its own affair.
            if self.net.is_foreign(sync.phone) {
                continue;
            }
            let known = self.knowledge(sync.phone);
            known.move_to(sync.home, !sync.linked.is_empty(), sync.clock);
            known.note_time(sync.clock);
            known.fetched.clear();
            for (place, deed) in sync.deeds.iter().enumerate() {
                match deed {
                    Deed::Fetched(server, mail) => {
                        self.knowledge(sync.phone).fetched.insert(*server);
                        mail.iter().flatten().for_each(|it| self.note_read(&sync, *server, it));
                    }
                    &Deed::Offered { server, to, ref bytes, is_urgent, is_taken } => {
                        let word = self.word_in(to, bytes);
                        let gist = word.as_ref().map(|it| it.gist);
                        self.check_address(&sync, (server, self.card(to)), gist);
                        if word.and_then(|it| it.stated?.address).is_some() {
                            let pair = (self.card(sync.phone), self.card(to));
                            self.ledger.first_statements.entry(pair).or_insert(bytes.clone());
                        }
                        if is_taken && is_urgent {
                            self.note_warning(&sync, (server, self.card(to)), gist);
                        }
                    }
                    Deed::Approved { card, displaced } => {
                        self.check_all_was_read(&sync, &sync.deeds[..place]);
                        displaced.iter().for_each(|&old| self.check_wait(&sync, old, *card));
                    }
                }
            }
        }
    }

    pub fn word_in(&mut self, reader: Phone, bytes: &[u8]) -> Option<Word> {
        if self.net.is_foreign(reader) {
            return None;
        }
        let word = self.ledger.words.entry(bytes.to_owned());
        word.or_insert_with(|| self.net[reader].word_in(bytes)).clone()
    }

    fn note_read(&mut self, sync: &SyncRecord, server: Server, bytes: &[u8]) {
        let Some(Word { from, gist, stated, .. }) = self.word_in(sync.phone, bytes) else { return };
        let (known, at) = (self.knowledge(sync.phone), sync.clock);
        if let Gist::NoticeAnswered(claimant) = gist {
            let claimant = Some(claimant);
            known.note_notice(Notice { to: from, claimant, taker: None, at, counts: true });
        }
        if let Gist::Objection(claimant) = gist
            && known.confirmed.contains_key(&claimant)
            && sync.linked.contains(&from)
        {
            known.objections.insert((from, claimant));
        }
        let is_stranger = !known.linked.contains(&from) && known.allows_others;
        if let Some(stated) = stated {
            if known.hear(from, &stated, sync.linked.contains(&from), at) {
                self.note(CheckedOldStatement);
            } else if is_stranger && stated.address.is_some_and(|it| it != sync.home.address()) {
                self.note(CheckedUnlinkedAddress);
            }
        }
        if matches!(gist, Gist::Objection(_)) && server != sync.home {
            self.note(CheckedObjectionOnFormerServer);
        }
    }

    fn note_warning(
        &mut self,
        sync: &SyncRecord,
        (server, to): (Server, CardId),
        gist: Option<Gist>,
    ) {
        let claimant = match gist {
            Some(Gist::Notice(claimant)) => Some(claimant),
            Some(_) => return,
            None => None,
        };
        let notice = Notice { to, claimant, taker: Some(server), at: sync.clock, counts: false };
        if !self.knowledge(sync.phone).note_notice(notice) {
            self.note(CheckedNoticeOnWrongServer);
        }
    }

    /// Nothing goes to a card that the user has not linked. Of other servers, only a warning goes
    /// to an earlier address, and only an offer to the hint of a card that has spoken.
    fn check_address(
        &mut self,
        sync: &SyncRecord,
        (server, to): (Server, CardId),
        gist: Option<Gist>,
    ) {
        let (phone, is_own) = (sync.phone, to == self.card(sync.phone));
        let known = self.knowledge(phone);
        assert!(
            is_own || known.linked.contains(&to),
            "{phone:?} writes to a card that is not linked"
        );
        if server == sync.home {
            return;
        }
        assert!(known.allows_others, "{phone:?} writes to {server:?} while other servers are off");
        if known.fetched.contains(&server) {
            return;
        }
        let is_warning = matches!(gist, Some(Gist::Notice(_) | Gist::Objection(_)));
        if known.servers_of(to).contains(&server)
            || (is_warning && known.stated.contains(&(to, server)))
        {
            return self.note(CheckedAddress);
        }
        let has_spoken = known.beliefs(to).iter().all(|it| it.stated.serial > 0);
        assert!(
            known.hints.contains(&(to, server)) && (!has_spoken || gist == Some(Gist::Offer)),
            "{phone:?} sends {gist:?} to {server:?}, for a card that reads on {:?}",
            known.servers_of(to)
        );
        self.note(CheckedHint);
    }

    /// No objection lies unread when a wait ends: this very sync has read every server on which
    /// one could.
    fn check_all_was_read(&mut self, sync: &SyncRecord, before: &[Deed]) {
        let former = self.knowledge(sync.phone).former.clone();
        for &server in former.keys().chain([&sync.home]) {
            let is_read = |it: &Deed| matches!(it, Deed::Fetched(read, Some(_)) if *read == server);
            assert!(
                before.iter().any(is_read),
                "{:?} ends a wait with {server:?} unread",
                sync.phone
            );
        }
        if !former.is_empty() {
            self.note(CheckedWaitWithFormerServer);
        }
    }

    /// The user has confirmed the claimant, the old phone has been told where it was known to read,
    /// and both the holder's wait and the owner's have passed since.
    fn check_wait(&mut self, sync: &SyncRecord, old: CardId, claimant: CardId) {
        let (phone, now, known) = (sync.phone, sync.clock, self.knowledge(sync.phone));
        let confirmed = *known.confirmed.get(&claimant).expect("a wait ends that nobody confirmed");
        assert!(!known.objections.contains(&(old, claimant)), "{phone:?} ignores an objection");
        let is_its = |it: &&Notice| it.to == old && it.claimant.is_none_or(|it| it == claimant);
        let notices: Vec<_> = known.notices.iter().filter(is_its).collect();
        let Some(told) = notices.iter().filter(|it| it.counts).map(|it| it.at).min() else {
            panic!(
                "{phone:?} ends a wait, and no notice lay where the old phone reads: {notices:?}"
            );
        };
        let (start, delay, beliefs) =
            (told.max(confirmed), known.delay.unwrap_or(DAY), known.beliefs(old));
        let shortened = |it: &Belief| {
            let ends =
                it.longer_waits.iter().map(|&(wait, until)| until.min(start.after(wait.into())));
            ends.max().unwrap_or(start)
        };
        let stated = |it: &Belief| start.after(it.stated.wait.into());
        let owners =
            beliefs.iter().map(|it| (stated(it), shortened(it))).min_by_key(|it| it.0.max(it.1));
        let (stated, shortened) = owners.unwrap();
        let ends = [
            (start.after(delay), CheckedWaitOfHolder),
            (stated, CheckedWaitOfOwner),
            (shortened, CheckedShortenedWait),
        ];
        let (end, longest) = ends.into_iter().max_by_key(|it| it.0).unwrap();
        assert!(now >= end, "{phone:?} ends a wait {} seconds early: {longest:?}", end.since(now));
        self.note(longest);
    }

    /// Whether a notice of the holder's should get to this phone. Without servers, each does.
    pub fn is_known_to_read(&mut self, holder: Phone, phone: Phone) -> bool {
        let (card, server) = (self.card(phone), self.net.server_of(phone));
        let servers = match self.net.is_foreign(holder) {
            true => vec![self.net.server_of(holder)],
            false => self.knowledge(holder).servers_of(card),
        };
        self.net.is_alive(server) && servers.iter().all(|&it| it == server)
    }
}
