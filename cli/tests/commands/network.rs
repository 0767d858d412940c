//! Proxies and certificates.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, Sender, channel};

use crate::site::{Authority, Site};
use crate::support::*;

const PROXY_VARIABLES: [&str; 6] =
    ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

/// Syncs with `settings` in place of this machine's. An error is what the command said.
fn sync(shell: &Shell, server: &str, settings: &[(&str, &str)]) -> Result<(), String> {
    shell.write("alice/server", server);
    let mut command = shell.command("--home alice sync");
    for name in
        PROXY_VARIABLES.iter().chain(&["NO_PROXY", "no_proxy", "SSL_CERT_FILE", "SSL_CERT_DIR"])
    {
        command.env_remove(name);
    }
    let output = command.envs(settings.iter().copied()).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(!said.contains("s3cret"), "{said}");
    if output.status.success() { Ok(()) } else { Err(said) }
}

fn alice() -> Shell {
    let shell = Shell::new();
    shell.init("alice", "");
    shell
}

fn take(stream: &mut TcpStream, len: impl Into<usize>) -> Vec<u8> {
    let mut bytes = vec![0; len.into()];
    stream.read_exact(&mut bytes).unwrap();
    bytes
}

fn take_until(stream: &mut TcpStream, end: &[u8]) -> String {
    let mut bytes = Vec::new();
    while !bytes.ends_with(end) {
        bytes.extend(take(stream, 1u8));
    }
    String::from_utf8(bytes).unwrap()
}

fn take_counted(stream: &mut TcpStream) -> String {
    let len = take(stream, 1u8)[0];
    String::from_utf8(take(stream, len)).unwrap()
}

fn take_ip(stream: &mut TcpStream) -> String {
    Ipv4Addr::from(<[u8; 4]>::try_from(take(stream, 4u8)).unwrap()).to_string()
}

/// Returns the protocol, any login, and the host that the client wants; and the reply to that.
fn handshake(client: &mut TcpStream) -> (String, &'static [u8]) {
    match take(client, 1u8)[0] {
        4 => {
            take(client, 3u8);
            let mut host = take_ip(client);
            take_until(client, &[0]);
            // SOCKS4a gives such an address when a name follows.
            if host.starts_with("0.0.0.") {
                host = take_until(client, &[0]).replace('\0', "");
            }
            (format!("socks4 {host}"), &[0, 90, 0, 0, 0, 0, 0, 0])
        }
        5 => {
            let mut login = String::new();
            if take_counted(client).contains('\x02') {
                client.write_all(&[5, 2]).unwrap();
                take(client, 1u8);
                login = format!("{}:{}@", take_counted(client), take_counted(client));
                client.write_all(&[1, 0]).unwrap();
            } else {
                client.write_all(&[5, 0]).unwrap();
            }
            let host =
                if take(client, 4u8)[3] == 1 { take_ip(client) } else { take_counted(client) };
            take(client, 2u8);
            (format!("socks5 {login}{host}"), &[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])
        }
        _ => {
            let head = take_until(client, b"\r\n\r\n");
            (format!("http {}", head.split([' ', ':']).nth(1).unwrap()), b"HTTP/1.1 200 OK\r\n\r\n")
        }
    }
}

fn relay(mut client: TcpStream, port: u16, asked: &Sender<String>) -> io::Result<()> {
    let (wanted, reply) = handshake(&mut client);
    asked.send(wanted).unwrap();
    let mut site = TcpStream::connect(("127.0.0.1", port))?;
    client.write_all(reply)?;
    let (mut from, mut to) = (site.try_clone()?, client.try_clone()?);
    std::thread::spawn(move || io::copy(&mut from, &mut to));
    io::copy(&mut client, &mut site)?;
    site.shutdown(Shutdown::Both)
}

/// A proxy of every kind, which leads to the site alone. Returns its address and its handshakes.
fn proxy_to(site: &Site) -> (String, Receiver<String>) {
    let (listener, port) = (TcpListener::bind("127.0.0.1:0").unwrap(), site.port);
    let (address, (sender, asked)) = (listener.local_addr().unwrap().to_string(), channel());
    std::thread::spawn(move || {
        listener.incoming().flatten().for_each(|client| drop(relay(client, port, &sender)))
    });
    (address, asked)
}

#[test]
fn every_kind_of_proxy_carries_the_sync() {
    let (shell, authority) = (alice(), Authority::new());
    shell.write("ca.pem", authority.0.pem());
    for (scheme, host, handshake) in [
        ("socks5://", "127.0.0.1", "socks5 127.0.0.1"),
        ("socks5h://", "localhost", "socks5 localhost"),
        ("SOCKS5H://al:s3cret%2F@", "localhost", "socks5 al:s3cret/@localhost"),
        ("socks4://", "localhost", "socks4 127.0.0.1"),
        ("socks4a://", "localhost", "socks4 localhost"),
        ("http://", "localhost", "http localhost"),
        ("", "127.0.0.1", "http 127.0.0.1"),
    ] {
        for (web, tls) in [("http", None), ("https", Some(authority.certify(host, 4000)))] {
            let site = Site::start(tls);
            let (proxy, asked) = proxy_to(&site);
            let settings =
                [("ALL_PROXY", &*format!("{scheme}{proxy}")), ("SSL_CERT_FILE", "ca.pem")];
            sync(&shell, &format!("{web}://{host}:{}", site.port), &settings).unwrap();
            assert_eq!(asked.try_iter().collect::<Vec<_>>(), [handshake]);
            assert_eq!(site.connections().0, 1);
        }
    }
}

/// A site agrees to `CONNECT` as to any request, and then answers for the server.
#[test]
fn a_proxy_with_tls_carries_the_sync_only_if_it_is_trusted() {
    let (shell, authority, site) = (alice(), Authority::new(), Site::start(None));
    shell.write("ca.pem", authority.0.pem());
    let proxy = Site::start(Some(authority.certify("127.0.0.1", 4000)));
    let (setting, server) =
        (format!("https://127.0.0.1:{}", proxy.port), format!("http://127.0.0.1:{}", site.port));
    let said = sync(&shell, &server, &[("HTTPS_PROXY", &setting)]).unwrap_err();
    assert!(said.contains("not trusted") && said.contains(&setting), "{said}");
    sync(&shell, &server, &[("HTTPS_PROXY", &setting), ("SSL_CERT_FILE", "ca.pem")]).unwrap();
    assert_eq!((proxy.connections().0, site.connections().0), (2, 0));
}

#[test]
fn only_no_proxy_leads_around_a_proxy() {
    let (shell, site) = (alice(), Site::start(None));
    let (proxy, asked) = proxy_to(&site);
    let (proxy, server) = (format!("socks5://{proxy}"), format!("http://127.0.0.1:{}", site.port));
    let is_proxied = |settings: &[(&str, &str)]| {
        sync(&shell, &server, settings).unwrap();
        asked.try_iter().count() > 0
    };
    for variable in PROXY_VARIABLES {
        assert!(is_proxied(&[("ALL_PROXY", ""), (variable, &proxy)]), "{variable}");
    }
    for variable in ["NO_PROXY", "no_proxy"] {
        for (list, expected) in [("localhost", true), ("localhost, 127.0.0.1", false), ("*", false)]
        {
            assert_eq!(is_proxied(&[("ALL_PROXY", &proxy), (variable, list)]), expected, "{list}");
        }
    }
}

#[test]
fn a_proxy_that_cannot_be_used_is_named_and_never_left_out() {
    let (shell, site) = (alice(), Site::start(None));
    let server = format!("http://127.0.0.1:{}", site.port);
    let hangs_up = TcpListener::bind("127.0.0.1:0").unwrap();
    let proxy = hangs_up.local_addr().unwrap();
    std::thread::spawn(move || hangs_up.incoming().for_each(drop));
    for scheme in ["socks5", "http"] {
        let setting = format!("{scheme}://al:s3cret@{proxy}");
        let said = sync(&shell, &server, &[("https_proxy", &setting)]).unwrap_err();
        assert!(said.contains(&format!("{scheme}://{proxy} in https_proxy")), "{said}");
    }
    for wrong in [
        format!("socks6://al:s3cret@{proxy}"),
        format!("socks5://al:s3cret @{proxy}"),
        format!("http://{proxy}/s3cret@{proxy}"),
        format!("http://{proxy}#s3cret@{proxy}"),
        "socks5://".into(),
    ] {
        let said = sync(&shell, &server, &[("ALL_PROXY", &wrong)]).unwrap_err();
        assert!(said.contains("ALL_PROXY") && !said.contains("next sync"), "{wrong}: {said}");
    }
    assert_eq!(site.connections().0, 0);
}

#[test]
fn a_private_authority_is_trusted_once_it_is_named() {
    let (shell, authority) = (alice(), Authority::new());
    let site = Site::start(Some(authority.certify("127.0.0.1", 4000)));
    let server = format!("https://127.0.0.1:{}", site.port);
    let said = sync(&shell, &server, &[]).unwrap_err();
    assert!(said.contains("not trusted") && said.contains("SSL_CERT_FILE"), "{said}");
    assert!(!said.contains("next sync") && site.connections().0 == 1, "{said}");
    let said = sync(&shell, &server, &[("SSL_CERT_FILE", "mistyped.pem")]).unwrap_err();
    assert!(said.contains("mistyped.pem"), "{said}");

    std::fs::create_dir(shell.path("roots")).unwrap();
    shell.write("roots/ca.pem", authority.0.pem());
    sync(&shell, &server, &[("SSL_CERT_FILE", "roots/ca.pem")]).unwrap();
    sync(&shell, &server, &[("SSL_CERT_DIR", "roots")]).unwrap();
}

#[test]
fn a_certificate_of_another_name_or_time_is_refused_with_advice() {
    let (shell, authority) = (alice(), Authority::new());
    shell.write("ca.pem", authority.0.pem());
    for (host, year, advice) in [("localhost", 4000, "another name"), ("127.0.0.1", 2001, "clock")]
    {
        let server =
            format!("https://127.0.0.1:{}", Site::start(Some(authority.certify(host, year))).port);
        let said = sync(&shell, &server, &[("SSL_CERT_FILE", "ca.pem")]).unwrap_err();
        assert!(said.contains(advice) && !said.contains("next sync"), "{said}");
    }
}
