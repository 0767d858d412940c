//! One fetch or one send, through all its attempts.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::address::{check_token, check_topic};
use super::cursor::Cursor;
use super::head::Head;
use super::line::{Line, MAX_LINE_LEN};
use super::pace::{OUTAGE_ATTEMPTS, back_off};
use super::reader::{Halt, Reader};
use super::server::Server;
use super::step::{Failure, Input, Step};
use super::verdict::{Kind, judge};
use crate::CarrierFault;

/// A reply that takes longer may never end. What it has brought is kept.
const LONGEST_EXCHANGE: Duration = Duration::from_secs(5 * 60);
/// A contact can name a server that answers drop by drop.
const LONGEST_SEND_ELSEWHERE: Duration = Duration::from_secs(30);
const MAX_ATTEMPTS: u32 = 8;

/// What follows once the waiting messages are delivered.
enum Next {
    /// A request, after at least this pause.
    Attempt(Duration),
    Request,
    Read,
    Stop(Result<(), Failure>),
}

/// One fetch or one send. A [`Client`](super::Client) starts it.
pub struct Exchange {
    server: Arc<Server>,
    kind: Kind,
    topic: String,
    /// The message to publish, in base64.
    message: String,
    /// What has been delivered.
    cursor: Cursor,
    batch_size: usize,
    /// Messages were left out, and the cursor has been held back since.
    has_missed: bool,
    next: Next,
    started: Option<SystemTime>,
    /// Requests since the last one that brought a message.
    attempts: u32,
    reply: Reply,
}

#[derive(Default)]
struct Reply {
    head: Head,
    bytes: usize,
    /// The beginning of an echo or an error.
    short_body: Vec<u8>,
    reader: Reader,
}

impl Exchange {
    pub(super) fn publish(server: Arc<Server>, topic: &str, message: String) -> Self {
        let checked = check_token(&server.token).and(check_topic(topic));
        Self {
            server,
            kind: Kind::Publish,
            topic: topic.into(),
            message,
            cursor: Cursor::default(),
            batch_size: 1,
            has_missed: false,
            next: if checked.is_ok() { Next::Attempt(Duration::ZERO) } else { Next::Stop(checked) },
            started: None,
            attempts: 0,
            reply: Reply::default(),
        }
    }

    pub(super) fn poll(server: Arc<Server>, topic: &str, cursor: &str, batch_size: usize) -> Self {
        let blank = Self::publish(server, topic, String::new());
        Self { kind: Kind::Poll, cursor: Cursor::parse(cursor), batch_size, ..blank }
    }

    /// Takes what came of the last step, or [`Input::Proceed`] at first, and returns the next.
    pub fn advance(&mut self, input: Input<'_>, now: SystemTime) -> Step {
        let started = *self.started.get_or_insert(now);
        if matches!(self.next, Next::Read) {
            self.next = self.take(input, now);
        }
        let (longest, complaint) = match self.kind {
            Kind::Publish if self.server.is_other => {
                (LONGEST_SEND_ELSEWHERE, "did not finish in 30 seconds")
            }
            _ => (LONGEST_EXCHANGE, "did not finish in five minutes"),
        };
        let is_overdue = now.duration_since(started).is_ok_and(|spent| spent > longest);
        if is_overdue && matches!(self.next, Next::Read | Next::Attempt(_)) {
            self.next = self.fail(CarrierFault::Unreachable, complaint);
        }
        self.deliver().unwrap_or_else(|| self.step(now))
    }

    fn deliver(&mut self) -> Option<Step> {
        let least = if matches!(self.next, Next::Read) { self.batch_size } else { 1 };
        if self.reply.reader.waiting() >= least {
            let since = self.cursor.since().to_owned();
            let messages = self.reply.reader.take(self.batch_size, &mut self.cursor);
            if self.cursor.since() != since {
                self.attempts = 0;
            }
            // If the host dies before it hears of missed messages, the next poll must tell it.
            let cursor = (!self.has_missed).then(|| self.cursor.text());
            return Some(Step::Deliver { messages, cursor });
        }
        if self.has_missed && matches!(self.next, Next::Stop(Ok(()))) {
            self.next = self.fail(CarrierFault::MessagesMissed, "sent only the newest");
            return Some(Step::Deliver { messages: Vec::new(), cursor: Some(self.cursor.text()) });
        }
        None
    }

    fn step(&mut self, now: SystemTime) -> Step {
        if let Next::Attempt(least) = self.next {
            let pause = self.server.learned().pace.pause(self.kind, now);
            self.next = Next::Request;
            match pause.map(|pause| pause.max(least)) {
                Ok(Duration::ZERO) => {}
                Ok(pause) => return Step::Wait(pause),
                Err(failure) => self.next = Next::Stop(Err(failure)),
            }
        }
        match &self.next {
            Next::Read => Step::Read,
            Next::Stop(Ok(())) => Step::Done,
            Next::Stop(Err(failure)) => Step::Fail(failure.clone()),
            Next::Attempt(_) | Next::Request => {
                let reader = Reader::after(&self.cursor);
                (self.next, self.reply) = (Next::Read, Reply { reader, ..Reply::default() });
                self.attempts += 1;
                Step::Request(match self.kind {
                    Kind::Poll => self.server.poll(&self.topic, self.cursor.since()),
                    Kind::Publish => self.server.publish(&self.topic, &self.message),
                })
            }
        }
    }

    fn take(&mut self, input: Input<'_>, now: SystemTime) -> Next {
        let reply = &mut self.reply;
        let is_refusal = !matches!(reply.head.status, 0 | 200);
        let is_mail = self.kind == Kind::Poll && !is_refusal;
        let halted = match input {
            Input::Proceed => return Next::Read,
            Input::Head { status, headers } => {
                reply.head = Head::new(status, headers, now);
                self.has_missed |= is_mail && status == 200 && reply.head.is_truncated;
                match status {
                    200 if reply.head.is_web_page => Err(Halt::NotNtfy),
                    // Only these have a body that tells more.
                    200 | 400 | 429 => return Next::Read,
                    _ => return self.refused(status, 0, now),
                }
            }
            Input::Chunk(chunk) => {
                reply.bytes = reply.bytes.saturating_add(chunk.len());
                if is_mail {
                    let Err(halt) = reply.reader.read(chunk) else { return Next::Read };
                    Err(halt)
                } else if reply.bytes <= MAX_LINE_LEN {
                    reply.short_body.extend_from_slice(chunk);
                    return Next::Read;
                } else {
                    Err(Halt::NotNtfy)
                }
            }
            Input::Broken(cause) if !is_refusal => return self.broke(cause),
            Input::Broken(_) => Err(Halt::CutOff),
            Input::End if reply.bytes < reply.head.length => Err(Halt::CutOff),
            Input::End if is_mail => reply.reader.end(),
            Input::End => Ok(()),
        };
        match halted {
            _ if is_refusal => {
                let code = Line::parse(&self.reply.short_body).map_or(0, |error| error.code);
                self.refused(self.reply.head.status, code, now)
            }
            Err(halt) => self.halt(halt, now),
            Ok(()) if is_mail => self.succeeded(now),
            Ok(()) => self.check_echo(now),
        }
    }

    /// A captive portal says 200 too, so only the echo shows that the message was taken.
    fn check_echo(&mut self, now: SystemTime) -> Next {
        match Line::parse(&self.reply.short_body) {
            Some(echo) if echo.message == self.message && !echo.id.is_empty() => {
                let kept = echo.expires.checked_sub(echo.time).filter(|_| echo.expires > 0);
                self.server.learned().retention = kept.map(|kept| kept.min(u32::MAX.into()) as u32);
                self.succeeded(now)
            }
            Some(echo) if echo.event == "message" => {
                self.fail(CarrierFault::MessageTooLong, "did not take the message whole")
            }
            _ => self.halt(Halt::NotNtfy, now),
        }
    }

    fn succeeded(&self, now: SystemTime) -> Next {
        self.server.learned().pace.succeeded(self.kind, now);
        Next::Stop(Ok(()))
    }

    fn halt(&self, halt: Halt, now: SystemTime) -> Next {
        match halt {
            Halt::NotNtfy => self.fail(CarrierFault::BadReply, "sent something else"),
            Halt::Endless => self.fail(CarrierFault::BadReply, "sent a reply without an end"),
            Halt::CutOff => self.broke("the reply was cut off"),
            Halt::Error(code) => self.refused(u16::try_from(code / 100).unwrap_or(0), code, now),
        }
    }

    /// This holds up no later exchange: the network may be back at any moment.
    fn broke(&self, cause: &str) -> Next {
        // The device itself tries another server again, and the sync must not wait for that.
        if self.attempts < if self.server.is_other { 1 } else { OUTAGE_ATTEMPTS } {
            return Next::Attempt(back_off(self.attempts));
        }
        self.fail(CarrierFault::Unreachable, &["failed: ", cause].concat())
    }

    fn refused(&self, status: u16, code: u64, now: SystemTime) -> Next {
        let (fault, remedy) = judge(self.kind, status, code);
        let answer = match code {
            0 => format!("answered {status}"),
            _ => format!("answered {status}, code {code}"),
        };
        let failure = Failure::of_server(fault, Some(status), &self.server.address, &answer);
        let (pace, retry_after) = (&mut self.server.learned().pace, self.reply.head.retry_after);
        if pace.refused(self.kind, (&failure, remedy), retry_after, now)
            && self.attempts < MAX_ATTEMPTS
        {
            return Next::Attempt(Duration::ZERO);
        }
        Next::Stop(Err(failure))
    }

    fn fail(&self, fault: CarrierFault, what_it_did: &str) -> Next {
        Next::Stop(Err(Failure::of_server(fault, None, &self.server.address, what_it_did)))
    }
}
