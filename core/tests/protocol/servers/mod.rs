//! Devices on servers of their own.

mod changing;
mod internet;
mod lanes;
mod reaching;
mod waiting;
