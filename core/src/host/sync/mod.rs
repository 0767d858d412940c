//! What one sync does next: rewind, fetch, send, done.

mod lane;
mod machine;
mod single;
mod spread;
mod step;

pub use self::machine::{PENDING_PAUSE, SyncMachine, WARNING_GRACE};
pub use self::step::{Failure, Outcome, Report, Request, RequestId, Step, Task};
