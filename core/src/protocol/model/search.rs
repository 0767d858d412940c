//! Running a model, and saying how it fails.

use std::fmt::Debug;
use std::hash::Hash;
use std::thread;

use stateright::{Checker, HasDiscoveries, Model};

/// Fails on a counterexample, and if an example is missing. Each first state has its opening.
pub(super) fn search<M>(model: M, steps: u8, openings: &[&[M::Action]])
where
    M: Model + Send + Sync + 'static,
    M::State: Clone + PartialEq + Hash + Send + Sync,
    M::Action: Clone + PartialEq + Debug + Send + Sync,
{
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let search = model.checker().threads(cores).finish_when(HasDiscoveries::AnyFailures);
    let search = search.spawn_dfs().join();
    println!("{} states within {steps} steps", search.unique_state_count());
    let is_broken =
        |name: &&str| search.discovery_classification(name).to_string() == "counterexample";
    if let Some((name, path)) = search.discoveries().into_iter().find(|(name, _)| is_broken(name)) {
        let opening =
            search.model().init_states().iter().position(|it| *it == path.clone().into_states()[0]);
        panic!(
            "\"{name}\" fails after {:?} and {:?}",
            openings[opening.unwrap()],
            path.into_actions()
        );
    }
    for property in search.model().properties() {
        let is_missing = search.discovery(property.name).is_none();
        let is_example = property.expectation == stateright::Expectation::Sometimes;
        assert!(!(is_example && is_missing), "it never happens that {}", property.name);
    }
}
