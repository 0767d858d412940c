//! The status and the headers of a reply, as far as they matter.

use std::time::{Duration, SystemTime};

/// A server that asks for more is wrong, since its quotas are daily.
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(24 * 3600);

#[derive(Default)]
pub(super) struct Head {
    pub(super) status: u16,
    pub(super) retry_after: Option<Duration>,
    /// The server kept only the newest messages of the reply.
    pub(super) is_truncated: bool,
    pub(super) is_web_page: bool,
    /// The bytes that the body must have. Not every HTTP library notices when some are missing.
    pub(super) length: usize,
}

impl Head {
    pub(super) fn new(status: u16, headers: &[(String, String)], now: SystemTime) -> Self {
        let get = |wanted: &str| {
            let found = headers.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted));
            found.map_or("", |(_, value)| value.trim())
        };
        // A date is compared with the server's own clock, since the phone's may be wrong.
        let server_time = httpdate::parse_http_date(get("date")).unwrap_or(now);
        let length = get("content-length").parse().unwrap_or(0);
        Self {
            status,
            retry_after: delay(get("retry-after"), server_time),
            is_truncated: !matches!(get("x-messages-truncated"), "" | "0"),
            is_web_page: get("content-type").starts_with("text/html"),
            length: if get("content-encoding").is_empty() { length } else { 0 },
        }
    }
}

fn delay(text: &str, now: SystemTime) -> Option<Duration> {
    let delay = if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
        Duration::from_secs(text.parse().unwrap_or(u64::MAX))
    } else {
        httpdate::parse_http_date(text).ok()?.duration_since(now).unwrap_or_default()
    };
    Some(delay.min(LONGEST_RETRY_AFTER))
}
