//! Two people put right whatever stands between their phones.

use super::*;

/// A key that one side has lost is offered anew at most once an hour.
const MEETING_TIME: u64 = 3 * HOUR;

impl Life {
    /// The person meets or calls each friend whose number is below `end`.
    pub fn meet_some(&mut self, person: usize, end: usize) {
        others(person).filter(|&it| it < end).for_each(|friend| self.meet_somehow(person, friend));
    }

    pub fn meet_somehow(&mut self, person: usize, friend: usize) {
        let how = self.pick(&[Confirmation::InPerson, Confirmation::Remote]);
        self.meet(person, friend, how);
    }

    pub fn meet(&mut self, person: usize, friend: usize, how: Confirmation) {
        if self.people[friend].is_gone {
            return;
        }
        if !self.people[person].lost.is_empty() && !self.people[friend].lost.is_empty() {
            self.note(BothHadNewPhones);
        }
        self.agree_on_servers(person, friend);
        for (holder, owner) in [(friend, person), (person, friend)] {
            self.come_back(holder);
            if self.has_updated(holder) {
                self.restore(holder, owner);
                self.put_mix_up_right(holder, Some(owner));
            }
            self.recognise(holder, owner, how);
        }
    }

    /// The holder makes the owner's present card the current one of a single contact.
    pub fn recognise(&mut self, holder: usize, owner: usize, how: Confirmation) {
        let (phone, card) = (self.phone(holder), self.invitation(self.phone(owner)));
        let entry = match self.has_updated(holder) {
            true => self.gather_cards(holder, owner),
            false => self.entry_of(phone, owner),
        };
        match entry {
            None => self.add_contact(phone, self.phone(owner)),
            Some((id, cards)) if cards.is_empty() => self.link(phone, id, &card),
            Some((id, cards)) if cards.contains(&card.id()) => {
                if how == Confirmation::InPerson && self.requests(phone).contains(&card.id()) {
                    self.confirm(phone, id, &card, how);
                }
                self.renew_invitation(phone, self.phone(owner));
            }
            Some((id, _)) => {
                if self.confirm(phone, id, &card, how) {
                    self.note(if how == Confirmation::Remote { MetRemotely } else { MetInPerson });
                }
            }
        }
    }

    /// The holder merges all her entries for the owner, and turns away the cards of others that
    /// lay claim to them.
    fn gather_cards(&mut self, holder: usize, owner: usize) -> Option<(ContactId, Vec<CardId>)> {
        let phone = self.phone(holder);
        for _ in 0..20 {
            self.restore(holder, owner);
            let mut entries = self.contacts(phone);
            entries.retain(|contact| contact.name == NAMES[owner]);
            if entries.iter().any(|contact| self.drop_impostor(phone, contact)) {
                continue;
            }
            let contact = entries.first()?;
            if let Some(twin) = entries.get(1) {
                self.merge(holder, contact.id, twin.id);
            } else if let Some(card) =
                self.claimant(phone, contact.id).filter(|&it| !self.people[owner].has_had(it))
            {
                self.refuse(holder, card);
            } else {
                return Some((contact.id, contact.devices.iter().map(|it| it.card).collect()));
            }
        }
        panic!("{} cannot sort out {}'s cards", NAMES[holder], NAMES[owner]);
    }

    /// A meeting in person over a sound carrier returns within hours all that the holder has of the
    /// owner's earlier cards.
    pub fn meet_and_expect_packets(&mut self, owner: usize, holder: usize) {
        let (phone, holders) = (self.phone(owner), self.phone(holder));
        let card = self.present_card(owner);
        let was_settled = !self.requests(holders).contains(&card)
            && self.entry_of(holders, owner).is_some_and(|(_, cards)| cards.contains(&card));
        self.meet(owner, holder, Confirmation::InPerson);
        if was_settled {
            // With nothing to approve, only her own phone can end a pause between resends.
            self.on(phone, |phone, now| phone.ask_again(now)).unwrap();
        }
        self.over_a_sound_carrier(|life| {
            life.with_only(&[phone, holders], |life| life.run_for(MEETING_TIME));
        });
        let owed = self.held_for(holders, owner).iter().filter(|it| it.pool.0 != card).count();
        let is_current = self.entry_of(holders, owner).unwrap().1.last() == Some(&card);
        // The user of a released version has no way here to drop an impostor.
        if owed > 0 && (is_current || self.has_updated(holder)) {
            let entry = self.contacts(phone).into_iter().find(|it| it.name == NAMES[holder]);
            let returned = entry.unwrap().packets_returned;
            assert!(
                returned >= owed,
                "hours after they met, {} has {returned} of {owed} packets from {}",
                NAMES[owner],
                NAMES[holder]
            );
            self.note(CheckedPromptReturn);
        }
    }
}
