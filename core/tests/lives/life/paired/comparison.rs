//! What may differ between paired lives, and that nothing else does.

use apollo_recovery::simulation::Reading;

use super::variant::{Record, Sighting};
use super::*;

/// After this long, trustees may be told to keep an older generation than other contacts are.
const PATIENCE: u64 = 60 * DAY;

/// A life's generations in the order of their first appearance, each with the owner's time then.
struct Generations(Vec<([u8; 16], Timestamp)>);

impl Generations {
    fn of(record: &Record) -> Self {
        let mut generations = Self(Vec::new());
        for sighting in &record.sightings {
            if let Some(id) = sighting.reading.and_then(|reading| reading.generation)
                && generations.number(id).is_none()
            {
                generations.0.push((id, sighting.owners_clock));
            }
        }
        generations
    }

    fn number(&self, id: [u8; 16]) -> Option<usize> {
        self.0.iter().position(|&(known, _)| known == id)
    }

    /// The numbers of a message's generation and of the one to keep.
    fn numbers(&self, reading: Reading) -> [Option<usize>; 2] {
        [reading.generation, reading.keep].map(|id| id.map(|id| self.number(id).unwrap()))
    }

    fn is_long_superseded(&self, number: Option<usize>, now: Timestamp) -> bool {
        let successor = number.and_then(|number| self.0.get(number + 1));
        successor.is_some_and(|&(_, since)| now.since(since) >= PATIENCE)
    }
}

/// All of a message but its random ids, and what it says about keeping.
fn outline(sighting: &Sighting) -> (Timestamp, Phone, Phone, usize, Option<Reading>) {
    let Sighting { at, from, to, len, reading, .. } = *sighting;
    let plain = |it| Reading { counter: 0, generation: None, keep: None, has_keep: false, ..it };
    (at, from, to, len, reading.map(plain))
}

pub fn expect_alike(one: &Record, other: &Record, story: &mut Story) {
    let (ours, theirs) = (Generations::of(one), Generations::of(other));
    // The questions whose `keep` differs, each by its recipient and counter in the first life.
    let mut excused = Vec::new();
    for (sighting, twin) in one.sightings.iter().zip(&other.sightings) {
        let day = sighting.at.since(START) / DAY;
        assert_eq!(outline(sighting), outline(twin), "paired lives part on day {day}");
        story.note(sighting.at, CheckedPairedMessage);
        let Some((reading, twin)) = sighting.reading.zip(twin.reading) else { continue };
        let ([generation, keep], [twins_generation, twins_keep]) =
            (ours.numbers(reading), theirs.numbers(twin));
        assert_eq!(generation, twins_generation, "paired lives deal differently on day {day}");
        if keep != twins_keep {
            assert!(
                sighting.has_clock_gone_back
                    || ours.is_long_superseded(keep, sighting.owners_clock)
                    || theirs.is_long_superseded(twins_keep, sighting.owners_clock),
                "on day {day}, with generation {generation:?}, paired lives tell {:?} to keep \
                 {keep:?} and {twins_keep:?}",
                sighting.to
            );
            excused.push((sighting.to, reading.counter));
        } else if keep.is_some() {
            story.note(sighting.at, CheckedPairedKeep);
        }
        assert!(
            reading.has_keep == twin.has_keep
                || excused.contains(&(sighting.from, reading.counter)),
            "paired lives differ on day {day} in whether a holder has what she is to keep"
        );
    }
    assert_eq!(one.sightings.len(), other.sightings.len(), "one of the paired lives says more");
    for (visit, twin) in one.visits.iter().zip(&other.visits) {
        assert_eq!(visit, twin, "a server can tell paired lives apart");
        story.note(visit.at, CheckedPairedRequest);
    }
    assert_eq!(
        one.visits.len(),
        other.visits.len(),
        "one of the paired lives asks more of a server"
    );
}
