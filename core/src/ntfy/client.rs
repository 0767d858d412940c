//! The start of every exchange.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::exchange::Exchange;
use super::other::OtherServer;
use super::server::Server;
use super::step::Failure;
use crate::server_address::{self, Barred, Lookup, ServerAddress};
use crate::{CarrierFault, Secret};

/// The pace of so many other servers is remembered. Any more start afresh.
const MOST_OTHERS: usize = 256;
const TIMEOUT: Duration = Duration::from_secs(30);
/// Each other server that hangs takes up a connection, and keeps the sync from ending, for so long.
const TIMEOUT_ELSEWHERE: Duration = Duration::from_secs(15);

/// A device's view of one server. It remembers the server's refusals, so keep it between syncs.
pub struct Client {
    server: Arc<Server>,
    address: ServerAddress,
    /// The one that was used last is at the back.
    others: Mutex<VecDeque<Arc<Server>>>,
    checked: Option<Vec<IpAddr>>,
}

impl Client {
    /// Fails unless `server` is an HTTP or HTTPS address without a login or a query. A token that
    /// cannot be sent fails each exchange instead, so that the device's status shows it.
    pub fn new(server: &str, token: Option<&str>) -> Result<Self, Failure> {
        let refuse = |advice| Failure::of_setting(CarrierFault::WrongAddress, advice);
        let spelled = server_address::well_formed(server).map_err(refuse)?;
        let address = spelled.parse().map_err(refuse)?;
        let server = Arc::new(Server::new(spelled, token.unwrap_or_default(), false));
        Ok(Self { server, address, others: Mutex::default(), checked: None })
    }

    /// A client for one request to another server, which never has this one's token.
    ///
    /// A contact's address is a stranger's input, so it is checked first. For that, `look_up` may
    /// be asked for its name, and for that of this server. Connect only to the
    /// [addresses that were checked](Self::checked_addresses), since a second lookup may differ.
    pub fn towards(
        &self,
        other: &OtherServer,
        mut look_up: impl FnMut(&str) -> Lookup,
    ) -> Result<Self, Failure> {
        let (address, token) = (other.server().clone(), other.token());
        let checked = match other.is_former() {
            true => None,
            false => server_address::check(&address, &self.address, &mut look_up)
                .map_err(|barred| refusal(barred, address.as_str()))?,
        };
        let mut others = self.others.lock().unwrap_or_else(PoisonError::into_inner);
        let known = others.iter().position(|it| it.address == address.as_str());
        let known = known.and_then(|place| others.remove(place)).filter(|it| it.has_token(token));
        let server =
            known.unwrap_or_else(|| Arc::new(Server::new(address.as_str().into(), token, true)));
        if others.len() == MOST_OTHERS {
            others.pop_front();
        }
        others.push_back(server.clone());
        Ok(Self { server, address, others: Mutex::default(), checked })
    }

    /// The only IP addresses to connect to, if it is for a contact's server and no proxy is used.
    pub fn checked_addresses(&self) -> Option<&[IpAddr]> {
        self.checked.as_deref()
    }

    /// For how long to wait for a connection, and for each next part of a reply.
    pub fn timeout(&self) -> Duration {
        if self.server.is_other { TIMEOUT_ELSEWHERE } else { TIMEOUT }
    }

    pub(crate) fn identity(&self) -> (&ServerAddress, Option<Secret>) {
        let token = Some(&self.server.token).filter(|token| !token.is_empty());
        (&self.address, token.map(|token| Secret::new(token.as_bytes().into())))
    }

    /// The server's address, without a final slash.
    pub fn address(&self) -> &str {
        &self.server.address
    }

    /// Reads what has arrived since `cursor`, in batches of up to `batch_size`. With anything but
    /// a cursor that was [delivered](super::Step::Deliver), it reads all that the server has.
    pub fn poll(&self, mailbox: &str, cursor: &str, batch_size: usize) -> Exchange {
        Exchange::poll(self.server.clone(), mailbox, cursor, batch_size.max(1))
    }

    /// Sends one message.
    pub fn publish(&self, mailbox: &str, message: &[u8]) -> Exchange {
        Exchange::publish(self.server.clone(), mailbox, STANDARD.encode(message))
    }

    /// For how many seconds the server keeps the last message that it took from this client.
    pub fn retention(&self) -> Option<u32> {
        self.server.learned().retention
    }

    /// Whether requests are being spaced out because the server has asked for fewer.
    pub fn is_slowed(&self) -> bool {
        self.server.learned().pace.is_slowed()
    }
}

fn refusal(barred: Barred, address: &str) -> Failure {
    match barred {
        Barred::NotFound => {
            Failure::of_server(CarrierFault::Unreachable, None, address, "has no IP address")
        }
        Barred::Unsafe(why) => Failure::of_server(CarrierFault::AddressRefused, None, address, why),
    }
}
