//! New cards that wait at a holder: for months, or in each other's way.

use super::*;

impl Life {
    /// Whether the other phone's card is a contact's on this one, approved or not.
    pub fn has_linked(&self, phone: Phone, other: Phone) -> bool {
        let card = self.net.peer(other).card();
        if self.net.is_foreign(phone) {
            return self.approved_cards(phone).iter().any(|(_, cards)| cards.contains(&card.id()));
        }
        self.net[phone].match_card(&card).unwrap().is_some_and(|it| it.is_linked)
    }

    /// The card that is linked to the contact, and not approved yet.
    pub fn claimant(&self, phone: Phone, id: ContactId) -> Option<CardId> {
        let mut requests = self.status(phone).requests.into_iter();
        let is_claim = |it: &Request| it.state != RequestState::Unlinked && !it.is_approved;
        requests.find(|it| it.contact == Some(id) && is_claim(it)).map(|it| it.card.id())
    }

    /// Links a card. No other card that has asked is forgotten for that: it would not ask again.
    pub fn link(&mut self, phone: Phone, id: ContactId, card: &Card) {
        let mut waiting = self.status(phone).requests;
        // An ask that has expired is forgotten. It was never answered, and so comes again.
        let is_listed = |card: CardId| waiting.iter().any(|it| it.card.id() == card);
        self.heard.retain(|&(listener, card)| listener != phone || is_listed(card));
        let unlinked = waiting.iter().filter(|it| it.state == RequestState::Unlinked);
        self.heard.extend(unlinked.map(|it| (phone, it.card.id())));
        waiting.retain(|it| {
            it.card != *card && !it.is_approved && self.heard.contains(&(phone, it.card.id()))
        });
        self.note_link(phone, card);
        self.on(phone, |phone, now| phone.link_card(id, card, now)).unwrap();
        for request in waiting {
            let is_carried = self.net[phone].match_card(&request.card).unwrap();
            assert!(
                is_carried.is_some_and(|it| it.is_linked)
                    || self.requests(phone).contains(&request.card.id()),
                "a request has vanished without the user's answer"
            );
            self.note(CheckedRequestKept);
            if request.contact == Some(id) && request.state != RequestState::Unlinked {
                self.note(ClaimDisplaced);
            }
        }
    }

    /// Links a card and approves it. Returns false if an objection stands in the way.
    pub fn confirm(&mut self, phone: Phone, id: ContactId, card: &Card, how: Confirmation) -> bool {
        if self.net.is_foreign(phone) {
            self.note_link(phone, card);
        } else {
            self.link(phone, id, card);
        }
        let now = self.net.clock(phone);
        match self.net.peer_mut(phone).confirm(id, card, how, now) {
            Err(Error::Objected) if how == Confirmation::Remote => false,
            result => {
                result.unwrap();
                self.knowledge(phone).note_confirmation(card.id(), now);
                true
            }
        }
    }

    /// Refuses a linked card, or reports it.
    pub fn refuse(&mut self, holder: usize, card: CardId) {
        let (phone, reports) = (self.phone(holder), self.chance(0.3));
        self.excuse_in_a_year(holder, self.held_for_card(phone, card));
        self.on(phone, |it, now| if reports { it.report(card, now) } else { it.refuse(card) })
            .unwrap();
        self.note(ClaimRefused);
        self.replace_dropped_plan(holder);
    }

    /// The owner's new phone asks the holder, unless it knows one of her cards.
    pub fn ask(&mut self, owner: usize, holder: usize) {
        let (phone, holders) = (self.phone(owner), self.phone(holder));
        let is_known = self.contacts(phone).iter().any(|it| it.name == NAMES[holder]);
        if !is_known && !self.has_linked(phone, holders) {
            self.add_contact(phone, holders);
        }
    }

    /// Asking, linking and approving come up to months apart.
    pub fn reconnect_slowly(&mut self, owner: usize, holder: usize) {
        if !self.has_updated(holder) {
            return;
        }
        let Some(id) = self.become_unknown_to(owner, holder) else { return };
        let mut pair = [self.phone(owner), self.phone(holder)];
        self.note(ReconnectedSlowly);
        self.ask(owner, holder);
        if self.chance(0.25) {
            pair.reverse();
        }
        self.miss_each_other(pair);
        self.link(self.phone(holder), id, &self.invitation(self.phone(owner)));
        pair.reverse();
        self.miss_each_other(pair);
        self.meet_and_expect_packets(owner, holder);
    }

    /// One phone is on for long while the other is off, and then the other may be on for an hour.
    fn miss_each_other(&mut self, [first, second]: [Phone; 2]) {
        let days = self.pick(&[3, 70, 70, 120]);
        let end = self.net.now().after(days * DAY);
        self.with_only(&[first], |life| life.run_for(days * DAY));
        self.net.sleep(end.since(self.net.now()));
        if self.chance(0.6) {
            self.with_only(&[second], |life| life.run_for(HOUR));
        }
        self.check();
    }

    /// The holder links the owner's new card and the impostor's in turn, and may refuse the last.
    pub fn claims_compete(&mut self, owner: usize, holder: usize) {
        if !self.has_updated(holder) {
            return;
        }
        let Some(id) = self.become_unknown_to(owner, holder) else { return };
        self.ask(owner, holder);
        let (phone, impostor) = (self.phone(holder), self.impostor_who_knows(owner, holder));
        let mut claimants = [self.phone(owner), impostor];
        claimants.shuffle(&mut self.rng);
        if self.chance(0.8) {
            self.with_only(&[phone, claimants[0], claimants[1]], |life| life.sync(1));
        }
        for claimant in claimants {
            if !self.has_linked(phone, claimant) {
                let card = self.invitation(claimant);
                self.link(phone, id, &card);
                if claimant != impostor && self.chance(0.5) {
                    self.confirm(phone, id, &card, Confirmation::Remote);
                }
                self.run_a_little();
            }
        }
        if let Some(card) = self.claimant(phone, id).filter(|_| self.chance(0.7)) {
            self.refuse(holder, card);
        }
        if self.chance(0.5) {
            self.meet_and_expect_packets(owner, holder);
        }
    }
}
