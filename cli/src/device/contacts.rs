//! The address book.

use std::path::PathBuf;

use anyhow::Result;
use apollo_recovery::Device;
use serde_json::json;

use super::book::Book;
use super::cards::find_card;
use super::search::Search;
use super::{address_book, contact_view, disputes, linking, removal};
use crate::import::Locale;
use crate::options::now;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add someone new; after a loss, this is how you reconnect
    Add(linking::AddArgs),
    /// List the contacts
    List(Search),
    /// Show a contact's devices, channel and safety code, and the call code to read to them
    Show {
        /// A name, or a number from `contact list`
        contact: String,
    },
    /// Give a contact their first card, the card of their new phone, or their new invitation
    Link {
        /// A name, or a number from `contact list`
        contact: String,
        /// The invitation or card's link, or the id of its request
        card: String,
    },
    /// Add the people of an address book, as contacts to invite, and follow changes to known ones
    Import {
        /// An address book: vCard, or CSV from Google Contacts or Outlook, also as a folder or a zip
        #[arg(value_name = "BOOK.vcf")]
        book: PathBuf,
        /// It is your whole address book: drop imported contacts without a card whom it lacks
        #[arg(long)]
        whole: bool,
        #[command(flatten)]
        locale: Locale,
    },
    /// Make one contact of two who are the same person; the later card becomes a request
    Merge {
        /// The one whose name stays: a name, or a number from `contact list` or `contact removed`
        contact: String,
        /// The other one
        other: String,
    },
    /// Say that a contact is not the earlier one whose name their card bears
    KeepApart {
        /// A name, or a number from `contact list`
        contact: String,
    },
    /// Say whose a card is that more than one contact claims
    Settle {
        /// The card's id, from `apollo status`, or its link
        card: String,
        /// The one whose phone shows its safety code
        contact: String,
    },
    /// Remove a contact, whose packets are kept for a year, or drop one of their devices
    Remove {
        /// A name, or a number from `contact list`
        contact: String,
        /// Drop only this device and erase its packets, by its id in `contact show`
        #[arg(long, value_name = "ID")]
        device: Option<String>,
        /// Go ahead although they may need those packets
        #[arg(long)]
        yes: bool,
    },
    /// List the removed contacts whose packets are still kept
    Removed,
    /// Bring a removed contact back, with their cards and packets
    Restore {
        /// A name, or a number from `contact removed`
        contact: String,
    },
    /// Erase a removed contact's packets before their year is over
    ///
    /// Their device can then no longer warn you of someone who asks it for your packets.
    Erase {
        /// A name, or a number from `contact removed`
        contact: String,
        /// Go ahead although they may need those packets
        #[arg(long)]
        yes: bool,
    },
}

pub fn run(device: &mut Device, command: Command, output: Output) -> Result<()> {
    let book = Book::of(device)?;
    match command {
        Command::Add(args) => linking::add(device, &book, args, output),
        Command::List(search) => contact_view::list(&book, &search, output),
        Command::Show { contact } => contact_view::show(book.find(&contact)?, output),
        Command::Link { contact, card } => {
            let card = find_card(device, &card)?;
            linking::link(device, book.find_any(&contact)?, &card, output)
        }
        Command::Import { book: path, whole, locale } => {
            address_book::import(device, &book, &locale.read_book(&path)?, whole, output)
        }
        Command::Merge { contact, other } => {
            let (contact, other) = (book.find_any(&contact)?, book.find_any(&other)?);
            let merged = device.merge_contacts(contact, other, now())?;
            output.say(format_args!(
                "{} and {} are one contact now.",
                book.name(contact),
                book.name(other)
            ))?;
            linking::show_outcome(device, merged, output)
        }
        Command::KeepApart { contact } => {
            let contact = book.find(&contact)?;
            device.keep_apart(contact.id)?;
            output.done(format_args!("{} stays a contact of their own.", contact.name), &json!({}))
        }
        Command::Settle { card, contact } => {
            disputes::settle(device, &book, &card, &contact, output)
        }
        Command::Remove { contact, device: None, yes } => {
            removal::remove(device, &book, book.find(&contact)?, yes, output)
        }
        Command::Remove { contact, device: Some(id), yes } => {
            removal::drop_device(device, book.find(&contact)?, &id, yes, output)
        }
        Command::Removed => removal::list(&book, output),
        Command::Restore { contact } => {
            removal::restore(device, book.find_removed(&contact)?, output)
        }
        Command::Erase { contact, yes } => {
            removal::erase(device, book.find_removed(&contact)?, yes, output)
        }
    }
}
