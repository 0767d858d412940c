//! What travels inside the channel. The order of variants and fields is the wire format.

use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::agreement::KemKey;
use super::call_code::{Commitment, Nonce};
use super::card::{CardFields, CardId};
use super::statement::Statement;
use crate::hash::{Domain, truncate};
use crate::limits::MAX_VAULTS;
use crate::sharing::Packet;
use crate::{Result, Timestamp, encoding};

/// Random, and the same on all packets of a round, chaff rounds too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct GenerationId(pub(crate) [u8; 16]);

/// One generation of one phone. A stolen phone can reuse a later one's generation id, but not this.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PoolId(pub(crate) [u8; 16]);

impl PoolId {
    pub(crate) fn of(dealer: CardId, generation: GenerationId) -> Self {
        Self(truncate(Domain::Pool.hash(&[&dealer.0, &generation.0])))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Message {
    /// Grows with each message to one card. A resend repeats it, and an answer quotes it.
    pub(crate) counter: u64,
    pub(crate) body: Body,
    pub(crate) extra: Extra,
}

/// A counter is a time in 2^-28 seconds.
const FRACTION_BITS: u32 = 28;
/// Version 1 counts whole seconds, and so stays below this.
const LOWEST_COUNTER: u64 = 1 << 40;

/// Where the counters of a second begin.
pub(crate) fn counter_at(time: Timestamp) -> u64 {
    // Even an absurd clock must leave room to count on.
    (time.0.min(1 << 35) << FRACTION_BITS).max(LOWEST_COUNTER)
}

/// A counter of either version on one scale, for telling which is older.
pub(crate) fn counter_order(counter: u64) -> u64 {
    if counter < LOWEST_COUNTER { counter_at(Timestamp(counter)) } else { counter }
}

pub(super) const SHORT_BODY_LEN: usize = 128;
const LONG_BODY_LEN: usize = 2112;

/// The protocol version that this release speaks.
pub(crate) const VERSION: u8 = 3;

/// What version 2 adds to a body. It travels in what version 1 takes for padding.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Extra {
    /// In a deposit or challenge: counts the generations dealt to this card. Zero says nothing.
    pub(crate) number: u32,
    /// In the answer to one: whether the holder has its generation.
    pub(crate) has_generation: bool,
    /// In the answer to one: whether the holder has the generation that it names to keep.
    pub(crate) has_keep: bool,
    /// In a release: the packet was pinned, because its dealer went back to an older copy.
    pub(crate) is_pinned: bool,
}

/// How two devices get to know each other. It ends the trailer of an ask, an offer, and the
/// answer to an offer, and is added when they are sealed.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Greeting {
    pub(crate) kem_key: KemKey,
    /// To the sender's nonce for a call code, in case the recipient links her as a new phone.
    pub(crate) commitment: Commitment,
}

/// What a sender says of itself, at the end of the trailer. It is added when a message is sealed.
#[derive(Clone, Default)]
pub(crate) struct SelfReport {
    pub(crate) greeting: Option<Greeting>,
    pub(crate) statement: Option<Statement>,
}

/// A message that has been opened.
#[derive(Clone)]
pub(crate) struct Received {
    pub(crate) sender: CardFields,
    /// The version that the sender states.
    pub(crate) version: u8,
    pub(crate) message: Message,
    pub(crate) greeting: Option<Greeting>,
    pub(crate) statement: Option<Statement>,
    /// Whether it came under a packet key.
    pub(crate) is_post_quantum: bool,
}

impl Message {
    /// An ask with no greeting and the lowest counter. Every version answers it, and it changes
    /// nothing for a device that has been asked before.
    pub(crate) fn probe() -> Self {
        Self { counter: 0, body: Body::Ask, extra: Extra::default() }
    }

    pub(crate) fn is_probe(&self) -> bool {
        self.counter == 0 && matches!(self.body, Body::Ask)
    }

    pub(crate) fn subject(&self) -> Subject {
        if self.is_probe() { Subject::Probe } else { self.body.subject() }
    }

    pub(crate) fn takes_greeting(&self) -> bool {
        match self.body {
            Body::Ask => !self.is_probe(),
            Body::Offer { .. } | Body::Answer { subject: Subject::Offer, .. } => true,
            _ => false,
        }
    }

    /// Padded to one of two lengths, whatever it holds.
    pub(crate) fn encode(&self, sender: &SelfReport) -> Result<Zeroizing<Vec<u8>>> {
        self.encode_as(VERSION, sender)
    }

    pub(super) fn encode_as(
        &self,
        version: u8,
        SelfReport { greeting, statement }: &SelfReport,
    ) -> Result<Zeroizing<Vec<u8>>> {
        let is_long = greeting.is_some()
            || statement.is_some()
            || self.body.has_packet()
            || matches!(self.body, Body::Moved(_) | Body::Agreement { .. });
        let len = if is_long { LONG_BODY_LEN } else { SHORT_BODY_LEN };
        encoding::encode(&(self.counter, &self.body, version, self.extra, greeting, statement), len)
    }

    /// The message, the version that it states and the rest. Version 1 left all that zero.
    pub(crate) fn decode(bytes: &[u8]) -> Option<(Self, u8, SelfReport)> {
        let ((counter, body), padding) = postcard::take_from_bytes(bytes).ok()?;
        let stated = postcard::take_from_bytes::<(u8, Extra)>(padding).ok();
        let ((version, extra), rest) =
            stated.filter(|((version, _), _)| *version > 1).unwrap_or(((1, Extra::default()), &[]));
        let (greeting, rest) = postcard::take_from_bytes(rest).unwrap_or((None, &[]));
        let statement = encoding::decode::<Option<Statement>>(rest).flatten();
        let statement = statement.filter(|_| version > 2).and_then(Statement::checked);
        Some((Self { counter, body, extra }, version, SelfReport { greeting, statement }))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Body {
    /// "I have your card. Do you hold anything of my earlier phones?"
    Ask,
    /// `keep` is the owner's last complete generation.
    Deposit {
        generation: GenerationId,
        keep: Option<GenerationId>,
        packet: Packet,
    },
    Challenge {
        generation: GenerationId,
        keep: Option<GenerationId>,
        nonce: [u8; 16],
    },
    Release(Release),
    /// "This card claims to be you."
    Notice {
        claimant: CardFields,
        reported: bool,
    },
    Objection {
        claimant: CardId,
    },
    Answer {
        subject: Subject,
        outcome: Outcome,
    },
    /// From a device to itself: "a copy with this number is live." From here on, bodies are version 2's.
    Moved(Box<Announcement>),
    /// "My packets to you travel under this key from now on."
    Agreement {
        ciphertext: Vec<u8>,
    },
    /// "Here is my public key, and I need yours. Agree anew unless this is your latest agreement."
    Offer {
        newest_agreement: u64,
    },
    Claim(ClaimNews),
}

/// From a holder to a card that she has linked and not yet approved.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct ClaimNews {
    /// The commitment that the holder has taken for the call code, and her own nonce.
    pub(crate) exchange: Option<(Commitment, Nonce)>,
    /// Set while a remote confirmation waits.
    pub(crate) releases_at: Option<Timestamp>,
}

/// Orders the copies of one device. The original has the lowest.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct MoveNumber {
    pub(crate) moves: u32,
    /// Of two imports of one archive, the later is the phone in the user's hand.
    pub(crate) imported_at: Timestamp,
    pub(crate) random: [u8; 8],
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Announcement {
    pub(crate) number: MoveNumber,
    /// Keyed fingerprints of the secrets that the archive had, among others of nothing.
    pub(crate) secrets: [[u8; 8]; MAX_VAULTS],
}

/// A packet of one of the recipient's earlier phones.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Release {
    pub(crate) pool: PoolId,
    /// By the holder's clock, which a thief with the owner's phone cannot set.
    pub(crate) received_at: Timestamp,
    pub(crate) packet: Packet,
}

/// What a message is about. A newer message replaces an unanswered one on the same subject.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Subject {
    Ask,
    Upkeep,
    Release(PoolId),
    Notice(CardId),
    Objection(CardId),
    Move,
    Agreement,
    Offer,
    Claim,
    /// Only in the outbox: on the wire a probe is an ask.
    Probe,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Outcome {
    Done,
    /// The holder has no room. Version 1 also says this for `Conflict`.
    Refused,
    Missing,
    Proof([u8; 32]),
    /// The holder has approved a later card, and takes no more from this one.
    Replaced,
    /// As `Replaced`, with that card. From here on, outcomes are version 2's.
    ReplacedBy(CardFields),
    /// The holder has seen this higher number: the owner's file was put back from a copy.
    RolledBack(u32),
    /// The holder has seen this higher counter, which came from a clock that ran ahead.
    Behind(u64),
    /// The holder has another packet of that generation.
    Conflict,
    /// The claimant's nonce for the call code.
    Revealed(Nonce),
}

impl Outcome {
    /// What a sender of that version can be told, if anything.
    pub(crate) fn for_version(self, version: u8) -> Option<Self> {
        match self {
            Self::ReplacedBy(_) if version == 1 => Some(Self::Replaced),
            Self::Conflict if version == 1 => Some(Self::Refused),
            Self::RolledBack(_) | Self::Behind(_) if version == 1 => None,
            _ => Some(self),
        }
    }
}

impl Body {
    /// Its field is filled in when it is sealed, since an agreement may arrive before that.
    pub(crate) const OFFER: Self = Self::Offer { newest_agreement: 0 };

    pub(crate) fn subject(&self) -> Subject {
        match self {
            Self::Ask => Subject::Ask,
            Self::Deposit { .. } | Self::Challenge { .. } => Subject::Upkeep,
            Self::Release(release) => Subject::Release(release.pool),
            Self::Notice { claimant, .. } => Subject::Notice(claimant.id()),
            Self::Objection { claimant } => Subject::Objection(*claimant),
            Self::Answer { subject, .. } => *subject,
            Self::Moved(_) => Subject::Move,
            Self::Agreement { .. } => Subject::Agreement,
            Self::Offer { .. } => Subject::Offer,
            Self::Claim(_) => Subject::Claim,
        }
    }

    pub(crate) fn is_question(&self) -> bool {
        !matches!(self, Self::Answer { .. } | Self::Moved(_))
    }

    /// Whether someone's wait, or which copy is live, depends on its arrival.
    pub(crate) fn is_warning(&self) -> bool {
        matches!(self, Self::Objection { .. } | Self::Notice { .. } | Self::Moved(_))
    }

    /// Whether the user herself has sent it as a warning: an objection or a report.
    pub(crate) fn is_users_warning(&self) -> bool {
        matches!(self, Self::Objection { .. } | Self::Notice { reported: true, .. })
    }

    pub(crate) fn has_packet(&self) -> bool {
        matches!(self, Self::Deposit { .. } | Self::Release(_))
    }
}

/// Shows that a packet is at hand now, since the nonce comes first.
pub(crate) fn proof(nonce: &[u8; 16], packet: &Packet) -> [u8; 32] {
    Domain::Proof.hash(&[nonce, packet.as_bytes()])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_deposit_states_its_version_in_what_version_1_takes_for_padding() {
        let (generation, packet) = (GenerationId([1; 16]), Packet::from_bytes(&[2; 2048]).unwrap());
        let body = Body::Deposit { generation, keep: Some(generation), packet };
        let message = Message {
            counter: u64::MAX,
            body,
            extra: Extra { number: u32::MAX, ..Extra::default() },
        };
        let (new, old) = (
            message.encode(&SelfReport::default()).unwrap(),
            encoding::encode(&(u64::MAX, &message.body), 2112).unwrap(),
        );
        assert_eq!(new[..2112 - 18], old[..2112 - 18]);
        let stated = [new, old].map(|bytes| {
            Message::decode(&bytes).map(|(it, version, _)| (version, it.extra.number))
        });
        assert_eq!(stated, [Some((3, u32::MAX)), Some((1, 0))]);
    }

    #[test]
    fn the_largest_answer_and_announcement_fit() {
        let successor = CardFields { public_key: [1; 32], name: "n".repeat(64) };
        let number =
            MoveNumber { moves: u32::MAX, imported_at: Timestamp(u64::MAX), random: [1; 8] };
        let answer =
            Body::Answer { subject: Subject::Upkeep, outcome: Outcome::ReplacedBy(successor) };
        for (body, len) in [
            (answer, 128),
            (Body::Moved(Announcement { number, ..Announcement::default() }.into()), 2112),
        ] {
            let message = Message { counter: u64::MAX, body, extra: Extra::default() };
            assert_eq!(message.encode(&SelfReport::default()).unwrap().len(), len);
        }
    }
}
