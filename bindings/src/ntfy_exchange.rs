//! One fetch or send on an ntfy server, step by step. One on a contact's server begins with the
//! lookups that the check of its address needs.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use apollo_recovery::Outgoing;
use apollo_recovery::ntfy::{self, Client, Exchange, Failure, Input, Lookup, OtherServer, Step};

use crate::carrier_fault::CarrierFault;
use crate::ntfy::{NativeNtfy, http_status};

/// Not part of the API. Headers are names and values in turn.
#[derive(uniffi::Enum)]
pub enum NativeNtfyStep {
    Wait {
        milliseconds: i64,
    },
    /// Pass `Found`, or `Proxied` if requests to this name go through a proxy.
    LookUp {
        name: String,
    },
    /// `checked_addresses` are the IP addresses that were checked, if any were. The timeout is for
    /// connecting, and for each next part of the reply.
    Request {
        url: String,
        headers: Vec<String>,
        body: Option<String>,
        timeout_milliseconds: i64,
        checked_addresses: Vec<String>,
    },
    Read,
    Deliver {
        messages: Vec<Vec<u8>>,
        cursor: Option<String>,
    },
    Done,
    /// `status` is zero unless it tells the fault by itself.
    Fail {
        fault: CarrierFault,
        status: i32,
        text: String,
    },
}

/// Not part of the API. Headers are names and values in turn.
#[derive(uniffi::Enum)]
pub enum NativeNtfyInput {
    Proceed,
    /// All of the name's IP addresses as text, or none if the lookup failed.
    Found {
        addresses: Vec<String>,
    },
    Proxied,
    Head {
        status: i32,
        headers: Vec<String>,
    },
    Chunk {
        bytes: Vec<u8>,
    },
    End,
    Broken {
        reason: String,
    },
}

pub enum Purpose {
    Poll { mailbox: String, cursor: String, batch_size: i32 },
    Publish(Outgoing),
}

/// An exchange on another server, whose address has yet to pass.
struct Check {
    ntfy: Arc<NativeNtfy>,
    server: OtherServer,
    purpose: Purpose,
    found: HashMap<String, Lookup>,
    asked: Option<String>,
}

struct Run {
    exchange: Exchange,
    timeout: Duration,
    /// That of another server, which knows what was checked and what the server has said.
    elsewhere: Option<Client>,
}

enum Stage {
    Check(Box<Check>),
    Run(Box<Run>),
}

/// Not part of the API.
#[derive(uniffi::Object)]
pub struct NativeNtfyExchange(Mutex<Stage>);

fn poll(client: &Client, mailbox: &str, cursor: &str, batch_size: i32) -> Exchange {
    client.poll(mailbox, cursor, batch_size.try_into().unwrap_or(1))
}

fn milliseconds(duration: Duration) -> i64 {
    duration.as_millis().try_into().unwrap_or(i64::MAX)
}

/// One address that cannot be read voids the lookup, since it is not known where that leads.
fn found(addresses: &[String]) -> Lookup {
    let without_zone = addresses.iter().map(|it| it.split('%').next().unwrap_or(it).parse().ok());
    Lookup::Found(without_zone.collect::<Option<_>>().unwrap_or_default())
}

fn failed(failure: &Failure) -> NativeNtfyStep {
    let tells_all = |status: &u16| ntfy::fault_of_status(*status) == failure.fault;
    NativeNtfyStep::Fail {
        fault: failure.fault.into(),
        status: failure.status.filter(tells_all).map_or(0, i32::from),
        text: failure.to_string(),
    }
}

impl Check {
    /// The core asks for a lookup by a call, and no call goes back to the host. So the check is
    /// repeated until it has asked for nothing that is not known.
    fn advance(&mut self, input: &NativeNtfyInput) -> Result<Run, NativeNtfyStep> {
        if let Some(name) = self.asked.take() {
            let lookup = if let NativeNtfyInput::Found { addresses } = input {
                found(addresses)
            } else if matches!(input, NativeNtfyInput::Proxied) {
                Lookup::LeftToProxy
            } else {
                found(&[])
            };
            self.found.insert(name, lookup);
        }
        let client = self.ntfy.0.towards(&self.server, |name| {
            self.found.get(name).cloned().unwrap_or_else(|| {
                self.asked.get_or_insert(name.into());
                found(&[])
            })
        });
        if let Some(name) = self.asked.clone() {
            return Err(NativeNtfyStep::LookUp { name });
        }
        let client = client.map_err(|failure| failed(&failure))?;
        let exchange = match &self.purpose {
            Purpose::Poll { mailbox, cursor, batch_size } => {
                poll(&client, mailbox, cursor, *batch_size)
            }
            Purpose::Publish(message) => client.publish(&message.mailbox, &message.bytes),
        };
        Ok(Run { exchange, timeout: client.timeout(), elsewhere: Some(client) })
    }
}

impl Run {
    fn advance(&mut self, input: &NativeNtfyInput, now: SystemTime) -> NativeNtfyStep {
        let mut pairs = Vec::new();
        let input = match input {
            NativeNtfyInput::Proceed | NativeNtfyInput::Found { .. } | NativeNtfyInput::Proxied => {
                Input::Proceed
            }
            NativeNtfyInput::Head { status, headers } => {
                for [name, value] in headers.as_chunks().0 {
                    pairs.push((name.clone(), value.clone()));
                }
                Input::Head { status: http_status(*status), headers: &pairs }
            }
            NativeNtfyInput::Chunk { bytes } => Input::Chunk(bytes),
            NativeNtfyInput::End => Input::End,
            NativeNtfyInput::Broken { reason } => Input::Broken(reason),
        };
        match self.exchange.advance(input, now) {
            Step::Wait(pause) => NativeNtfyStep::Wait { milliseconds: milliseconds(pause) },
            Step::Request(request) => {
                let headers = request.headers.iter();
                let checked = self.elsewhere.iter().filter_map(Client::checked_addresses).flatten();
                NativeNtfyStep::Request {
                    headers: headers
                        .flat_map(|(name, value)| [name, value.as_str()].map(Into::into))
                        .collect(),
                    url: request.url,
                    body: request.body,
                    timeout_milliseconds: milliseconds(self.timeout),
                    checked_addresses: checked.map(ToString::to_string).collect(),
                }
            }
            Step::Read => NativeNtfyStep::Read,
            Step::Deliver { messages, cursor } => NativeNtfyStep::Deliver { messages, cursor },
            Step::Done => NativeNtfyStep::Done,
            Step::Fail(failure) => failed(&failure),
        }
    }
}

impl NativeNtfyExchange {
    fn at_home(client: &Client, exchange: Exchange) -> Self {
        Self(Stage::Run(Run { exchange, timeout: client.timeout(), elsewhere: None }.into()).into())
    }

    pub fn elsewhere(ntfy: Arc<NativeNtfy>, server: OtherServer, purpose: Purpose) -> Self {
        let check = Check { ntfy, server, purpose, found: HashMap::new(), asked: None };
        Self(Stage::Check(check.into()).into())
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[uniffi::export]
impl NativeNtfy {
    pub fn poll(&self, mailbox: String, cursor: String, batch_size: i32) -> NativeNtfyExchange {
        NativeNtfyExchange::at_home(&self.0, poll(&self.0, &mailbox, &cursor, batch_size))
    }

    pub fn publish(&self, mailbox: String, bytes: Vec<u8>) -> NativeNtfyExchange {
        NativeNtfyExchange::at_home(&self.0, self.0.publish(&mailbox, &bytes))
    }
}

#[uniffi::export]
impl NativeNtfyExchange {
    pub fn advance(&self, input: NativeNtfyInput, now: SystemTime) -> NativeNtfyStep {
        let mut stage = self.stage();
        loop {
            match &mut *stage {
                Stage::Run(run) => return run.advance(&input, now),
                Stage::Check(check) => match check.advance(&input) {
                    Ok(run) => *stage = Stage::Run(run.into()),
                    Err(step) => return step,
                },
            }
        }
    }

    /// For how long the other server keeps a message, if it is one and has said so.
    pub fn retention_elsewhere(&self) -> Option<i64> {
        let Stage::Run(run) = &*self.stage() else { return None };
        run.elsewhere.as_ref()?.retention().map(i64::from)
    }
}
