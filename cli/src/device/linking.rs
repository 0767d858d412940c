//! Giving a card to a new contact or a known one, so that it ends up with the right person.

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow, bail};
use apollo_recovery::{
    Advice, Card, CardMatch, ContactId, Device, Error, NewContact, RequestState, ServerProblem,
    ServerTrouble,
};
use serde_json::Value;

use super::book::Book;
use super::cards::{find_card, find_request, short};
use super::{advice, contact_view, request_view, servers};
use crate::options::now;
use crate::output::{self, Output, quote};
use crate::prompt;

#[derive(clap::Args)]
pub struct AddArgs {
    /// What you call them
    name: String,
    /// Their invitation or card's link, or the id of their request; without it, they are one to invite
    card: Option<String>,
    /// Their phone number, for hints and for lists of whom to call
    #[arg(long)]
    number: Option<String>,
    /// They are not the known contact whose name their card bears
    #[arg(long, requires = "card")]
    someone_else: bool,
}

pub fn add(device: &mut Device, book: &Book, args: AddArgs, output: Output) -> Result<()> {
    let AddArgs { name, card, number, mut someone_else } = args;
    if name.parse::<Card>().is_ok() {
        bail!("the name comes first: `apollo contact add NAME LINK`");
    }
    if card.is_some()
        && book.contacts.iter().any(|contact| contact.name.to_lowercase() == name.to_lowercase())
    {
        bail!(
            "you have a contact \"{name}\" already; if this is their card use `apollo contact link`, else choose another name"
        );
    }
    let card = card.map(|card| find_card(device, &card)).transpose()?;
    let known = card.as_ref().map(|card| device.match_card(card)).transpose()?.flatten();
    let namesake = known.as_ref().filter(|known| !known.is_linked).map(|known| known.contact);
    if let (Some(card), Some(namesake)) = (&card, namesake)
        && !someone_else
        && prompt::is_possible(output)
    {
        if is_their_card(card, namesake, book)? {
            return link(device, namesake, card, output);
        }
        someone_else = true;
    }
    let mut entry = NewContact::new(&name, card.clone());
    entry.number = number.unwrap_or_default();
    let add = if someone_else { Device::add_someone_else } else { Device::add_contact };
    let id = match (add(device, &entry, now()), &card) {
        (Err(Error::CardInUse), Some(card)) => return Err(card_in_use(device, card, None)?),
        (id, _) => id?,
    };
    if let Some(CardMatch { name, is_linked: true, is_removed: true, .. }) = known {
        output.say(format_args!("This card was {name}'s, so their packets are back too."))?;
    }
    let mut data = announce(device, id, output)?;
    match namesake.filter(|_| !someone_else) {
        Some(namesake) => {
            warn_of_twin(id, namesake, &Book::of(device)?, output)?;
            data["possible_twin_of"] = book.to_json(namesake);
        }
        None => suggest_sync(card.is_some(), output)?,
    }
    output.data(&data)
}

fn is_their_card(card: &Card, namesake: ContactId, book: &Book) -> Result<bool> {
    let (name, contact) = (quote(card.name()), book.numbered(namesake));
    output::note(format_args!("This card is named {name}, like {contact}."));
    let answer =
        prompt::ask("Type `link` if it is that person's phone, or `add` if it is someone else's:")?;
    match answer.to_lowercase().as_str() {
        "link" => Ok(true),
        "add" => Ok(false),
        _ => bail!("nothing was added"),
    }
}

fn warn_of_twin(added: ContactId, namesake: ContactId, book: &Book, output: Output) -> Result<()> {
    let (known, first, later) =
        (book.numbered(namesake), book.argument(namesake), book.argument(added));
    let cost = if book.has_card(namesake) {
        "If it is their new phone, they get NOTHING BACK as it is"
    } else {
        "If it is theirs, you have them twice"
    };
    let warning = format!(
        "warning: this card bears the name of {known}, but was added as a separate contact. {cost}. A known contact's card is given with `apollo contact link`; mend this one with `apollo contact merge {first} {later}`. If it is someone else's, `apollo contact keep-apart {later}`."
    );
    warn(&warning, output)
}

/// On both streams, since a script may throw away either, but once on a terminal.
fn warn(warning: &str, output: Output) -> Result<()> {
    output::note(warning);
    if io::stdout().is_terminal() && io::stderr().is_terminal() {
        return Ok(());
    }
    output.say(warning)
}

/// The command that takes a card off the contact who has it.
fn undo_command(device: &Device, book: &Book, owner: ContactId, card: &Card) -> String {
    let (id, argument) = (short(card.id()), book.argument(owner));
    let devices = device.contact(owner, now()).map(|contact| contact.devices).unwrap_or_default();
    match devices.iter().any(|linked| linked.card == card.id()) {
        _ if book.removed(owner).is_some() => format!("`apollo contact settle {id} CONTACT`"),
        false => format!("`apollo refuse {id}`"),
        true if devices.len() == 1 => format!("`apollo contact remove {argument}`"),
        true => format!("`apollo contact remove {argument} --device {id}`"),
    }
}

/// Names whom the card is with, and the way to get it to `wanted`.
fn card_in_use(device: &Device, card: &Card, wanted: Option<ContactId>) -> Result<anyhow::Error> {
    let Some(CardMatch { contact: owner, .. }) = device.match_card(card)? else {
        return Ok(Error::CardInUse.into());
    };
    let book = Book::of(device)?;
    let (person, argument) = (book.numbered(owner), book.argument(owner));
    let undo = undo_command(device, &book, owner, card);
    let merge = wanted.filter(|&wanted| wanted != owner).map_or(String::new(), |wanted| {
        format!(
            ". If the two are one person, `apollo contact merge {} {argument}`",
            book.argument(wanted)
        )
    });
    Ok(anyhow!(
        "this card is already linked to {person}. If that was a mistake, {undo}, and then try again with the card's link{merge}"
    ))
}

pub fn link_card(device: &mut Device, contact: ContactId, card: &Card) -> Result<()> {
    match device.link_card(contact, card, now()) {
        Err(Error::CardInUse) => Err(card_in_use(device, card, Some(contact))?),
        linked => Ok(linked?),
    }
}

pub fn link(device: &mut Device, contact: ContactId, card: &Card, output: Output) -> Result<()> {
    let known = device.match_card(card)?.filter(|known| !known.is_linked);
    let namesake = known.map(|known| known.contact).filter(|&namesake| namesake != contact);
    link_card(device, contact, card)?;
    // Restoring a removed contact can merge her into a newer entry.
    let contact = device.match_card(card)?.map_or(contact, |known| known.contact);
    let (book, namesake) = (Book::of(device)?, namesake.filter(|&namesake| namesake != contact));
    if let Some(namesake) = namesake {
        let (known, undo) = (book.numbered(namesake), undo_command(device, &book, contact, card));
        let warning = format!(
            "warning: this card bears the name of {known}, but was linked to {}. If that was a mistake, {undo}, and then `apollo contact link {} LINK` with the card's link.",
            book.numbered(contact),
            book.argument(namesake)
        );
        warn(&warning, output)?;
    }
    let Ok(request) = find_request(device, &short(card.id())) else {
        return show_outcome(device, contact, output);
    };
    output.say("This card gets nothing until you approve it.")?;
    request_view::show(&request, &book, output)?;
    let mut data = request_view::to_json(&request, &book);
    data["request"] = data.as_object_mut().and_then(|fields| fields.remove("id")).into();
    output.data(&data)
}

/// A contact whose cards have changed, and whatever now waits for the user.
pub fn show_outcome(device: &Device, contact: ContactId, output: Output) -> Result<()> {
    let (status, book) = (device.status(now())?, Book::of(device)?);
    let mut requests =
        status.requests.iter().filter(|request| request.state != RequestState::Unlinked);
    let request = requests.find(|request| request.contact == Some(contact));
    // The contact's safety code is her earlier phone's, and must not be the one that is compared.
    let mut data = match request {
        Some(_) => contact_view::to_json(&device.contact(contact, now())?),
        None => announce(device, contact, output)?,
    };
    if let Some(request) = request {
        output.say("Their later card gets nothing until you approve it.")?;
        request_view::show(request, &book, output)?;
        data["request"] = short(request.card.id()).into();
    }
    for advice in &status.advice {
        if let &Advice::PossibleTwin { contact: twin, earlier } = advice
            && twin == contact
        {
            output.say(advice::twin(twin, earlier, &book))?;
            data["possible_twin_of"] = book.to_json(earlier);
        }
    }
    suggest_sync(book.has_card(contact), output)?;
    output.data(&data)
}

fn suggest_sync(has_card: bool, output: Output) -> Result<()> {
    if has_card { output.say("Next: `apollo sync`.") } else { Ok(()) }
}

/// Returns the contact as JSON, for the caller to add to.
fn announce(device: &Device, id: ContactId, output: Output) -> Result<Value> {
    let contact = device.contact(id, now())?;
    let start = format!("{} is contact {}", contact.name, id.0);
    match &contact.safety_code {
        Some(code) => {
            output.say(format_args!("{start}. Their phone should show this safety code:"))?;
            output.say(format_args!("  {code}"))?;
        }
        None => output.say(format_args!("{start}, and has no card yet."))?,
    }
    if contact.server.is_some() {
        let troubles = device.status(now())?.servers.troubles;
        // Any other trouble is from before this invitation, which may mend it.
        let is_off = |it: &&ServerTrouble| {
            it.problem == ServerProblem::OtherServersOff && it.contacts.contains(&id)
        };
        servers::warn_of(troubles.iter().filter(is_off), &Book::of(device)?);
    }
    Ok(contact_view::to_json(&contact))
}
