//! A thief's second copy of a phone, which states an address of its own.

use super::servers::THIEFS_SERVER;
use super::*;

/// A server that has failed gets a warning again within four hours.
const RETRY_TIME: u64 = 5 * HOUR;

impl Life {
    /// The copy answers a notice at once, perhaps while the first phone's server is down. That
    /// server must get the notice all the same.
    pub fn thief_states_address(&mut self, owner: usize, holder: usize) {
        let may_steal = self.people[owner].stolen.is_none() && self.may_lose_a_phone();
        if !may_steal || self.people[owner].secret.is_none() || !self.has_updated(holder) {
            return;
        }
        let (first, holders) = (self.phone(owner), self.phone(holder));
        if self.net.server_of(first) == self.net.server_of(holders) {
            self.change_server(owner);
        }
        self.sync(1);
        let (card, server) = (self.card(first), self.net.server_of(first));
        let was_known =
            self.knowledge(holders).beliefs(card).iter().all(|it| it.server() == Some(server));
        let stolen = self.take_phone(owner);
        let copy = self.thief_moves(owner, stolen);
        self.revive(THIEFS_SERVER);
        self.set_server(copy, THIEFS_SERVER);
        self.set_other_servers(copy, true);
        self.on(copy, |it, now| it.set_wait(0, now)).unwrap();
        self.note(ThiefStatedAddress);
        self.over_a_sound_carrier(|life| {
            life.sync(1);
            let is_down = server != life.net.server_of(holders) && life.kill(server);
            let claimant = life.confirm_over_a_call(owner, holder);
            life.run_for(9 * 60);
            life.revive(server);
            life.with_only(&[holders], |life| life.run_for(RETRY_TIME));
            let notices = life.knowledge(holders).notices.clone();
            let takers = notices.iter().filter(|it| it.to == card && it.claimant == claimant);
            let takers: Vec<_> = takers.map(|it| it.taker).collect();
            if was_known && takers.contains(&Some(THIEFS_SERVER)) {
                assert!(takers.contains(&Some(server)), "a thief's copy has diverted a notice");
                if is_down && takers.contains(&None) {
                    life.note(CheckedNoticeNotDiverted);
                }
            }
        });
    }
}
