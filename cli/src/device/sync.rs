//! The `sync` command.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use apollo_recovery::host::Report;
use apollo_recovery::ntfy::Failure;
use apollo_recovery::{Advice, Device, Error, Event};
use serde_json::{Map, json};
use zeroize::Zeroizing;

use super::book::Book;
use super::delivery;
use super::events::describe;
use super::home::Home;
use super::notifier::Notifier;
use super::servers;
use crate::carrier::{Carrier, Folder, Ntfy, Synced, token_in_environment};
use crate::options::now;
use crate::output::{self, Output};

const MOST_REQUESTS_NAMED: usize = 3;
/// Of an unfinished sync. A contact with a slow server could otherwise keep the command running.
const MOST_REPEATS: usize = 4;
const WARNING_POLL: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct Args {
    /// Keep going until interrupted, also through outages
    #[arg(long)]
    watch: bool,
    /// Seconds between two looks at the mailbox, with --watch
    #[arg(long, value_name = "SECONDS", default_value_t = 30, requires = "watch", value_parser = clap::value_parser!(u64).range(1..=43_200))]
    interval: u64,
    /// Use no server: take messages from this folder and leave yours there as files
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Send everything that is unanswered again now, without waiting for its turn
    #[arg(long)]
    resend: bool,
    /// Run this program once for each new item that deserves a notification
    ///
    /// It gets the item as JSON on its standard input, no arguments, and no shell. If it fails, or
    /// takes over 15 seconds and is killed, it gets that item again after the next sync.
    #[arg(long, value_name = "PROGRAM")]
    on_attention: Option<PathBuf>,
}

/// The token in the environment, unless it is still that of a server which the device has left.
fn token(device: &mut Device) -> Result<Zeroizing<String>> {
    let token = token_in_environment();
    let Some(former) = device.place_token(&token, now())? else { return Ok(token) };
    output::note(format_args!(
        "APOLLO_NTFY_TOKEN is still the token of your former server {former}, so it goes to no other. Unset it, or set the present server's. If that is the same, say so with `apollo config --same-token`."
    ));
    Ok(Zeroizing::default())
}

fn open_carrier(home: &Home, device: &mut Device, args: &Args) -> Result<Box<dyn Carrier>> {
    Ok(match &args.folder {
        Some(folder) => {
            if !folder.exists() {
                output::note(format_args!(
                    "{} is a new folder. If you meant another, sync there with --resend.",
                    folder.display()
                ));
            }
            Box::new(Folder::new(folder.clone()))
        }
        None => {
            let server = home.server()?.context(
                "no server is set; use `apollo config --server URL`, or `apollo sync --folder DIR`",
            )?;
            home.tell_server(device)?;
            let ntfy = Ntfy::new(&server, &token(device)?, home.cursor());
            Box::new(ntfy.map_err(|it| with_setting(it.into()))?)
        }
    })
}

/// What lasts from one sync of a watch to the next.
struct Syncer<'a> {
    device: Device,
    carrier: Box<dyn Carrier>,
    notifier: Notifier,
    /// The failures of other servers that the user has last been told of.
    warnings: Vec<String>,
    args: &'a Args,
    output: Output,
}

pub fn run(home: &Home, args: &Args, output: Output) -> Result<()> {
    let mut syncer = Syncer::open(home, args, output)?;
    if args.resend {
        syncer.device.resend_now(now())?;
    }
    if !args.watch {
        let result = syncer.sync();
        return syncer.notifier.finish(&mut syncer.device).and(result);
    }
    let mut server = home.server().ok();
    loop {
        // A sync through the old server would move the device back there.
        if args.folder.is_none() && home.server().ok() != server {
            server = home.server().ok();
            syncer.carrier = open_carrier(home, &mut syncer.device, args)?;
        }
        let result = syncer.sync();
        // A warning that this sync could not send would otherwise be tried without a pause.
        let is_stuck = result.is_err() && syncer.has_unsent_warning();
        if let Err(error) = result {
            match error.downcast_ref::<Error>() {
                // Starting over also reads the server that came with the move.
                Some(Error::DeviceReplaced) => return run(home, args, output),
                Some(cause) if !cause.may_pass() => return Err(error),
                _ => output::note(format_args!("warning: {error:#}")),
            }
        }
        let next_sync = Instant::now() + Duration::from_secs(args.interval);
        if let Err(error) = syncer.notifier.work_until(&mut syncer.device, next_sync) {
            output::note(format_args!("warning: {error:#}"));
        }
        // An objection that is made in another terminal does not wait for the interval.
        while let Some(rest) = next_sync.checked_duration_since(Instant::now()) {
            std::thread::sleep(rest.min(WARNING_POLL));
            if !is_stuck && syncer.has_unsent_warning() {
                break;
            }
        }
    }
}

impl<'a> Syncer<'a> {
    fn open(home: &Home, args: &'a Args, output: Output) -> Result<Self> {
        let mut device = home.open()?;
        let carrier = open_carrier(home, &mut device, args)?;
        let notifier = Notifier::new(args.on_attention.clone());
        Ok(Self { device, carrier, notifier, warnings: Vec::new(), args, output })
    }

    fn has_unsent_warning(&self) -> bool {
        self.device.has_unsent_warning().unwrap_or(false)
    }

    fn sync(&mut self) -> Result<()> {
        let known_retention = self.carrier.retention();
        let Synced { report, error, other_errors } = self.sync_to_the_end()?;
        let handled = report.received + report.rejected.len() + report.left_in_place + report.sent;
        if handled > 0 || (error.is_none() && !self.args.watch) {
            show(&mut self.device, &report, self.output)?;
        }
        if self.carrier.retention() != known_retention {
            warn_of_short_retention(&self.device)?;
        }
        // If the device's own server fails too, the network is the likelier cause.
        if error.is_none() {
            self.warn_of_other_servers(&other_errors)?;
        }
        error.map(with_setting).map_or(Ok(()), Err)
    }

    fn sync_to_the_end(&mut self) -> Result<Synced> {
        let mut synced = self.carrier.sync(&mut self.device)?;
        // What a failing carrier has brought may be an alert, which must not wait for a good sync.
        self.notifier.take_news(&mut self.device)?;
        for _ in 0..MOST_REPEATS {
            if !synced.report.is_unfinished || synced.error.is_some() {
                return Ok(synced);
            }
            self.notifier.work_until(&mut self.device, Instant::now())?;
            let earlier = std::mem::replace(&mut synced, self.carrier.sync(&mut self.device)?);
            synced.report.add(&earlier.report);
            self.notifier.take_news(&mut self.device)?;
        }
        if synced.report.is_unfinished {
            output::note("Some contacts' servers are slow; the next sync sends the rest.");
        }
        Ok(synced)
    }

    fn warn_of_other_servers(&mut self, errors: &[anyhow::Error]) -> Result<()> {
        let mut warnings: Vec<String> = errors.iter().map(|error| format!("{error:#}")).collect();
        warnings.sort();
        if !warnings.is_empty() && warnings != self.warnings {
            let (servers, book) = (self.device.status(now())?.servers, Book::of(&self.device)?);
            servers::warn_of(servers.troubles.iter().filter(|it| it.since.is_some()), &book);
            for former in servers.former.iter().filter(|it| it.is_unread) {
                output::note(format_args!(
                    "warning: {}",
                    servers::describe_unread(&former.server, false)
                ));
            }
            for error in errors {
                output::note(format_args!("Another server: {}", cause_of(error)));
            }
        }
        self.warnings = warnings;
        Ok(())
    }
}

/// Without the advice, which is for a server of the user's own.
fn cause_of(error: &anyhow::Error) -> String {
    error.downcast_ref::<Failure>().map_or_else(|| format!("{error:#}"), |it| it.cause().to_owned())
}

fn with_setting(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<Failure>() {
        Some(failure) => anyhow!(delivery::with_setting(&failure.to_string(), failure.fault)),
        None => error,
    }
}

fn warn_of_short_retention(device: &Device) -> Result<()> {
    for advice in device.status(now())?.advice {
        if let Advice::ShortRetention(seconds) = advice {
            output::note(format_args!("warning: {}", delivery::describe_short_retention(seconds)));
        }
    }
    Ok(())
}

fn show(device: &mut Device, report: &Report, output: Output) -> Result<()> {
    let &Report { received, ref rejected, sent, left_in_place: left, is_retired, .. } = report;
    let events = device.take_events()?;
    let book = if events.is_empty() { Book::default() } else { Book::of(device)? };
    let (kinds, mut lines): (Vec<&str>, Vec<String>) =
        events.iter().map(|event| describe(event, &book)).unzip();
    let is_request = |event: &Event| matches!(event, Event::RequestWaiting(_));
    if events.iter().filter(|event| is_request(event)).count() > MOST_REQUESTS_NAMED {
        let others = events.iter().zip(lines).filter(|(event, _)| !is_request(event));
        lines = others.map(|(_, line)| line).collect();
        lines.push("Several requests wait for you; see `apollo status`.".into());
    }
    let (mut ignored, mut causes) = (String::new(), Map::new());
    for &(cause, count) in rejected {
        let (code, words) = delivery::describe_rejection(cause);
        ignored.push_str(&format!(", ignored {count} {words}"));
        causes.insert(code.into(), count.into());
    }
    let rejected: usize = rejected.iter().map(|(_, count)| count).sum();
    output.say(format_args!("Received {received}, sent {sent}{ignored}."))?;
    lines.iter().try_for_each(|line| output.say(line))?;
    if left > 0 && !events.contains(&Event::Retired) && is_retired {
        output.say(
            "This copy has moved, so it leaves the mail to the new one; see `apollo status`.",
        )?;
    }
    output
        .data(&json!({ "received": received, "rejected": rejected, "sent": sent, "left_in_place": left, "events": kinds, "rejections": causes }))
}
