//! Made-up phones on a virtual clock, for the command's demo.
//!
//! Their keys follow from a seed, so nothing on them is secret. Nothing here seeds or damages a
//! real device, and nothing here is stable.

mod across;
mod host;
pub(crate) mod hosting;
pub(crate) mod liar;
mod network;
pub(crate) mod peer;
mod phone;
mod record;
mod servers;

pub use self::hosting::{Conditions, Mishap};
pub use self::network::{Delivery, Faults, Network};
pub use self::phone::Phone;
pub use self::record::{Deed, SyncRecord};
pub use self::servers::Server;
