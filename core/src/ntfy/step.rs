//! What passes between an exchange and its host.

use std::time::Duration;

use zeroize::Zeroizing;

use crate::CarrierFault;

/// What the host does next.
pub enum Step {
    /// Sleep, then pass [`Input::Proceed`].
    Wait(Duration),
    /// Drop any open reply and make this request, following no redirect. Pass [`Input::Head`], or
    /// [`Input::Broken`].
    Request(Request),
    /// Read some of the reply's body. Pass [`Input::Chunk`], [`Input::End`] or [`Input::Broken`].
    Read,
    /// Store the messages, then save the cursor, then pass [`Input::Proceed`].
    Deliver {
        /// There may be none. What someone else has posted to the mailbox comes as an empty message.
        messages: Vec<Vec<u8>>,
        /// For the next poll, if it has changed.
        cursor: Option<String>,
    },
    /// The mailbox has been read, or the message has been taken.
    Done,
    /// Give up.
    Fail(Failure),
}

/// A POST if it has a body, and otherwise a GET.
pub struct Request {
    /// It holds no login.
    pub url: String,
    /// Names and values. One of them may be the token.
    pub headers: Vec<(&'static str, Zeroizing<String>)>,
    /// The message in base64.
    pub body: Option<String>,
}

/// What came of the last step.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// The exchange starts, or the host has waited or delivered.
    Proceed,
    /// The reply begins.
    Head {
        /// The HTTP status.
        status: u16,
        /// Names in any case, and values.
        headers: &'a [(String, String)],
    },
    /// The next bytes of the body.
    Chunk(&'a [u8]),
    /// The body has ended.
    End,
    /// The connection failed or timed out, for this reason.
    Broken(&'a str),
}

/// Why the server could not be used. The text says what to change, and never holds a login.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
#[non_exhaustive]
pub struct Failure {
    /// For [`Device::report_sync`](crate::Device).
    pub fault: CarrierFault,
    /// The HTTP status with which the server refused, if it did.
    pub status: Option<u16>,
    text: String,
    cause: String,
}

impl Failure {
    /// Only what happened. The advice in the whole text does not suit a contact's server.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// A setting is wrong, so that no request can be made.
    pub(super) fn of_setting(fault: CarrierFault, text: &str) -> Self {
        Self { fault, status: None, text: text.into(), cause: text.into() }
    }

    pub(super) fn of_server(
        fault: CarrierFault,
        status: Option<u16>,
        server: &str,
        what_it_did: &str,
    ) -> Self {
        let cause = format!("{server} {what_it_did}");
        Self { fault, status, text: format!("{fault} ({cause})"), cause }
    }
}
