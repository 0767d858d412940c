//! What can happen to a holder with one claim. Time is counted in days.

/// A server's number.
pub(super) type Server = u8;
pub(super) const SERVERS: [Server; 3] = [0, 1, 2];
/// The holder's, at first.
pub(super) const FIRST_HOME: Server = 0;
pub(super) const HINTED: Server = 2;

/// The holder's own wait.
pub(super) const DELAY: u8 = 1;
/// The old phone's addresses and waits, in the order of their serials.
pub(super) const STATEMENTS: [(Option<Server>, u8); 4] =
    [(Some(1), 2), (Some(2), 2), (Some(2), 0), (None, 0)];

/// What a sync gets from the servers that the holder has left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reading {
    All,
    /// The host was suspended after it had read them.
    AllAsOfYesterday,
    AllBut(Server),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    /// One of the statements comes, in any order and any number of times.
    Hear(usize),
    /// A message without a statement, which may be a replay, is read on this server.
    HearOn(Server),
    /// The user links an invitation to the old phone's card.
    TakeHint,
    Confirm,
    /// This server takes the notice, or a copy of it.
    Take(Server),
    Answer,
    /// The old phone's objection gets to this server.
    Object(Server),
    DayPasses,
    MoveTo(Server),
    GiveUp(Server),
    TurnOtherServers,
    Sync(Reading),
}

pub(super) fn all() -> impl Iterator<Item = Step> {
    use Step::*;
    let for_server =
        |it| [HearOn(it), Take(it), Object(it), MoveTo(it), GiveUp(it), Sync(Reading::AllBut(it))];
    let syncs = [Reading::All, Reading::AllAsOfYesterday].map(Sync);
    let plain = [TakeHint, Confirm, Answer, DayPasses, TurnOtherServers].into_iter().chain(syncs);
    plain.chain((0..STATEMENTS.len()).map(Hear)).chain(SERVERS.into_iter().flat_map(for_server))
}
