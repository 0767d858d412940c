//! The start of every exchange.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::address;
use super::exchange::Exchange;
use super::server::Server;
use super::step::Failure;

/// A device's view of one server. It remembers the server's refusals, so keep it between syncs.
pub struct Client(Arc<Server>);

impl Client {
    /// Fails unless `server` is an HTTP or HTTPS address without a login or a query. A token that
    /// cannot be sent fails each exchange instead, so that the device's status shows it.
    pub fn new(server: &str, token: Option<&str>) -> Result<Self, Failure> {
        Ok(Self(Arc::new(Server::new(address::server(server)?, token.unwrap_or_default()))))
    }

    /// The server's address, without a final slash.
    pub fn address(&self) -> &str {
        &self.0.address
    }

    /// Reads what has arrived since `cursor`, in batches of up to `batch_size`. With anything but
    /// a cursor that was [delivered](super::Step::Deliver), it reads all that the server has.
    pub fn poll(&self, mailbox: &str, cursor: &str, batch_size: usize) -> Exchange {
        Exchange::poll(self.0.clone(), mailbox, cursor, batch_size.max(1))
    }

    /// Sends one message.
    pub fn publish(&self, mailbox: &str, message: &[u8]) -> Exchange {
        Exchange::publish(self.0.clone(), mailbox, STANDARD.encode(message))
    }

    /// For how many seconds the server keeps the last message that it took from this client.
    pub fn retention(&self) -> Option<u32> {
        self.0.learned().retention
    }

    /// Whether requests are being spaced out because the server has asked for fewer.
    pub fn is_slowed(&self) -> bool {
        self.0.learned().pace.is_slowed()
    }
}
