//! Someone who passes for an owner with some holders, and what must never reach him.

use apollo_recovery::sharing::PACKET_LEN;
use apollo_recovery::simulation::Delivery;

use super::*;

pub struct Impostor {
    pub phone: Phone,
    card: CardId,
    /// The holders' cards that he has added, and those that have been asked to confirm him.
    known: Vec<CardId>,
    approached: Vec<CardId>,
    watches: Vec<Watch>,
}

/// A holder's phone, of version 2 or later, that had approved him when the owner set a secret.
#[derive(Clone)]
struct Watch {
    holder: Phone,
    /// What it held before that secret existed. It may give him nothing else.
    earlier: Vec<Packet>,
}

impl Life {
    pub fn impostor_acts(&mut self, owner: usize, holder: usize) {
        // A former friend is the easiest to fool.
        if self.has_updated(owner) && self.chance(0.5) {
            self.remove(owner, holder);
        }
        let card = self.approach(owner, holder);
        let phone = self.phone(owner);
        if self.follows_list {
            // Only the answer to her objection shows that it came too late.
            self.answer_lists();
            self.sync(1);
            self.answer_lists();
        } else if self.has_updated(owner)
            && self.status(phone).alerts.iter().any(|it| it.card == card && !it.objected)
        {
            match self.rng.random_range(0..4) {
                0 => self.net[phone].dismiss_alert(card).unwrap(),
                1 => {}
                _ => {
                    self.on(phone, |phone, now| phone.object(card, now)).unwrap();
                    self.objected.push(card);
                    self.note(OwnerObjected);
                }
            }
        }
        if self.chance(0.6) {
            self.change_secret(owner);
        } else if self.chance(0.5) {
            self.meet(owner, holder, Confirmation::InPerson);
        }
    }

    pub fn is_impostors(&self, card: CardId) -> bool {
        self.people.iter().flat_map(|person| &person.impostor).any(|it| it.card == card)
    }

    /// The phone of the owner's impostor, once it has added the holder.
    pub fn impostor_who_knows(&mut self, owner: usize, holder: usize) -> Phone {
        let (holders, holders_card) = (self.phone(holder), self.present_card(holder));
        if self.people[owner].impostor.is_none() {
            let phone = self.net.add_phone(NAMES[owner]).unwrap();
            let (card, (known, approached, watches)) = (self.card(phone), Default::default());
            self.people[owner].impostor =
                Some(Impostor { phone, card, known, approached, watches });
            self.set_up(phone);
        }
        let Impostor { phone, known, .. } = self.people[owner].impostor.as_mut().unwrap();
        let phone = *phone;
        if !known.contains(&holders_card) {
            known.push(holders_card);
            self.add_contact(phone, holders);
        }
        phone
    }

    /// Returns his card.
    fn approach(&mut self, owner: usize, holder: usize) -> CardId {
        let (phone, holders) = (self.impostor_who_knows(owner, holder), self.phone(holder));
        let (card, holders_card) = (self.invitation(phone), self.present_card(holder));
        let entry = self.entry_of(holders, owner).filter(|_| self.net.is_online(holders));
        let is_linked = self.has_linked(holders, phone);
        let approached = &mut self.people[owner].impostor.as_mut().unwrap().approached;
        let is_new = !approached.contains(&holders_card) && !is_linked;
        let Some((id, before)) = entry.filter(|_| is_new) else { return card.id() };
        approached.push(holders_card);
        let how = self.pick(&[Confirmation::InPerson, Confirmation::Remote, Confirmation::Remote]);
        let is_confirmed = self.confirm(holders, id, &card, how);
        if is_confirmed {
            self.note(if how == Confirmation::Remote { ImpostorRemote } else { ImpostorInPerson });
        }
        let wait = |life: &mut Self| {
            life.sync(1);
            life.net.sleep(if life.has_servers { 4 * DAY } else { DAY });
            life.sync(1);
        };
        if is_confirmed && how == Confirmation::Remote && self.chance(0.6) {
            self.over_a_sound_carrier(wait);
            self.check_alerts(owner, holder, id, &before);
        } else {
            // A host syncs after each action. Until then, deposits count as already in the mailbox.
            self.net.send_from(holders).unwrap();
            if self.chance(0.6) {
                wait(self);
            }
        }
        card.id()
    }

    /// If a remote approval has brought him packets, each phone that he has pushed aside has an
    /// alert, provided that it was listening. `before` has the contact's earlier approved cards.
    fn check_alerts(&mut self, owner: usize, holder: usize, id: ContactId, before: &[CardId]) {
        let (holders, holders_card) = (self.phone(holder), self.present_card(holder));
        let Impostor { phone, card, .. } = *self.people[owner].impostor.as_ref().unwrap();
        let is_holder = |it: &[LinkedDevice]| it.last().is_some_and(|it| it.card == holders_card);
        if !self.contacts(phone).iter().any(|it| is_holder(&it.devices) && it.packets_returned > 0)
        {
            return;
        }
        let (_, after) = self.approved_cards(holders).into_iter().find(|it| it.0 == id).unwrap();
        let is_pushed_aside =
            |it: &CardId| before.last() == Some(it) || (after.contains(it) && !before.contains(it));
        let histories = self.people[owner].histories().filter(|it| is_pushed_aside(&it.card));
        for listener in histories.map(|copies| copies.phone).collect::<Vec<_>>() {
            if !self.net.is_online(listener)
                || self.net.is_foreign(listener)
                || !self.is_known_to_read(holders, listener)
            {
                continue;
            }
            let removed = self.net[listener].removed_contacts().unwrap();
            let has_removed = removed.iter().any(|it| is_holder(&it.devices));
            if has_removed || self.contacts(listener).iter().any(|it| is_holder(&it.devices)) {
                let status = self.status(listener);
                assert!(
                    status.alerts.iter().chain(&status.dismissed_alerts).any(|it| it.card == card),
                    "an impostor has packets from {}, and {} has had no alert",
                    NAMES[holder],
                    NAMES[owner]
                );
                self.note(CheckedAlert);
                if has_removed {
                    self.note(ImpostorAtRemovedFriend);
                }
            }
        }
    }

    /// The holder learns that her contact's current card is his. Returns false if it is not.
    pub fn drop_impostor(&mut self, phone: Phone, contact: &Contact) -> bool {
        let [_, .., current] = &contact.devices[..] else { return false };
        let is_his = self.is_impostors(current.card);
        if is_his {
            self.on(phone, |it, now| it.drop_device(contact.id, current.card, now)).unwrap();
            self.note(ImpostorDropped);
        }
        is_his
    }

    /// Call it just before the owner sets a secret.
    pub fn watch_deceived_holders(&mut self, owner: usize) {
        let Some(Impostor { card, .. }) = self.people[owner].impostor else { return };
        self.read_traffic();
        for holder in others(owner).map(|it| self.phone(it)).collect::<Vec<_>>() {
            if self.net.peer(holder).version() > 1
                && self.approved_cards(holder).iter().any(|(_, cards)| cards.contains(&card))
            {
                let earlier = self.held_on(holder).into_iter().map(|it| it.packet).collect();
                let impostor = self.people[owner].impostor.as_mut().unwrap();
                impostor.watches.push(Watch { holder, earlier });
            }
        }
    }

    fn all_watches(&mut self) -> impl Iterator<Item = &mut Vec<Watch>> {
        self.people.iter_mut().flat_map(|person| &mut person.impostor).map(|it| &mut it.watches)
    }

    /// A move takes the approval along.
    pub fn carry_watches(&mut self, old: Phone, new: Phone) {
        for watches in self.all_watches() {
            let carried = watches.iter().filter(|watch| watch.holder == old).cloned();
            watches.extend(carried.map(|it| Watch { holder: new, ..it }).collect::<Vec<_>>());
        }
    }

    /// A file that is put back may be from before the approval.
    pub fn end_watches(&mut self, holder: Phone) {
        self.read_traffic();
        self.all_watches().for_each(|watches| watches.retain(|watch| watch.holder != holder));
    }

    pub fn check_nothing_new_reaches_impostor(&mut self, sent: &Delivery) {
        for owner in (0..PEOPLE).filter(|_| sent.bytes.len() > PACKET_LEN) {
            let Some(Impostor { phone, watches, .. }) = &self.people[owner].impostor else {
                continue;
            };
            let mut senders = watches.iter().filter(|it| it.holder == sent.from).peekable();
            if sent.to == *phone
                && senders.peek().is_some()
                && let Some(packet) = self.net[*phone].released_packet(&sent.bytes)
            {
                assert!(
                    senders.all(|watch| watch.earlier.contains(&packet)),
                    "an updated holder gave the impostor a packet from after his approval"
                );
                self.note(CheckedReleaseToImpostor);
            } else if sent.from == self.phone(owner)
                && watches.iter().any(|it| it.holder == sent.to)
            {
                self.note(CheckedNewSecretAtDeceivedHolder);
            }
        }
    }
}
