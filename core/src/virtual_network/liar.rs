//! A trustee who returns damaged packets.

use rand::Rng;

use super::network::Network;
use super::phone::Phone;
use crate::sharing::layered::blob::{BLOB_LEN, SHARE};
use crate::sharing::single_layer::row::LOCATOR_LEN;
use crate::sharing::{Packet, Scheme};
use crate::{Random, Result};

impl Network {
    /// Damages all that `liar` holds for `owner`, whose backup has this scheme.
    pub fn make_liar(
        &mut self,
        liar: Phone,
        owner: Phone,
        scheme: Scheme,
        seed: u64,
    ) -> Result<()> {
        self[liar].require_made_up()?;
        let card = self[owner].card().id();
        self[liar].change_held(card, |packet| Some(damage(packet, scheme, seed)))
    }
}

/// What a lying trustee returns: her locators are intact, so that the search takes her in,
/// and her shares and envelope are noise.
pub fn damage(mut packet: Packet, scheme: Scheme, seed: u64) -> Packet {
    let random = &mut Random::seeded(seed);
    random.fill_bytes(packet.envelope_mut());
    if scheme == Scheme::SingleLayer {
        random.fill_bytes(&mut packet.shares_mut()[LOCATOR_LEN..]);
    } else {
        packet
            .shares_mut()
            .chunks_exact_mut(BLOB_LEN)
            .for_each(|blob| random.fill_bytes(&mut blob[SHARE]));
    }
    packet
}
