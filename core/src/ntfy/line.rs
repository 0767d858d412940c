//! One JSON object from the server: a message, another event, or an error.

use serde::Deserialize;

use super::address::{ID_LEN, is_id};

/// Twice what the longest Apollo message needs.
pub(super) const MAX_LINE_LEN: usize = 8 << 10;
/// The parser recurses without a limit of its own. A line with an Apollo message has one bracket.
const MAX_BRACKETS: usize = 16;

/// Escapes in the strings are left as they are, since ids and base64 have none.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Line<'a> {
    pub(super) id: &'a str,
    pub(super) event: &'a str,
    pub(super) message: &'a str,
    pub(super) time: u64,
    pub(super) expires: u64,
    /// In an error, ntfy's own code: the HTTP status and two more digits.
    pub(super) code: u64,
}

impl<'a> Line<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Option<Self> {
        let brackets = bytes.iter().filter(|byte| matches!(byte, b'[' | b'{')).count();
        if bytes.len() > MAX_LINE_LEN || brackets > MAX_BRACKETS {
            return None;
        }
        serde_json_core::from_slice(bytes).ok().map(|(line, _)| line)
    }

    /// Whether the server keeps it, so that a poll can start from its id.
    pub(super) fn is_stored(&self) -> bool {
        matches!(self.event, "message" | "message_delete" | "message_clear") || self.expires > 0
    }
}

/// The id of a line that cannot be parsed. ntfy writes it first.
pub(super) fn leading_id(bytes: &[u8]) -> Option<&str> {
    let id = bytes.strip_prefix(br#"{"id":""#)?.get(..ID_LEN)?;
    str::from_utf8(id).ok().filter(|id| is_id(id))
}

/// Whether a line states a time, even one that cannot be parsed.
pub(super) fn has_time(bytes: &[u8]) -> bool {
    const FIELD: &[u8] = br#""time":"#;
    bytes.windows(FIELD.len()).any(|window| window == FIELD)
}
