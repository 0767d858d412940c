//! Invitations, and the settings for other servers. No test here syncs through a server.

use serde_json::json;

use crate::support::*;

const ANNS: &str = "--recommended --server https://ann.example.org";

fn invitation(shell: &Shell, home: &str) -> String {
    shell.text(&format!("--home {home} card --invitation")).trim().into()
}

#[test]
fn the_recommended_settings_are_on_only_if_asked_for_with_a_server_or_without() {
    let shell = Shell::new();
    for (home, options, expected) in [
        ("plain", "--server https://ann.example.org", json!(["compatible", "refuse", 0, false])),
        ("ann", ANNS, json!(["post-quantum-only", "allow", 72, true])),
        ("folder", "--recommended", json!(["post-quantum-only", "allow", 72, false])),
    ] {
        let (link, config) =
            (shell.init(home, options), shell.json(&format!("--home {home} config")));
        let has_address = invitation(&shell, home) != link;
        assert_eq!(
            json!([config["channel"], config["other_servers"], config["wait_hours"], has_address]),
            expected
        );
        assert_eq!(
            shell.json(&format!("--home {home} card"))["invitation"],
            invitation(&shell, home)
        );
        assert_eq!(shell.text(&format!("--home {home} card")).trim(), link);
    }
}

#[test]
fn a_home_from_before_states_the_server_that_it_has() {
    let shell = Shell::new();
    let link = shell.init("ann", "");
    shell.write("ann/server", "https://ann.example.org");
    shell.text("--home ann config --other-servers allow");
    assert!(invitation(&shell, "ann").starts_with(&format!("{link}?server=")));
}

#[test]
fn a_wait_has_at_most_14_days_and_a_refused_one_changes_nothing() {
    let shell = Shell::new();
    shell.init("ann", ANNS);
    assert_eq!(shell.json("--home ann config --wait 336")["wait_hours"], 336);
    shell.fails("--home ann config --other-servers refuse --wait 337", "336");
    shell.fails("--home ann config --give-up https://never.example.org", "no such former server");
    assert_eq!(shell.json("--home ann config")["other_servers"], "allow");
    let shorter = shell.run("--home ann config --wait 0");
    assert!(String::from_utf8_lossy(&shorter.stderr).contains("longer wait for 336 more hours"));
}

#[test]
fn an_invitation_is_taken_wherever_a_link_is() {
    let shell = Shell::new();
    for home in ["ann", "new", "third", "ben"] {
        shell.init(home, ANNS);
    }
    let [ann, new, third] = ["ann", "new", "third"].map(|home| invitation(&shell, home));
    let added = shell.json(&format!("--home ben contact add ann {ann}"));
    assert_eq!(added["server"], "https://ann.example.org");
    shell.text(&format!("--home ben contact link ann {new}"));
    shell.text(&format!("--home ben refuse {new}"));
    shell.text(&format!("--home ben report {third} --as ann"));
    shell.text(&format!("--home ben approve {new} --as ann --in-person"));
    assert_eq!(shell.json("--home ben contact show ann")["server"], "https://ann.example.org");

    shell.text("--home new config --server https://next.example.org");
    let linked = shell.json(&format!("--home ben contact link ann {}", invitation(&shell, "new")));
    assert_eq!(linked["server"], "https://next.example.org");
}

#[test]
fn a_cut_address_is_warned_of_and_the_card_is_taken() {
    let shell = Shell::new();
    shell.init("ann", ANNS);
    shell.init("ben", ANNS);
    let whole = invitation(&shell, "ann");
    let output = shell.run(&format!("--home ben contact add ann {}", &whole[..whole.len() - 3]));
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("cut short")
    );
    let status = shell.text("--home ben status");
    assert!(status.contains("Never heard from ann. If they use another server than"), "{status}");
}

#[test]
fn a_contact_on_another_server_is_named_with_the_setting_that_reaches_her() {
    let shell = Shell::new();
    shell.init("ann", ANNS);
    shell.init("ben", "--server https://ben.example.org");
    let added = shell.run(&format!("--home ben contact add ann {}", invitation(&shell, "ann")));
    for text in [String::from_utf8(added.stderr).unwrap(), shell.text("--home ben status")] {
        assert!(text.contains("ann: their server https://ann.example.org is not yours"), "{text}");
        assert!(text.contains("apollo config --other-servers allow"), "{text}");
    }
    assert_eq!(shell.run("--home ben status --check").status.code(), Some(3));
    shell.text("--home ben config --other-servers allow");
    assert_eq!(shell.json("--home ben status")["servers"]["troubles"], json!([]));
}

#[test]
fn a_former_server_is_listed_until_it_is_given_up_and_a_move_brings_both_along() {
    let shell = Shell::new();
    shell.circle(&["ann", "ben", "cy"], 50, ANNS);
    shell.text("--home alice config --server https://next.example.org");
    shell.text("--home alice move out archive --key-file key");
    shell.text("--home moved move in archive --key-file key");
    let config = shell.json("--home moved config");
    assert_eq!(config["server"], "https://next.example.org");
    assert_eq!(config["former_servers"], json!(["https://ann.example.org"]));
    let config = shell.json("--home moved config --give-up https://ann.example.org");
    assert_eq!(config["former_servers"], json!([]));
}

#[test]
fn a_change_of_server_that_contacts_are_not_told_of_is_warned_of_with_a_way_back() {
    let shell = Shell::new();
    shell.circle(&["ann", "ben", "cy"], 50, "--server https://ann.example.org");
    let changed = shell.run("--home alice config --server https://next.example.org");
    assert!(String::from_utf8_lossy(&changed.stderr).contains("your contacts are not told"));
    shell.text("--home alice config --server https://ann.example.org");
    shell.text("--home alice config --other-servers allow");
    let config = shell.json("--home alice config --server https://next.example.org");
    assert_eq!(config["former_servers"], json!(["https://ann.example.org"]));
}
