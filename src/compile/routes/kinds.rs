//! The kinds of body that routes tell apart: by their size, and by the jumps that they can make.

use super::jumps::{Leap, leaps_of};
use super::{Request, Traveller};
use crate::compile::Plan;

/// The members of a group are divided into at most this many classes by their speed.
const MAX_CLASSES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Kind {
    /// A group navigates with the radius of its largest member.
    pub radius: f32,
    pub leaps: Vec<Leap>,
}

/// Who follows which routes. A request has a *variant* for each class and each layout of the
/// obstacles, and a *body* is a kind among one layout.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variants {
    /// By layout, then by class, then by request.
    pub travellers: Vec<Traveller>,
    pub classes: usize,
    /// For each request, the least speeds of the classes after the first.
    pub class_speeds: Vec<[f32; MAX_CLASSES]>,
}

/// The distinct kinds, by ascending radius, and the variants that use them.
pub(super) fn classify(plan: &Plan) -> (Vec<Kind>, Variants) {
    let requests = &plan.route_requests;
    let of_requests = Vec::from_iter(requests.iter().map(|request| classes_of(plan, request)));
    let mut kinds = Vec::new();
    for (_, kind) in of_requests.iter().flatten() {
        kinds.extend((!kinds.contains(kind)).then(|| kind.clone()));
    }
    kinds.sort_by(|a: &Kind, b| a.radius.total_cmp(&b.radius));

    let classes = of_requests.iter().map(Vec::len).max().unwrap_or(1);
    let mut travellers = Vec::new();
    for variant in 0..plan.phases.layouts.len() * classes {
        let (layout, class) = (variant / classes, variant % classes);
        travellers.extend(requests.iter().zip(&of_requests).map(|(request, own)| {
            let (_, kind) = &own[class.min(own.len() - 1)];
            let index = kinds.iter().take_while(|other| *other != kind).count();
            let body = (layout * kinds.len() + index) as u32;
            Traveller { body, or_nearest: request.or_nearest }
        }));
    }
    let speeds = |own: &Vec<(f32, Kind)>| {
        std::array::from_fn(|class| own.get(class + 1).map_or(f32::MAX, |(speed, _)| *speed))
    };
    (
        kinds,
        Variants { travellers, classes, class_speeds: of_requests.iter().map(speeds).collect() },
    )
}

/// The least speed of each class, and its kind.
fn classes_of(plan: &Plan, request: &Request) -> Vec<(f32, Kind)> {
    let group = &plan.scene.group[request.group];
    let leaps = if request.can_jump { leaps_of(plan, request.group) } else { Vec::new() };
    let (slowest, fastest) = match group.max_speed_from {
        Some(_) => (0.0, f32::MAX),
        None => (group.max_speed.min, group.max_speed.max),
    };
    let mut steps = Vec::from_iter(leaps.iter().map(|leap| leap.least_speed));
    steps.retain(|&speed| speed > slowest && speed <= fastest);
    steps.sort_by(|a, b| b.total_cmp(a));
    // The crossings of a hole differ only by rounding.
    steps.dedup_by(|slower, faster| *slower > 0.999 * *faster);
    let steps = steps.iter().step_by(steps.len().div_ceil(MAX_CLASSES - 1).max(1)).rev();
    let class = |&speed: &f32| {
        let leaps = leaps.iter().filter(|leap| leap.least_speed <= speed).copied().collect();
        (speed, Kind { radius: plan.groups[request.group].largest_radius(), leaps })
    };
    [&slowest].into_iter().chain(steps).map(class).collect()
}
