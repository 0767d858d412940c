//! Which proxy the environment asks for. Whoever sets one may be hiding her address, so a setting
//! that cannot be used never means a direct connection.

use std::net::IpAddr;

use ipnet::IpNet;
use ureq::Proxy;

/// The first that is set counts, for every server.
const VARIABLES: [&str; 6] =
    ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

pub struct Setting {
    variable: &'static str,
    /// `None` if the variable holds something else.
    proxy: Option<Proxy>,
}

impl Setting {
    /// The error repeats nothing of the value, in which a password could be anywhere.
    pub fn proxy(&self) -> Result<&Proxy, String> {
        self.proxy.as_ref().ok_or_else(|| {
            format!(
                "the proxy in {} cannot be used, so no connection was made; write it as socks5h://HOST:PORT, or with socks5, socks4, socks4a, http or https, and percent-encode any name and password",
                self.variable
            )
        })
    }

    /// Without its login.
    pub fn name(&self) -> String {
        let address = self.proxy.as_ref().map(|proxy| {
            format!("{}://{}:{} ", proxy.protocol(), proxy.host(), proxy.port()).to_lowercase()
        });
        format!("the proxy {}in {}", address.unwrap_or_default(), self.variable)
    }
}

#[derive(Default)]
pub struct Proxies {
    setting: Option<Setting>,
    /// The entries of `NO_PROXY`.
    exceptions: Vec<String>,
}

impl Proxies {
    pub fn from_env() -> Self {
        Self::read(|name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
    }

    pub fn read(variable: impl Fn(&str) -> Option<String>) -> Self {
        let get = |name| variable(name).filter(|value| !value.is_empty());
        let setting = VARIABLES
            .into_iter()
            .find_map(|variable| Some(Setting { variable, proxy: parse(get(variable)?.trim()) }));
        let list = get("NO_PROXY").or_else(|| get("no_proxy")).unwrap_or_default();
        Self { setting, exceptions: list.split([',', ' ']).map(plain).collect() }
    }

    /// `None` for a direct connection.
    pub fn for_host(&self, host: &str) -> Option<&Setting> {
        let host = plain(host);
        self.setting.as_ref().filter(|_| !self.exceptions.iter().any(|entry| covers(entry, &host)))
    }
}

/// ureq takes a wrong port for none, and a login with a `/` or a `#` for the host.
fn parse(text: &str) -> Option<Proxy> {
    let proxy = Proxy::new(text).ok()?;
    let (uri, host) = (proxy.uri(), proxy.host());
    let is_whole = uri.path() == "/" && !text.contains(['?', '#']);
    let has_sound_port = uri.port_u16().is_some() || uri.authority()?.as_str().ends_with(host);
    (is_whole && has_sound_port && !host.is_empty()).then_some(proxy)
}

fn plain(host: &str) -> String {
    host.trim_matches(['[', ']']).trim_end_matches('.').to_ascii_lowercase()
}

/// An entry is `*`, an IP address, a network, or a domain with all that is under it.
fn covers(entry: &str, host: &str) -> bool {
    if entry == "*" {
        return true;
    }
    if let Ok(ip) = host.parse::<IpAddr>() {
        return entry.parse() == Ok(ip) || entry.parse::<IpNet>().is_ok_and(|it| it.contains(&ip));
    }
    let domain = entry.trim_start_matches("*.").trim_start_matches('.');
    !domain.is_empty()
        && host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_proxy_covers_whole_labels_and_networks() {
        let list = "Example.org, .lan,,*.test,10.0.0.0/8,[::1],2.1";
        let proxies =
            Proxies::read(|name| Some(if name == "NO_PROXY" { list } else { "p:1" }.into()));
        for host in ["example.org", "a.EXAMPLE.org.", "a.lan", "a.test", "10.2.3.4", "[0::1]"] {
            assert!(proxies.for_host(host).is_none(), "{host}");
        }
        for host in ["badexample.org", "example.org.uk", "plan", "192.0.2.1", "localhost", ""] {
            assert!(proxies.for_host(host).is_some(), "{host}");
        }
    }

    #[test]
    fn a_mistyped_proxy_is_not_taken_for_another() {
        for text in ["p", "p:1", "http://p/", "socks4a://[::1]", "https://a:b%2F@[::1]:1"] {
            assert!(parse(text).is_some(), "{text}");
        }
        for text in ["", "p:99999", "a:secret", "http://a:1/b@p", "http://a:1?b@p", "http://:1"] {
            assert!(parse(text).is_none(), "{text}");
        }
    }
}
