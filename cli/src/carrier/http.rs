//! Making one HTTP request, to any server and from any thread.

use std::collections::VecDeque;
use std::io::Read;
use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use apollo_recovery::ntfy::Request;
use ureq::config::{Config, IpFamily};
use ureq::http::{self, Response, Uri};
use ureq::tls::TlsConfig;
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{DefaultConnector, NextTimeout};
use ureq::{Agent, AsSendBody, Body, Proxy, ProxyProtocol};

use super::proxy::Proxies;
use super::trust::Trust;

/// Together these bound the idle connections.
const MAX_AGENTS: usize = 16;
const MAX_IDLE_PER_AGENT: usize = 4;
/// As many as ureq has room for.
const MAX_PINNED: usize = 16;

#[derive(Clone, Copy)]
pub struct Limits {
    pub connect: Duration,
    /// For the whole reply, from the start of the request.
    pub reply: Duration,
}

/// Any status, a redirect too.
pub struct Reply {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Box<dyn Read + Send>,
}

/// Why there is no reply. The text never holds a login.
#[derive(Debug, thiserror::Error)]
pub enum NoReply {
    /// Another try may work.
    #[error("{0}")]
    Broken(String),
    /// The proxy's setting has to change first, and the text says how.
    #[error("{0}")]
    BadProxy(String),
    /// The same for a certificate.
    #[error("{0}")]
    Untrusted(String),
}

/// Its clones share their connections.
#[derive(Clone)]
pub struct Http(Arc<Shared>);

struct Shared {
    proxies: Proxies,
    /// Loaded for the first connection that needs it.
    trust: OnceLock<Trust>,
    /// The one used last is at the back.
    agents: Mutex<VecDeque<(Route, Agent)>>,
}

/// ureq pools connections by a server's name. So each route has its own agent, and no connection
/// serves a request that is pinned otherwise.
#[derive(PartialEq)]
struct Route {
    proxy: Option<Proxy>,
    pinned: Option<Vec<IpAddr>>,
    has_tls: bool,
}

#[derive(Debug)]
struct Pinned(Vec<IpAddr>);

impl Resolver for Pinned {
    fn resolve(
        &self,
        uri: &Uri,
        _: &Config,
        _: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let port = uri.port_u16().unwrap_or(if is_https(uri) { 443 } else { 80 });
        let mut addresses = self.empty();
        self.0.iter().take(MAX_PINNED).for_each(|&ip| addresses.push(SocketAddr::new(ip, port)));
        if addresses.is_empty() { Err(ureq::Error::HostNotFound) } else { Ok(addresses) }
    }
}

fn is_https(uri: &Uri) -> bool {
    uri.scheme_str() == Some("https")
}

fn host_of(url: &str) -> String {
    url.parse::<Uri>().ok().and_then(|uri| uri.host().map(String::from)).unwrap_or_default()
}

impl Http {
    pub fn new() -> Self {
        Self::with(Proxies::from_env(), OnceLock::new())
    }

    fn with(proxies: Proxies, trust: OnceLock<Trust>) -> Self {
        Self(Arc::new(Shared { proxies, trust, agents: Mutex::default() }))
    }

    /// It is also true if the proxy cannot be used, so that the request will fail.
    pub fn is_proxied(&self, url: &str) -> bool {
        self.0.proxies.for_host(&host_of(url)).is_some()
    }

    /// With `pinned` and no proxy, it connects only to those addresses, and looks up no name.
    pub fn request(
        &self,
        request: Request,
        limits: Limits,
        pinned: Option<&[IpAddr]>,
    ) -> Result<Reply, NoReply> {
        let Request { url, headers, body } = request;
        let uri: Uri = url.parse().map_err(|cause| NoReply::Broken(format!("{cause}")))?;
        let host = host_of(&url);
        let setting = self.0.proxies.for_host(&host);
        let proxy = setting.map(|it| it.proxy()).transpose().map_err(NoReply::BadProxy)?;
        let agent = self.agent(Route {
            proxy: proxy.cloned(),
            pinned: pinned.filter(|_| !self.is_proxied(&url)).map(Vec::from),
            has_tls: is_https(&uri) || proxy.is_some_and(|proxy| is_https(proxy.uri())),
        });
        let head = headers.iter().fold(http::Request::builder().uri(uri), |head, header| {
            head.header(header.0, header.1.as_str())
        });
        let response = match body {
            Some(body) => run(&agent, head.method("POST"), body, limits),
            None => run(&agent, head, (), limits),
        };
        response.map(Reply::from).map_err(|error| {
            let way = setting.map(|it| format!(", through {}", it.name())).unwrap_or_default();
            match self.0.trust.get().and_then(|trust| trust.explain(&error)) {
                Some(why) => NoReply::Untrusted(format!(
                    "the certificate is not trusted ({host}{way}): {why}"
                )),
                None => NoReply::Broken(format!("{error}{way}")),
            }
        })
    }

    fn agent(&self, route: Route) -> Agent {
        let mut agents = self.0.agents.lock().unwrap_or_else(PoisonError::into_inner);
        let known = agents.iter().position(|(known, _)| *known == route);
        let agent = known.and_then(|index| agents.remove(index));
        let agent = agent.map_or_else(|| self.new_agent(&route), |(_, agent)| agent);
        if agents.len() == MAX_AGENTS {
            agents.pop_front();
        }
        agents.push_back((route, agent.clone()));
        agent
    }

    fn new_agent(&self, Route { proxy, pinned, has_tls }: &Route) -> Agent {
        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections(MAX_IDLE_PER_AGENT)
            .max_idle_connections_per_host(MAX_IDLE_PER_AGENT)
            .proxy(proxy.clone());
        if *has_tls {
            let roots = self.0.trust.get_or_init(Trust::load).roots.clone();
            config = config.tls_config(TlsConfig::builder().root_certs(roots).build());
        }
        // SOCKS4 cannot name an IPv6 address, which a lookup often gives first.
        let is_socks4 = |it: &Proxy| it.protocol() == ProxyProtocol::Socks4;
        if proxy.as_ref().is_some_and(|it| is_socks4(it) && !it.host().starts_with('[')) {
            config = config.ip_family(IpFamily::Ipv4Only);
        }
        let (config, connector) = (config.build(), DefaultConnector::new());
        match pinned {
            Some(addresses) => Agent::with_parts(config, connector, Pinned(addresses.clone())),
            None => Agent::with_parts(config, connector, DefaultResolver::default()),
        }
    }
}

fn run(
    agent: &Agent,
    head: http::request::Builder,
    body: impl AsSendBody,
    limits: Limits,
) -> Result<Response<Body>, ureq::Error> {
    let request = agent.configure_request(head.body(body)?).timeout_connect(Some(limits.connect));
    agent.run(request.timeout_global(Some(limits.reply)).build())
}

impl From<Response<Body>> for Reply {
    fn from(response: Response<Body>) -> Self {
        let headers = response.headers().iter();
        let headers =
            headers.map(|(name, value)| (name.to_string(), value.to_str().unwrap_or("").into()));
        Self {
            status: response.status().as_u16(),
            headers: headers.collect(),
            body: Box::new(response.into_body().into_reader()),
        }
    }
}

#[cfg(test)]
#[path = "../../tests/commands/site.rs"]
mod site;

#[cfg(test)]
mod tests {
    use std::net::{Ipv4Addr, TcpListener};

    use ureq::tls::Certificate;

    use super::site::{Authority, Site};
    use super::*;

    const HERE: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);
    const LIMITS: Limits =
        Limits { connect: Duration::from_secs(60), reply: Duration::from_secs(60) };

    fn request(url: &str) -> Request {
        Request { url: url.into(), headers: Vec::new(), body: None }
    }

    fn get(http: &Http, url: &str, pinned: Option<&[IpAddr]>) -> Result<(), NoReply> {
        let mut reply = http.request(request(url), LIMITS, pinned)?;
        assert_eq!((reply.status, reply.body.read(&mut [0]).unwrap()), (200, 0));
        Ok(())
    }

    fn direct() -> Http {
        Http::with(Proxies::default(), OnceLock::new())
    }

    #[test]
    fn a_pinned_request_looks_up_no_name_and_still_checks_it() {
        let authority = Authority::new();
        let site = Site::start(Some(authority.certify("ntfy.invalid", 4000)));
        let roots = [Certificate::from_der(authority.0.der()).to_owned()].into();
        let http = Http::with(Proxies::default(), Trust { roots, unread: None }.into());
        let get = |host| get(&http, &format!("https://{host}:{}", site.port), Some(&[HERE]));
        std::thread::scope(|scope| scope.spawn(|| get("ntfy.invalid")).join()).unwrap().unwrap();
        assert!(
            matches!(get("other.invalid"), Err(NoReply::Untrusted(why)) if why.contains("another name"))
        );
    }

    #[test]
    fn a_connection_is_used_again_only_under_the_same_pin() {
        let (http, site) = (direct(), Site::start(None));
        let url = format!("http://127.0.0.1:{}", site.port);
        let made =
            [None, None, Some(&[HERE][..]), Some(&[HERE]), Some(&[HERE; 20])].map(|pinned| {
                get(&http.clone(), &url, pinned).unwrap();
                site.connections().0
            });
        assert_eq!(made, [1, 1, 2, 2, 3]);
        assert!(get(&http, &url, Some(&[])).is_err());
    }

    #[test]
    fn idle_connections_are_bounded() {
        let (http, site) = (direct(), Site::start(None));
        for pins in 1..=2 * MAX_AGENTS {
            for name in 0..2 * MAX_IDLE_PER_AGENT {
                let url = format!("http://{name}.invalid:{}", site.port);
                get(&http, &url, Some(&vec![HERE; pins])).unwrap();
            }
        }
        let is_bounded = |_| {
            std::thread::sleep(Duration::from_millis(20));
            site.connections().1 <= MAX_AGENTS * MAX_IDLE_PER_AGENT
        };
        assert!((0..1000).any(is_bounded), "{:?}", site.connections());
    }

    #[test]
    fn a_pin_does_not_lead_around_a_proxy() {
        let (proxy, site) = (Site::start(None), Site::start(None));
        let setting = format!("http://127.0.0.1:{}", proxy.port);
        let proxies = Proxies::read(|name| (name == "ALL_PROXY").then(|| setting.clone()));
        let (http, url) =
            (Http::with(proxies, OnceLock::new()), format!("http://127.0.0.1:{}", site.port));
        assert!(http.is_proxied(&url) && !direct().is_proxied(&url));
        get(&http, &url, Some(&[HERE])).unwrap();
        assert_eq!((proxy.connections().0, site.connections().0), (1, 0));
    }

    #[test]
    fn a_silent_server_is_given_up_on() {
        let silent = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", silent.local_addr().unwrap());
        let limits = Limits { reply: Duration::from_millis(50), ..LIMITS };
        let reply = direct().request(request(&url), limits, None);
        assert!(matches!(reply, Err(NoReply::Broken(why)) if why.contains("timeout")));
    }
}
