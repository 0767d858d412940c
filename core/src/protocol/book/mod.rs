//! What the roles share: contacts and their cards, the outbox, and events.

pub(crate) mod advice;
pub(crate) mod cards;
pub(crate) mod channels;
pub(crate) mod contacts;
pub(crate) mod conversations;
pub(crate) mod copies;
pub(crate) mod delivery;
pub(crate) mod disputes;
pub(crate) mod events;
pub(crate) mod introductions;
pub(crate) mod matching;
pub(crate) mod names;
pub(crate) mod namesakes;
pub(crate) mod new_contact;
pub(crate) mod outbox;
pub(crate) mod pacing;
pub(crate) mod removed;
pub(crate) mod servers;
