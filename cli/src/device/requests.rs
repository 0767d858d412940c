//! Answering cards that claim to be a contact.

use anyhow::{Context, Result, bail, ensure};
use apollo_recovery::{Confirmation, Device, Error, Request, RequestState};
use serde_json::json;

use super::book::Book;
use super::cards::{find_card, find_request, short};
use super::{call_code, linking, request_view, servers};
use crate::options::now;
use crate::output::{self, Output, count, quote, quoted};
use crate::prompt;

#[derive(clap::Args)]
pub struct Claim {
    /// The request's id, from `apollo status`, or its card's link or invitation
    request: String,
    /// The contact whom the card claims to be, if it is not linked yet
    #[arg(long = "as", value_name = "CONTACT")]
    contact: Option<String>,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Confirm that a card is a contact's new phone, and give it their packets
    ///
    /// Whoever collects enough packets gets that person's vaults. Approve only if you have seen
    /// them, or have called them yourself on a number that you had before. A message, an email or
    /// a hurried call from them is what an impostor would use, and an impostor has a code too.
    #[command(group(clap::ArgGroup::new("how").required(true)))]
    Approve {
        #[command(flatten)]
        claim: Claim,
        /// You are with them and have seen the safety code on their phone; releases at once
        #[arg(long, group = "how")]
        in_person: bool,
        /// You called them yourself and checked a code; their old phone first gets time to object
        #[arg(long, group = "how")]
        remote: bool,
        /// The code that they read to you: the six digits of the call code, or the safety code
        #[arg(long, value_name = "DIGITS", conflicts_with = "in_person")]
        code: Option<String>,
    },
    /// Turn a request down, or those of all strangers
    Refuse {
        /// The request's id, from `apollo status`, or its card's link or invitation
        #[arg(required_unless_present_any = ["strangers", "named"])]
        request: Option<String>,
        /// Every unlinked card that bears no contact's name or number
        #[arg(long, conflicts_with_all = ["request", "named"])]
        strangers: bool,
        /// Every unlinked card that bears this contact's name or number
        #[arg(long, value_name = "CONTACT", conflicts_with = "request")]
        named: Option<String>,
    },
    /// Turn a request down, and warn the contact whom it claimed to be
    Report(Claim),
}

impl Claim {
    /// The request, linked to its contact. A contact's first card makes none, and gives `None`.
    fn link(&self, device: &mut Device) -> Result<Option<Request>> {
        let Some(contact) = &self.contact else {
            let request = find_request(device, &self.request)?;
            ensure!(
                request.state != RequestState::Unlinked,
                "say who this card claims to be with --as CONTACT, or add someone new with `apollo contact add NAME {}`",
                self.request
            );
            return Ok(Some(request));
        };
        let (book, card) = (Book::of(device)?, find_card(device, &self.request)?);
        let contact = book.find_any(contact)?;
        if !book.has_card(contact) {
            return Ok(None);
        }
        linking::link_card(device, contact, &card)?;
        let mut requests = device.status(now())?.requests.into_iter();
        Ok(Some(
            requests.find(|request| request.card.id() == card.id()).ok_or(Error::UnknownRequest)?,
        ))
    }
}

pub fn run(device: &mut Device, command: Command, output: Output) -> Result<()> {
    let (request, result, line) = match command {
        Command::Approve { claim, in_person, code, .. } => {
            let request = claim.link(device)?.context(
                "this contact has no earlier phone; give them the card with `apollo contact link`",
            )?;
            let how = if in_person { Confirmation::InPerson } else { Confirmation::Remote };
            return approve(device, &request, how, code.as_deref(), output);
        }
        Command::Refuse { request: None, named, .. } => {
            let namesake = named.map(|it| Book::of(device)?.find_any(&it)).transpose()?;
            let refused = device.refuse_strangers(namesake)?;
            let line =
                format!("Refused {}. Each is ignored unless you link it.", count(refused, "card"));
            return output.done(line, &json!({ "refused": refused }));
        }
        Command::Refuse { request: Some(request), .. } => {
            let request = find_request(device, &request)?;
            let result = device.refuse(request.card.id());
            (request, result, "Refused. That card is ignored unless you link it again.")
        }
        Command::Report(claim) => {
            let request = claim
                .link(device)?
                .context("this contact has no phone to warn; use `apollo refuse`")?;
            let result = device.report(request.card.id(), now());
            (request, result, "Refused. The real contact is warned at the next `apollo sync`.")
        }
    };
    if let Err(Error::AlreadyApproved) = result {
        let command = request_view::drop_command(&request, &Book::of(device)?);
        bail!("this card is approved already; drop it with {command}");
    }
    result?;
    output.done(line, &json!({}))
}

fn approve(
    device: &mut Device,
    request: &Request,
    how: Confirmation,
    code: Option<&str>,
    output: Output,
) -> Result<()> {
    let book = Book::of(device)?;
    let warnings = request_view::warnings(request, &book);
    warnings.iter().for_each(output::note);
    // With --as, she has not seen the request yet.
    if !warnings.is_empty() && prompt::is_possible(output) {
        let answer = prompt::ask("Approve all the same? Type yes or no:")?;
        ensure!(answer.eq_ignore_ascii_case("yes"), "nothing was approved");
    }
    let contact = request.contact.map(|id| book.name(id)).unwrap_or_default();
    match code {
        Some(digits) => call_code::approve(device, request, contact, digits, output)?,
        None => device.approve(request.card.id(), how, now())?,
    }
    let (when, undo) = match how {
        Confirmation::InPerson => {
            ("at the next `apollo sync`", request_view::drop_command(request, &book))
        }
        Confirmation::Remote => (
            "once `apollo sync` has told their old phone, and it has had time to object",
            format!("`apollo refuse {}`", short(request.card.id())),
        ),
    };
    output.say(format_args!(
        "Approved the card {} as {contact}'s new phone.",
        quote(request.card.name())
    ))?;
    output.say(format_args!("It gets the packets of {} {when}.", quoted(&request.releases)))?;
    if how == Confirmation::Remote {
        output.say(format_args!(
            "No code proves who was speaking. Unless you placed the call yourself, call {contact} now on a number that you had before."
        ))?;
    }
    let trouble = request.notice_trouble.as_ref().filter(|_| how == Confirmation::Remote);
    let why = trouble.map(|it| servers::describe_unstarted_wait(it, &short(request.card.id())));
    output.say_all(why.as_slice())?;
    output.say(format_args!("If that is the wrong person, undo it first: {undo}."))?;
    output.data(&json!({
        "contact": contact,
        "releases": request.releases,
        "releases_other_name": request.releases_other_name,
        "objected_by": book.names(&request.objected_by),
        "notice_trouble": trouble.map(|it| servers::trouble_to_json(it, &book)),
    }))
}
