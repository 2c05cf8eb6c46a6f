//! Runs one agent's step with a trace, and reports what the trace holds.

use super::{shared::*, steer::advance, step::Step};
use crate::agent::{Agent, State};
use crate::compile::Plan;
use crate::inspection::{Contribution, Inspection, Neighbour, Wish};
use crate::scene::{self, Behaviour, BehaviourKind};

pub(crate) fn inspect(plan: &Plan, mut state: State, id: u32) -> Option<Inspection> {
    let mut step = Step::new(plan, &mut state, Default::default());
    step.run_up_to_steering();
    let mut context = step.context;
    let state = &*context.state;
    let index = state.agents.iter().position(|agent| agent.id == id)?;
    let (start, memory) = (state.agents[index], state.memory_of(index).to_vec());
    let reported = |agent: Agent, memory: &[Vec4]| {
        let alone = State { agents: vec![agent], memory: memory.into(), ..State::default() };
        plan.report()(alone).pop()
    };
    let agent = reported(start, &memory)?;
    let attributes = plan.memory.attributes_in(&memory);

    let mut neighbours = Neighbours::default();
    let mut stepped = |context: &StepContext| {
        let mut memory = memory.clone();
        context.bins.as_ref().inspect(|bins| bins.sweep(context, &start, &mut neighbours));
        reported(advance(context, &start, &mut memory, &neighbours).0, &memory)
    };
    // With a trace the agent steers, even in a step in which it would hold its wish.
    let next = stepped(&context)?;
    context.trace = Some(Default::default());
    stepped(&context)?;
    let trace = context.trace?.into_inner().ok()?;

    let group = &plan.groups[start.group as usize];
    let root = Branch::Behaviour(&group.root);
    let wish = *trace.results.get(&root.node())?;
    let mut seen = [&trace.seen[..], &neighbours.nearest].concat();
    seen.sort_by_key(|other| (other.distance.to_bits(), other.id));
    seen.dedup_by_key(|other| other.id);
    let place = |other: &Other| (Vec3::from(start.position) + other.offset).into();
    let mut targets = Vec::new();
    for target in trace.targets.iter().map(Vec3::to_array) {
        if !targets.contains(&target) {
            targets.push(target);
        }
    }
    Some(Inspection {
        agent,
        next,
        radius: group.limits.of(plan.seed, id).radius,
        limit: trace.limit,
        wish: wish.into(),
        behaviours: root.contributions(&trace, attributes, Scale::WHOLE),
        attributes: plan.attributes.names.iter().cloned().zip(attributes.iter().copied()).collect(),
        without_twin: plan.without_twin(start.group as usize).map(str::to_owned).collect(),
        sight: group.reach.max(group.avoidance_reach()),
        neighbours: seen.iter().map(|it| Neighbour { id: it.id, position: place(it) }).collect(),
        targets,
        waypoint: trace.way.first().map(Vec3::to_array),
        path: trace.way.iter().skip(1).map(Vec3::to_array).collect(),
        route_field: trace.route_field,
        slot: trace.slot.map(Vec3::into),
        probes: trace.probes,
    })
}

impl From<Steering> for Wish {
    fn from(steering: Steering) -> Self {
        Self { linear: steering.linear.into(), angular: steering.angular }
    }
}

/// Weights and limits only ever scale a result's linear and angular parts.
#[derive(Clone, Copy)]
struct Scale {
    linear: f32,
    angular: f32,
}

impl Scale {
    const WHOLE: Self = Self { linear: 1.0, angular: 1.0 };

    /// This scale times the one that turned `before` into `after`, or times `unknown` where
    /// there was nothing to scale.
    fn times(self, before: Steering, after: Steering, unknown: f32) -> Self {
        let ratio = |before: f32, after: f32| if before > 1e-12 { after / before } else { unknown };
        Self {
            linear: self.linear * ratio(before.linear.length(), after.linear.length()),
            angular: self.angular * ratio(before.angular.abs(), after.angular.abs()),
        }
    }

    fn of(self, steering: Steering) -> Steering {
        Steering { linear: steering.linear * self.linear, angular: steering.angular * self.angular }
    }
}

#[derive(Clone, Copy)]
enum Branch<'a> {
    Behaviour(&'a Behaviour),
    State(&'a scene::State),
}

impl Branch<'_> {
    fn node(self) -> Node {
        match self {
            Self::Behaviour(behaviour) => Node::of(behaviour),
            Self::State(state) => Node::of(state),
        }
    }

    fn children(self) -> Vec<Self> {
        let behaviours = match self {
            Self::Behaviour(Behaviour { kind: BehaviourKind::States(states), .. }) => {
                return states.of.iter().map(Self::State).collect();
            }
            Self::Behaviour(behaviour) => behaviour.needs().children().unwrap_or_default(),
            Self::State(state) => &state.steer,
        };
        behaviours.iter().map(Self::Behaviour).collect()
    }

    /// The contributions of this branch's children. `scale` is how much of the branch's own result
    /// reaches the wish.
    fn contributions(self, trace: &Trace, attributes: &[f32], scale: Scale) -> Vec<Contribution> {
        let children = self.children();
        let part_of = |child: &Self| trace.parts.get(&child.node()).copied();
        let sum = children.iter().filter_map(part_of).fold(Steering::NONE, Steering::added);
        let result = trace.results.get(&self.node()).copied().unwrap_or_default();
        let scale = scale.times(sum, result, 1.0);
        let contribution = |child: &Self| {
            let (name, weight) = match child {
                Self::Behaviour(Behaviour { kind, weight, weight_from, .. }) => {
                    let name = match kind {
                        BehaviourKind::Custom(custom) => custom.name.as_str(),
                        _ => kind.type_name(),
                    };
                    (name, weight_from.as_ref().map_or(*weight, |from| from.value(attributes)))
                }
                Self::State(state) => (state.name.as_str(), 1.0),
            };
            let (asked, part) = (trace.results.get(&child.node()).copied(), part_of(child));
            let fallback_scale = if part.is_some() { weight } else { 0.0 };
            let part = part.unwrap_or_default();
            let own_scale = scale.times(asked.unwrap_or_default(), part, fallback_scale);
            Contribution {
                name: name.into(),
                weight,
                asked: asked.map(Wish::from),
                share: scale.of(part).into(),
                won: trace.winners.values().any(|&winner| winner == child.node()),
                children: child.contributions(trace, attributes, own_scale),
            }
        };
        children.iter().map(contribution).collect()
    }
}
