//! A request, in words and as JSON.

use anyhow::Result;
use apollo_recovery::{CodeEntry, Request, RequestState};
use serde_json::{Value, json};

use super::book::Book;
use super::cards::short;
use super::servers;
use crate::output::{Output, date, indent, quote, quoted};

fn contact_argument(request: &Request, book: &Book) -> String {
    request.contact.map_or("CONTACT".into(), |id| book.argument(id))
}

/// The command that takes an approved card off its contact. An objected card has usually left
/// packets, and would be refused without --yes.
pub fn drop_command(request: &Request, book: &Book) -> String {
    let contact = contact_argument(request, book);
    let yes = if request.objected_by.is_empty() { "" } else { " --yes" };
    format!("`apollo contact remove {contact} --device {}{yes}`", short(request.card.id()))
}

fn describe(request: &Request, book: &Book) -> (&'static str, String) {
    let id = short(request.card.id());
    match request.state {
        RequestState::Unlinked => {
            let known = match request.removed_contact.or(request.contact) {
                Some(namesake) => format!(
                    "It bears the name of {}. Their new phone: `apollo contact link {1} {id}`. Someone posing as them: `apollo report {id} --as {1}`.",
                    book.numbered(namesake),
                    book.argument(namesake)
                ),
                None => format!("A contact's new phone: `apollo contact link CONTACT {id}`."),
            };
            (
                "unlinked",
                format!(
                    "{known} Someone new: `apollo contact add NAME {id}`. Neither: `apollo refuse {id}`."
                ),
            )
        }
        RequestState::Unconfirmed => (
            "unconfirmed",
            format!(
                "If you are with them and their phone shows this code, `apollo approve {id} --in-person`. If it is not them, `apollo report {id}`."
            ),
        ),
        RequestState::Waiting(None) => (
            "waiting",
            "Approved; the wait starts once `apollo sync` has told their old phone.".into(),
        ),
        RequestState::Waiting(Some(until)) => {
            let until = date(until);
            (
                "waiting",
                format!(
                    "Approved; their old phone can object until {until}. To undo it: `apollo refuse {id}`."
                ),
            )
        }
        RequestState::Objected if request.is_approved => (
            "objected",
            format!(
                "This card was approved before the objection came. Meet them, then `apollo approve {id} --in-person`; or drop it with {}, which erases only that card's own packets.",
                drop_command(request, book)
            ),
        ),
        RequestState::Objected => (
            "objected",
            format!(
                "Approve only in person: `apollo approve {id} --in-person`. If it is not them, `apollo report {id}`."
            ),
        ),
        RequestState::NeedsRoom => (
            "needs_room",
            format!(
                "They have too many devices; see `apollo contact show {0}`, and drop one with `apollo contact remove {0} --device ID`.",
                contact_argument(request, book)
            ),
        ),
    }
}

/// How to confirm from afar, in an order that leaves an impostor no opening.
fn remote_steps(request: &Request) -> Vec<String> {
    if request.state != RequestState::Unconfirmed {
        return Vec::new();
    }
    let code = match request.code_entry {
        CodeEntry::Short { .. } => "the six-digit call code",
        CodeEntry::Long => "the forty digits (or a six-digit call code, once you have both synced)",
        CodeEntry::Locked => "the forty digits (the call code was wrong three times)",
    };
    if let Some(trouble) = &request.notice_trouble {
        return vec![servers::describe_unstarted_wait(trouble, &short(request.card.id()))];
    }
    vec![
        "From afar, call them YOURSELF on a number that you had before. Never trust a call or message that came to you.".into(),
        format!(
            "Once you recognise them, have them read {code}, and `apollo approve {} --remote --code DIGITS`.",
            short(request.card.id())
        ),
    ]
}

/// What should stop the user before she approves.
pub fn warnings(request: &Request, book: &Book) -> Vec<String> {
    let objections = request.objected_by.iter().map(|&objector| {
        format!(
            "WARNING: the phone of {} OBJECTS that this card is not theirs.",
            book.name(objector)
        )
    });
    let other_name = request.contact.filter(|_| request.releases_other_name).map(|contact| {
        format!(
            "WARNING: the packets are from cards named {}, so they may not be {}'s.",
            quoted(&request.releases),
            book.name(contact)
        )
    });
    objections.chain(other_name).collect()
}

/// Who asks, and under it what to do.
pub fn lines(request: &Request, book: &Book) -> Vec<String> {
    let linked = request.contact.filter(|_| request.state != RequestState::Unlinked);
    let claim =
        linked.map_or(" asks to connect".into(), |id| format!(" claims to be {}", book.name(id)));
    let title = format!("{}  {}{claim}", short(request.card.id()), quote(request.card.name()));
    let releases = (!request.releases.is_empty())
        .then(|| format!("Approval gives it the packets of {}.", quoted(&request.releases)));
    let details = std::iter::once(format!("safety code {}", request.safety_code))
        .chain(releases)
        .chain(warnings(request, book))
        .chain([describe(request, book).1])
        .chain(remote_steps(request));
    [vec![title], indent(details)].concat()
}

pub fn show(request: &Request, book: &Book, output: Output) -> Result<()> {
    output.say_all(&indent(lines(request, book)))
}

pub fn to_json(request: &Request, book: &Book) -> Value {
    let (code_entry, attempts_left) = match request.code_entry {
        CodeEntry::Long => ("long", None),
        CodeEntry::Short { attempts_left } => ("short", Some(attempts_left)),
        CodeEntry::Locked => ("locked", Some(0)),
    };
    json!({
        "id": short(request.card.id()),
        "name": request.card.name(),
        "contact": request.contact.map(|id| book.name(id)),
        "safety_code": request.safety_code,
        "state": describe(request, book).0,
        "releases": request.releases,
        "releases_other_name": request.releases_other_name,
        "objected_by": book.names(&request.objected_by),
        "is_approved": request.is_approved,
        "removed_contact": request.removed_contact.map(|id| book.name(id)),
        "code_entry": code_entry,
        "attempts_left": attempts_left,
        "wait_seconds": request.wait,
        "notice_trouble": request.notice_trouble.as_ref().map(|it| servers::trouble_to_json(it, book)),
    })
}
