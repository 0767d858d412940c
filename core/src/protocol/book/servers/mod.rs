//! Where this device reads, and where each card does.
//!
//! `own`, `whereabouts` and `routes` read neither the store nor the clock, so that the model can
//! search them. `directory` keeps their records.

pub(crate) mod directory;
pub(crate) mod own;
pub(crate) mod routes;
pub(crate) mod trouble;
pub(crate) mod whereabouts;
