//! What needs a virtual clock or chosen chunks. The hosts share a list of all other cases.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{Client, Exchange, Failure, Input, Request, Step};
use crate::CarrierFault;

const SERVER: &str = "https://ntfy.example.org";
const ECHO: &str =
    r#"{"id":"000000000001","time":5,"expires":65,"event":"message","message":"aGk="}"#;

struct Reply {
    status: u16,
    headers: Vec<(String, String)>,
    chunks: Box<dyn Iterator<Item = Vec<u8>>>,
}

fn reply(status: u16, headers: &[(&str, &str)], body: &str) -> Reply {
    let headers = headers.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    Reply { status, headers, chunks: Box::new(std::iter::once(body.into())) }
}

fn line(number: usize) -> String {
    format!("{{\"id\":\"{number:012}\",\"event\":\"message\",\"message\":\"aGk=\"}}\n")
}

struct Host {
    client: Client,
    now: SystemTime,
    requests: usize,
    /// Each batch, and the cursor that came with it.
    batches: Vec<(Vec<Vec<u8>>, Option<String>)>,
}

type Answer<'a> = &'a mut dyn FnMut(&Request, SystemTime) -> Reply;

impl Host {
    fn new() -> Self {
        let client = Client::new(SERVER, None).unwrap();
        Self {
            client,
            now: UNIX_EPOCH + Duration::from_secs(1 << 30),
            requests: 0,
            batches: vec![],
        }
    }

    fn run(&mut self, mut exchange: Exchange, answer: Answer<'_>) -> Result<(), Failure> {
        let (mut step, mut open) = (exchange.advance(Input::Proceed, self.now), reply(0, &[], ""));
        loop {
            let chunk;
            let input = match step {
                Step::Wait(pause) => {
                    assert!(pause <= Duration::from_secs(20));
                    self.now += pause;
                    Input::Proceed
                }
                Step::Request(request) => {
                    self.requests += 1;
                    open = answer(&request, self.now);
                    Input::Head { status: open.status, headers: &open.headers }
                }
                Step::Read => {
                    self.now += Duration::from_millis(10);
                    chunk = open.chunks.next();
                    chunk.as_deref().map_or(Input::End, Input::Chunk)
                }
                Step::Deliver { messages, cursor } => {
                    self.batches.push((messages, cursor));
                    Input::Proceed
                }
                Step::Done => return Ok(()),
                Step::Fail(failure) => return Err(failure),
            };
            step = exchange.advance(input, self.now);
        }
    }

    fn send(&mut self, answer: Answer<'_>) -> Result<(), CarrierFault> {
        self.run(self.client.publish("box", b"hi"), answer).map_err(|failure| failure.fault)
    }

    fn fetch(&mut self, answer: Answer<'_>) -> Result<(), CarrierFault> {
        self.run(self.client.poll("box", "", 2), answer).map_err(|failure| failure.fault)
    }

    /// Polls from `cursor`, moves it, and counts the messages.
    fn resume(&mut self, cursor: &mut String, answer: Answer<'_>) -> usize {
        self.run(self.client.poll("box", cursor, 500), answer).unwrap();
        let mut count = 0;
        for (messages, moved) in self.batches.drain(..) {
            count += messages.len();
            *cursor = moved.unwrap_or(cursor.clone());
            assert!(cursor.len() <= 1024);
        }
        count
    }
}

#[test]
fn a_round_settles_near_the_default_rate_and_is_seldom_refused() {
    let mut host = Host::new();
    let (start, mut taken) = (host.now, 0);
    let mut bucket = |_: &Request, now: SystemTime| {
        if taken >= 60 + now.duration_since(start).unwrap().as_secs() / 5 {
            return reply(429, &[], r#"{"code":42901}"#);
        }
        taken += 1;
        reply(200, &[], ECHO)
    };
    (0..300).for_each(|_| host.send(&mut bucket).unwrap());
    // Starting afresh with each message is refused more than twice for each of the last 240.
    assert!(host.requests - 300 <= 30, "{} refusals", host.requests - 300);
    assert!(host.now.duration_since(start).unwrap().as_secs() <= 240 * 5 * 11 / 10);
    assert!(host.client.is_slowed());

    host.now += Duration::from_secs(600);
    host.send(&mut |_, _| reply(200, &[], ECHO)).unwrap();
    assert!(!host.client.is_slowed());
}

#[test]
fn a_server_that_keeps_refusing_is_asked_ever_less_often() {
    for (status, fault) in [(429, CarrierFault::RateLimited), (503, CarrierFault::ServerDown)] {
        let mut host = Host::new();
        for _ in 0..120 {
            assert_eq!(host.fetch(&mut |_, _| reply(status, &[], "")), Err(fault));
            host.now += Duration::from_secs(30);
        }
        assert!((10..=16).contains(&host.requests), "{} requests in an hour", host.requests);
        host.now += Duration::from_secs(15 * 60);
        host.fetch(&mut |_, _| reply(200, &[], "")).unwrap();
    }
}

#[test]
fn retry_after_is_kept_to_the_second_and_for_a_day_at_most() {
    let date = ("Date", "Wed, 01 Jan 2031 00:00:00 GMT");
    for (value, seconds) in [
        ("90", 90),
        ("Wed, 01 Jan 2031 00:10:00 GMT", 600),
        ("99999999999999999999999", 86_400),
        ("Fri, 01 Jan 2100 00:00:00 GMT", 86_400),
    ] {
        let mut host = Host::new();
        let refused = host.send(&mut |_, _| reply(503, &[date, ("Retry-After", value)], ""));
        assert_eq!(refused, Err(CarrierFault::ServerDown));
        let due = host.now + Duration::from_secs(seconds);
        host.now = due - Duration::from_secs(21);
        assert_eq!(host.fetch(&mut |_, _| panic!("too early")), Err(CarrierFault::ServerDown));
        host.now += Duration::from_secs(2);
        let mut on_time = |_: &Request, now| {
            assert_eq!(now, due);
            reply(200, &[], ECHO)
        };
        host.send(&mut on_time).unwrap();
    }
}

#[test]
fn a_clock_that_is_set_back_stops_no_sync() {
    let mut host = Host::new();
    host.send(&mut |_, _| reply(429, &[("retry-after", "3600")], "")).unwrap_err();
    host.now -= Duration::from_secs(1 << 28);
    host.send(&mut |_, _| reply(200, &[], ECHO)).unwrap();
}

#[test]
fn a_used_quota_is_tried_again_after_a_quarter_of_an_hour() {
    let mut host = Host::new();
    for _ in 0..15 {
        let refused = host.send(&mut |_, _| reply(429, &[], r#"{"code":42908}"#));
        assert_eq!(refused, Err(CarrierFault::QuotaUsed));
        host.fetch(&mut |_, _| reply(200, &[], "")).unwrap();
        host.now += Duration::from_secs(60);
    }
    assert_eq!(host.requests, 1 + 15);
    host.send(&mut |_, _| reply(200, &[], ECHO)).unwrap();
    assert_eq!(host.client.retention(), Some(60));
}

#[test]
fn a_long_retry_after_is_put_to_the_test_twice_an_hour() {
    let minute = Duration::from_secs(60);
    for (status, code) in [(429, 42908), (429, 42905), (429, 42911), (429, 42901), (503, 0)] {
        for exchange in [Host::send, Host::fetch] {
            let mut host = Host::new();
            let midnight = host.now + 24 * 60 * minute;
            let mut refuse = |_: &Request, now| {
                let seconds = midnight.duration_since(now).unwrap().as_secs().to_string();
                reply(status, &[("Retry-After", &seconds)], &format!(r#"{{"code":{code}}}"#))
            };
            for _ in 0..10 * 60 {
                exchange(&mut host, &mut refuse).unwrap_err();
                host.now += minute;
            }
            assert_eq!(host.requests, 20, "{code}");
            // On another network the quota is fresh, and the old pause does not come back.
            exchange(&mut host, &mut |_, _| reply(200, &[], ECHO)).unwrap();
            host.now = midnight - 5 * minute;
            host.send(&mut |_, _| reply(200, &[], ECHO)).unwrap();
            host.fetch(&mut |_, _| reply(200, &[], "")).unwrap();
        }
    }
}

/// As the newest ntfy answers: with what was stored after `since`, and with all else that is no
/// older. `times` are those of the messages, in the order in which they were stored.
fn replay(times: &[u64], text: &str, request: &Request) -> Reply {
    let since = request.url.rsplit('=').next().unwrap().parse::<usize>().ok();
    let is_due = |&row: &usize| since.is_none_or(|it| row > it || times[row] >= times[it]);
    let mut rows: Vec<_> =
        (0..times.len()).filter(is_due).filter(|&it| Some(it) != since).collect();
    rows.sort_by_key(|&row| times[row]);
    let line = |&row: &usize| {
        let time = times[row];
        format!(r#"{{"id":"{row:012}","time":{time},"event":"message","message":"{text}"}}"#) + "\n"
    };
    reply(200, &[], &rows.iter().map(line).collect::<String>())
}

#[test]
fn what_the_server_replays_is_delivered_once() {
    let crowded: Vec<u64> = (0..200).map(|row| 5 + row / 75).collect();
    for times in [&[5, 5, 5, 5, 6, 6][..], &[6, 5, 6, 5, 7, 6], &crowded] {
        for (step, text) in [(1, "aGk="), (2, "aGk="), (2, &"x".repeat(9000)), (200, "aGk=")] {
            let (mut host, mut cursor, mut stored) = (Host::new(), String::new(), 0);
            for new in times.chunks(step) {
                stored += new.len();
                let mut answer = |request: &Request, _| replay(&times[..stored], text, request);
                let counts = [(); 3].map(|()| host.resume(&mut cursor, &mut answer));
                assert_eq!(counts, [new.len(), 0, 0], "{stored} of {times:?}");
            }
        }
    }
}

#[test]
fn a_bare_id_is_a_cursor_and_its_second_is_repeated_once() {
    let (mut host, mut cursor) = (Host::new(), format!("{:012}", 3));
    let mut answer = |request: &Request, _| replay(&[4, 5, 5, 5], "aGk=", request);
    assert_eq!([(); 3].map(|()| host.resume(&mut cursor, &mut answer)), [2, 0, 0]);
}

#[test]
fn a_flooded_second_hides_nothing_and_is_left_behind_by_the_next_message() {
    let (mut host, mut cursor, mut times) = (Host::new(), String::new(), vec![5; 100]);
    let mut sync = |times: &[u64]| host.resume(&mut cursor, &mut |it, _| replay(times, "aGk=", it));
    assert_eq!([sync(&times), sync(&times)], [100, 25]);
    times.push(6);
    assert_eq!([sync(&times), sync(&times)], [25 + 1, 0]);
}

#[test]
fn no_number_of_stored_events_blocks_a_mailbox() {
    let topic = "x".repeat(200);
    for event in [r#""message_delete""#, r#""message_clear""#, r#""yet_unknown","expires":9"#] {
        let (mut host, mut cursor) = (Host::new(), String::new());
        let stored = |number| {
            format!("{{\"id\":\"{number:012}\",\"event\":{event},\"topic\":\"{topic}\"}}\n")
        };
        let body = (1..50_000).map(stored).collect::<String>() + &line(50_000) + &stored(50_001);
        assert_eq!(host.resume(&mut cursor, &mut |_, _| reply(200, &[], &body)), 1);
        assert_eq!(cursor, "000000050001");
    }
}

#[test]
fn batches_do_not_depend_on_the_chunks() {
    let nested = format!("{{\"id\":\"000000000004\",\"tags\":{}\n", "[".repeat(8000));
    let keepalive = "{\"id\":\"00000000000k\",\"event\":\"keepalive\"}\r\n\n".into();
    let body = [line(1), line(2), line(3), nested, line(5), keepalive].concat();
    for size in [1, 7, 64, body.len()] {
        let mut host = Host::new();
        let chunks: Vec<Vec<u8>> = body.as_bytes().chunks(size).map(Vec::from).collect();
        let chunks = || Box::new(chunks.clone().into_iter());
        host.fetch(&mut |_, _| Reply { chunks: chunks(), ..reply(200, &[], "") }).unwrap();
        let batch = |texts: &[&str], last: usize| {
            (texts.iter().map(|&text| text.into()).collect(), Some(format!("{last:012}")))
        };
        let expected = [batch(&["hi", "hi"], 2), batch(&["hi", ""], 4), batch(&["hi"], 5)];
        assert_eq!(host.batches, expected);
    }
}

#[test]
fn a_reply_cut_at_any_byte_delivers_each_message_once() {
    let body = [line(1), line(2), line(3)].concat();
    for cut in 0..body.len() {
        let (mut host, mut is_first) = (Host::new(), true);
        let mut answer = |request: &Request, _| {
            if std::mem::take(&mut is_first) {
                return reply(200, &[("Content-Length", &body.len().to_string())], &body[..cut]);
            }
            let since: usize = request.url.rsplit('=').next().unwrap().parse().unwrap_or(0);
            reply(200, &[], &(since + 1..=3).map(line).collect::<String>())
        };
        host.fetch(&mut answer).unwrap();
        assert_eq!(host.batches.iter().map(|batch| batch.0.len()).sum::<usize>(), 3, "{cut}");
    }
}

#[test]
fn endless_messages_end_the_poll_and_move_the_cursor() {
    let mut host = Host::new();
    let chunks = || Box::new((1..).map(|number| line(number).into_bytes()));
    let failed = host.fetch(&mut |_, _| Reply { chunks: chunks(), ..reply(200, &[], "") });
    assert_eq!(failed, Err(CarrierFault::Unreachable));
    assert_eq!(host.batches.last().unwrap().1.as_deref(), Some("000000030001"));
}

#[test]
fn after_missed_messages_the_cursor_moves_only_as_the_host_is_told() {
    let (mut host, truncated) = (Host::new(), [("X-Messages-Truncated", "1")]);
    let body = [line(1), line(2), line(3)].concat();
    let broken = host.fetch(&mut |_, _| reply(200, &truncated, &format!("{body}<html>\n")));
    assert_eq!(broken, Err(CarrierFault::BadReply));
    let whole = host.fetch(&mut |_, _| reply(200, &truncated, &body));
    assert_eq!(whole, Err(CarrierFault::MessagesMissed));
    let cursors: Vec<_> = host.batches.iter().map(|batch| batch.1.as_deref()).collect();
    assert_eq!(cursors, [None, None, None, None, Some("000000000003")]);
}

#[test]
fn only_plain_addresses_and_mailboxes_pass() {
    for (text, address) in [
        (" HTTPS://ntfy.example.org/ \r\n", SERVER),
        ("http://[::1]:8080/a/b%20c//", "http://[::1]:8080/a/b%20c"),
        ("http://[::1]", "http://[::1]"),
    ] {
        assert_eq!(Client::new(text, None).unwrap().address(), address);
    }
    let wrong = "|host|ftp://host|https://|https:host|https:///path|https://host:|https://host:0|\
        https://host:65536|https://host:+1|https://host?a|https://host/#a|https://ho st|\
        https://host/%2|https://hö.st|https://[nope]|https://host\\a|https://a:b/c@host";
    for text in wrong.split('|') {
        assert!(Client::new(text, None).is_err(), "{text}");
    }
    let mut host = Host::new();
    let refused = host.run(host.client.publish("../v1/account", b""), &mut |_, _| panic!("sent"));
    assert_eq!(refused.unwrap_err().fault, CarrierFault::WrongAddress);
}
