//! The table of addresses that every host must treat alike, over a network that is made up.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::{Arc, Mutex};

use apollo_recovery::host::CursorFile;
use apollo_recovery::ntfy::{Client, Lookup, Request};
use apollo_recovery::{Device, NewContact, ServerProblem, StoreKey};
use serde::Deserialize;
use serde_json::json;

use super::http::{Limits, NoReply, Reply};
use super::ntfy::Network;
use super::{Carrier, Ntfy};
use crate::options::now;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    own: String,
    address: String,
    /// No other name may be looked up.
    #[serde(default)]
    lookups: BTreeMap<String, Vec<IpAddr>>,
    #[serde(default)]
    proxied: bool,
    verdict: String,
}

struct Seen {
    url: String,
    has_token: bool,
    pinned: Option<Vec<IpAddr>>,
}

struct MadeUp {
    case: Case,
    strays: Mutex<Vec<String>>,
    seen: Mutex<Vec<Seen>>,
}

impl Network for MadeUp {
    fn look_up(&self, name: &str) -> Lookup {
        match self.case.lookups.get(name) {
            _ if self.case.proxied => Lookup::LeftToProxy,
            Some(addresses) => Lookup::Found(addresses.clone()),
            None => {
                self.strays.lock().unwrap().push(name.into());
                Lookup::Found(Vec::new())
            }
        }
    }

    fn request(
        &self,
        request: Request,
        _: Limits,
        pinned: Option<&[IpAddr]>,
    ) -> Result<Reply, NoReply> {
        let has_token = request.headers.iter().any(|(_, value)| value.contains("tk_own"));
        self.seen.lock().unwrap().push(Seen {
            url: request.url,
            has_token,
            pinned: pinned.map(Vec::from),
        });
        let echo =
            |message| json!({ "id": "message00000", "event": "message", "message": message });
        let body = request.body.map_or(String::new(), |message| echo(message).to_string());
        Ok(Reply { status: 200, headers: Vec::new(), body: Box::new(std::io::Cursor::new(body)) })
    }
}

fn check(case: Case) {
    let (folder, key) = (tempfile::tempdir().unwrap(), StoreKey::generate().unwrap());
    let [mut alice, bob] = [("Alice", &case.own), ("Bob", &case.address)].map(|(name, server)| {
        let mut device =
            Device::simulated(&folder.path().join(name), &key, Some(name), name.len() as u64)
                .unwrap();
        device.use_recommended_settings(now()).unwrap();
        device.set_server(server, now()).unwrap();
        device
    });
    let card = bob.invitation().unwrap().parse().unwrap();
    alice.add_contact(&NewContact::new("Bob", Some(card)), now()).unwrap();
    let client = Client::new(&case.own, Some("tk_own")).unwrap();
    let network = Arc::new(MadeUp { case, strays: Mutex::default(), seen: Mutex::default() });
    let mut ntfy =
        Ntfy::over(network.clone(), client, CursorFile::new(folder.path().join("cursor")));
    assert!(ntfy.sync(&mut alice).unwrap().error.is_none());

    let (case, seen) = (&network.case, network.seen.lock().unwrap());
    let is_for = |server: &str, it: &Seen| it.url.starts_with(&format!("{server}/apollo-"));
    let (own, other): (Vec<_>, Vec<_>) = seen.iter().partition(|it| is_for(&case.own, it));
    let troubles = alice.status(now()).unwrap().servers.troubles;
    let verdict = match (troubles.first().map(|it| it.problem), other.len()) {
        (None, 1..) => "sent",
        (Some(ServerProblem::AddressRefused), 0) => "refused",
        (Some(ServerProblem::Unreachable), 0) => "unreachable",
        unexpected => panic!("{}: {unexpected:?}", case.name),
    };
    assert_eq!(verdict, case.verdict, "{}", case.name);
    assert_eq!(*network.strays.lock().unwrap(), [""; 0], "{}", case.name);
    assert!(!own.is_empty() && own.iter().all(|it| it.has_token), "{}", case.name);
    let host =
        case.address.parse::<ureq::http::Uri>().unwrap().host().unwrap().replace(['[', ']'], "");
    let checked =
        host.parse().ok().map(|literal| vec![literal]).or(case.lookups.get(&host).cloned());
    for request in other {
        assert!(is_for(&case.address, request) && !request.has_token, "{}", case.name);
        assert_eq!(request.pinned, checked, "{}", case.name);
    }
}

#[test]
fn every_address_is_refused_or_reached_at_what_was_checked_without_the_token() {
    let table = include_str!("../../tests/system/carriers/addresses.json");
    serde_json::from_str::<Vec<Case>>(table).unwrap().into_iter().for_each(check);
}
