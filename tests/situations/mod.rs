//! Generated situations that can be solved: nearly all must end in good time, without overlap.

mod generate;
mod layout;
pub mod watch;

use crate::support::*;
use generate::{Situation, situation};
use rayon::prelude::*;
use std::ops::Range;
use throng::Scene;

#[derive(Clone, Copy, PartialEq)]
enum Walkers {
    Orca,
    /// They keep a time gap, so they take longer, and they squeeze. Cars keep to ORCA.
    Pedestrians,
}

/// What went wrong in the situation of a seed, if anything.
fn fault(seed: u64, walkers: Walkers, start: fn(&Scene) -> Run) -> Option<String> {
    let Situation { mut toml, estimate } = situation(seed);
    let are_people = walkers == Walkers::Pedestrians && !toml.contains("'car'");
    if are_people {
        toml = toml.replace("'orca'", "'pedestrian'");
    }
    let (scene, allowed) = (scene(&toml), if are_people { 5.0 } else { 3.0 } * estimate as f32);
    let largest = scene.group.iter().map(|it| it.radius.max).fold(0.0, f32::max);
    let squeeze = if are_people { 0.5 * largest } else { 0.0 };
    let mut run = start(&scene);
    let count = run.step(0).len() as u32;
    let outcome = watch::watch(&mut *run.0, &scene, count, allowed);
    let least_diameter = scene.group.iter().map(|it| 2.0 * it.radius.min).fold(f32::MAX, f32::min);
    (outcome.finished.is_none() || outcome.overlap >= squeeze + 0.15 * least_diameter).then(|| {
        let (left, overlap) = (outcome.unfinished.len(), outcome.overlap);
        format!("seed {seed}: {left} of {count} left after {allowed:.0} s, overlap {overlap:.3}")
    })
}

fn faults(seeds: Range<u64>, walkers: Walkers, start: fn(&Scene) -> Run) -> Vec<String> {
    seeds.into_par_iter().filter_map(|seed| fault(seed, walkers, start)).collect()
}

#[test]
fn some_situations_end_on_the_cpu() {
    assert_eq!(faults(0..24, Walkers::Orca, Run::cpu), [""; 0]);
    assert_eq!(faults(0..12, Walkers::Pedestrians, Run::cpu), [""; 0]);
}

#[test]
fn some_situations_end_on_the_gpu() {
    assert_eq!(faults(0..3, Walkers::Orca, Run::gpu), [""; 0]);
}

fn assert_nearly_all_end(walkers: Walkers) {
    let faults = faults(0..500, walkers, Run::cpu);
    println!("{} of 500 end\n{}", 500 - faults.len(), faults.join("\n"));
    assert!(faults.len() <= 5);
}

#[test]
#[ignore = "takes minutes; `.ci/full crowds` runs it"]
fn nearly_all_of_500_situations_end() {
    assert_nearly_all_end(Walkers::Orca);
}

#[test]
#[ignore = "takes minutes; `.ci/full crowds` runs it"]
fn nearly_all_of_500_situations_end_with_pedestrians() {
    assert_nearly_all_end(Walkers::Pedestrians);
}
