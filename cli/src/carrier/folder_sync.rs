//! A sync through a folder, one request after another.

use std::collections::HashMap;

use anyhow::{Error, Result, anyhow, bail};
use apollo_recovery::Device;
use apollo_recovery::host::{Outcome, Report, Request, RequestId, Step, SyncMachine, Task};

use super::contract::{Carrier, Synced, fault_of};
use super::folder::Folder;
use crate::options::now;
use crate::output;

impl Carrier for Folder {
    fn sync(&mut self, device: &mut Device) -> Result<Synced> {
        let (mut machine, mut errors) = (SyncMachine::new(Some(&self.name())), HashMap::new());
        let report = run(&mut machine, device, self, &mut errors)
            .inspect_err(|_| drop(machine.cancel(device, now())))?;
        let error = report.failure.and_then(|failure| errors.remove(&failure.request));
        let error = error.or(self.finish(&report).err());
        Ok(Synced { report, error, other_errors: Vec::new() })
    }
}

fn run(
    machine: &mut SyncMachine,
    device: &mut Device,
    folder: &mut Folder,
    errors: &mut HashMap<RequestId, Error>,
) -> Result<Report> {
    let bar = output::progress("sending", 0, "{pos}");
    loop {
        let Request { id, task, .. } = match machine.next(device, now())? {
            Step::Request(request) => request,
            Step::Pending => bail!("the sync waits for a request that was not made"),
            Step::Done(report) => return Ok(report),
        };
        let result = match task {
            // What has been read is deleted, so there is no cursor.
            Task::Rewind(_) => Ok(()),
            Task::Fetch(_) if folder.is_missing() && device.has_wait_on(&folder.name())? => {
                Err(anyhow!(
                    "{} is missing, and an objection to a new phone may lie there; put it back, or start that wait over with --resend",
                    folder.name()
                ))
            }
            Task::Fetch(mailbox) => folder.fetch(&mailbox, &mut |messages| {
                Ok(machine.deliver(device, id, messages, now())?)
            }),
            Task::Send(message) => folder.send(&message).inspect(|()| bar.inc(1)),
        };
        let fault = result.as_ref().err().and_then(fault_of);
        match result {
            Err(error) if fault.is_none() => return Err(error),
            result => errors.extend(result.err().map(|error| (id, error))),
        }
        machine.complete(device, id, Outcome::new(fault, None), now())?;
    }
}
