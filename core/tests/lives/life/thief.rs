//! A thief who has someone's phone and knows every packet that it has dealt.

use apollo_recovery::simulation::{damage, reseal};

use super::*;

fn planted() -> Vault {
    Vault::new("wallet", "", Secret::new(b"the thief's".into())).unwrap()
}

impl Life {
    pub fn thief_acts(&mut self, owner: usize, friend: usize) {
        let Some(stolen) = self.people[owner].stolen else { return self.steal(owner, friend) };
        let phone = self.people[owner].lost[stolen].phone;
        match self.rng.random_range(0..6) {
            0 | 1 => self.thief_objects(phone, owner, friend),
            2 => {
                self.on(phone, |phone, now| {
                    phone.replace_secret("wallet", planted().secret().clone(), now).unwrap();
                });
                self.note(ThiefDealt);
            }
            3 | 4 => _ = self.thief_moves(owner, stolen),
            _ if self.people[owner].secret.is_none() => self.take_vault_back(owner),
            _ => self.plant(phone, owner, friend),
        }
    }

    /// Returns his new phone.
    pub fn thief_moves(&mut self, owner: usize, stolen: usize) -> Phone {
        let phone = self.people[owner].lost[stolen].phone;
        let (new, knowledge) = (self.net.move_phone(phone).unwrap(), self.knowledge(phone).clone());
        *self.knowledge(new) = knowledge;
        let carried = self.held_on(new);
        self.people[owner].lost[stolen].moved_to(new, carried);
        self.carry_watches(phone, new);
        self.note(ThiefMoved);
        new
    }

    /// Returns the place of the stolen phone among those that she has lost.
    pub fn take_phone(&mut self, owner: usize) -> usize {
        others(owner).for_each(|holder| self.excuse_once_superseded(holder, owner));
        let stolen = self.people[owner].lost.len();
        self.people[owner].stolen = Some(stolen);
        self.lose_phone(owner, true);
        self.note(PhoneStolen);
        stolen
    }

    fn steal(&mut self, owner: usize, friend: usize) {
        if self.people[owner].secret.is_none() || !self.may_lose_a_phone() {
            return;
        }
        // One friend misses the last round, which the others can recover if they are all there.
        if self.chance(0.5) {
            let rest: Vec<usize> = others(owner).filter(|&it| it != friend).collect();
            self.choose_trustees(owner, &rest, rest.len());
        }
        self.net.set_online(self.phone(friend), false);
        self.change_secret(owner);
        self.sync(2);
        self.check();
        let phone = self.phone(owner);
        self.take_phone(owner);
        self.come_back(friend);
        self.plant(phone, owner, friend);
        self.thief_acts(owner, friend);
    }

    fn thief_objects(&mut self, phone: Phone, owner: usize, friend: usize) {
        self.meet_somehow(owner, friend);
        self.sync(1);
        for alert in self.status(phone).alerts.iter().filter(|alert| !alert.objected) {
            self.on(phone, |phone, now| phone.object(alert.card, now)).unwrap();
            self.objected.push(alert.card);
            self.note(ThiefObjected);
        }
    }

    /// Deposits into the latest real pool that the friend has no packet of.
    fn plant(&mut self, phone: Phone, owner: usize, friend: usize) {
        let (holder, card) = (self.phone(friend), self.card(phone));
        let (has, all) = (self.held_for(holder, owner), self.held_by_friends(owner));
        let mut pools = all.iter().rev().map(|it| it.pool);
        let is_missed = |pool: &_| has.iter().all(|it| it.pool != *pool);
        let Some(id) = pools.find(|pool| pool.0 == card && is_missed(pool)) else { return };
        let pool: Vec<Packet> =
            all.into_iter().filter(|it| it.pool == id).map(|it| it.packet).collect();
        let (row, now) = (pool.choose(&mut self.rng).unwrap().clone(), self.net.clock(phone));
        let (packet, kind) = match reseal(&pool, row.clone(), &[planted()], now).unwrap() {
            Some(resealed) if self.chance(0.85) => (resealed, ThiefPlantedEnvelope),
            _ if self.chance(0.5) => (row, ThiefCopiedRow),
            _ => (damage(row, self.pick(Scheme::ALL), now.0), ThiefCopiedRow),
        };
        let to = self.net.peer(holder).card();
        let message = self.net[phone].seal_deposit(&to, (id.1, packet.clone()), now).unwrap();
        self.net.deliver(holder, &message).unwrap();
        if self.held_for(holder, owner).iter().any(|held| held.packet == packet) {
            self.note(kind);
        }
    }
}
