//! Tests that need ntfy, a mount or public data. `scripts/test-system` runs them.

mod carriers;
mod full_disk;
mod ntfy;
mod public_data;
mod reconnecting;
mod server;
mod servers;
#[path = "../commands/support.rs"]
mod support;
