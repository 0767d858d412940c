//! One server: how to address it, and what its replies have taught.

use std::sync::{Mutex, MutexGuard, PoisonError};

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::pace::Pace;
use super::step::Request;

#[derive(Default)]
pub(super) struct Learned {
    pub(super) pace: Pace,
    pub(super) retention: Option<u32>,
}

pub(super) struct Server {
    pub(super) address: String,
    /// Empty if there is none.
    pub(super) token: Zeroizing<String>,
    /// It is a contact's or a former one, and gets less patience than the device's own.
    pub(super) is_other: bool,
    learned: Mutex<Learned>,
}

impl Server {
    pub(super) fn new(address: String, token: &str, is_other: bool) -> Self {
        Self { address, token: Zeroizing::new(token.into()), is_other, learned: Mutex::default() }
    }

    pub(super) fn has_token(&self, token: &str) -> bool {
        self.token.as_bytes().ct_eq(token.as_bytes()).into()
    }

    pub(super) fn learned(&self) -> MutexGuard<'_, Learned> {
        self.learned.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A server that has forgotten `since`, or never knew it, returns all that it has.
    pub(super) fn poll(&self, topic: &str, since: &str) -> Request {
        self.request(format!("{}/{topic}/json?poll=1&since={since}", self.address))
    }

    pub(super) fn publish(&self, topic: &str, body: &str) -> Request {
        let mut request = self.request(format!("{}/{topic}", self.address));
        request.headers.push(("Content-Type", Zeroizing::new("text/plain".into())));
        // This keeps the message from Google. Only the server's own settings stop it from telling
        // an upstream server that there is one.
        request.headers.push(("X-Firebase", Zeroizing::new("no".into())));
        request.body = Some(body.into());
        request
    }

    fn request(&self, url: String) -> Request {
        let mut headers = Vec::new();
        if !self.token.is_empty() {
            headers.push(("Authorization", Zeroizing::new(["Bearer ", &self.token].concat())));
        }
        Request { url, headers, body: None }
    }
}
