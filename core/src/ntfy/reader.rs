//! Turning the chunks of a poll's reply into messages, in bounded memory.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::address::is_id;
use super::cursor::Cursor;
use super::line::{Line, MAX_LINE_LEN, has_time, leading_id};

/// More than the longest line that a stranger can make ntfy write, which must not block a mailbox.
const MAX_BYTES_WITHOUT_MESSAGE: usize = 8 << 20;

/// Why the rest of a reply is of no use.
pub(super) enum Halt {
    NotNtfy,
    Endless,
    CutOff,
    /// ntfy met a limit after it had sent the status, and wrote this code into the body.
    Error(u64),
}

/// A line that the server keeps.
struct Stored {
    id: String,
    has_time: bool,
    /// `None` for another event, such as a deletion, which anyone can post.
    message: Option<Vec<u8>>,
}

#[derive(Default)]
pub(super) struct Reader {
    /// The line so far, or its beginning if it is too long.
    line: Vec<u8>,
    bytes_without_message: usize,
    /// Ids that were delivered before. Each is passed over once, so that a reply still has to end.
    known: Vec<String>,
    /// What has not been handed over.
    waiting: Vec<Stored>,
}

impl Reader {
    pub(super) fn after(cursor: &Cursor) -> Self {
        Self { known: cursor.ids(), ..Self::default() }
    }

    pub(super) fn read(&mut self, chunk: &[u8]) -> Result<(), Halt> {
        for piece in chunk.split_inclusive(|&byte| byte == b'\n') {
            let room = (MAX_LINE_LEN + 1).saturating_sub(self.line.len());
            self.line.extend_from_slice(&piece[..piece.len().min(room)]);
            self.bytes_without_message += piece.len();
            if self.bytes_without_message > MAX_BYTES_WITHOUT_MESSAGE {
                return Err(Halt::Endless);
            }
            if piece.ends_with(b"\n") {
                self.end_line()?;
            }
        }
        Ok(())
    }

    pub(super) fn end(&mut self) -> Result<(), Halt> {
        if self.line.starts_with(b"{") && Line::parse(&self.line).is_none() {
            return Err(Halt::CutOff);
        }
        self.end_line()
    }

    fn end_line(&mut self) -> Result<(), Halt> {
        let bytes = std::mem::take(&mut self.line);
        let (id, text) = match Line::parse(&bytes) {
            Some(line) if line.code != 0 => return Err(Halt::Error(line.code)),
            Some(line) if !is_id(line.id) => return Err(Halt::NotNtfy),
            Some(line) if line.event == "message" => (line.id, Some(line.message)),
            Some(line) if line.is_stored() => (line.id, None),
            Some(_) => return Ok(()),
            None if bytes.trim_ascii().is_empty() => return Ok(()),
            None => (leading_id(&bytes).ok_or(Halt::NotNtfy)?, Some("")),
        };
        if let Some(index) = self.known.iter().position(|known| known == id) {
            self.known.swap_remove(index);
        } else {
            // Anyone may post to a topic. The device rejects that like any other noise.
            let message = text.map(|text| STANDARD.decode(text).unwrap_or_default());
            self.waiting.push(Stored { id: id.into(), has_time: has_time(&bytes), message });
        }
        self.bytes_without_message = 0;
        Ok(())
    }

    pub(super) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// The messages among the next `limit` lines, all of which `cursor` passes.
    pub(super) fn take(&mut self, limit: usize, cursor: &mut Cursor) -> Vec<Vec<u8>> {
        let mut messages = Vec::new();
        for stored in self.waiting.drain(..limit.min(self.waiting.len())) {
            messages.extend(stored.message);
            cursor.pass(stored.id, stored.has_time);
        }
        messages
    }
}
