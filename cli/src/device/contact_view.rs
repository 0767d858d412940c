//! Contacts, in words and as JSON.

use anyhow::Result;
use apollo_recovery::{Channel, Contact, LinkedDevice, Standing};
use serde_json::{Value, json};

use super::book::Book;
use super::cards::short;
use super::search::Search;
use super::{channels, recovery};
use crate::output::{Output, count, date, quote};

fn state(contact: &Contact) -> &'static str {
    match contact {
        Contact { safety_code: None, .. } => "no card: invite them",
        Contact { is_silent: true, .. } => "silent",
        Contact { channel: Channel::MustUpdate, .. } => "must update Apollo",
        Contact { holds_packet: true, .. } => "holds a packet",
        _ => "has not acknowledged yet",
    }
}

/// Her part in a recovery, unless `state` says as much.
fn reconnection(contact: &Contact) -> Option<String> {
    match contact.standing {
        Standing::NoCard | Standing::Asked | Standing::Connected => None,
        standing => Some(recovery::describe(standing).1),
    }
}

pub fn devices_to_json(devices: &[LinkedDevice]) -> Value {
    let to_json = |device: &LinkedDevice| {
        json!({
            "id": short(device.card),
            "linked_at": device.linked_at.0,
            "generations_held": device.generations_held,
            "name": device.name,
        })
    };
    devices.iter().map(to_json).collect()
}

pub fn to_json(contact: &Contact) -> Value {
    let mut data = json!({
        "id": contact.id.0,
        "name": contact.name,
        "number": contact.number,
        "safety_code": contact.safety_code,
        "trustee": contact.is_trustee,
        "holds_packet": contact.holds_packet,
        "silent": contact.is_silent,
        "packets_returned": contact.packets_returned,
        "devices": devices_to_json(&contact.devices),
        "objects_to": contact.objects_to.iter().map(|&card| short(card)).collect::<Vec<String>>(),
        "call_code": contact.call_code,
        "channel": channels::describe(contact.channel).0,
        "server": contact.server,
    });
    recovery::add_standing(&mut data, contact.standing);
    data
}

pub fn list(book: &Book, search: &Search, output: Output) -> Result<()> {
    let found = || book.contacts.iter().filter(|it| search.finds(&it.name, &it.number));
    let row = |contact: &Contact| {
        let role = if contact.is_trustee { "trustee" } else { "" };
        vec![
            contact.id.0.to_string(),
            contact.name.clone(),
            role.into(),
            state(contact).into(),
            reconnection(contact).unwrap_or_default(),
        ]
    };
    let matching =
        if search.is_given() { format!("{} of ", found().count()) } else { String::new() };
    output.say(matching + &count(book.contacts.len(), "contact"))?;
    output.table(&found().map(row).collect::<Vec<Vec<String>>>())?;
    if !book.removed.is_empty() {
        output.say(format_args!("{} more in `apollo contact removed`.", book.removed.len()))?;
    }
    output.data(&json!({ "contacts": found().map(to_json).collect::<Vec<Value>>() }))
}

pub fn show(contact: &Contact, output: Output) -> Result<()> {
    output.say(format_args!("{} {}", contact.name, contact.number))?;
    let mut rows = vec![vec!["state".to_owned(), state(contact).into()]];
    rows.extend(reconnection(contact).map(|step| vec!["reconnection".into(), step]));
    rows.extend(contact.call_code.iter().map(|code| vec!["call code".into(), code.clone()]));
    if !contact.devices.is_empty() {
        rows.push(vec!["channel".into(), channels::describe(contact.channel).1.into()]);
    }
    rows.extend(contact.server.iter().map(|server| vec!["server".into(), server.clone()]));
    rows.extend(contact.safety_code.iter().map(|code| vec!["safety code".into(), code.clone()]));
    rows.extend(contact.devices.iter().rev().enumerate().map(|(age, device)| {
        let held = count(device.generations_held, "packet");
        vec![
            if age == 0 { "device" } else { "earlier device" }.into(),
            format!(
                "{}, named {}, linked {}; you hold {held}",
                short(device.card),
                quote(&device.name),
                date(device.linked_at)
            ),
        ]
    }));
    rows.extend(
        contact.objects_to.iter().map(|&card| {
            vec!["objects to".into(), format!("{}, which poses as them", short(card))]
        }),
    );
    output.table(&rows)?;
    if contact.call_code.is_some() && contact.standing == Standing::Linked {
        output.say("Ask them to call you on the number that they have for you, and read them the call code.")?;
    }
    output.data(&to_json(contact))
}
