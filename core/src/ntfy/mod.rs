//! What to ask of an ntfy server and what its replies mean. A mailbox is a topic, and a message is
//! its base64.
//!
//! Nothing here does I/O. A host keeps one [`Client`] for as long as it lives, starts an
//! [`Exchange`] for each fetch or send, and carries out each [`Step`] until the last.
//!
//! ```
//! use std::time::SystemTime;
//! use apollo_recovery::ntfy::{Client, Input, Step};
//!
//! let client = Client::new("https://ntfy.example.org", None)?;
//! let Step::Request(request) = client.poll("mailbox", "", 100).advance(Input::Proceed, SystemTime::now())
//! else { panic!("nothing holds back the first request") };
//! assert_eq!(request.url, "https://ntfy.example.org/mailbox/json?poll=1&since=all");
//! # Ok::<(), apollo_recovery::ntfy::Failure>(())
//! ```

mod address;
mod client;
mod cursor;
mod exchange;
mod head;
mod line;
mod other;
mod pace;
mod reader;
mod server;
mod step;
#[cfg(test)]
mod tests;
mod verdict;

pub use self::client::Client;
pub use self::exchange::Exchange;
pub use self::other::OtherServer;
pub use self::step::{Failure, Input, Request, Step};
pub use self::verdict::fault_of_status;
pub use crate::server_address::Lookup;
