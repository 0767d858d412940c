//! Which texts are a server's address. No message repeats its input, which may hold a password.

use std::net::Ipv6Addr;

const MAX_ADDRESS_LEN: usize = 2_000;

pub(crate) fn is_made_of(text: &str, marks: &[u8]) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
}

pub(super) fn host_and_port(authority: &str) -> (&str, Option<&str>) {
    match authority.rsplit_once(':') {
        Some((host, port)) if !authority.ends_with(']') => (host, Some(port)),
        _ => (authority, None),
    }
}

fn is_authority(authority: &str) -> bool {
    let (host, port) = host_and_port(authority);
    let port = port.unwrap_or("80");
    let is_host = match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(literal) => literal.parse::<Ipv6Addr>().is_ok(),
        None => !host.is_empty() && is_made_of(host, b"-._"),
    };
    is_host && is_made_of(port, b"") && port.parse::<u16>().is_ok_and(|port| port > 0)
}

fn is_path(path: &str) -> bool {
    let begins_with_hex =
        |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    is_made_of(path, b"/-._~%!$&'()*+,;=:") && path.split('%').skip(1).all(begins_with_hex)
}

/// The address without a final slash, or what to change. Only what every host's HTTP library reads
/// alike passes.
pub(crate) fn well_formed(text: &str) -> Result<String, &'static str> {
    if text.contains('@') {
        return Err("put no name or password in the server's address; use an access token");
    }
    let (scheme, rest) = text.trim().split_once(':').unwrap_or_default();
    let scheme = scheme.to_ascii_lowercase();
    let rest = rest.strip_prefix("//").unwrap_or_default().trim_end_matches('/');
    let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
    let is_http = scheme == "http" || scheme == "https";
    if !(is_http && text.len() <= MAX_ADDRESS_LEN && is_authority(authority) && is_path(path)) {
        return Err("give the server's address, such as https://ntfy.example.org");
    }
    Ok(format!("{scheme}://{rest}"))
}
