//! The name of a made-up phone.

/// Names a phone on a [`Network`](super::Network).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Phone(pub(crate) usize);
