//! A stand-in for ntfy on loopback, with or without TLS. The tests of `Http` include this file too.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

/// A private certificate authority.
pub struct Authority(pub CertifiedIssuer<'static, KeyPair>);

impl Authority {
    pub fn new() -> Self {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        params.distinguished_name.push(DnType::CommonName, "A family's authority");
        Self(CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap())
    }

    pub fn certify(&self, host: &str, until_year: i32) -> Arc<ServerConfig> {
        let key = KeyPair::generate().unwrap();
        let mut params = CertificateParams::new([host.to_owned()]).unwrap();
        params.not_after = rcgen::date_time_ymd(until_year, 1, 1);
        let chain = vec![params.signed_by(&key, &self.0).unwrap().into()];
        let provider = rustls::crypto::aws_lc_rs::default_provider().into();
        let config = ServerConfig::builder_with_provider(provider);
        let config = config.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
        Arc::new(config.with_single_cert(chain, key.into()).unwrap())
    }
}

#[derive(Default)]
pub struct Site {
    pub port: u16,
    accepted: AtomicUsize,
    closed: AtomicUsize,
}

impl Site {
    /// Every mailbox is empty, and connections stay open.
    pub fn start(tls: Option<Arc<ServerConfig>>) -> Arc<Self> {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let site =
            Arc::new(Self { port: listener.local_addr().unwrap().port(), ..Self::default() });
        let serving = site.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                serving.accepted.fetch_add(1, SeqCst);
                let (site, tls) = (serving.clone(), tls.clone());
                std::thread::spawn(move || {
                    // A client may hang up at any point.
                    drop(match tls.map(|tls| ServerConnection::new(tls).unwrap()) {
                        Some(tls) => answer(StreamOwned::new(tls, stream)),
                        None => answer(stream),
                    });
                    site.closed.fetch_add(1, SeqCst);
                });
            }
        });
        site
    }

    /// How many connections it has had, and how many of them are still open.
    pub fn connections(&self) -> (usize, usize) {
        let (closed, accepted) = (self.closed.load(SeqCst), self.accepted.load(SeqCst));
        (accepted, accepted - closed)
    }
}

fn answer(stream: impl Read + Write) -> io::Result<()> {
    let (mut stream, mut line) = (BufReader::new(stream), String::new());
    while stream.read_line(&mut line)? > 0 {
        if std::mem::take(&mut line) == "\r\n" {
            stream.get_mut().write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n")?;
        }
    }
    Ok(())
}
