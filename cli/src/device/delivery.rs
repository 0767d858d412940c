//! How syncing goes, in words and as JSON.

use apollo_recovery::{CarrierFault, Delivery, Rejection};
use serde_json::{Value, json};

use crate::output::{count, date};

fn code(fault: CarrierFault) -> &'static str {
    match fault {
        CarrierFault::Unreachable => "unreachable",
        CarrierFault::ServerDown => "server_down",
        CarrierFault::RateLimited => "rate_limited",
        CarrierFault::QuotaUsed => "quota_used",
        CarrierFault::TokenRefused => "token_refused",
        CarrierFault::MailboxDenied => "mailbox_denied",
        CarrierFault::RecipientRefused => "recipient_refused",
        CarrierFault::WrongAddress => "wrong_address",
        CarrierFault::Redirected => "redirected",
        CarrierFault::BadReply => "bad_reply",
        CarrierFault::MessageTooLong => "message_too_long",
        CarrierFault::MessagesMissed => "messages_missed",
        CarrierFault::AddressRefused => "address_refused",
        CarrierFault::UntrustedCertificate => "untrusted_certificate",
    }
}

/// Adds where the command keeps the setting that the fault's own text asks to change.
pub fn with_setting(text: &str, fault: CarrierFault) -> String {
    use CarrierFault::{
        BadReply, MailboxDenied, QuotaUsed, Redirected, TokenRefused, WrongAddress,
    };
    match fault {
        TokenRefused | MailboxDenied => format!("{text}. The token goes in APOLLO_NTFY_TOKEN"),
        CarrierFault::UntrustedCertificate => {
            format!("{text}. SSL_CERT_FILE can name its certificate")
        }
        WrongAddress | Redirected | BadReply | QuotaUsed => {
            format!("{text}. `apollo config --server URL` sets the server")
        }
        _ => text.into(),
    }
}

pub fn describe_failing(fault: CarrierFault) -> String {
    // Whoever has waited a day for these has heard enough of the next sync.
    let text = match fault {
        CarrierFault::Unreachable => {
            "the server or folder cannot be reached; check the network, and the address in `apollo config`. If the server is gone, `apollo config --server URL` sets another".into()
        }
        CarrierFault::ServerDown => "the server has trouble of its own; tell its operator".into(),
        CarrierFault::RateLimited => {
            "the server keeps asking for fewer requests; ask its operator to raise the limits".into()
        }
        _ => with_setting(&fault.to_string(), fault),
    };
    format!("Syncing FAILS: {text}.")
}

pub fn describe_short_retention(seconds: u32) -> String {
    let time = match seconds as usize / 3600 {
        0 => "less than an hour".into(),
        hours @ ..48 => format!("only {}", count(hours, "hour")),
        hours => format!("only {}", count(hours / 24, "day")),
    };
    format!(
        "The server keeps messages for {time}, so phones that seldom sync may never hear each other. Ask its operator for 30 days (`cache-duration: 720h`), or move to another."
    )
}

pub fn describe(delivery: &Delivery) -> Vec<String> {
    let good = match delivery.last_good_sync {
        Some(time) => format!("Last good sync: {}.", date(time)),
        None => "No good sync is on record.".into(),
    };
    let error = delivery.fault.map(|fault| match delivery.failing_since {
        Some(since) => format!("Last error (failing since {}): {fault}.", date(since)),
        None => format!("Last error: {fault}."),
    });
    [good].into_iter().chain(error).collect()
}

pub fn to_json(delivery: &Delivery) -> Value {
    json!({
        "last_good_sync": delivery.last_good_sync.map(|time| time.0),
        "failing_since": delivery.failing_since.map(|time| time.0),
        "last_error": delivery.fault.map(|fault| json!({
            "kind": code(fault),
            "text": with_setting(&fault.to_string(), fault),
            "needs_user": fault.needs_user(),
        })),
        "retention_seconds": delivery.retention,
    })
}

/// A stable code for scripts, and what follows "ignored 3".
pub fn describe_rejection(cause: Rejection) -> (&'static str, &'static str) {
    match cause {
        Rejection::TooLong => ("too_long", "as too long"),
        Rejection::Malformed => ("malformed", "as malformed"),
        Rejection::UnknownVersion => ("unknown_version", "of an unknown version"),
        Rejection::NotAuthentic => ("not_authentic", "as damaged or meant for another device"),
        Rejection::Stranger => ("stranger", "from unknown senders"),
        Rejection::NotApproved => ("not_approved", "from unapproved senders"),
        Rejection::OverLimit => ("over_limit", "from senders past a storage limit"),
    }
}
