//! Where people read, what they state, and what becomes of their servers.

use super::*;

/// People choose among these. Phones of a released version are on the first.
const SERVERS: [Server; 4] = [Server(0), Server(1), Server(2), Server(3)];
/// Only a thief or a forger names it.
pub const THIEFS_SERVER: Server = Server(9);

impl Life {
    /// Each picks a server, and gives her invitation to the others.
    pub fn spread_over_servers(&mut self) {
        if !self.has_servers {
            return;
        }
        let phones = self.all_phones();
        let has_old_phone = phones.iter().any(|&it| self.net.is_foreign(it));
        for &phone in &phones {
            self.set_up_on(phone, has_old_phone.then_some(SERVERS[0]));
        }
        for (person, &phone) in phones.iter().enumerate() {
            for friend in others(person).map(|it| phones[it]) {
                self.note_link(phone, &self.net.peer(friend).card());
                self.renew_invitation(phone, friend);
            }
        }
    }

    /// A blank phone gets a live server and the recommended settings.
    pub fn set_up(&mut self, phone: Phone) {
        self.set_up_on(phone, None);
    }

    fn set_up_on(&mut self, phone: Phone, server: Option<Server>) {
        if !self.has_servers || self.net.is_foreign(phone) {
            return;
        }
        let server = server.unwrap_or_else(|| self.pick(&self.live_servers()));
        self.set_server(phone, server);
        self.on(phone, Device::use_recommended_settings).unwrap();
        self.knowledge(phone).allow_others(true);
        self.guarded.push(self.card(phone));
        if self.chance(0.2) {
            self.net[phone].set_release_delay(4 * DAY as u32).unwrap();
            self.knowledge(phone).delay = Some(4 * DAY);
        }
    }

    fn live_servers(&self) -> Vec<Server> {
        SERVERS.into_iter().filter(|&it| self.net.is_alive(it)).collect()
    }

    pub fn set_server(&mut self, phone: Phone, server: Server) {
        let (now, has_contacts) = (self.net.clock(phone), !self.approved_cards(phone).is_empty());
        self.knowledge(phone).move_to(server, has_contacts, now);
        self.net.set_server(phone, server).unwrap();
    }

    pub fn set_other_servers(&mut self, phone: Phone, is_allowed: bool) {
        if self.knowledge(phone).allows_others != is_allowed {
            self.knowledge(phone).allow_others(is_allowed);
            self.on(phone, |it, now| it.set_other_servers(is_allowed, now)).unwrap();
            self.note(if is_allowed { OtherServersOn } else { OtherServersOff });
        }
    }

    /// Returns false if it is dead already, or one of the last two.
    pub fn kill(&mut self, server: Server) -> bool {
        let may_die = self.net.is_alive(server) && self.live_servers().len() > 2;
        if may_die {
            self.net.set_alive(server, false);
            self.note(ServerDied);
        }
        may_die
    }

    pub fn revive(&mut self, server: Server) {
        if !self.net.is_alive(server) {
            self.net.set_alive(server, true);
            self.note(ServerCameBack);
        }
    }

    pub fn server_dies_or_comes_back(&mut self, person: usize, _: usize) {
        match SERVERS.into_iter().find(|&it| !self.net.is_alive(it)) {
            Some(dead) if self.chance(0.6) => self.revive(dead),
            _ => _ = self.kill(self.net.server_of(self.phone(person))),
        }
    }

    /// It does so while the friend has yet to read a round.
    pub fn server_loses_cache(&mut self, person: usize, friend: usize) {
        self.change_secret(person);
        self.with_only(&[self.phone(person)], |life| life.run_for(9 * 60));
        self.net.lose_cache(self.net.server_of(self.phone(friend)));
        self.note(CacheLost);
    }

    pub fn change_server(&mut self, person: usize) {
        if self.has_updated(person) {
            let (phone, mut servers) = (self.phone(person), self.live_servers());
            servers.retain(|&it| it != self.net.server_of(phone));
            let server = self.pick(&servers);
            self.set_server(phone, server);
            self.note(ServerChanged);
        }
    }

    /// The friend may leave hers too, so that only an invitation brings the two together again.
    pub fn leave_dead_server(&mut self, person: usize, friend: usize) {
        for leaver in [person, friend].into_iter().take(self.rng.random_range(1..=2)) {
            self.kill(self.net.server_of(self.phone(leaver)));
            self.change_server(leaver);
        }
        self.sync(1);
        if self.chance(0.5) {
            self.give_up_unread_servers(person);
        }
    }

    /// The person's file is put back to before she moved, so she reads where the friend no longer
    /// writes. With no invitation, the friend must learn of that within a few heartbeats.
    pub fn go_back_to_a_left_server(&mut self, person: usize, friend: usize) {
        if !self.has_updated(person) || !self.has_updated(friend) {
            return;
        }
        let (phone, friends) = (self.phone(person), self.phone(friend));
        let file = self.copy_file(phone);
        self.change_server(person);
        self.sync(1);
        self.restart_from(person, file, true);
        let can_tell = |life: &mut Self| {
            life.is_pair(phone, friends)
                && life.is_pair(friends, phone)
                && life.is_known_to_read(phone, friends)
                && life.net.is_alive(life.net.server_of(phone))
                && life.knowledge(phone).allows_others
        };
        for _ in 0..4 {
            if !can_tell(self) {
                return;
            }
            self.net.sleep(31 * DAY);
            self.over_a_sound_carrier(|life| {
                life.with_only(&[phone, friends], |life| life.sync(1))
            });
            let (card, read) = (self.card(phone), self.knowledge(phone).fetched.clone());
            if self.knowledge(friends).servers_of(card).iter().all(|it| read.contains(it)) {
                return self.note(CheckedFoundAgain);
            }
        }
        panic!("{} never learns where {} reads", NAMES[friend], NAMES[person]);
    }

    pub fn give_up_unread_servers(&mut self, person: usize) {
        if !self.has_updated(person) {
            return;
        }
        let phone = self.phone(person);
        for former in self.status(phone).servers.former.iter().filter(|it| it.is_unread) {
            self.knowledge(phone).give_up(Server::at(&former.server).unwrap());
            self.on(phone, |it, now| it.give_up_server(&former.server, now)).unwrap();
            self.note(FormerServerGivenUp);
        }
    }

    pub fn turn_other_servers(&mut self, person: usize) {
        if self.has_updated(person) {
            let phone = self.phone(person);
            let is_allowed = self.knowledge(phone).allows_others;
            self.set_other_servers(phone, !is_allowed);
        }
    }

    pub fn state_another_wait(&mut self, person: usize) {
        let days = self.pick(&[0, 2, 5, 14]);
        self.state_wait(person, days);
    }

    pub fn state_wait(&mut self, person: usize, days: u64) {
        if self.has_updated(person) {
            let (phone, wait) = (self.phone(person), (days * DAY) as u32);
            let is_shorter = wait < self.status(phone).servers.wait;
            self.on(phone, |it, now| it.set_wait(wait, now)).unwrap();
            self.note(if is_shorter { WaitShortened } else { WaitStated });
        }
    }

    /// Two who meet leave a dead server, and allow other servers if they are on two. Only its own
    /// server reaches a phone of a released version.
    pub fn agree_on_servers(&mut self, person: usize, friend: usize) {
        if !self.has_servers {
            return;
        }
        let phones = [self.phone(person), self.phone(friend)];
        if let Some(&old) = phones.iter().find(|&&it| self.net.is_foreign(it)) {
            return self.bring_to_one_server(old, &phones);
        }
        for one in [person, friend] {
            if !self.net.is_alive(self.net.server_of(self.phone(one))) {
                self.change_server(one);
            }
        }
        if self.net.server_of(phones[0]) != self.net.server_of(phones[1]) {
            phones.into_iter().for_each(|phone| self.set_other_servers(phone, true));
        }
    }

    /// All these phones read where the first does, and that server is alive.
    pub fn bring_to_one_server(&mut self, first: Phone, phones: &[Phone]) {
        let server = self.net.server_of(first);
        self.revive(server);
        for &phone in phones {
            if self.net.server_of(phone) != server {
                self.set_server(phone, server);
            }
        }
    }
}
