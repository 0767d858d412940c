//! People on different ntfy servers.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

use crate::server::{Process, free_port, serve, serve_closed};
use crate::support::*;

struct Server {
    folder: PathBuf,
    port: u16,
    process: Option<Process>,
}

impl Server {
    fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    fn start(&mut self) {
        self.process = Some(serve(&self.folder, self.port, ""));
    }
}

/// Each person's home has her name.
struct People {
    shell: Shell,
    tokens: BTreeMap<&'static str, String>,
    /// She has version 2 of the command.
    old: Option<&'static str>,
}

impl People {
    fn new() -> Self {
        Self { shell: Shell::new(), tokens: BTreeMap::new(), old: None }
    }

    fn place_for_server(&self) -> Server {
        let port = free_port();
        let folder = self.shell.path(format!("server{port}"));
        std::fs::create_dir(&folder).unwrap();
        Server { folder, port, process: None }
    }

    fn servers<const N: usize>(&self) -> [Server; N] {
        let mut servers = std::array::from_fn(|_| self.place_for_server());
        servers.iter_mut().for_each(Server::start);
        servers
    }

    fn closed_server(&self, takes_mail: bool) -> (Server, String) {
        let server = self.place_for_server();
        let (process, token) = serve_closed(&server.folder, server.port, takes_mail);
        (Server { process: Some(process), ..server }, token)
    }

    #[track_caller]
    fn run(&self, who: &str, line: &str) -> Output {
        let program = match self.old == Some(who) {
            true => std::env::var("APOLLO_TEST_VERSION_2").expect("scripts/test-system sets it"),
            false => APOLLO.into(),
        };
        let mut command = Command::new(program);
        command
            .current_dir(self.shell.0.path())
            .args(["--home", who])
            .args(line.split_whitespace());
        let token = self.tokens.get(who).map_or("", String::as_str);
        let output = command.env("APOLLO_NTFY_TOKEN", token).output().unwrap();
        assert!(
            output.status.success(),
            "{who}: {line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        output
    }

    /// All that it prints.
    #[track_caller]
    fn text(&self, who: &str, line: &str) -> String {
        let Output { stdout, stderr, .. } = self.run(who, line);
        String::from_utf8([stdout, stderr].concat()).unwrap()
    }

    #[track_caller]
    fn json(&self, who: &str, line: &str) -> Value {
        serde_json::from_slice(&self.run(who, &format!("{line} --json")).stdout).unwrap()
    }

    fn init(&self, who: &str, server: &Server) {
        self.run(who, &format!("init --name {who} --recommended --server {}", server.url()));
    }

    fn invitation(&self, who: &str) -> String {
        let card = self.json(who, "card");
        card.get("invitation").unwrap_or(&card["card"]).as_str().unwrap().into()
    }

    fn settle(&self, people: &[&str]) {
        let sent = |who: &&str| self.json(who, "sync")["sent"].as_u64().unwrap();
        assert!((0..12).any(|_| people.iter().map(sent).sum::<u64>() == 0));
    }

    /// Alice makes all her friends trustees, and needs every one of them.
    fn back_up(&self, friends: &[&str]) {
        for friend in friends {
            self.run("alice", &format!("contact add {friend} {}", self.invitation(friend)));
            self.run(friend, &format!("contact add alice {}", self.invitation("alice")));
        }
        self.shell.write("secret", SECRET);
        self.run("alice", "vault add wallet --secret-file secret");
        self.run("alice", &format!("trustees set {} --threshold 100", friends.join(" ")));
        self.settle(&[&["alice"], friends].concat());
    }

    /// `new` adds the friend, who links it to Alice. Returns the request's id.
    fn claim(&self, new: &str, friend: &str) -> String {
        self.run(new, &format!("contact add {friend} {}", self.invitation(friend)));
        let linked = self.json(friend, &format!("contact link alice {}", self.invitation(new)));
        linked["request"].as_str().unwrap().into()
    }

    fn states_of_requests(&self, who: &str) -> Vec<Value> {
        column(&self.json(who, "status")["requests"], "state").into_iter().cloned().collect()
    }
}

#[test]
fn four_people_on_three_servers_of_which_one_is_closed_complete_a_backup() {
    let mut people = People::new();
    let ([first, second], (closed, token)) = (people.servers(), people.closed_server(true));
    people.tokens.extend([("ben", token.clone()), ("cy", token)]);
    for (who, server) in [("alice", &first), ("ann", &second), ("ben", &closed), ("cy", &closed)] {
        people.init(who, server);
    }
    people.back_up(&["ann", "ben", "cy"]);
    let status = people.json("alice", "status");
    assert_eq!(status["backup"], "complete");
    assert_eq!(status["progress"]["trustees_acknowledged"], 3);
    assert_eq!(status["vaults"][0]["protection"], "post_quantum");
    assert_eq!(people.json("alice", "contact show ben")["server"], closed.url());
}

#[test]
fn the_status_names_a_server_that_takes_no_mail_from_outside() {
    let mut people = People::new();
    let ([open], (closed, token)) = (people.servers(), people.closed_server(false));
    people.tokens.insert("ben", token);
    for (who, server) in [("alice", &open), ("ann", &open), ("ben", &closed)] {
        people.init(who, server);
    }
    people.back_up(&["ann", "ben"]);
    let status = people.text("alice", "status");
    let cause = format!("ben: their server {} takes no messages from outside", closed.url());
    assert!(status.contains(&cause) && status.contains("write-only"), "{status}");
    assert_ne!(people.json("alice", "status")["backup"], "complete");
}

#[test]
fn the_status_names_a_contact_who_is_left_on_a_server_that_is_given_up() {
    let people = People::new();
    let [shared, next] = people.servers();
    people.init("alice", &shared);
    for who in ["ann", "ben"] {
        people.run(who, &format!("init --name {who} --server {}", shared.url()));
    }
    people.back_up(&["ann", "ben"]);
    people.run("alice", &format!("config --server {}", next.url()));
    people.run("alice", &format!("config --give-up {}", shared.url()));
    let why = format!("ann, ben: their server {} is one that you no longer read", shared.url());
    let status = people.text("alice", "status");
    assert!(status.contains(&why), "{status}");

    // The remedy that it names.
    people.run("ann", "config --other-servers allow");
    people.run("ann", &format!("contact link alice {}", people.invitation("alice")));
    people.settle(&["ann", "alice"]);
    let troubles = &people.json("alice", "status")["servers"]["troubles"];
    assert_eq!(troubles[0]["problem"], "given_up");
    assert_eq!(troubles[0]["contacts"].as_array().unwrap().len(), 1, "{troubles}");
}

#[test]
fn a_closed_former_server_is_read_with_its_token_which_the_new_one_never_gets() {
    let mut people = People::new();
    let ([open], (closed, token)) = (people.servers(), people.closed_server(true));
    // It lets everyone in, but refuses a token that it does not know.
    let mut next = people.place_for_server();
    next.process = Some(serve(&next.folder, next.port, "--auth-file users.db"));
    people.tokens.insert("ben", token);
    for (who, server) in [("alice", &open), ("ann", &next), ("ben", &closed)] {
        people.init(who, server);
    }
    people.back_up(&["ann", "ben"]);
    people.run("alice", "refresh");
    people.run("alice", "sync");
    people.run("ben", &format!("config --server {}", next.url()));
    assert!(people.text("ben", "sync").contains("still the token of your former server"));
    people.tokens.clear();
    people.settle(&["ben", "ann", "alice"]);
    assert_eq!(people.json("alice", "status")["progress"]["trustees_acknowledged"], 2);
    assert_eq!(people.json("ben", "status")["servers"]["former"][0]["unread"], false);
}

#[test]
fn version_2_holds_and_releases_and_an_objection_finds_a_holder_who_has_changed_her_server() {
    let mut people = People::new();
    people.old = Some("vic");
    let [home, mut left, other] = people.servers();
    people.run("vic", &format!("init --name vic --server {}", home.url()));
    // Without a wait of her own, so that Ben's is over at his next sync.
    people.run("alice", &format!("init --name alice --server {}", home.url()));
    people.run("alice", "config --other-servers allow");
    people.init("ben", &left);
    people.run("ben", "config --release-delay 0");
    people.back_up(&["vic", "ben"]);
    assert_eq!(people.json("alice", "status")["backup"], "complete");

    people.init("thief", &other);
    let request = people.claim("thief", "ben");
    people.run("ben", &format!("approve {request} --remote"));
    for (who, line) in [("thief", "sync"), ("ben", "sync"), ("alice", "sync")] {
        people.run(who, line);
    }
    // She objects before she has heard of his change, so it lies only on the server that he leaves.
    people.run("ben", &format!("config --server {}", other.url()));
    people.run("alice", &format!("object {request}"));
    people.run("alice", "sync");
    left.process = None;
    assert!(people.text("ben", "sync").contains("cannot be read"));
    assert_eq!(people.states_of_requests("ben"), ["waiting"]);
    left.start();
    people.settle(&["ben", "thief"]);
    assert_eq!(people.states_of_requests("ben"), ["objected"]);
    assert_eq!(people.json("thief", "contact show ben")["packets_returned"], 0);

    people.init("new", &home);
    for (friend, how) in [("vic", "--in-person"), ("ben", "--remote")] {
        people.run(friend, &format!("approve {} {how}", people.claim("new", friend)));
    }
    people.settle(&["new", "vic", "ben"]);
    people.settle(&["ben", "new"]);
    assert_eq!(people.run("new", "vault show --found 1").stdout, SECRET);
}

#[test]
fn the_owners_server_dies_with_her_phone_and_she_recovers_from_a_fourth() {
    let people = People::new();
    let [home, anns, bens, fourth] = people.servers();
    for (who, server) in [("alice", &home), ("ann", &anns), ("ben", &bens)] {
        people.init(who, server);
    }
    people.back_up(&["ann", "ben"]);
    let dead = home.url();
    drop(home);
    std::fs::remove_dir_all(people.shell.path("alice")).unwrap();

    people.init("new", &fourth);
    let requests = ["ann", "ben"].map(|friend| (friend, people.claim("new", friend)));
    people.settle(&["new", "ann", "ben"]);
    let why = format!("No wait can start, since their old phone cannot be told: its server {dead}");
    let approval = people.text("ann", &format!("approve {} --remote", requests[0].1));
    assert!(approval.contains(&why), "{approval}");
    people.settle(&["ann", "new"]);
    assert!(people.text("ann", "status").contains(&why));
    assert_eq!(people.json("new", "contact show ann")["packets_returned"], 0);

    for (friend, request) in requests {
        people.run(friend, &format!("approve {request} --in-person"));
    }
    people.settle(&["ann", "ben", "new"]);
    assert_eq!(people.run("new", "vault show --found 1").stdout, SECRET);
    assert_eq!(people.json("ann", "status")["servers"]["troubles"], serde_json::json!([]));
}
