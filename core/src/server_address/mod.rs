//! A server's address: which texts are one, when two are the same, and which a stranger may name.

mod address;
mod guard;
mod syntax;

pub(crate) use self::address::ServerAddress;
pub use self::guard::Lookup;
pub(crate) use self::guard::{Barred, check};
pub(crate) use self::syntax::{is_made_of, well_formed};
