//! The same life with a vault, with other trustees, and without a vault. Contacts must not be able
//! to tell which one they are in.

mod comparison;
mod variant;

use self::variant::Variant;
use super::tally::Story;
use super::*;

pub fn compare_lives(seed: u64, has_servers: bool, story: &mut Story) {
    let [without, with, with_others] =
        [None, Some(0), Some(1)].map(|choice| Variant::new(seed, choice, has_servers).live());
    story.turn_to("The owner of the paired lives", "her contacts");
    for &(at, happening) in &without.happenings {
        story.note(at, happening);
    }
    for (one, other) in [(&without, &with), (&without, &with_others), (&with, &with_others)] {
        comparison::expect_alike(one, other, story);
    }
}
