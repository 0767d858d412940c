//! Items about other servers than the device's present one.

use super::facts::{Facts, loud, quiet};
use super::item::Action::{
    AllowOtherServers, ApproveInPerson, GetInTouch, GetInvitation, GiveUpServer, Sync,
};
use super::item::Urgency::{High, Info, Low};
use super::item::{Action, Attention, AttentionKind};
use crate::time::DAY;
use crate::{FormerServer, Request, RequestState, ServerProblem, ServerTrouble};

pub(super) fn items(facts: &Facts<'_>) -> Vec<Attention> {
    let (requests, servers) = (&facts.status.requests, &facts.status.servers);
    let waits = requests.iter().filter_map(|it| unstarted_wait(facts, it));
    let unread = servers.former.iter().filter(|it| it.is_unread).map(|it| unread(facts, it));
    let troubles = servers.troubles.iter().filter_map(|it| trouble(facts, it));
    waits.chain(unread).chain(troubles).collect()
}

fn unstarted_wait(facts: &Facts<'_>, request: &Request) -> Option<Attention> {
    let is_confirmed = request.state == RequestState::Waiting(None);
    let (card, trouble) =
        (request.card.id(), request.notice_trouble.clone().filter(|_| is_confirmed)?);
    let remedy = match trouble.problem {
        ServerProblem::OtherServersOff => AllowOtherServers,
        _ => Sync,
    };
    let text = "A contact's old phone cannot be told, so no wait can start. A meeting still works.";
    let item = loud(High, &[ApproveInPerson, remedy], text)
        .item(facts.id("untold", &card.0), AttentionKind::WaitCannotStart { card, trouble });
    Some(item.about(facts.names(request.contact.as_slice())))
}

fn unread(facts: &Facts<'_>, former: &FormerServer) -> Attention {
    let is_over =
        |it: &Request| matches!(it.state, RequestState::Waiting(Some(at)) if at <= facts.now);
    let holds_wait = facts.status.requests.iter().any(is_over);
    let (actions, id) =
        (&[GiveUpServer, Sync], facts.id("former_server", former.server.as_bytes()));
    let (stage, rule) = match holds_wait {
        true => (
            ".holds_wait",
            loud(High, actions, "A contact's recovery waits for a server that you have left."),
        ),
        false => ("", quiet(Low, actions, "A server that you have left cannot be read.")),
    };
    let server = former.server.clone();
    rule.item(id + stage, AttentionKind::FormerServerUnread { server, holds_wait })
}

fn trouble(facts: &Facts<'_>, trouble: &ServerTrouble) -> Option<Attention> {
    const UNREACHED: &str = "Your messages do not reach the server of some contacts.";
    let is_retired = facts.status.retired.is_some();
    let actions: &[Action] = match trouble.problem {
        ServerProblem::OtherServersOff => &[AllowOtherServers],
        _ if is_retired => &[GetInTouch, Sync],
        ServerProblem::Unreachable | ServerProblem::AddressRefused => &[GetInvitation, GetInTouch],
        ServerProblem::Closed | ServerProblem::Busy | ServerProblem::GivenUp => &[GetInTouch],
    };
    let has_lasted = trouble.since.is_some_and(|since| facts.now.since(since) >= DAY);
    let (stage, rule) = match trouble.problem {
        _ if trouble.holds_warning => {
            (".warning", loud(High, actions, "A warning has not reached some of your contacts."))
        }
        _ if is_retired => return None,
        // Neither a backup nor an objection gets to them.
        ServerProblem::OtherServersOff => {
            ("", loud(High, actions, "Some contacts use another server, and those are off."))
        }
        problem if problem.needs_user() || has_lasted => {
            (".lasting", loud(Low, actions, UNREACHED))
        }
        _ => ("", quiet(Info, actions, UNREACHED)),
    };
    let subject = format!("{} {:?}", trouble.server, trouble.problem);
    let id = facts.id("server", subject.as_bytes()) + stage;
    let item = rule.item(id, AttentionKind::ServerTrouble(trouble.clone()));
    Some(item.about(facts.names(&trouble.contacts)))
}
