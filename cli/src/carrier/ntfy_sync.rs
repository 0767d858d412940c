//! A sync through ntfy servers. Each request has a thread, and only this one touches the device.

use std::collections::HashMap;
use std::sync::mpsc::{self, Sender};

use anyhow::{Context, Error, Result};
use apollo_recovery::Device;
use apollo_recovery::host::{Outcome, PENDING_PAUSE, Request, RequestId, Step, SyncMachine, Task};

use super::contract::{Carrier, Synced, fault_of};
use super::ntfy::Ntfy;
use crate::options::now;
use crate::output;

enum News {
    /// The fetch goes on, and moves its cursor, once it hears that these are stored.
    Brought(Vec<Vec<u8>>, Sender<()>),
    Ended {
        result: Result<()>,
        retention: Option<u32>,
        is_send: bool,
    },
}

impl Carrier for Ntfy {
    fn sync(&mut self, device: &mut Device) -> Result<Synced> {
        let mut machine = SyncMachine::through(self.client());
        run(self, &mut machine, device).inspect_err(|_| drop(machine.cancel(device, now())))
    }

    fn retention(&self) -> Option<u32> {
        self.client().retention()
    }
}

/// If the sync ends first, nobody listens any more, and the thread ends at its next step.
fn start(ntfy: Ntfy, request: Request, sync: Sender<(RequestId, News)>) -> Result<()> {
    let (id, is_send) = (request.id, matches!(request.task, Task::Send(_)));
    let work = move || {
        let (result, retention) = ntfy.make(request, &mut |messages| {
            let (stored, is_stored) = mpsc::channel();
            drop(sync.send((id, News::Brought(messages, stored))));
            is_stored.recv().context("the sync has ended")
        });
        drop(sync.send((id, News::Ended { result, retention, is_send })));
    };
    std::thread::Builder::new().spawn(work).map(drop).context("cannot start a thread")
}

fn run(ntfy: &Ntfy, machine: &mut SyncMachine, device: &mut Device) -> Result<Synced> {
    let (sender, news) = mpsc::channel();
    let mut errors: HashMap<RequestId, Error> = HashMap::new();
    let bar = output::progress("sending", 0, "{pos}");
    loop {
        match machine.next(device, now())? {
            Step::Request(request) => start(ntfy.clone(), request, sender.clone())?,
            Step::Pending => match news.recv_timeout(PENDING_PAUSE) {
                Ok((id, News::Brought(messages, stored))) => {
                    machine.deliver(device, id, &messages, now())?;
                    stored.send(()).context("the fetch has ended")?;
                }
                Ok((id, News::Ended { result, retention, is_send })) => {
                    bar.inc((is_send && result.is_ok()).into());
                    let fault = result.as_ref().err().and_then(fault_of);
                    errors.extend(result.err().map(|error| (id, error)));
                    machine.complete(device, id, Outcome::new(fault, retention), now())?;
                }
                Err(_) => {}
            },
            Step::Done(report) => {
                let error = report.failure.and_then(|failure| errors.remove(&failure.request));
                let others = report.other_failures.iter();
                let other_errors = others.filter_map(|it| errors.remove(&it.request)).collect();
                return Ok(Synced { report, error, other_errors });
            }
        }
    }
}
