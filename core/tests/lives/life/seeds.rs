//! Running many lives.

use std::ops::Range;
use std::sync::Mutex;
use std::{env, panic, thread};

use super::tally::Tally;
use super::*;

/// Paired lives cost several times as much as another life.
const SEEDS_PER_PAIRING: u64 = 25;

fn fails(work: impl FnOnce()) -> bool {
    panic::catch_unwind(panic::AssertUnwindSafe(work)).is_err()
}

/// Runs the seeds in `APOLLO_SEEDS`, or else `usual`. With `release`, some phones run that.
pub fn run_seeds(usual: Range<u64>, release: Option<OpenPeer>) {
    let seeds = env::var("APOLLO_SEEDS").map_or(usual.clone(), |range| {
        let (first, end) = range.split_once("..").expect("APOLLO_SEEDS is FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    assert!(!seeds.is_empty(), "APOLLO_SEEDS names no seed");
    let (seeds, tally, failed) =
        (Mutex::new(seeds), Mutex::new(Tally::default()), Mutex::new(Vec::new()));
    let next_seed = || seeds.lock().unwrap().next();
    let work = || {
        while let Some(seed) = next_seed() {
            let mut life = Life::new(seed, release);
            let mut has_failed = fails(|| life.live());
            if seed % SEEDS_PER_PAIRING == 0 {
                let has_servers = seed / SEEDS_PER_PAIRING % 2 == 1;
                has_failed |= fails(|| paired::compare_lives(seed, has_servers, &mut life.story));
            }
            if has_failed {
                eprintln!("seed {seed} failed after these steps:\n{}", life.story.diary);
                failed.lock().unwrap().push(seed);
            }
            tally.lock().unwrap().add_life(&life.story, life.net.now(), life.net.messages_sent());
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let (tally, failed) = (tally.into_inner().unwrap(), failed.into_inner().unwrap());
    tally.print();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    // A few seeds are run to look into a failure, and cannot have everything.
    if tally.lives >= usual.end - usual.start {
        let missing = tally.missing(release.is_some());
        assert!(missing.is_empty(), "these never happened: {missing:?}");
    }
}
