use super::Holder;
use super::custody::UpkeepRequest;
use super::holdings::GenerationReport;
use crate::protocol::book::cards::roster::Change;
use crate::protocol::book::contacts::Contacts;
use crate::protocol::book::conversations::Conversations;
use crate::protocol::call::Call;
use crate::protocol::flows::Roles;
use crate::protocol::flows::cards::apply;
use crate::protocol::rig::{Rig, START, card, contact, waiting};
use crate::protocol::wire::message::{GenerationId, Outcome, PoolId, Subject};
use crate::sharing::Packet;
use crate::time::{DAY, YEAR};
use crate::{Confirmation, ContactId, Error, Result};

const ALICE: ContactId = ContactId(1);
const NEW: u64 = 7;

/// Alice's first card deposits its nth generation.
fn deposit(call: &Call<'_>, n: u8) -> Result<Option<Outcome>> {
    let report = GenerationReport {
        counter: START.0 + u64::from(n),
        number: n.into(),
        newest: GenerationId([n; 16]),
        keep: None,
    };
    let request = UpkeepRequest::Hold(Packet::from_bytes(&[n; 2048])?);
    let answer = Holder::new(call).on_upkeep(&contact(call, 1), card(1).id(), report, request)?;
    Ok(answer.map(|(outcome, _)| outcome))
}

fn approve(call: &Call<'_>, confirmation: Confirmation) -> Result<()> {
    apply(&Roles::new(call), Change::Approve(card(NEW).id(), confirmation))
}

fn is_released(call: &Call<'_>, n: u8) -> bool {
    waiting(call, &card(NEW), Subject::Release(PoolId::of(card(1).id(), GenerationId([n; 16]))))
        .is_some()
}

/// One generation is held, and a new card claims to be Alice's.
fn claimed() -> Rig {
    let rig = Rig::with_contacts(1);
    rig.after(0, |call| {
        Roles::new(call).create_missing()?;
        deposit(call, 1)?;
        Conversations(call).open(card(NEW).id(), true)?;
        apply(&Roles::new(call), Change::Link(ALICE, Contacts(call).link_now(&card(NEW))?))
    });
    rig
}

#[test]
fn an_older_counter_gets_no_answer_and_leaves_nothing() {
    claimed().after(0, |call| {
        assert!(matches!(deposit(call, 3)?, Some(Outcome::Done)));
        assert!(deposit(call, 2)?.is_none());
        assert_eq!(Holder::new(call).generations_held(card(1).id())?, 2);
        Ok(())
    });
}

#[test]
fn a_replaced_card_is_told_and_only_what_was_in_the_mailbox_is_forwarded() {
    claimed().after(0, |call| {
        let holder = Holder::new(call);
        approve(call, Confirmation::InPerson)?;
        assert!(
            matches!(deposit(call, 2)?, Some(Outcome::ReplacedBy(named)) if named == card(NEW))
        );
        holder.end_grace()?;
        assert!(matches!(deposit(call, 3)?, Some(Outcome::ReplacedBy(_))));
        holder.review_releases(&contact(call, 1))?;
        assert_eq!([1, 2, 3].map(|n| is_released(call, n)), [true, true, false]);
        Ok(())
    });
}

#[test]
fn a_wait_that_began_under_a_fast_clock_ends_a_day_after_the_clock_is_mended() {
    let rig = claimed();
    rig.after(70 * YEAR, |call| {
        approve(call, Confirmation::Remote)?;
        Holder::new(call).on_told(card(1).id(), card(NEW).id(), Some("server"))
    });
    let granted = [0, DAY - 1, DAY]
        .map(|time| rig.after(time, |call| Holder::new(call).waits_over("server", Some(call.now))));
    assert_eq!(granted, [vec![], vec![], vec![ALICE]]);
}

#[test]
fn an_objection_leaves_only_a_meeting() {
    let rig = claimed();
    rig.after(0, |call| {
        let holder = Holder::new(call);
        approve(call, Confirmation::Remote)?;
        holder.on_told(card(1).id(), card(NEW).id(), Some("server"))?;
        apply(&Roles::new(call), Change::Objection { from: card(1).id(), to: card(NEW).id() })
    });
    rig.after(2 * DAY, |call| {
        let holder = Holder::new(call);
        assert_eq!(holder.waits_over("server", Some(call.now))?, [ALICE]);
        apply(&Roles::new(call), Change::EndWait(ALICE))?;
        assert!(contact(call, 1).cards().is_current(card(1).id()) && holder.next_wake()?.is_none());
        assert!(matches!(approve(call, Confirmation::Remote), Err(Error::Objected)));
        approve(call, Confirmation::InPerson)?;
        let (alice, new) = (contact(call, 1), card(NEW).id());
        assert!(alice.cards().recipient().is_some_and(|it| it.id() == new));
        assert!(!alice.cards().has_late_objection(&Contacts(call).verdicts(&alice)?));
        Ok(())
    });
}

#[test]
fn claims_of_a_rollback_restart_a_wait_only_once() {
    let rig = claimed();
    rig.after(0, |call| approve(call, Confirmation::Remote));
    let ends = [1, 2].map(|time| {
        rig.after(time, |call| {
            let holder = Holder::new(call);
            holder.on_doubt(super::waits::Doubt::Rollback)?;
            holder.on_told(card(1).id(), card(NEW).id(), Some("server"))?;
            holder.next_wake()
        })
    });
    assert_eq!(ends, [Some(START.after(1 + DAY)); 2]);
}
