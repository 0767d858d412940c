//! Making the requests that the core's ntfy policy asks for.

use std::io::Read;
use std::net::{IpAddr, ToSocketAddrs};
use std::sync::{Arc, Once};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use apollo_recovery::host::{self, CursorFile, Task};
use apollo_recovery::ntfy::{Client, Exchange, Failure, Input, Lookup, Request, Step};
use zeroize::Zeroizing;

use super::contract::FETCH_BATCH;
use super::http::{Http, Limits, NoReply, Reply};
use crate::output;

/// For a whole reply of the device's own server. After it, the policy asks for the rest.
const OWN_REPLY_TIME: Duration = Duration::from_secs(120);
const CHUNK_LEN: usize = 32 << 10;

pub fn parse_server(text: &str) -> Result<String, String> {
    match Client::new(text, None) {
        Ok(client) => Ok(client.address().into()),
        Err(failure) if text.contains('@') => Err(format!("{failure}, in APOLLO_NTFY_TOKEN")),
        Err(failure) => Err(failure.to_string()),
    }
}

/// Empty if there is none.
pub fn token_in_environment() -> Zeroizing<String> {
    let token = std::env::var_os("APOLLO_NTFY_TOKEN").unwrap_or_default();
    Zeroizing::new(token.to_string_lossy().into_owned())
}

/// All that leaves this machine goes through here.
pub trait Network: Send + Sync {
    fn look_up(&self, name: &str) -> Lookup;

    /// With `pinned`, it connects only to those addresses.
    fn request(
        &self,
        request: Request,
        limits: Limits,
        pinned: Option<&[IpAddr]>,
    ) -> Result<Reply, NoReply>;
}

impl Network for Http {
    /// Behind a proxy, a lookup here would tell the network whom the user writes to.
    fn look_up(&self, name: &str) -> Lookup {
        if self.is_proxied(&format!("https://{name}")) {
            return Lookup::LeftToProxy;
        }
        Lookup::Found((name, 0).to_socket_addrs().into_iter().flatten().map(|it| it.ip()).collect())
    }

    fn request(
        &self,
        request: Request,
        limits: Limits,
        pinned: Option<&[IpAddr]>,
    ) -> Result<Reply, NoReply> {
        self.request(request, limits, pinned)
    }
}

/// Stores a batch of messages.
type Store<'s> = dyn FnMut(Vec<Vec<u8>>) -> Result<()> + 's;

/// How one server is reached.
struct Way<'a> {
    client: &'a Client,
    limits: Limits,
    cursor: CursorFile,
}

/// The device's server, and through it all others. Its clones share what the servers have said.
#[derive(Clone)]
pub struct Ntfy {
    network: Arc<dyn Network>,
    client: Arc<Client>,
    cursor: CursorFile,
    mention_of_limit: Arc<Once>,
}

impl Ntfy {
    pub fn new(server: &str, token: &str, cursor: CursorFile) -> Result<Self, Failure> {
        Ok(Self::over(Arc::new(Http::new()), Client::new(server, Some(token))?, cursor))
    }

    pub(super) fn over(network: Arc<dyn Network>, client: Client, cursor: CursorFile) -> Self {
        Self { network, client: client.into(), cursor, mention_of_limit: Once::new().into() }
    }

    pub(super) fn client(&self) -> &Client {
        &self.client
    }

    /// Returns how it went, and for how long that server keeps a message.
    pub(super) fn make(
        &self,
        request: host::Request,
        store: &mut Store<'_>,
    ) -> (Result<()>, Option<u32>) {
        let on = |client: &Client, reply: Duration, cursor: CursorFile| {
            let way = Way { client, limits: Limits { connect: client.timeout(), reply }, cursor };
            (self.make_on(&way, request.task, store), client.retention())
        };
        let Some(other) = &request.other else {
            return on(&self.client, OWN_REPLY_TIME, self.cursor.clone());
        };
        match self.client.towards(other, |name| self.network.look_up(name)) {
            Ok(client) => on(&client, client.timeout(), self.cursor.on(other)),
            Err(refusal) => (Err(refusal.into()), None),
        }
    }

    fn make_on(&self, way: &Way<'_>, task: Task, store: &mut Store<'_>) -> Result<()> {
        let exchange = match task {
            Task::Rewind(_) => return way.cursor.rewind().context("cannot remove the cursor"),
            Task::Fetch(mailbox) => way.client.poll(&mailbox, &way.cursor.read(), FETCH_BATCH),
            Task::Send(message) => way.client.publish(&message.mailbox, &message.bytes),
        };
        self.carry_out(way, exchange, store)
    }

    fn carry_out(
        &self,
        way: &Way<'_>,
        mut exchange: Exchange,
        store: &mut Store<'_>,
    ) -> Result<()> {
        let mut advance = |input: Input<'_>| exchange.advance(input, SystemTime::now());
        let mut body: Box<dyn Read> = Box::new(std::io::empty());
        let mut chunk = vec![0; CHUNK_LEN];
        let mut step = advance(Input::Proceed);
        loop {
            step = match step {
                Step::Done => return Ok(()),
                Step::Fail(failure) => return Err(failure.into()),
                Step::Wait(pause) => {
                    self.mention_limit(way.client);
                    std::thread::sleep(pause);
                    advance(Input::Proceed)
                }
                Step::Request(request) => {
                    match self.network.request(request, way.limits, way.client.checked_addresses())
                    {
                        Ok(Reply { status, headers, body: rest }) => {
                            body = rest;
                            advance(Input::Head { status, headers: &headers })
                        }
                        Err(NoReply::Broken(cause)) => advance(Input::Broken(&cause)),
                        // The policy would try again, and then say to wait.
                        Err(lasting) => return Err(lasting.into()),
                    }
                }
                Step::Read => match body.read(&mut chunk) {
                    Ok(0) => advance(Input::End),
                    Ok(len) => advance(Input::Chunk(&chunk[..len])),
                    Err(error) => advance(Input::Broken(&error.to_string())),
                },
                Step::Deliver { messages, cursor } => {
                    if !messages.is_empty() {
                        store(messages)?;
                    }
                    if let Some(cursor) = cursor {
                        way.cursor.save(&cursor).context("cannot save the cursor")?;
                    }
                    advance(Input::Proceed)
                }
            };
        }
    }

    fn mention_limit(&self, client: &Client) {
        if client.is_slowed() {
            let note = || output::note("The server limits requests; slowing down.");
            self.mention_of_limit.call_once(note);
        }
    }
}
