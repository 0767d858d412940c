//! The known answers that a second implementation can check itself against.

use super::agreement::Direction;
use super::call_code::Parties;
use super::channel::Identity;
use super::message::{
    Body, ClaimNews, Extra, GenerationId, Greeting, Message, Outcome, SelfReport, Subject,
};
use crate::secret::Key;
use crate::sharing::Packet;
use crate::{Card, Timestamp};

const VECTORS: &str = include_str!("../../../tests/fixtures/v2/vectors.txt");

fn text(name: &str) -> &'static str {
    VECTORS.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(" = ")).unwrap()
}

fn bytes(name: &str) -> Vec<u8> {
    base16ct::lower::decode_vec(text(name)).unwrap()
}

fn array<const N: usize>(name: &str) -> [u8; N] {
    bytes(name).try_into().unwrap()
}

fn identity(who: &str) -> Identity {
    Identity::new(&Key::new(array(&format!("{who}_seed"))), text(&format!("{who}_name")))
}

#[test]
fn cards_and_keys_follow_from_a_seed() {
    for who in ["alice", "bob"] {
        let (identity, value) = (identity(who), |name| text(&format!("{who}_{name}")));
        let card = Card::of(identity.card.clone());
        assert_eq!(
            [card.to_string(), card.id().to_string(), card.mailbox()],
            ["link", "id", "mailbox"].map(value)
        );
        let kem_key = postcard::to_allocvec(&identity.kem.public_key()).unwrap();
        assert_eq!(kem_key[2..], bytes(&format!("{who}_kem_key")));
    }
}

#[test]
fn codes_and_the_packet_key() {
    let (bob, parties) = (identity("bob"), parties());
    let [claimants, holders] = ["alice_nonce", "bob_nonce"].map(array);
    assert_eq!(parties.claimant.safety_code(parties.holder), text("safety_code"));
    assert_eq!(parties.commitment(&claimants), array("commitment"));
    assert_eq!(parties.code(&claimants, &holders), text("call_code"));
    let way = Direction::new(parties.claimant, parties.holder);
    let key = bob.kem.decapsulate(way, &bytes("ciphertext")).unwrap();
    assert_eq!(*key.bytes(), array("packet_key"));
}

fn parties() -> Parties {
    Parties { claimant: identity("alice").card.id(), holder: identity("bob").card.id() }
}

/// Each with its name, and whether it goes to Bob.
fn messages() -> Vec<(&'static str, bool, Message)> {
    let (generation, packet) = (GenerationId([7; 16]), Packet::from_bytes(&[8; 2048]).unwrap());
    let exchange = Some((array("commitment"), array("bob_nonce")));
    let releases_at = Some(Timestamp(1_800_086_400));
    let outcome = Outcome::Revealed(array("alice_nonce"));
    let message = |body, number| Message {
        counter: 1_800_000_000 << 28,
        body,
        extra: Extra { number, ..Extra::default() },
    };
    vec![
        ("probe", true, Message::probe()),
        ("ask", true, message(Body::Ask, 0)),
        ("offer", true, message(Body::Offer { newest_agreement: 0 }, 0)),
        ("agreement", true, message(Body::Agreement { ciphertext: bytes("ciphertext") }, 0)),
        ("deposit", true, message(Body::Deposit { generation, keep: None, packet }, 1)),
        ("claim", false, message(Body::Claim(ClaimNews { exchange, releases_at }), 0)),
        ("reveal", true, message(Body::Answer { subject: Subject::Claim, outcome }, 0)),
    ]
}

#[test]
fn messages_open_to_their_bodies() {
    let (alice, bob) = (identity("alice"), identity("bob"));
    let greeting = Greeting { kem_key: alice.kem.public_key(), commitment: array("commitment") };
    for (name, is_for_bob, message) in messages() {
        let body = bytes(&format!("{name}_body"));
        let greeting = message.takes_greeting().then(|| greeting.clone());
        assert_eq!(*message.encode_as(2, &SelfReport { greeting, statement: None }).unwrap(), body);
        let (to, sealed) =
            (if is_for_bob { &bob } else { &alice }, bytes(&format!("{name}_message")));
        let keys = [Key::new(array("packet_key"))];
        let opened = to.open_body(&to.open_sender(&sealed).unwrap(), &keys).unwrap();
        let sender = SelfReport { greeting: opened.greeting, statement: opened.statement };
        assert_eq!(*opened.message.encode_as(2, &sender).unwrap(), body);
        assert_eq!((opened.version, opened.is_post_quantum), (2, name == "deposit"));
    }
}
