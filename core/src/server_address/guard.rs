//! Whether a contact's address may be written to. She could otherwise aim this device at whatever
//! only it can reach.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::address::ServerAddress;

/// Names that only a local network answers.
const PRIVATE_ENDINGS: [&str; 5] = [".local", ".localdomain", ".internal", ".lan", ".home.arpa"];

/// What a host has found for a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Lookup {
    /// All its IP addresses, which are none if the lookup failed.
    Found(Vec<IpAddr>),
    /// Requests to it go through a proxy, which looks it up. It is judged by its spelling.
    LeftToProxy,
}

/// Why nothing is sent to an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Barred {
    NotFound,
    /// It follows the address in a sentence.
    Unsafe(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Realm {
    Public,
    Private,
    LinkLocal,
    Loopback,
    /// Multicast, unspecified and the like, where no server is.
    Nowhere,
}

fn realm_v4(ip: Ipv4Addr) -> Realm {
    match ip.octets() {
        [127, ..] => Realm::Loopback,
        [169, 254, ..] => Realm::LinkLocal,
        [0 | 224.., ..] => Realm::Nowhere,
        // Also a carrier's NAT, the IETF's own block, and the one that VPNs use for made-up answers.
        [10, ..] | [172, 16..=31, ..] | [192, 168, ..] => Realm::Private,
        [100, 64..=127, ..] | [192, 0, 0, _] | [198, 18..=19, ..] => Realm::Private,
        _ => Realm::Public,
    }
}

fn realm_v6(ip: Ipv6Addr) -> Realm {
    let inside = |high: u16, low: u16| realm_v4((u32::from(high) << 16 | u32::from(low)).into());
    match ip.segments() {
        [0, 0, 0, 0, 0, 0, 0, 1] => Realm::Loopback,
        // Mapped, NAT64 and 6to4 addresses lead to the IPv4 address inside them.
        [0, 0, 0, 0, 0, 0xffff, high, low]
        | [0x64, 0xff9b, 0, 0, 0, 0, high, low]
        | [0x2002, high, low, ..] => inside(high, low),
        [0xfe80..=0xfebf, ..] => Realm::LinkLocal,
        [0xfc00..=0xfdff | 0xfec0..=0xfeff, ..] | [0x64, 0xff9b, 1, ..] => Realm::Private,
        [0x2000..=0x3fff, ..] => Realm::Public,
        _ => Realm::Nowhere,
    }
}

fn realm(ip: IpAddr) -> Realm {
    match ip {
        IpAddr::V4(ip) => realm_v4(ip),
        IpAddr::V6(ip) => realm_v6(ip),
    }
}

fn realm_by_spelling(host: &str) -> Realm {
    if let Ok(ip) = host.parse() {
        return realm(ip);
    }
    let name = host.strip_suffix('.').unwrap_or(host);
    let last = name.rsplit('.').next().unwrap_or(name);
    // Resolvers read 127.1, 0x7f000001 and 0177.0.0.1 as numbers, and not all alike.
    if name.split('.').any(str::is_empty) || last.starts_with(|it: char| it.is_ascii_digit()) {
        Realm::Nowhere
    } else if last == "localhost" {
        Realm::Loopback
    } else if last == name || PRIVATE_ENDINGS.iter().any(|ending| name.ends_with(ending)) {
        Realm::Private
    } else {
        Realm::Public
    }
}

/// Where a server is, and its IP addresses unless a proxy finds those.
fn locate(
    server: &ServerAddress,
    look_up: &mut dyn FnMut(&str) -> Lookup,
) -> (Vec<Realm>, Option<Vec<IpAddr>>) {
    let host = server.host();
    match host.parse().map_or_else(|_| look_up(host), |ip| Lookup::Found(vec![ip])) {
        Lookup::Found(ips) => (ips.iter().copied().map(realm).collect(), Some(ips)),
        Lookup::LeftToProxy => (vec![realm_by_spelling(host)], None),
    }
}

/// Returns the IP addresses that were checked, unless a proxy finds those.
pub(crate) fn check(
    server: &ServerAddress,
    own: &ServerAddress,
    look_up: &mut dyn FnMut(&str) -> Lookup,
) -> Result<Option<Vec<IpAddr>>, Barred> {
    const PLAIN: Barred = Barred::Unsafe("does not use HTTPS");
    const NOWHERE: Barred = Barred::Unsafe("cannot be a server");
    match realm_by_spelling(server.host()) {
        Realm::Nowhere => return Err(NOWHERE),
        Realm::Loopback => {}
        _ if !server.is_https() => return Err(PLAIN),
        _ => {}
    }
    let (mut realms, ips) = locate(server, look_up);
    if realms.is_empty() {
        return Err(Barred::NotFound);
    } else if realms.contains(&Realm::Nowhere) {
        return Err(NOWHERE);
    } else if !server.is_https() && realms.iter().any(|&it| it != Realm::Loopback) {
        return Err(PLAIN);
    }
    realms.retain(|&it| it != Realm::Public);
    if realms.is_empty() {
        return Ok(ips);
    }
    let (own_realms, _) = locate(own, look_up);
    // A server on the home network is no reason to reach this machine's own ports, or a cloud's
    // metadata service.
    let opens =
        |own: Realm, its: Realm| own == its || (own, its) == (Realm::Loopback, Realm::Private);
    let is_open = |&its: &Realm| own_realms.iter().all(|&own| opens(own, its));
    if own_realms.is_empty() || !realms.iter().all(is_open) {
        return Err(Barred::Unsafe("is on a private network, and your own server is not"));
    }
    Ok(ips)
}
