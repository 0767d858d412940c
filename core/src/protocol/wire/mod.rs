//! What travels between devices. Nothing here knows the store.

pub(crate) mod agreement;
pub(crate) mod call_code;
pub(crate) mod card;
pub(crate) mod channel;
mod invitation;
mod link;
pub(crate) mod message;
pub(crate) mod statement;
#[cfg(test)]
mod vectors;
