//! How far a mailbox has been read.
//!
//! Asked for what follows an id, the newest ntfy also replays all else that is no older than that
//! id. So a cursor names the last few ids, the newest first, with spaces between them.

use std::collections::VecDeque;

use super::address::is_id;

/// They fit the 1 KB that a host keeps. Of a second with more, the rest come again until a later
/// message arrives, which loses nothing.
const MAX_IDS: usize = 75;

#[derive(Default)]
pub(super) struct Cursor(VecDeque<String>);

impl Cursor {
    /// Any other text stands for the start of the mailbox.
    pub(super) fn parse(text: &str) -> Self {
        let ids = text.split(' ').take(MAX_IDS).map(|id| is_id(id).then(|| id.into()));
        Self(ids.collect::<Option<_>>().unwrap_or_default())
    }

    pub(super) fn since(&self) -> &str {
        self.0.front().map_or("all", String::as_str)
    }

    pub(super) fn ids(&self) -> Vec<String> {
        self.0.iter().cloned().collect()
    }

    pub(super) fn text(&self) -> String {
        self.ids().join(" ")
    }

    /// A server that states no times cannot replay by them, and there one id is enough.
    pub(super) fn pass(&mut self, id: String, has_time: bool) {
        if !has_time && self.0.len() == 1 {
            self.0.clear();
        }
        self.0.push_front(id);
        self.0.truncate(MAX_IDS);
    }
}
