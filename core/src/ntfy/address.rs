//! What may go into a request. No message repeats its input, which may hold a password.

use super::step::Failure;
use crate::CarrierFault;
use crate::server_address::is_made_of;

const MAX_TOKEN_LEN: usize = 4_000;
const MAX_TOPIC_LEN: usize = 64;
pub(super) const ID_LEN: usize = 12;

pub(super) fn check_token(token: &str) -> Result<(), Failure> {
    if token.len() <= MAX_TOKEN_LEN && token.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Ok(());
    }
    Err(Failure::of_setting(
        CarrierFault::TokenRefused,
        "the access token has a line break, a space or other text that no token has; set it again without that",
    ))
}

pub(super) fn check_topic(mailbox: &str) -> Result<(), Failure> {
    if (1..=MAX_TOPIC_LEN).contains(&mailbox.len()) && is_made_of(mailbox, b"-_") {
        return Ok(());
    }
    Err(Failure::of_setting(CarrierFault::WrongAddress, "this is no mailbox; use that of a card"))
}

pub(super) fn is_id(text: &str) -> bool {
    text.len() == ID_LEN && is_made_of(text, b"")
}
