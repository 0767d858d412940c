//! The post-quantum channel: what costs a pair its keys, and that it never stays without them.

use apollo_recovery::sharing::PACKET_LEN;
use apollo_recovery::simulation::Delivery;

use super::*;

impl Life {
    /// Call it before the first vault.
    pub fn choose_policy(&mut self, owner: usize) {
        if self.has_updated(owner) && self.chance(0.15) {
            let policy = ChannelPolicy::PostQuantumOnly;
            self.on(self.phone(owner), |it, now| it.set_channel_policy(policy, now)).unwrap();
            self.guarded.push(self.present_card(owner));
        }
    }

    /// Putting this copy back loses every key that is agreed from now on.
    pub fn copy_before_any_agreement(&mut self) {
        let (person, _) = self.pick_pair();
        self.people[person].copies.file = Some(self.copy_file(self.phone(person)));
        self.note(CopiedBeforeAgreement);
    }

    /// No copy of a post-quantum-only device sends an updated one a classical packet.
    pub fn check_no_downgrade(&mut self, sent: &Delivery) {
        if sent.bytes.len() > PACKET_LEN
            && self.guarded.contains(&self.card(sent.from))
            && !self.net.is_foreign(sent.to)
        {
            let word = self.word_in(sent.to, &sent.bytes);
            assert!(
                !word.is_some_and(|it| it.is_classical_packet),
                "a packet went classically against the policy"
            );
            self.note(CheckedNoDowngrade);
        }
    }

    /// Whether a phone would deposit with the other, and the other would listen.
    pub fn is_pair(&self, phone: Phone, other: Phone) -> bool {
        let is_hers =
            |it: &Contact| it.devices.last().is_some_and(|it| it.card == self.card(other));
        let status = self.status(phone);
        status.retired.is_none()
            && status.requests.is_empty()
            && self.contacts(phone).iter().any(is_hers)
    }

    /// Whatever has happened to them, a pair gets a packet across under a key in each direction.
    pub fn check_channels_heal(&mut self) {
        let (person, friend) = self.pick_pair();
        if !self.has_updated(person) || !self.has_updated(friend) {
            return;
        }
        let (one, other) = (self.phone(person), self.phone(friend));
        if self.has_servers && self.is_pair(one, other) && self.is_pair(other, one) {
            self.agree_on_servers(person, friend);
            self.renew_invitation(one, other);
            self.renew_invitation(other, one);
        }
        let mut waiting = vec![(one, other), (other, one)];
        for attempt in 0..40 {
            if !self.is_pair(one, other) || !self.is_pair(other, one) {
                return;
            }
            self.read_traffic();
            for &(from, to) in &waiting {
                self.net.set_online(to, true);
                self.net.set_online(from, true);
                if attempt % 8 == 0 {
                    self.on(from, |device, now| device.back_up_now(now)).unwrap();
                }
            }
            self.sync(1);
            for sent in self.net.log.as_ref().unwrap() {
                let opens = || self.net[sent.to].is_packet_post_quantum(&sent.bytes) == Some(true);
                waiting.retain(|&way| way != (sent.from, sent.to) || !opens());
            }
            if waiting.is_empty() {
                return self.note(CheckedChannelHealed);
            }
            self.net.sleep(attempt.min(6) * DAY);
        }
        panic!("no packet gets through under a key: {waiting:?}");
    }
}
