//! The promises that are checked for every owner after every step.

use super::*;

impl Life {
    pub fn check(&mut self) {
        self.read_traffic();
        (0..PEOPLE).for_each(|owner| self.check_owner(owner));
    }

    fn check_owner(&mut self, owner: usize) {
        if !self.has_updated(owner) {
            return;
        }
        let says_backed_up = self.says_backed_up(owner);
        assert!(
            says_backed_up || !self.headline_says_backed_up(owner),
            "{}'s headline promises more than her status",
            NAMES[owner]
        );
        let person = &mut self.people[owner];
        if says_backed_up && person.secret > person.promised {
            person.promised = person.secret;
            self.note(Completed);
        }
        self.check_invariant(owner);
        self.check_warning(owner, says_backed_up);
    }

    /// Reads all that has been sent since the last call, also what the carrier then lost.
    pub fn read_traffic(&mut self) {
        self.read_syncs();
        for sent in self.net.log.replace(Vec::new()).unwrap() {
            self.note_sign_of_life(&sent);
            self.follow_rollbacks(&sent);
            self.check_no_downgrade(&sent);
            self.check_nothing_new_reaches_impostor(&sent);
        }
    }

    fn says_backed_up(&self, owner: usize) -> bool {
        self.people[owner].secret.is_some()
            && matches!(
                self.status(self.phone(owner)).backup,
                BackupState::Complete | BackupState::Refreshing
            )
    }

    pub fn headline_says_backed_up(&self, owner: usize) -> bool {
        matches!(self.overview(self.phone(owner)).headline, host::Headline::BackedUp { .. })
    }

    /// Checks at the very step at which a secret completes, when the fewest packets are out.
    pub fn check_if_complete(&mut self) {
        let reader = (0..PEOPLE).find(|&it| self.net.last_reader() == Some(self.phone(it)));
        if let Some(owner) = reader
            && self.people[owner].secret > self.people[owner].promised
            && self.says_backed_up(owner)
        {
            self.people[owner].promised = self.people[owner].secret;
            self.note(Completed);
            self.check_invariant(owner);
        }
    }

    /// The friends' packets open the latest secret that was called backed up, or a later one.
    fn check_invariant(&mut self, owner: usize) {
        let Person { promised: Some(promised), secret, stolen, .. } = self.people[owner] else {
            return;
        };
        let mut held = self.held_by_friends(owner);
        if self.secrets_in(owner, &held).last() >= Some(&promised) {
            self.note(CheckedInvariantWithRealPacketsAlone);
        } else {
            held.extend(self.excused(owner));
            let secrets = self.secrets_in(owner, &held);
            assert!(
                secrets.last() >= Some(&promised),
                "{}'s secret {promised} was backed up, but the holders can recover only {secrets:?}",
                NAMES[owner]
            );
        }
        self.note(CheckedInvariant);
        if stolen.is_some() && secret.is_none() {
            self.note(CheckedInvariantAfterTheft);
        }
        if secret.is_some_and(|secret| secret < promised) {
            self.note(CheckedInvariantAfterRollback);
        }
    }

    /// Each phone in someone's hand, with each card that it has approved and asks nothing about.
    pub fn settled_cards(&self) -> Vec<(Phone, CardId)> {
        let mut settled = Vec::new();
        for phone in (0..PEOPLE).map(|person| self.phone(person)) {
            let requests = self.requests(phone);
            let cards = self.approved_cards(phone).into_iter().flat_map(|(_, cards)| cards);
            settled.extend(cards.filter(|it| !requests.contains(it)).map(|card| (phone, card)));
        }
        settled
    }

    /// After a move, every card is what it was, and none that was settled is asked about.
    pub fn check_no_request(&mut self, mover: usize, settled: &[(Phone, CardId)]) {
        let own = self.present_card(mover);
        assert!(self.people[mover].copies.phones().all(|phone| self.card(phone) == own));
        let now_settled = self.settled_cards();
        for pair @ (phone, card) in settled {
            // An objection that was on its way raises a request, move or no move.
            if (0..PEOPLE).any(|it| self.phone(it) == *phone) && !self.objected.contains(card) {
                assert!(now_settled.contains(pair), "a move raised a request");
            }
        }
        assert!(self.status(self.phone(mover)).alerts.iter().all(|alert| alert.card != own));
        self.note(CheckedNoRequest);
    }
}
