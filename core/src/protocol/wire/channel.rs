//! Sealing messages between two cards with HPKE (RFC 9180).
//!
//! The body is sealed in authenticated mode. Its recipient must know the sender's key to open
//! it, so the sender's card goes first, sealed in base mode: the carrier sees no sender.
//! Between updated devices, a body with a packet also needs their agreed key as a pre-shared key.

use hpke::aead::ChaCha20Poly1305;
use hpke::kdf::HkdfSha256;
use hpke::kem::X25519HkdfSha256 as Kem;
use hpke::{Deserializable, Kem as _, OpModeR, OpModeS, PskBundle, Serializable};
use zeroize::Zeroizing;

use super::agreement::{Direction, KemKeyPair};
use super::card::CardFields;
use super::message::{Message, Received, SHORT_BODY_LEN, SelfReport};
use crate::limits::{MAX_CARD_NAME_LEN, MAX_MESSAGE_LEN};
use crate::secret::Key;
use crate::{Error, Random, Rejection, Result, encoding};

type PublicKey = <Kem as hpke::Kem>::PublicKey;
type PrivateKey = <Kem as hpke::Kem>::PrivateKey;

/// The framing's version, which protocol version 2 keeps, and suite 1:
/// X25519, HKDF-SHA256 and ChaCha20-Poly1305.
const VERSION_AND_SUITE: [u8; 2] = [1, 1];
const SENDER_LABEL: &[u8] = b"apollo1 sender\0";
const BODY_LABEL: &[u8] = b"apollo1 body\0";
const PACKET_LABEL: &[u8] = b"apollo2 body\0";
const ENCAPSULATED_LEN: usize = 32;
const OVERHEAD: usize = ENCAPSULATED_LEN + 16;
const CARD_LEN: usize = 32 + 1 + MAX_CARD_NAME_LEN;
const HEADER_LEN: usize = VERSION_AND_SUITE.len() + OVERHEAD + CARD_LEN;

/// A message whose first layer has been opened.
pub(crate) struct Addressed<'m> {
    /// Anyone can name any card here. Only the body proves it.
    pub(crate) sender: CardFields,
    sealed: &'m [u8],
}

impl Addressed<'_> {
    pub(crate) fn may_hold_packet(&self) -> bool {
        self.sealed.len() > HEADER_LEN + OVERHEAD + SHORT_BODY_LEN
    }
}

/// The same for every pair: a key id would let the carrier link senders.
fn bundle(key: &Key) -> Result<PskBundle<'_>, hpke::HpkeError> {
    PskBundle::new(key.bytes(), b"apollo2")
}

pub(crate) struct Identity {
    private_key: PrivateKey,
    public_key: PublicKey,
    pub(crate) kem: KemKeyPair,
    pub(crate) card: CardFields,
}

impl Identity {
    pub(crate) fn new(seed: &Key, name: &str) -> Self {
        let (private_key, public_key) = Kem::derive_keypair(seed.bytes());
        let card = CardFields { public_key: public_key.to_bytes().into(), name: name.to_owned() };
        Self { private_key, public_key, kem: KemKeyPair::new(seed), card }
    }

    #[cfg(feature = "simulation")]
    pub(crate) fn private_key(&self) -> [u8; 32] {
        self.private_key.to_bytes().into()
    }

    pub(crate) fn seal(
        &self,
        to: &CardFields,
        body: &[u8],
        packet_key: Option<&Key>,
        random: &mut Random,
    ) -> Result<Vec<u8>> {
        let failed = |_| Error::Internal("a message could not be sealed");
        let recipient = PublicKey::from_bytes(&to.public_key).map_err(failed)?;
        let own_keys = (self.private_key.clone(), self.public_key.clone());
        let (own_id, to_id) = (self.card.id(), to.id());
        let (mode, info) = match packet_key {
            Some(key) => (
                OpModeS::AuthPsk(own_keys, bundle(key).map_err(failed)?),
                Direction::new(own_id, to_id).info(PACKET_LABEL),
            ),
            None => (OpModeS::Auth(own_keys), [BODY_LABEL, &to_id.0, &own_id.0].concat()),
        };
        let card = encoding::encode(&self.card, CARD_LEN)?;
        let layers =
            [(OpModeS::Base, [SENDER_LABEL, &to_id.0].concat(), &card[..]), (mode, info, body)];
        let mut sealed = VERSION_AND_SUITE.to_vec();
        for (mode, info, plain) in layers {
            let (encapsulated, ciphertext) =
                hpke::single_shot_seal_with_rng::<ChaCha20Poly1305, HkdfSha256, Kem>(
                    &mode, &recipient, &info, plain, &sealed, random,
                )
                .map_err(failed)?;
            sealed.extend(encapsulated.to_bytes());
            sealed.extend(ciphertext);
        }
        Ok(sealed)
    }

    pub(crate) fn open_sender<'m>(&self, sealed: &'m [u8]) -> Result<Addressed<'m>, Rejection> {
        if sealed.len() > MAX_MESSAGE_LEN {
            return Err(Rejection::TooLong);
        }
        if sealed.len() < HEADER_LEN + OVERHEAD {
            return Err(Rejection::Malformed);
        }
        if !sealed.starts_with(&VERSION_AND_SUITE) {
            return Err(Rejection::UnknownVersion);
        }
        let info = [SENDER_LABEL, &self.card.id().0].concat();
        let card =
            self.open_layer(&OpModeR::Base, &info, &sealed[..HEADER_LEN], VERSION_AND_SUITE.len())?;
        let sender: CardFields = encoding::decode(&card).ok_or(Rejection::Malformed)?;
        sender.check_name().map_err(|_| Rejection::Malformed)?;
        Ok(Addressed { sender, sealed })
    }

    /// The sender's card and her message, both authenticated. It tries each of her packet keys,
    /// and then none.
    pub(crate) fn open_body(
        &self,
        Addressed { sender, sealed }: &Addressed<'_>,
        packet_keys: &[Key],
    ) -> Result<Received, Rejection> {
        let key = PublicKey::from_bytes(&sender.public_key).map_err(|_| Rejection::Malformed)?;
        let (own_id, sender_id) = (self.card.id(), sender.id());
        let under_packet_key = packet_keys.iter().find_map(|packet_key| {
            let mode = OpModeR::AuthPsk(key.clone(), bundle(packet_key).ok()?);
            let info = Direction::new(sender_id, own_id).info(PACKET_LABEL);
            self.open_layer(&mode, &info, sealed, HEADER_LEN).ok()
        });
        let is_post_quantum = under_packet_key.is_some();
        let body = match under_packet_key {
            Some(body) => body,
            None => {
                let info = [BODY_LABEL, &own_id.0, &sender_id.0].concat();
                self.open_layer(&OpModeR::Auth(key), &info, sealed, HEADER_LEN)?
            }
        };
        let (message, version, SelfReport { greeting, statement }) =
            Message::decode(&body).ok_or(Rejection::Malformed)?;
        let greeting = greeting.filter(|greeting| greeting.kem_key.is_valid());
        Ok(Received {
            sender: sender.clone(),
            version,
            message,
            greeting,
            statement,
            is_post_quantum,
        })
    }

    /// Opens the layer that runs from `start` to the end; all before it is associated data.
    fn open_layer(
        &self,
        mode: &OpModeR<'_, Kem>,
        info: &[u8],
        sealed: &[u8],
        start: usize,
    ) -> Result<Zeroizing<Vec<u8>>, Rejection> {
        let (before, layer) = sealed.split_at(start);
        let (encapsulated, ciphertext) = layer.split_at(ENCAPSULATED_LEN);
        Deserializable::from_bytes(encapsulated)
            .and_then(|encapsulated| {
                hpke::single_shot_open::<ChaCha20Poly1305, HkdfSha256, Kem>(
                    mode,
                    &self.private_key,
                    &encapsulated,
                    info,
                    ciphertext,
                    before,
                )
            })
            .map(Zeroizing::new)
            .map_err(|_| Rejection::NotAuthentic)
    }
}
