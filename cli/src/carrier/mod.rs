//! Moving opaque messages between mailboxes.

mod contract;
mod folder;
mod http;
mod ntfy;
mod proxy;
mod requests;
mod trust;

pub use self::contract::Carrier;
pub use self::folder::Folder;
pub use self::ntfy::{Ntfy, parse_server};
pub use self::requests::{Synced, sync};
