//! Today's core and the released one on one network. `scripts/test-compat lives` builds it.

#[path = "../../core/tests/lives/life/mod.rs"]
mod life;
mod released;
mod stories;

#[test]
fn every_promise_holds_with_released_holders() {
    life::run_seeds(0..105, Some(released::open));
}
