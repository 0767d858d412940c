//! Other servers than the device's present one, in words and as JSON.

use apollo_recovery::{Channel, Contact, ContactId, ServerProblem, ServerTrouble, Servers};
use serde_json::{Value, json};

use super::book::Book;
use crate::output::{self, date};

/// A stable code for scripts, what the server does, and what to do about that.
fn explain(problem: ServerProblem) -> (&'static str, &'static str, &'static str) {
    match problem {
        ServerProblem::OtherServersOff => (
            "other_servers_off",
            "is not yours, and other servers are off",
            "Allow them with `apollo config --other-servers allow`; each then sees your network address.",
        ),
        ServerProblem::AddressRefused => (
            "address_refused",
            "has an address that a contact may not name",
            "It must use HTTPS, and be public unless your own is private too. Ask them to move to such a one.",
        ),
        ServerProblem::Unreachable => (
            "unreachable",
            "does not answer as it should",
            "Syncs keep trying. If they have moved, get their `apollo card --invitation`, and `apollo contact link CONTACT INVITATION`.",
        ),
        ServerProblem::Closed => (
            "closed",
            "takes no messages from outside",
            "Its operator must run `ntfy access everyone 'apollo-*' write-only`.",
        ),
        ServerProblem::Busy => (
            "busy",
            "takes no more messages for now",
            "Syncs keep trying. If it lasts, its operator must raise the limits.",
        ),
        ServerProblem::GivenUp => (
            "given_up",
            "is one that you no longer read",
            "Ask them to move to yours, or to allow other servers and link your `apollo card --invitation`.",
        ),
    }
}

pub fn describe(trouble: &ServerTrouble, book: &Book) -> String {
    let (_, what_it_does, remedy) = explain(trouble.problem);
    let what = if trouble.holds_warning {
        "A WARNING of yours has not reached"
    } else {
        "Your messages do not reach"
    };
    let since = trouble.since.map_or(String::new(), |time| format!(" (since {})", date(time)));
    let people = book.some_of(&trouble.contacts);
    let call = if trouble.holds_warning { " CALL THEM, and say it yourself." } else { "" };
    format!(
        "{what} {people}: their server {} {what_it_does}{since}.{call} {remedy}",
        trouble.server
    )
}

pub fn warn_of<'t>(troubles: impl IntoIterator<Item = &'t ServerTrouble>, book: &Book) {
    for trouble in troubles {
        output::note(format_args!("warning: {}", describe(trouble, book)));
    }
}

/// Why a remote approval gets no further. `request` is its short id.
pub fn describe_unstarted_wait(trouble: &ServerTrouble, request: &str) -> String {
    let (_, what_it_does, remedy) = explain(trouble.problem);
    // A lost phone can neither move nor send an invitation.
    let remedy = match trouble.problem {
        ServerProblem::Unreachable => "Syncs keep trying.",
        ServerProblem::GivenUp => "Its objection could not reach you.",
        _ => remedy,
    };
    format!(
        "No wait can start, since their old phone cannot be told: its server {} {what_it_does}. {remedy} A meeting works all the same: `apollo approve {request} --in-person`.",
        trouble.server
    )
}

pub fn describe_unread(server: &str, holds_wait: bool) -> String {
    let cost = if holds_wait {
        "A friend's new phone that you have approved gets nothing until it is"
    } else {
        "Until it is, no new phone of a friend that you approve from afar gets its packets"
    };
    // An address may hold characters that a shell would act on.
    format!(
        "Your former server {server} cannot be read. {cost}, since their old phone's objection may lie there. If it is gone for good, `apollo config --give-up URL` with its address starts those waits over without it."
    )
}

/// Nothing shows where such a contact is, so another server is only the likeliest cause.
pub fn describe_unheard(servers: &Servers, book: &Book) -> Option<String> {
    let is_lost = |it: &&Contact| {
        !it.devices.is_empty() && it.channel == Channel::Unknown && it.server.is_none()
    };
    let people: Vec<ContactId> = book.contacts.iter().filter(is_lost).map(|it| it.id).collect();
    let own = servers.own.as_ref().filter(|_| !people.is_empty())?;
    let setting =
        if servers.allows_others { "" } else { "`apollo config --other-servers allow`, and " };
    Some(format!(
        "Never heard from {}. If they use another server than {own}, {setting}`apollo contact link` their invitation.",
        book.some_of(&people)
    ))
}

pub fn trouble_to_json(trouble: &ServerTrouble, book: &Book) -> Value {
    json!({
        "server": trouble.server,
        "problem": explain(trouble.problem).0,
        "contacts": trouble.contacts.iter().map(|&id| book.to_json(id)).collect::<Value>(),
        "since": trouble.since.map(|time| time.0),
        "holds_warning": trouble.holds_warning,
        "text": describe(trouble, book),
    })
}

pub fn to_json(servers: &Servers, book: &Book) -> Value {
    let former = servers.former.iter();
    json!({
        "own": servers.own,
        "allows_others": servers.allows_others,
        "wait_seconds": servers.wait,
        "former": former.map(|it| json!({ "server": it.server, "left_at": it.left_at.0, "unread": it.is_unread })).collect::<Value>(),
        "troubles": servers.troubles.iter().map(|it| trouble_to_json(it, book)).collect::<Value>(),
    })
}
