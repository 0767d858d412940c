//! The load behind `scripts/bench-server`: a month of mail for some phones, and then idle syncs.
//!
//! Usage: `server_load PORT CACHE_FILE PHONES`, for an empty ntfy server on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Instant, SystemTime};

use apollo_recovery::ntfy::{Client, Exchange, Input, Request, Step};

/// A phone that syncs daily receives 4,565 messages in a year, and one in nine is long.
const MONTH_OF_MAIL: usize = 375;
const MESSAGE_LENS: [usize; 9] = [2_307, 323, 323, 323, 323, 323, 323, 323, 323];
const IDLE_POLLS: usize = 200_000;
/// Kept open, as a proxy keeps them.
const CONNECTIONS: usize = 8;
/// The requests are said to come from so many addresses, of which none then meets a limit.
const VISITORS: usize = 10_000;
const FIRST_VISITOR: Ipv4Addr = Ipv4Addr::new(198, 18, 0, 0);

/// Far less than an HTTP library does, so that the server gets most of the machine.
struct Connection {
    stream: BufReader<TcpStream>,
    client: Client,
}

impl Connection {
    fn open(port: u16) -> Self {
        let stream = BufReader::new(TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap());
        Self { stream, client: Client::new(&format!("http://127.0.0.1:{port}"), None).unwrap() }
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        assert_ne!(self.stream.read_line(&mut line).unwrap(), 0, "the server hung up");
        line.trim_end().to_ascii_lowercase()
    }

    fn read(&mut self, len: usize, body: &mut Vec<u8>) {
        assert_eq!(self.stream.by_ref().take(len as u64).read_to_end(body).unwrap(), len);
    }

    /// Any refusal ends the measurement, since it would count as work done.
    fn request(&mut self, Request { url, headers, body }: Request, number: usize) -> Vec<u8> {
        let visitor = Ipv4Addr::from(FIRST_VISITOR.to_bits() + (number % VISITORS) as u32);
        let (method, body) = body.map_or(("GET", String::new()), |body| ("POST", body));
        let path = &url[self.client.address().len()..];
        let mut text = format!("{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n");
        for (name, value) in &headers {
            text += &format!("{name}: {}\r\n", value.as_str());
        }
        text +=
            &format!("X-Forwarded-For: {visitor}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        self.stream.get_mut().write_all(text.as_bytes()).unwrap();

        assert_eq!(self.line(), "http/1.1 200 ok");
        let head: Vec<_> =
            std::iter::repeat_with(|| self.line()).take_while(|it| !it.is_empty()).collect();
        let mut body = Vec::new();
        if let Some(len) = head.iter().find_map(|line| line.strip_prefix("content-length: ")) {
            self.read(len.parse().unwrap(), &mut body);
            return body;
        }
        loop {
            let len = usize::from_str_radix(&self.line(), 16).unwrap();
            self.read(len, &mut body);
            self.line();
            if len == 0 {
                return body;
            }
        }
    }

    /// Returns how many messages came, and the last cursor.
    fn carry_out(&mut self, mut exchange: Exchange, number: usize) -> (usize, Option<String>) {
        let mut advance = |input: Input<'_>| exchange.advance(input, SystemTime::now());
        let (mut step, mut body, mut delivered) = (advance(Input::Proceed), None, (0, None));
        loop {
            step = match step {
                Step::Request(request) => {
                    body = Some(self.request(request, number));
                    advance(Input::Head { status: 200, headers: &[] })
                }
                Step::Read => advance(body.take().as_deref().map_or(Input::End, Input::Chunk)),
                Step::Deliver { messages, cursor } => {
                    delivered = (delivered.0 + messages.len(), cursor);
                    advance(Input::Proceed)
                }
                Step::Done => return delivered,
                Step::Wait(_) => panic!("a request has failed"),
                Step::Fail(failure) => panic!("{failure}"),
            };
        }
    }
}

/// Does `work` for each number below `count`, and returns how many it did in a second.
fn rate(port: u16, count: usize, work: impl Fn(&mut Connection, usize) + Sync) -> f64 {
    let (start, next) = (Instant::now(), AtomicUsize::new(0));
    std::thread::scope(|scope| {
        for _ in 0..CONNECTIONS {
            scope.spawn(|| {
                let mut connection = Connection::open(port);
                let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                numbers.take_while(|&it| it < count).for_each(|it| work(&mut connection, it));
            });
        }
    });
    count as f64 / start.elapsed().as_secs_f64()
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [port, cache, phones] = &arguments[..] else { panic!("give PORT CACHE_FILE PHONES") };
    let (port, phones): (u16, usize) = (port.parse().unwrap(), phones.parse().unwrap());
    let mailbox = |number: usize| format!("apollo-{:032x}", number % phones);
    let messages = phones * MONTH_OF_MAIL;

    let taken = rate(port, messages, |connection, number| {
        let message = vec![number as u8; MESSAGE_LENS[number % MESSAGE_LENS.len()]];
        connection.carry_out(connection.client.publish(&mailbox(number), &message), number);
    });
    println!("{taken:8.0} messages taken a second, of {messages} for {phones} phones");

    let cursors = vec![OnceLock::new(); phones];
    let read = rate(port, phones, |connection, phone| {
        let poll = connection.client.poll(&mailbox(phone), "", MONTH_OF_MAIL);
        let (count, cursor) = connection.carry_out(poll, phone);
        assert_eq!(count, MONTH_OF_MAIL, "the server has not kept every message");
        cursors[phone].set(cursor.unwrap()).unwrap();
    });
    println!("{:8.0} messages read a second, a month at a time", read * MONTH_OF_MAIL as f64);

    let polled = rate(port, IDLE_POLLS, |connection, number| {
        let poll =
            connection.client.poll(&mailbox(number), cursors[number % phones].get().unwrap(), 1);
        assert_eq!(connection.carry_out(poll, number).0, 0);
    });
    println!("{polled:8.0} empty polls a second");

    // A write-ahead log is left out, since it does not grow with the cache.
    let bytes = std::fs::metadata(cache).unwrap().len() as usize;
    println!(
        "{:8} bytes of disk a message\n{:8} KB a phone",
        bytes / messages,
        bytes / phones / 1000
    );
}
