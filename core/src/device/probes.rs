//! Ways into a device that only simulations have.

use std::path::Path;

use serde::Serialize;

use super::Device;
use crate::limits::MAX_MESSAGE_LEN;
use crate::protocol::flows::opening;
use crate::protocol::wire::message::{
    Body, Extra, GenerationId, Greeting, Message, Received, Subject, counter_at,
};
use crate::sharing::Packet;
use crate::{Card, CardId, Result, StoreKey, Timestamp, encoding};

/// What the recipient of a message can read in it, less its random packet, nonces and keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Its counter, which an answer quotes.
    pub counter: u64,
    /// The body's number on the wire.
    pub kind: u8,
    /// The numbers of an answer's subject and outcome.
    pub answer: Option<(u8, u8)>,
    /// The generation of a deposit or challenge.
    pub generation: Option<[u8; 16]>,
    /// The generation that it names to keep.
    pub keep: Option<[u8; 16]>,
    /// The generation's number.
    pub number: u32,
    /// Whether the holder who answers has the generation.
    pub has_generation: bool,
    /// Whether she has the one to keep.
    pub has_keep: bool,
    /// Whether a released packet was pinned.
    pub is_pinned: bool,
    /// Whether it has a greeting.
    pub has_greeting: bool,
    /// Whether it came under a packet key.
    pub is_post_quantum: bool,
}

/// What the lives ask of every message, so that each is opened once.
#[derive(Clone, Debug)]
pub struct Word {
    /// Its sender.
    pub from: CardId,
    /// What it is.
    pub gist: Gist,
    /// The statement that it carries.
    pub stated: Option<Stated>,
    /// Whether it holds a packet, and came under no packet key.
    pub is_classical_packet: bool,
}

/// A message's body. A card in it is the claimant's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gist {
    /// A notice.
    Notice(CardId),
    /// The answer to one.
    NoticeAnswered(CardId),
    /// An objection.
    Objection(CardId),
    /// An offer.
    Offer,
    /// Any other.
    Other,
}

/// A device's statement.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stated {
    /// Its serial.
    pub serial: u64,
    /// Its address.
    pub address: Option<String>,
    /// Its wait, in seconds.
    pub wait: u32,
}

impl Stated {
    /// Whether its serial is from after this time.
    pub fn is_after(&self, time: Timestamp) -> bool {
        self.serial > counter_at(time)
    }
}

fn variant_number(value: &impl Serialize) -> Option<u8> {
    encoding::encode(value, MAX_MESSAGE_LEN).ok()?.first().copied()
}

/// # Simulation only
impl Device {
    /// Opens a device with repeatable randomness, after creating it if a `name` is given. Its
    /// commits are not flushed to the disk.
    pub fn simulated(path: &Path, key: &StoreKey, name: Option<&str>, seed: u64) -> Result<Self> {
        Self::open_seeded(path, key, name, seed)
    }

    /// The packets held for a card, each with its generation's id, the oldest first.
    pub fn held_packets(&self, owner: CardId) -> Result<Vec<([u8; 16], Packet)>> {
        let held = self.read(|roles| roles.holder.packets(owner))?;
        Ok(held.into_iter().map(|(generation, packet)| (generation.0, packet)).collect())
    }

    /// Replaces each packet held for a card, or loses it where `change` returns `None`.
    pub fn tamper_with_held(
        &mut self,
        owner: CardId,
        change: impl FnMut(Packet) -> Option<Packet>,
    ) -> Result<()> {
        self.change_held(owner, change)
    }

    /// The device's X25519 private key, as a quantum computer would find it from the card.
    pub fn x25519_private_key(&self) -> [u8; 32] {
        self.identity.private_key()
    }

    fn peek(&self, message: &[u8]) -> Option<Received> {
        let addressed = self.identity.open_sender(message).ok()?;
        self.read(|roles| opening::open_body(roles, &self.identity, &addressed)).ok()
    }

    /// What a message to this device says, if it opens. Nothing is stored.
    pub fn reading_of(&self, message: &[u8]) -> Option<Reading> {
        let Received { message, greeting, is_post_quantum, .. } = self.peek(message)?;
        let Message { counter, body, extra } = message;
        let (generation, keep) = match body {
            Body::Deposit { generation, keep, .. } | Body::Challenge { generation, keep, .. } => {
                (Some(generation.0), keep.map(|keep| keep.0))
            }
            _ => (None, None),
        };
        let answer = match &body {
            Body::Answer { subject, outcome } => {
                variant_number(subject).zip(variant_number(outcome))
            }
            _ => None,
        };
        Some(Reading {
            counter,
            kind: variant_number(&body)?,
            answer,
            generation,
            keep,
            number: extra.number,
            has_generation: extra.has_generation,
            has_keep: extra.has_keep,
            is_pinned: extra.is_pinned,
            has_greeting: greeting.is_some(),
            is_post_quantum,
        })
    }

    /// What the lives ask of a message to this device, if it opens. Nothing is stored.
    pub fn word_in(&self, message: &[u8]) -> Option<Word> {
        let Received { sender, message, statement, is_post_quantum, .. } = self.peek(message)?;
        let is_classical_packet = message.body.has_packet() && !is_post_quantum;
        let gist = match message.body {
            Body::Notice { claimant, .. } => Gist::Notice(claimant.id()),
            Body::Answer { subject: Subject::Notice(card), .. } => Gist::NoticeAnswered(card),
            Body::Objection { claimant } => Gist::Objection(claimant),
            Body::Offer { .. } => Gist::Offer,
            _ => Gist::Other,
        };
        let stated = statement.map(|it| Stated {
            serial: it.serial,
            address: it.address.map(|address| address.as_str().to_owned()),
            wait: it.wait,
        });
        Some(Word { from: sender.id(), gist, stated, is_classical_packet })
    }

    /// The packet in a message to this device, if that is a release. Nothing is stored.
    pub fn released_packet(&self, message: &[u8]) -> Option<Packet> {
        match self.peek(message)?.message.body {
            Body::Release(release) => Some(release.packet),
            _ => None,
        }
    }

    /// Whether a packet to this device came under a packet key. `None` if the message holds no
    /// packet, or does not open.
    pub fn is_packet_post_quantum(&self, message: &[u8]) -> Option<bool> {
        self.peek(message).filter(|it| it.message.body.has_packet()).map(|it| it.is_post_quantum)
    }

    /// Whether a message to this device is a deposit that names a generation to keep.
    pub fn names_one_to_keep(&self, message: &[u8]) -> bool {
        self.peek(message)
            .is_some_and(|it| matches!(it.message.body, Body::Deposit { keep: Some(_), .. }))
    }

    /// The counter of a message to this device, for a hand-made answer to quote.
    pub fn counter_of(&self, message: &[u8]) -> Option<u64> {
        Some(self.peek(message)?.message.counter)
    }

    /// Seals a deposit of any packet for any generation, as a thief with this phone could.
    pub fn seal_deposit(
        &mut self,
        to: &Card,
        (generation, packet): ([u8; 16], Packet),
        now: Timestamp,
    ) -> Result<Vec<u8>> {
        let [mut random, _] = self.entropy.streams(now)?;
        let body = Body::Deposit { generation: GenerationId(generation), keep: None, packet };
        let message = Message { counter: counter_at(now.after(1)), body, extra: Extra::default() };
        self.identity.seal(&to.0, &message.encode(&Default::default())?, None, &mut random)
    }

    /// As [`seal_raw`](Self::seal_raw), followed by a real greeting and under the packet key.
    pub fn seal_raw_under_key(&mut self, to: &Card, start: &[u8]) -> Result<Vec<u8>> {
        let [mut random, _] = self.entropy.streams(Timestamp::default())?;
        let greeting = Greeting { kem_key: self.identity.kem.public_key(), commitment: [0; 32] };
        let body = [start, &encoding::encode(&Some(greeting), 2048)?].concat();
        let key = self.read(|roles| roles.channels.sending_key(to.id()))?.map(|it| it.key);
        self.identity.seal(&to.0, &body, key.as_ref(), &mut random)
    }

    /// Seals any bytes as a message's body, as a hostile contact could.
    pub fn seal_raw(&mut self, to: &Card, body: &[u8]) -> Result<Vec<u8>> {
        let [mut random, _] = self.entropy.streams(Timestamp::default())?;
        self.identity.seal(&to.0, body, None, &mut random)
    }
}
