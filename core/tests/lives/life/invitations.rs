//! How a card and its address get to another phone, truly or not.

use apollo_recovery::simulation::forged_invitation;

use super::servers::THIEFS_SERVER;
use super::*;

impl Life {
    pub fn invitation(&self, phone: Phone) -> Card {
        self.net.invitation(phone).unwrap()
    }

    /// Call it just before the user links a card.
    pub fn note_link(&mut self, phone: Phone, card: &Card) {
        if !self.has_servers {
            return;
        }
        let is_new = !self.net.is_foreign(phone)
            && !self.net[phone].match_card(card).unwrap().is_some_and(|it| it.is_linked);
        let known = self.knowledge(phone);
        if is_new {
            known.forget_claim(card.id());
        }
        known.linked.insert(card.id());
        known.hints.extend(card.server().and_then(Server::at).map(|it| (card.id(), it)));
    }

    pub fn add_contact(&mut self, phone: Phone, other: Phone) {
        self.note_link(phone, &self.invitation(other));
        self.net.add_contact(phone, other).unwrap();
    }

    /// The phone takes the other's invitation, if it has her card already.
    pub fn renew_invitation(&mut self, phone: Phone, other: Phone) {
        if self.has_servers {
            self.link_again(phone, &self.invitation(other));
        }
    }

    fn link_again(&mut self, phone: Phone, card: &Card) -> bool {
        let mut entries = self.approved_cards(phone).into_iter();
        let entry = entries.find(|(_, cards)| cards.last() == Some(&card.id()));
        let entry = entry.filter(|_| !self.net.is_foreign(phone));
        entry.map(|(id, _)| self.link(phone, id, card)).is_some()
    }

    /// The friend gets the person's true card with a forger's address, perhaps before that card has
    /// spoken. The forger's server may be dead.
    pub fn forge_invitation(&mut self, person: usize, friend: usize) {
        if !self.has_updated(friend) {
            return;
        }
        let entry = if self.chance(0.4) { self.become_unknown_to(person, friend) } else { None };
        let (phone, is_alive) = (self.phone(friend), self.chance(0.5));
        self.net.set_alive(THIEFS_SERVER, is_alive);
        let forged = forged_invitation(self.invitation(self.phone(person)), THIEFS_SERVER);
        match entry {
            Some(id) => _ = self.confirm(phone, id, &forged, Confirmation::InPerson),
            None if self.link_again(phone, &forged) => {}
            None => return,
        }
        self.note(InvitationForged);
        self.change_secret(friend);
    }

    /// The person moves, and then the friend gets her first statement again.
    pub fn replay_statement(&mut self, person: usize, friend: usize) {
        self.change_server(person);
        self.sync(1);
        self.read_syncs();
        let (phone, pair) =
            (self.phone(friend), (self.present_card(person), self.present_card(friend)));
        if let Some(message) = self.ledger.first_statements.get(&pair) {
            self.net.post(self.net.server_of(phone), phone, message.clone());
            self.note(StatementReplayed);
            self.change_secret(friend);
        }
    }
}
