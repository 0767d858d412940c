//! Servers on loopback that answer as ntfy does, or that accept connections and never answer.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Instant;

/// What a group of servers has seen.
#[derive(Default)]
pub struct Watch {
    /// When each message was taken, and its length in base64.
    pub taken: Mutex<Vec<(Instant, usize)>>,
    open: AtomicUsize,
    pub most_open: AtomicUsize,
}

pub struct StandIn {
    pub address: String,
    pub hangs: AtomicBool,
    watch: Arc<Watch>,
}

impl StandIn {
    pub fn start(watch: &Arc<Watch>) -> Arc<Self> {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let server = Arc::new(Self { address, hangs: false.into(), watch: watch.clone() });
        let serving = server.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = serving.clone();
                std::thread::spawn(move || {
                    let Watch { open, most_open, .. } = &*server.watch;
                    most_open.fetch_max(open.fetch_add(1, SeqCst) + 1, SeqCst);
                    // A client may hang up at any point.
                    drop(server.answer(&stream));
                    open.fetch_sub(1, SeqCst);
                });
            }
        });
        server
    }

    fn answer(&self, mut stream: &TcpStream) -> io::Result<()> {
        let mut reader = BufReader::new(stream);
        if self.hangs.load(SeqCst) {
            return io::copy(&mut reader, &mut io::sink()).map(drop);
        }
        while !reader.fill_buf()?.is_empty() {
            let head =
                reader.by_ref().lines().map_while(Result::ok).take_while(|it| !it.is_empty());
            let lengths = head
                .filter_map(|it| it.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
            let (length, mut message) = (lengths.last().unwrap_or(0), String::new());
            reader.by_ref().take(length).read_to_string(&mut message)?;
            let mut body = String::new();
            if length > 0 {
                self.watch.taken.lock().unwrap().push((Instant::now(), message.len()));
                body = format!(
                    r#"{{"id":"echo00000000","time":1,"expires":2592001,"event":"message","message":"{message}"}}"#
                );
            }
            let reply = format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len());
            stream.write_all(reply.as_bytes())?;
        }
        Ok(())
    }
}
