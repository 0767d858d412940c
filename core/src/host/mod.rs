//! All that a host needs: what a sync does next, and what to show.
//!
//! A host makes the requests of a [`SyncMachine`], posts the [`News`], and shows the [`Overview`]
//! with each item's actions. It decides nothing.
//!
//! ```
//! use apollo_recovery::host::{Outcome, Step, SyncMachine, Task};
//! use apollo_recovery::{Device, NewContact, Result, StoreKey, Timestamp};
//!
//! /// Syncs through a list of mailboxes and messages, as through any carrier.
//! fn sync(device: &mut Device, mail: &mut Vec<(String, Vec<u8>)>, now: Timestamp) -> Result<()> {
//!     let mut sync = SyncMachine::new(Some("the list"));
//!     while let Step::Request(request) = sync.next(device, now)? {
//!         match request.task {
//!             Task::Fetch(mailbox) => {
//!                 let own = mail.iter().filter(|(to, _)| *to == mailbox).map(|(_, bytes)| bytes);
//!                 sync.deliver(device, request.id, &own.collect::<Vec<_>>(), now)?;
//!             }
//!             Task::Send(message) => mail.push((message.mailbox, message.bytes)),
//!             // This carrier has no cursor to rewind.
//!             _ => {}
//!         }
//!         sync.complete(device, request.id, Outcome::default(), now)?;
//!     }
//!     for item in device.news(now)?.items {
//!         println!("Notification: {}", item.text);
//!         device.mark_told(&[item.id])?;
//!     }
//!     Ok(())
//! }
//!
//! let (folder, key, now) = (tempfile::tempdir()?, StoreKey::generate()?, Timestamp(1_800_000_000));
//! let mut alice = Device::create(&folder.path().join("alice"), &key, "Alice")?;
//! let mut bob = Device::create(&folder.path().join("bob"), &key, "Bob")?;
//! let mut mail = Vec::new();
//! alice.add_contact(&NewContact::new("Bob", Some(bob.card())), now)?;
//! sync(&mut alice, &mut mail, now)?;
//! sync(&mut bob, &mut mail, now)?;
//!
//! let overview = bob.overview(now)?;
//! assert_eq!(overview.headline.to_string(), "There is no vault to back up.");
//! assert_eq!(overview.attention[0].text, "Someone asks to connect.");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod app_secrets;
pub(crate) mod attention;
mod cursor;
mod headline;
mod sync;

pub use self::app_secrets::{app_location, app_of_location};
pub use self::attention::item::{Action, Attention, AttentionKind, Urgency};
pub use self::attention::list::Overview;
pub use self::attention::news::News;
pub use self::cursor::CursorFile;
pub use self::headline::Headline;
pub use self::sync::{
    Failure, Outcome, PENDING_PAUSE, Report, Request, RequestId, Step, SyncMachine, Task,
    WARNING_GRACE,
};
