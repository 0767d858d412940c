//! Remote approvals while servers fail and change. The ledger judges each that ends.

use super::*;

impl Life {
    /// The holder confirms an impostor or a new phone over a call, and syncs on the days after.
    pub fn wait_across_servers(&mut self, owner: usize, holder: usize) {
        if !self.has_updated(holder) {
            return;
        }
        let (old, holders) = (self.phone(owner), self.phone(holder));
        match self.rng.random_range(0..6) {
            0 => _ = self.kill(self.net.server_of(old)),
            1 | 2 => self.state_wait(owner, 0),
            3 => self.state_another_wait(owner),
            4 => self.turn_other_servers(holder),
            _ => {}
        }
        self.sync(1);
        let Some(claimant) = self.confirm_over_a_call(owner, holder) else { return };
        self.check_holder_is_told_why(holders, claimant);
        self.sync(1);
        let left = self.net.server_of(holders);
        if self.chance(0.8) {
            self.change_server(holder);
            self.note(ServerChangedMidWait);
            if self.chance(0.5) {
                self.object_unheard(old, claimant);
            }
            if self.chance(0.7) {
                self.kill(left);
            }
        }
        for days in [1, 1, 2, 4] {
            self.net.sleep(days * DAY);
            self.sync(1);
            match self.rng.random_range(0..4) {
                0 if days > 1 => self.give_up_unread_servers(holder),
                _ if days > 1 => self.revive(left),
                _ => {}
            }
        }
    }

    /// Returns the card, unless the holder has no contact to link it to or has had an objection.
    pub fn confirm_over_a_call(&mut self, owner: usize, holder: usize) -> Option<CardId> {
        let holders = self.phone(holder);
        let mut claimant = self.impostor_who_knows(owner, holder);
        let (mut id, _) = self.entry_of(holders, owner)?;
        if self.has_linked(holders, claimant) {
            id = self.become_unknown_to(owner, holder)?;
            self.ask(owner, holder);
            claimant = self.phone(owner);
        }
        let card = self.invitation(claimant);
        self.confirm(holders, id, &card, Confirmation::Remote).then(|| card.id())
    }

    /// After a good sync, either the wait runs or the request says what keeps it from starting.
    fn check_holder_is_told_why(&mut self, phone: Phone, card: CardId) {
        if !self.net.is_online(phone) || !self.net.is_alive(self.net.server_of(phone)) {
            return;
        }
        self.net.send_from(phone).unwrap();
        let mut requests = self.status(phone).requests.into_iter();
        let is_stuck =
            |it: &Request| it.card.id() == card && it.state == RequestState::Waiting(None);
        if let Some(request) = requests.find(is_stuck) {
            assert!(request.notice_trouble.is_some(), "no wait starts, and nothing says why");
            self.note(CheckedHolderToldWhy);
        }
    }

    /// The phone objects while all others are off, so it has not heard of any move.
    fn object_unheard(&mut self, phone: Phone, card: CardId) {
        let is_open = |it: &Alert| it.card == card && !it.objected;
        if !self.net.is_foreign(phone) && self.status(phone).alerts.iter().any(is_open) {
            self.on(phone, |phone, now| phone.object(card, now)).unwrap();
            self.objected.push(card);
            self.note(OwnerObjected);
            self.with_only(&[phone], |life| life.run_for(9 * 60));
        }
    }

    /// A holder whose wait is held up by a server does what her status tells her.
    pub fn unblock_wait(&mut self, owner: usize, holder: usize) {
        if !self.has_servers || !self.has_updated(holder) {
            return;
        }
        self.give_up_unread_servers(holder);
        let (card, requests) = (self.present_card(owner), self.status(self.phone(holder)).requests);
        if requests.iter().any(|it| it.card.id() == card && it.notice_trouble.is_some()) {
            self.meet(owner, holder, Confirmation::InPerson);
        }
    }
}
