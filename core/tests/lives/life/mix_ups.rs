//! One friend's card is linked to another friend's entry, until that is put right.

use super::*;

/// A card under the wrong name.
struct MixUp {
    entry: Contact,
    named: usize,
    card: CardId,
    owner: usize,
}

impl Life {
    pub fn mix_up_or_put_right(&mut self, person: usize, friend: usize) {
        if !self.has_updated(person) {
            return;
        }
        if self.has_mix_up(self.phone(person)) {
            return self.put_mix_up_right(person, None);
        }
        // Only a card that is new to a phone can get the wrong name there.
        if self.has_linked(self.phone(person), self.phone(friend)) && self.may_lose_a_phone() {
            let loser = self.pick(&[person, friend]);
            self.lose_phone(loser, false);
        }
        self.mix_up(person, friend);
    }

    /// The person takes the friend's card for someone else's. The friend makes no mistake.
    pub fn mix_up(&mut self, person: usize, friend: usize) {
        let (phone, friends) = (self.phone(person), self.phone(friend));
        if self.has_linked(phone, friends) {
            return;
        }
        let named: Vec<usize> = others(person).filter(|&it| it != friend).collect();
        let (name, card) = (NAMES[self.pick(&named)], self.invitation(friends));
        match self.contacts(phone).into_iter().find(|it| it.name == name) {
            Some(entry) if entry.devices.is_empty() => self.link(phone, entry.id, &card),
            Some(entry) => {
                let how = self.pick(&[Confirmation::InPerson, Confirmation::Remote]);
                self.confirm(phone, entry.id, &card, how);
            }
            None => {
                self.note_link(phone, &card);
                let entry = NewContact::new(name, Some(card));
                self.on(phone, |phone, now| phone.add_contact(&entry, now)).unwrap();
            }
        }
        self.note(CardMixedUp);
        if self.people[person].secret.is_none() && !self.people[person].lost.is_empty() {
            self.note(MixedUpWhileRecovering);
        }
        self.come_back(friend);
        if self.has_updated(friend) {
            self.restore(friend, person);
            self.put_mix_up_right(friend, Some(person));
        }
        self.recognise(friend, person, Confirmation::InPerson);
        self.over_a_sound_carrier(|life| life.with_only(&[phone, friends], |life| life.sync(1)));
    }

    pub fn has_mix_up(&self, phone: Phone) -> bool {
        self.mix_up_on(phone).is_some()
    }

    fn mix_up_on(&self, phone: Phone) -> Option<MixUp> {
        let requests = self.status(phone).requests;
        self.contacts(phone).into_iter().find_map(|entry| {
            let named = NAMES.iter().position(|name| *name == entry.name)?;
            let claims = requests
                .iter()
                .filter(|it| it.contact == Some(entry.id) && it.state != RequestState::Unlinked);
            let cards = claims.map(|it| it.card.id()).chain(entry.devices.iter().map(|it| it.card));
            let (card, owner) = cards
                .filter_map(|card| Some((card, self.whose(card)?)))
                .find(|&(_, owner)| owner != named)?;
            Some(MixUp { entry, named, card, owner })
        })
    }

    /// The person refuses, drops or disputes a wrong card. With `friend`, she notices it only if
    /// the card or the name is that friend's.
    pub fn put_mix_up_right(&mut self, person: usize, friend: Option<usize>) {
        let phone = self.phone(person);
        for _ in 0..10 {
            let Some(MixUp { entry, named, card, owner }) = self.mix_up_on(phone) else { return };
            if friend.is_some_and(|friend| friend != named && friend != owner) {
                return;
            }
            let (is_only_card, drops) = (entry.devices.len() == 1, self.chance(0.5));
            if entry.devices.iter().all(|device| device.card != card) {
                self.refuse(person, card);
            } else if is_only_card && (drops || entry.is_trustee) {
                self.recognise(person, named, Confirmation::InPerson);
            } else if drops {
                self.excuse_what_is_lost(person, |life| {
                    life.on(phone, |phone, now| phone.drop_device(entry.id, card, now)).unwrap();
                });
                self.note(WrongCardDropped);
            } else {
                self.dispute(phone, card, [named, owner]);
            }
        }
        panic!("{} cannot put a wrong card right", NAMES[person]);
    }

    /// A directory lists the card under both names, and the user says which is true.
    fn dispute(&mut self, phone: Phone, card: CardId, [named, owner]: [usize; 2]) {
        let copies = self.people[owner].histories().find(|copies| copies.card == card).unwrap();
        let wrong = self.net.peer(copies.phone).card();
        let listed = [named, owner].map(|it| NewContact::new(NAMES[it], Some(wrong.clone())));
        self.on(phone, |phone, now| {
            let ids = phone.import_contacts(&listed, now)?;
            phone.settle_dispute(card, ids[1], now)
        })
        .unwrap();
        self.note(WrongCardDisputed);
    }
}
