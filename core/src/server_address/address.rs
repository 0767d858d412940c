//! One spelling for each server.

use std::net::Ipv6Addr;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::syntax::{host_and_port, well_formed};
use crate::limits::MAX_STATED_ADDRESS_LEN;

/// A well-formed address with its host in lower case, and without its scheme's usual port.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct ServerAddress(String);

/// The scheme, the authority, and the path with its first slash.
fn parts(address: &str) -> (&str, &str, &str) {
    let (scheme, rest) = address.split_once("://").unwrap_or_default();
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    (scheme, authority, path)
}

impl FromStr for ServerAddress {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let address = well_formed(text)?;
        let (scheme, authority, path) = parts(&address);
        let (host, port) = host_and_port(authority);
        let host = match host.trim_matches(['[', ']']).parse::<Ipv6Addr>() {
            Ok(literal) => format!("[{literal}]"),
            Err(_) => host.to_ascii_lowercase(),
        };
        let usual = if scheme == "https" { 443 } else { 80 };
        let port = port.and_then(|port| port.parse::<u16>().ok()).filter(|&port| port != usual);
        let port = port.map_or(String::new(), |port| format!(":{port}"));
        Ok(Self(format!("{scheme}://{host}{port}{path}")))
    }
}

impl ServerAddress {
    /// For an address that a stranger has written.
    pub(crate) fn stated(text: &str) -> Option<Self> {
        text.parse().ok().filter(Self::can_be_stated)
    }

    pub(crate) fn can_be_stated(&self) -> bool {
        self.0.len() <= MAX_STATED_ADDRESS_LEN
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    pub(super) fn is_https(&self) -> bool {
        parts(&self.0).0 == "https"
    }

    /// A name, or an IP address without brackets.
    pub(super) fn host(&self) -> &str {
        host_and_port(parts(&self.0).1).0.trim_matches(['[', ']'])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_server_are_one_address() {
        for (text, address) in [
            (" HTTPS://Ntfy.Example.org:443/ ", "https://ntfy.example.org"),
            ("https://ntfy.example.org:0080/Apollo/", "https://ntfy.example.org:80/Apollo"),
            ("http://[0:0::0001]:80", "http://[::1]"),
        ] {
            assert_eq!(text.parse::<ServerAddress>().unwrap().as_str(), address);
        }
    }

    #[test]
    fn a_stranger_states_nothing_that_two_libraries_could_read_differently() {
        let long = format!("https://example.org/{}", "a".repeat(MAX_STATED_ADDRESS_LEN));
        for text in [
            "ftp://example.org",
            "file:///etc/passwd",
            "https://name@example.org",
            "https://example.org\\.example.com",
            "https://example.org/?next=",
            "https://example.org/#",
            "https://example.org/a\r\nHost: b",
            "https://ex%61mple.org",
            "https://еxample.org",
            "https://[fe80::1%25eth0]",
            "https://example.org:0",
            "https://example.org/\u{1b}[2J",
            &long,
        ] {
            assert_eq!(ServerAddress::stated(text), None, "{text}");
        }
    }
}
