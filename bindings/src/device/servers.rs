//! The device's server, and the settings that concern its contacts.

use std::time::{Duration, SystemTime};

use super::NativeDevice;
use crate::convert::timestamp;
use crate::error::Result;

#[uniffi::export]
impl NativeDevice {
    /// Turns on all that Apollo recommends.
    pub fn use_recommended_settings(&self, now: SystemTime) -> Result<()> {
        self.with(|device| device.use_recommended_settings(timestamp(now)))
    }

    /// Says on which ntfy server this device reads.
    pub fn set_server(&self, server: &str, now: SystemTime) -> Result<()> {
        self.with(|device| device.set_server(server, timestamp(now)))
    }

    /// Sets whether this device states its address, and writes to each contact on hers.
    pub fn set_other_servers(&self, is_allowed: bool, now: SystemTime) -> Result<()> {
        self.with(|device| device.set_other_servers(is_allowed, timestamp(now)))
    }

    /// Asks every holder to give this phone so long to object.
    pub fn set_wait(&self, length: Duration, now: SystemTime) -> Result<()> {
        let seconds = length.as_secs().try_into().unwrap_or(u32::MAX);
        self.with(|device| device.set_wait(seconds, timestamp(now)))
    }

    /// Stops reading a former server.
    pub fn give_up_server(&self, server: &str, now: SystemTime) -> Result<()> {
        self.with(|device| device.give_up_server(server, timestamp(now)))
    }

    /// This device's card as a link, with its address if it states one.
    pub fn invitation(&self) -> Result<String> {
        self.with(|device| device.invitation())
    }
}
