//! Reading a card's link out of whatever a messenger or a mail program has made of it.
//!
//! Once a link is wrapped, nothing in the text marks its end. Its checksum does, so the reader can
//! be generous about the text and still never returns a card that was not sent.

use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use percent_encoding::percent_decode_str;

use super::card::{CHECKSUM_LEN, Card, CardFields, DAMAGED, LINK_PREFIX, checksum};
use super::invitation::{self, is_base64};
use crate::limits::MAX_CARD_TEXT_LEN;
use crate::{Error, Result};

/// Leaves room for the cards of later versions.
const MAX_LINK_LEN: usize = 512;
/// A link may pass through a mail filter's redirect, and that through another.
const ENCODING_LAYERS: usize = 3;
/// How the version's byte starts every encoded card.
const ENCODED_START: &str = "AQ";
/// Enough characters of a damaged link to tell whose key it is.
const TELLING_LEN: usize = 12;
const SEVERAL: Error =
    Error::BadCard("the text holds more than one card; copy only the link that you mean");

/// What wrapping, quoting in a reply, quoted-printable and Markdown put inside a link, and the
/// invisible marks that steer line breaks and the direction of text.
fn is_filler(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '>' | '=' | '\\')
        || matches!(character, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{feff}')
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}')
}

fn without_filler(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars().filter(|&character| !is_filler(character)) {
        match character {
            '\u{2010}' | '\u{2011}' => plain.push('-'),
            // Smart punctuation makes one dash of two hyphens.
            '\u{2013}' | '\u{2014}' => plain.push_str("--"),
            _ => plain.push(character),
        }
    }
    plain
}

fn has_overlong_link(text: &str) -> bool {
    text.split(|character| !is_base64(character) && !matches!(character, ':' | '/'))
        .any(|word| word.len() > MAX_LINK_LEN && word.to_ascii_lowercase().contains(LINK_PREFIX))
}

/// What follows each prefix, as far as it could be part of a link.
fn candidates(plain: &str) -> Vec<&str> {
    let lower = plain.to_ascii_lowercase();
    let starts = lower.match_indices(LINK_PREFIX).map(|(start, _)| start + LINK_PREFIX.len());
    let candidate = |start: usize| {
        let rest = &plain[start..];
        &rest[..rest.chars().take(MAX_LINK_LEN).take_while(|&next| is_base64(next)).count()]
    };
    starts.map(candidate).collect()
}

/// The content of the longest start of `candidate` that ends in its own checksum.
fn content_of(candidate: &str) -> Option<Vec<u8>> {
    (0..=candidate.len()).rev().find_map(|end| {
        let bytes = URL_SAFE_NO_PAD.decode(&candidate[..end]).ok()?;
        let (content, stated) = bytes.split_last_chunk::<CHECKSUM_LEN>()?;
        (checksum(content) == *stated).then(|| content.to_vec())
    })
}

impl FromStr for Card {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.len() > MAX_CARD_TEXT_LEN {
            return Err(Error::BadCard("the text is longer than 65,536 bytes; copy only the link"));
        }
        if has_overlong_link(text) {
            return Err(Error::BadCard("it is longer than any card's link"));
        }
        let plain = (0..ENCODING_LAYERS).fold(without_filler(text), |plain, _| {
            without_filler(&percent_decode_str(&plain).decode_utf8_lossy())
        });
        let candidates = candidates(&plain);
        if candidates.is_empty() {
            return Err(Error::BadCard("a card's link starts with apollo://card/"));
        }
        let mut whole = candidates.iter().filter_map(|&link| Some((link, content_of(link)?)));
        let (link, content) = whole.next().ok_or(DAMAGED)?;
        // A preview may repeat the start of the link. Another card's start may be the one meant.
        let starts_another = |other: &&str| {
            let start = other.get(..TELLING_LEN).filter(|start| start.starts_with(ENCODED_START));
            start.is_some_and(|start| !link.starts_with(start))
        };
        if whole.any(|(_, other)| other != content) || candidates.iter().any(starts_another) {
            return Err(SEVERAL);
        }
        let card = CardFields::from_bytes(&content)?;
        let query = invitation::find_query(&plain, card.id());
        Ok(Self(card, query))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The name is chosen so that the link has an underscore and two hyphens in a row.
    fn card(key: u8) -> Card {
        Card::of(CardFields { public_key: [key; 32], name: "Zoë ???\u{e3fe}bbb".into() })
    }

    fn refusal(text: &str) -> String {
        text.parse::<Card>().err().map(|error| error.to_string()).unwrap_or_default()
    }

    #[test]
    fn a_mangled_link_is_the_same_card() {
        let link = card(9).to_string();
        assert!(link.contains('_') && link.contains("--"), "{link}");
        let encoded = link.replace(':', "%3A").replace('/', "%2f").replace('_', "%5F");
        let ends = [".", ")", "/", "==", "%3D", "?utm_source=chat", "#top", "\r\nThanks", "_", "…"];
        let mut texts = ends.map(|end| format!("{link}{end}")).to_vec();
        texts.extend([
            format!("<{link}>"),
            format!("\u{200e}\u{2068}{link}\u{2069}"),
            format!("[my card]({link}), or {link}"),
            format!("<a href=\"{link}\">{}…</a>", &link[..40]),
            format!("これです{link}よろしく"),
            format!("Conversations start with apollo://card/ and this one is mine: {link}"),
            format!("{0}\n{link}\n{0}", "Some words and no full stop ".repeat(1_000)),
            format!("https://example.org/?url={}&data=1", encoded.replace('%', "%25")),
            link.replace("apollo://card", "Apollo://CARD"),
            link.replace('_', "\\_").replace('/', "\\/"),
            link.replace("--", "—"),
            link.replace('-', "\u{2011}"),
            encoded,
        ]);
        for filler in ["\n", "\r\n> > ", "=\r\n", " ", "\u{200b}", "\u{ad}", "%0A", "%E2%80%8B"] {
            texts.extend([5, 14, 50].map(|at| [&link[..at], &link[at..]].join(filler)));
        }
        for text in texts {
            assert_eq!(text.parse::<Card>().ok(), Some(card(9)), "{text}");
        }
    }

    #[test]
    fn an_invitation_keeps_its_address_through_mangling_and_never_gives_another() {
        let address = "https://ntfy.example.org:8443/a~b";
        let invitation = card(9).at(address.parse().ok()).invitation();
        let read = |text: &str| {
            let card = text.parse::<Card>().unwrap();
            (card.server().map(str::to_owned), card.has_damaged_server())
        };
        let mut texts = ["", ".", " and more words", "&utm=1", "\r\nThanks"]
            .map(|end| format!("{invitation}{end}"))
            .to_vec();
        texts.push(invitation.replace('?', "%3F").replace('=', "%3D"));
        texts.push(format!("{}… {invitation}", &invitation[..invitation.len() - 9]));
        texts.push([&invitation[..100], &invitation[100..]].join("=\r\n> "));
        for text in texts {
            assert_eq!(read(&text), (Some(address.into()), false), "{text}");
        }
        let query = invitation.find('?').unwrap();
        for end in query + "?server=".len()..invitation.len() {
            assert_eq!(read(&invitation[..end]), (None, true));
        }
        assert_eq!(read(&format!("{}{}", card(7), &invitation[query..])), (None, true));
        let other = card(9).at("https://other.example.org".parse().ok()).invitation();
        assert_eq!(read(&format!("{invitation} or {other}")), (None, true));
        assert_eq!(read(&format!("{}?utm_source=chat", card(9))), (None, false));
    }

    #[test]
    fn a_link_that_is_cut_or_changed_is_refused_whatever_follows() {
        let link = card(9).to_string();
        for at in LINK_PREFIX.len()..link.len() {
            assert!(refusal(&format!("Mine: {}\n~ Zoë", &link[..at])).contains("cut short"));
            let other = if &link[at..=at] == "x" { "y" } else { "x" };
            assert!(refusal(&[&link[..at], &link[at + 1..]].join(other)).contains("mistyped"));
        }
    }

    #[test]
    fn two_cards_are_refused_even_if_one_is_cut_short() {
        let (first, second) = (card(9).to_string(), card(7).to_string());
        for text in [
            format!("{first} or {second}"),
            format!("{first}{second}"),
            format!("{} or {second}", &first[..40]),
        ] {
            assert!(refusal(&text).contains("more than one card"), "{text}");
        }
    }

    #[test]
    fn a_text_is_read_up_to_the_limit() {
        let link = card(9).to_string();
        let full = format!("{}{link}", " ".repeat(MAX_CARD_TEXT_LEN - link.len()));
        assert_eq!(full.parse::<Card>().ok(), Some(card(9)));
        assert!(refusal(&format!("{full} ")).contains("65,536 bytes"));
    }
}
