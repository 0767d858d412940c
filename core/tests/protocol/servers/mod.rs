//! Devices on servers of their own.

mod changing;
mod internet;
mod lanes;
mod outages;
mod reaching;
mod telling;
mod waiting;
