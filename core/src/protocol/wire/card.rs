//! A device's public key and name, as people exchange them.

use std::fmt;
use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use chacha20::ChaCha20Rng;
use hpke::kem::X25519HkdfSha256;
use hpke::{Deserializable, Kem};
use rand::SeedableRng;
use serde::{Deserialize, Serialize};

use crate::hash::{Domain, truncate};
use crate::limits::{MAX_CARD_NAME_LEN, check_name};
use crate::server_address::ServerAddress;
use crate::{Error, Result};

/// Apart from the messages' version: ids, mailboxes and stored addresses all depend on this one.
const VERSION_AND_SUITE: [u8; 2] = [1, 1];
pub(super) const LINK_PREFIX: &str = "apollo://card/";
pub(super) const CHECKSUM_LEN: usize = 4;
pub(super) const DAMAGED: Error =
    Error::BadCard("the link is cut short or mistyped; copy all of it again");

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn from_hex<const N: usize>(text: &str) -> Option<[u8; N]> {
    let digits: Vec<u32> =
        text.chars().take(2 * N + 1).map(|c| c.to_digit(16)).collect::<Option<_>>()?;
    (digits.len() == 2 * N).then(|| {
        std::array::from_fn(|index| (digits[2 * index] * 16 + digits[2 * index + 1]) as u8)
    })
}

/// False for the low-order points, to which nothing can be sealed.
fn is_usable_key(public_key: &[u8; 32]) -> bool {
    // The result is thrown away, and is the same for every ephemeral key.
    let mut fixed = ChaCha20Rng::from_seed([0; 32]);
    <X25519HkdfSha256 as Kem>::PublicKey::from_bytes(public_key)
        .is_ok_and(|key| X25519HkdfSha256::encap_with_rng(&key, None, &mut fixed).is_ok())
}

/// The hash of a card. An approval names it, and so is bound to the card's key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct CardId(pub(crate) [u8; 32]);

impl CardId {
    /// Forty digits that are the same on both phones if each has the other's true card.
    pub(crate) fn safety_code(self, other: Self) -> String {
        let digest = Domain::SafetyCode.hash(&[&self.min(other).0, &self.max(other).0]);
        let groups = digest.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word) % 100_000);
        groups.map(|group| format!("{group:05}")).collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for CardId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&hex(&self.0))
    }
}

impl fmt::Debug for CardId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "CardId({})", hex(&self.0[..4]))
    }
}

impl FromStr for CardId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        from_hex(text).map(Self).ok_or(Error::BadCard("a card's id has 64 hexadecimal digits"))
    }
}

/// What someone needs to write to a device. It prints as a link.
///
/// It parses from a link, also one that a messenger or a mail program has wrapped or encoded, and
/// from a text of up to [`MAX_CARD_TEXT_LEN`](crate::limits::MAX_CARD_TEXT_LEN) bytes that holds
/// one card.
///
/// One that was read from an [invitation](Self::invitation) also names a [server](Self::server),
/// which every call that links it takes as a hint. That is no part of the card: it is not printed,
/// and not compared.
#[derive(Clone)]
pub struct Card(pub(crate) CardFields, pub(crate) Query);

/// What came after a card's link.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Query {
    None,
    Server(ServerAddress),
    Damaged,
}

impl PartialEq for Card {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Card {}

/// Apart from [`Card`], so that no caller can deserialise an unchecked one.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CardFields {
    pub(crate) public_key: [u8; 32],
    pub(crate) name: String,
}

impl CardFields {
    pub(crate) fn check_name(&self) -> Result<()> {
        check_name("the name on a card", &self.name, MAX_CARD_NAME_LEN)
    }

    fn to_bytes(&self) -> Vec<u8> {
        [&VERSION_AND_SUITE[..], &self.public_key, self.name.as_bytes()].concat()
    }

    pub(super) fn from_bytes(content: &[u8]) -> Result<Self> {
        let fields = content
            .strip_prefix(&VERSION_AND_SUITE)
            .ok_or(Error::BadCard("it is from a newer version; update Apollo"))?;
        let (&public_key, name) = fields.split_first_chunk().ok_or(DAMAGED)?;
        let card = Self { public_key, name: str::from_utf8(name).map_err(|_| DAMAGED)?.to_owned() };
        card.check_name().map_err(|_| Error::BadCard("its name is empty or too long"))?;
        if !is_usable_key(&public_key) {
            return Err(Error::BadCard("its key is not a valid public key"));
        }
        Ok(card)
    }

    pub(crate) fn id(&self) -> CardId {
        CardId(Domain::Card.hash(&[&self.to_bytes()]))
    }

    pub(crate) fn mailbox(&self) -> String {
        format!("apollo-{}", hex(&Domain::Mailbox.hash(&[&self.id().0])[..16]))
    }
}

impl Card {
    pub(crate) fn of(fields: CardFields) -> Self {
        Self(fields, Query::None)
    }

    /// The name that the card's maker chose. It proves nothing.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The card's hash.
    pub fn id(&self) -> CardId {
        self.0.id()
    }

    /// Where the device receives: a name that only holders of the card can work out.
    pub fn mailbox(&self) -> String {
        self.0.mailbox()
    }
}

impl fmt::Display for Card {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&link_of_bytes(&self.0.to_bytes()))
    }
}

pub(super) fn checksum(content: &[u8]) -> [u8; CHECKSUM_LEN] {
    truncate(Domain::Card.hash(&[content]))
}

/// The link that carries these bytes, whether or not they are a card.
pub fn link_of_bytes(content: &[u8]) -> String {
    format!("{LINK_PREFIX}{}", URL_SAFE_NO_PAD.encode([content, &checksum(content)].concat()))
}

impl fmt::Debug for Card {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Card").field(&self.id()).finish()
    }
}
