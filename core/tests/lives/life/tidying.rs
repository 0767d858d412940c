//! Removing, restoring, twinning and merging contacts.

use super::*;

impl Life {
    pub fn remove_or_restore(&mut self, person: usize, friend: usize) {
        if !self.has_updated(person) || self.restore(person, friend) {
            return;
        }
        self.remove(person, friend);
        if self.chance(0.3) {
            self.run_a_little();
            self.restore(person, friend);
        }
    }

    /// If her plan cannot do without the friend, she first chooses other trustees.
    pub fn remove(&mut self, person: usize, friend: usize) {
        self.put_mix_up_right(person, None);
        let phone = self.phone(person);
        let Some((id, _)) = self.entry_of(phone, friend) else { return };
        let mut removal = self.on(phone, |phone, now| phone.remove_contact(id, now));
        if matches!(removal, Err(Error::TrusteeNeeded)) {
            let rest: Vec<usize> = others(person).filter(|&it| it != friend).collect();
            self.choose_trustees(person, &rest, rest.len());
            removal = self.on(phone, |phone, now| phone.remove_contact(id, now));
        }
        if !matches!(removal, Err(Error::TrusteeNeeded)) {
            removal.unwrap();
            self.note(FriendRemoved);
            let packets = self.held_for(phone, friend);
            if !packets.is_empty() {
                self.note(OwnerRemoved);
            }
            self.excuse_in_a_year(person, packets);
        }
    }

    /// Brings back each removed contact who has a card of the friend's, and says if there was one.
    pub fn restore(&mut self, person: usize, friend: usize) -> bool {
        let phone = self.phone(person);
        let mut removed = self.net[phone].removed_contacts().unwrap();
        removed.retain(|it| it.devices.iter().any(|it| self.people[friend].has_had(it.card)));
        for contact in &removed {
            self.on(phone, |phone, now| phone.restore_contact(contact.id, now)).unwrap();
            self.note(FriendRestored);
            if contact.devices.iter().any(|device| device.generations_held > 0) {
                self.note(OwnerRestored);
            }
        }
        !removed.is_empty()
    }

    /// The holder takes the owner's new phone for a new contact, and later merges the two. The
    /// request that this raises may stay unanswered, or meet an impostor's.
    pub fn twin_or_merge(&mut self, owner: usize, holder: usize) {
        if !self.has_updated(holder) {
            return;
        }
        let phone = self.phone(holder);
        let mut entries = self.contacts(phone);
        entries.retain(|contact| contact.name == NAMES[owner]);
        if let [first, twin, ..] = &entries[..] {
            self.merge(holder, first.id, twin.id);
            match self.rng.random_range(0..3) {
                0 => self.meet_and_expect_packets(owner, holder),
                1 => self.impostor_acts(owner, holder),
                _ => {}
            }
        } else if self.become_unknown_to(owner, holder).is_some() {
            self.add_contact(phone, self.phone(owner));
            self.ask(owner, holder);
            self.note(TwinAdded);
            if self.chance(0.5) {
                self.sync(1);
                self.twin_or_merge(owner, holder);
            }
        }
    }

    pub fn merge(&mut self, holder: usize, first: ContactId, twin: ContactId) {
        self.on(self.phone(holder), |phone, now| phone.merge_contacts(first, twin, now)).unwrap();
        self.note(TwinMerged);
    }

    /// Refusing a merged card can cost a plan a seat that it cannot do without.
    pub fn replace_dropped_plan(&mut self, owner: usize) {
        if self.people[owner].secret.is_some() && self.status(self.phone(owner)).plan.is_none() {
            self.change_plan(owner);
        }
    }
}
