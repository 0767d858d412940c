//! An invitation: a card's link, with its server's address in a query that version 2 passes over.
//!
//! The address is encoded like the card, so that it survives the same mangling, and a cut one is
//! never taken for another server.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::card::{CHECKSUM_LEN, Card, CardId, Query};
use crate::hash::{Domain, truncate};
use crate::limits::MAX_STATED_ADDRESS_LEN;
use crate::server_address::ServerAddress;

/// An equals sign follows it, which the cleaning of a link removes.
const QUERY_START: &str = "?server";
const MAX_VALUE_LEN: usize = (MAX_STATED_ADDRESS_LEN + CHECKSUM_LEN).div_ceil(3) * 4;
/// Each costs hundreds of hashes. A message with a preview has two or three.
const MOST_QUERIES: usize = 16;

pub(super) fn is_base64(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

fn checksum(card: CardId, address: &[u8]) -> [u8; CHECKSUM_LEN] {
    truncate(Domain::Invitation.hash(&[&card.0, address]))
}

/// The address in the longest start of `text` that ends in its own checksum.
fn address_in(text: &str, card: CardId) -> Option<ServerAddress> {
    let len = text.chars().take(MAX_VALUE_LEN).take_while(|&next| is_base64(next)).count();
    (0..=len).rev().find_map(|end| {
        let bytes = URL_SAFE_NO_PAD.decode(&text[..end]).ok()?;
        let (address, stated) = bytes.split_last_chunk::<CHECKSUM_LEN>()?;
        let address = str::from_utf8(address).ok().filter(|_| checksum(card, address) == *stated);
        ServerAddress::stated(address?)
    })
}

/// What a cleaned text says of the server of the one card in it.
pub(super) fn find_query(plain: &str, card: CardId) -> Query {
    let values: Vec<&str> = plain.split(QUERY_START).skip(1).take(MOST_QUERIES).collect();
    let mut whole = values.iter().filter_map(|value| address_in(value, card));
    match whole.next() {
        Some(address) if whole.all(|other| other == address) => Query::Server(address),
        None if values.is_empty() => Query::None,
        _ => Query::Damaged,
    }
}

impl Card {
    pub(crate) fn at(self, server: Option<ServerAddress>) -> Self {
        Self(self.0, server.map_or(Query::None, Query::Server))
    }

    pub(crate) fn hint(&self) -> Option<&ServerAddress> {
        match &self.1 {
            Query::Server(address) => Some(address),
            Query::None | Query::Damaged => None,
        }
    }

    /// The server that its invitation names. Anyone could have written that.
    pub fn server(&self) -> Option<&str> {
        self.hint().map(ServerAddress::as_str)
    }

    /// Whether it came from an invitation whose address is cut short or mistyped. The card itself
    /// is whole, but its device may not be reached: ask for the invitation again.
    pub fn has_damaged_server(&self) -> bool {
        self.1 == Query::Damaged
    }

    /// Its link, with its [server](Self::server) if it names one.
    pub fn invitation(&self) -> String {
        let Some(address) = self.server().map(str::as_bytes) else { return self.to_string() };
        let value = URL_SAFE_NO_PAD.encode([address, &checksum(self.id(), address)].concat());
        format!("{self}{QUERY_START}={value}")
    }
}
