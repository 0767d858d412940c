//! Moving opaque messages between mailboxes.

mod contract;
mod folder;
mod folder_sync;
#[cfg(test)]
mod guard_tests;
mod http;
mod ntfy;
mod ntfy_sync;
mod proxy;
mod trust;

pub use self::contract::{Carrier, Synced};
pub use self::folder::Folder;
pub use self::ntfy::{Ntfy, parse_server, token_in_environment};
