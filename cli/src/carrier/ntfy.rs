//! Making the requests that the core's ntfy policy asks for.

use std::io::Read;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use apollo_recovery::Outgoing;
use apollo_recovery::host::CursorFile;
use apollo_recovery::ntfy::{Client, Exchange, Failure, Input, Step};
use zeroize::Zeroizing;

use super::contract::{Carrier, FETCH_BATCH, Handler};
use super::http::{Http, Limits, NoReply, Reply};
use crate::output;

/// After the time for a reply, the policy asks for the rest.
const LIMITS: Limits = Limits { connect: Duration::from_secs(30), reply: Duration::from_secs(120) };
const CHUNK_LEN: usize = 32 << 10;

pub fn parse_server(text: &str) -> Result<String, String> {
    match Client::new(text, None) {
        Ok(client) => Ok(client.address().into()),
        Err(failure) if text.contains('@') => Err(format!("{failure}, in APOLLO_NTFY_TOKEN")),
        Err(failure) => Err(failure.to_string()),
    }
}

pub struct Ntfy {
    http: Http,
    client: Client,
    cursor: CursorFile,
    has_mentioned_limit: bool,
}

impl Ntfy {
    pub fn new(server: &str, cursor_file: PathBuf) -> Result<Self, Failure> {
        let token = std::env::var_os("APOLLO_NTFY_TOKEN").unwrap_or_default();
        let token = Zeroizing::new(token.to_string_lossy().into_owned());
        Ok(Self {
            http: Http::new(),
            client: Client::new(server, Some(&token))?,
            cursor: CursorFile::new(cursor_file),
            has_mentioned_limit: false,
        })
    }

    fn carry_out(&mut self, mut exchange: Exchange, handle: &mut Handler<'_>) -> Result<()> {
        let mut advance = |input: Input<'_>| exchange.advance(input, SystemTime::now());
        let mut body: Box<dyn Read> = Box::new(std::io::empty());
        let mut chunk = vec![0; CHUNK_LEN];
        let mut step = advance(Input::Proceed);
        loop {
            step = match step {
                Step::Done => return Ok(()),
                Step::Fail(failure) => return Err(failure.into()),
                Step::Wait(pause) => {
                    self.mention_limit();
                    std::thread::sleep(pause);
                    advance(Input::Proceed)
                }
                Step::Request(request) => match self.http.request(request, LIMITS, None) {
                    Ok(Reply { status, headers, body: rest }) => {
                        body = rest;
                        advance(Input::Head { status, headers: &headers })
                    }
                    Err(NoReply::Broken(cause)) => advance(Input::Broken(&cause)),
                    // The policy would try again, and then say to wait.
                    Err(lasting @ NoReply::Lasting(_)) => return Err(lasting.into()),
                },
                Step::Read => match body.read(&mut chunk) {
                    Ok(0) => advance(Input::End),
                    Ok(len) => advance(Input::Chunk(&chunk[..len])),
                    Err(error) => advance(Input::Broken(&error.to_string())),
                },
                Step::Deliver { messages, cursor } => {
                    if !messages.is_empty() {
                        handle(&messages)?;
                    }
                    if let Some(cursor) = cursor {
                        self.cursor.save(&cursor).context("cannot save the cursor")?;
                    }
                    advance(Input::Proceed)
                }
            };
        }
    }

    fn mention_limit(&mut self) {
        if self.client.is_slowed() && !std::mem::replace(&mut self.has_mentioned_limit, true) {
            output::note("The server limits requests; slowing down.");
        }
    }
}

impl Carrier for Ntfy {
    fn name(&self) -> String {
        self.client.address().into()
    }

    fn rewind(&mut self) -> Result<()> {
        self.cursor.rewind().context("cannot remove the cursor")
    }

    fn fetch(&mut self, mailbox: &str, handle: &mut Handler<'_>) -> Result<()> {
        self.carry_out(self.client.poll(mailbox, &self.cursor.read(), FETCH_BATCH), handle)
    }

    fn send(&mut self, message: &Outgoing) -> Result<()> {
        let exchange = self.client.publish(&message.mailbox, &message.bytes);
        self.carry_out(exchange, &mut |_| Ok(Vec::new()))
    }

    fn retention(&self) -> Option<u32> {
        self.client.retention()
    }
}
