//! Naming cards, and finding the one that an id or a link means.

use anyhow::{Context, Result};
use apollo_recovery::{Card, CardId, Device, Request};

use crate::options::now;
use crate::output;

/// 64 bits: too many for an impostor to make a card with the same short id.
const SHORT_ID_LEN: usize = 16;

pub fn short(card: CardId) -> String {
    format!("{card:.SHORT_ID_LEN$}")
}

pub fn is_named(card: CardId, id: &str) -> bool {
    let is_its_id = id.len() >= SHORT_ID_LEN && card.to_string().starts_with(&id.to_lowercase());
    is_its_id || id.parse::<Card>().is_ok_and(|named| named.id() == card)
}

pub fn find_request(device: &Device, id: &str) -> Result<Request> {
    let found =
        device.status(now())?.requests.into_iter().find(|request| is_named(request.card.id(), id));
    found.with_context(|| match id.parse::<Card>() {
        Ok(_) => {
            "no request waits for that card; link it to a contact with `apollo contact link`".into()
        }
        Err(_) => format!("no request has the id {id}; copy all of it from `apollo status`, or give the card's link, which also works after an undo"),
    })
}

/// From a link or an invitation, or from the id of a request.
pub fn find_card(device: &Device, text: &str) -> Result<Card> {
    if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Ok(find_request(device, text)?.card);
    }
    let card: Card = text.parse()?;
    if card.has_damaged_server() {
        output::note(
            "warning: the server's address in this invitation is cut short or mistyped, so only the card was read. If they use another server, get the invitation again, and give it to `apollo contact link`.",
        );
    }
    Ok(card)
}
