//! Compares a GPU with the CPU reference, one step at a time.

mod projectiles;

use crate::agent::State;
use crate::compile::Plan;
use crate::cpu::bin::all_pairs;
use crate::cpu::population::{sinks::leaves, sources::emit};
use crate::cpu::shared::{Neighbours, StepContext, within_a_turn};
use crate::cpu::{steer::advance, step::Step};
use crate::random::{scramble, unit_cube, unit_interval};
use crate::{Agent, Error, Gpu, Scene, Simulation};
use glam::{Vec3, Vec4};
use rayon::prelude::*;
use std::{collections::BTreeSet, fmt};

const TOLERANCE: f32 = 1e-4;
/// The reference examines all pairs, so a large scene is compared on this many agents a step.
const MAX_COMPARED: usize = 2000;
const NUDGES: u32 = 64;
/// The largest share of agents that may be excused as on a threshold; more would hide real
/// differences.
const MAX_ON_THRESHOLD: f64 = 0.02;

/// What [`verify`] found. Counts are summed over the compared steps.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// Agents and projectiles compared.
    pub compared: u64,
    /// Agents that differed, but no more than the reference does from itself when their start is
    /// nudged by a rounding error: a neighbour right on the radius, for example.
    pub on_threshold: u64,
    /// Agents in a pile-up. They were compared with the CPU grid, which draws the same sample.
    pub capped: u64,
    /// Agents that were not compared, because their group uses a behaviour in `without_twin`.
    pub skipped: u64,
    /// The custom behaviours in use that have no Rust twin.
    pub without_twin: BTreeSet<String>,
    /// The largest difference among the agents that agreed, as a share of the tolerance.
    pub worst: f32,
    /// The agents that differed.
    pub mismatches: Vec<Mismatch>,
}

impl Verdict {
    /// Whether nobody differed, and at most 2% (or two agents) sat on a threshold. It says nothing
    /// of the agents that were `skipped`.
    pub fn passed(&self) -> bool {
        let allowed = (self.compared as f64 * MAX_ON_THRESHOLD).max(2.0);
        self.mismatches.is_empty() && self.on_threshold as f64 <= allowed
    }
}

/// An agent that the GPU and the reference moved differently. It prints as one line.
#[derive(Clone, Debug)]
pub struct Mismatch(String);

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// Runs the scene for `steps` steps and compares some of them, the first included, with the CPU
/// reference. Flocks are chaotic, so both sides start each compared step from the GPU's state.
///
/// Velocity, position, orientation, rotation and what behaviours remember must agree within 1e-4,
/// times the agent's top speed or rotation where that is above 1.
///
/// # Errors
///
/// Those of [`Simulation::new`]. A disagreement is no error: see [`Verdict::passed`].
pub fn verify(gpu: &Gpu, scene: &Scene, steps: u64) -> Result<Verdict, Error> {
    verify_running(&mut Simulation::new(gpu, scene)?, steps)
}

pub(crate) fn verify_running(simulation: &mut Simulation, steps: u64) -> Result<Verdict, Error> {
    let (mut verdict, mut done) = (Verdict::default(), 0);
    while done < steps {
        let before = simulation.state()?;
        simulation.step(1)?;
        compare_step(&simulation.plan, before, &simulation.state()?, &mut verdict);
        // Every step at first, then ever more sparsely.
        let skipped = (done / 2).min((steps - done).saturating_sub(2));
        simulation.step(skipped)?;
        done += 1 + skipped;
    }
    Ok(verdict)
}

fn compare_step(plan: &Plan, mut before: State, after: &State, verdict: &mut Verdict) {
    let (step, ids) = (after.step, Vec::from_iter(before.agents.iter().map(|agent| agent.id)));
    let mut on_cpu = Step::new(plan, &mut before);
    on_cpu.context.is_oracle = true;
    on_cpu.run_up_to_steering();
    let reference = Reference { context: on_cpu.context };
    if let Err(cause) = check_population(&reference.context, &ids, after) {
        return verdict.mismatches.push(Mismatch(format!("step {step}: {cause}")));
    }
    projectiles::compare(&reference.context, &on_cpu.next, after, verdict);
    let chosen = sample_with_twins(plan, reference.context.state, verdict).into_par_iter();
    let outcomes: Vec<_> = chosen.map(|index| reference.compare_agent(index, after)).collect();
    for (outcome, capped) in outcomes {
        verdict.compared += 1;
        verdict.capped += u64::from(capped);
        match outcome {
            Outcome::Agrees(share) => verdict.worst = verdict.worst.max(share),
            Outcome::OnThreshold => verdict.on_threshold += 1,
            Outcome::Differs(how) => {
                verdict.mismatches.push(Mismatch(format!("step {step}, {how}")))
            }
        }
    }
}

/// Checks who is there after a step, given the sorted `ids` before it.
fn check_population(context: &StepContext, ids: &[u32], after: &State) -> Result<(), &'static str> {
    let (emitted, _) = emit(context);
    if !after.agents.ends_with(&emitted.agents) || !after.memory.ends_with(&emitted.memory) {
        return Err("the sources emitted other agents");
    }
    let stayed = &after.agents[..after.agents.len() - emitted.agents.len()];
    let mut expected = ids.iter();
    let all_known = stayed.iter().all(|agent| expected.any(|&id| id == agent.id));
    let may_shrink = context.plan.population.is_changing();
    if all_known && (may_shrink || stayed.len() == ids.len()) {
        Ok(())
    } else {
        Err("agents were lost or doubled")
    }
}

/// The sample, without the agents whose group uses a custom behaviour with no twin. `verdict`
/// counts those as skipped.
fn sample_with_twins(plan: &Plan, state: &State, verdict: &mut Verdict) -> Vec<usize> {
    let missing: Vec<Vec<&str>> =
        (0..plan.groups.len()).map(|group| plan.without_twin(group).collect()).collect();
    verdict.without_twin.extend(missing.iter().flatten().map(|name| name.to_string()));
    let has_twins = |index: &usize| missing[state.agents[*index].group as usize].is_empty();
    verdict.skipped += (0..state.agents.len()).filter(|index| !has_twins(index)).count() as u64;
    sample(plan, state).into_iter().filter(has_twins).collect()
}

/// Indices to compare: a fresh draw in each step, with an equal share for each group.
fn sample(plan: &Plan, state: &State) -> Vec<usize> {
    let share = (MAX_COMPARED / plan.census.counts.len()) as f32;
    let mut counts = vec![0; plan.census.counts.len()];
    state.agents.iter().for_each(|agent| counts[agent.group as usize] += 1);
    let is_chosen = |index: &usize| {
        let agent = &state.agents[*index];
        let draw = unit_interval(scramble(agent.id ^ scramble(state.step)));
        draw * (counts[agent.group as usize] as f32) < share
    };
    (0..state.agents.len()).filter(is_chosen).collect()
}

enum Outcome {
    Agrees(f32),
    OnThreshold,
    Differs(String),
}

struct Reference<'a> {
    context: StepContext<'a>,
}

type Stepped = (Agent, Vec<Vec4>);

impl Reference<'_> {
    /// Steps the agent at `index` from the state `start`. Also returns whether its search was
    /// capped.
    fn step(&self, index: usize, start: &Agent) -> (Stepped, bool) {
        let mut neighbours = Neighbours::default();
        self.context.bins.iter().for_each(|bins| bins.sweep(&self.context, start, &mut neighbours));
        let capped = neighbours.capped > 0;
        if !capped {
            all_pairs(&self.context, start, &mut neighbours);
        }
        let mut memory = self.context.state.memory_of(index).to_vec();
        ((advance(&self.context, start, &mut memory, &neighbours).0, memory), capped)
    }

    fn compare_agent(&self, index: usize, after: &State) -> (Outcome, bool) {
        let (plan, start) = (self.context.plan, &self.context.state.agents[index]);
        let (expected, capped) = self.step(index, start);
        let at = after.agents.binary_search_by_key(&start.id, |agent| agent.id);
        let agrees_on_removal =
            |(agent, memory): &Stepped| leaves(&self.context, agent, memory) == at.is_err();
        if !agrees_on_removal(&expected) {
            let mut nudges =
                (0..NUDGES).map(|nudge| self.step(index, &nudged(plan, start, nudge)).0);
            let how = format!("agent {} left on one side only", start.id);
            let is_on_threshold = nudges.any(|stepped| agrees_on_removal(&stepped));
            return (
                if is_on_threshold { Outcome::OnThreshold } else { Outcome::Differs(how) },
                capped,
            );
        }
        let Ok(at) = at else { return (Outcome::Agrees(0.0), capped) };
        let found = (after.agents[at], after.memory_of(at).to_vec());
        let errors = differences(plan, &expected, &found);
        // Written so that a NaN fails.
        if errors.iter().all(|error| error.abs() <= 1.0) {
            return (
                Outcome::Agrees(errors.iter().fold(0.0, |most, error| error.abs().max(most))),
                capped,
            );
        }

        let (mut lowest, mut highest) = (errors.clone(), errors);
        for nudge in 0..NUDGES {
            let (nudged, _) = self.step(index, &nudged(plan, start, nudge));
            for (which, error) in differences(plan, &nudged, &found).into_iter().enumerate() {
                lowest[which] = lowest[which].min(error);
                highest[which] = highest[which].max(error);
            }
            if lowest.iter().all(|&low| low <= 1.0) && highest.iter().all(|&high| high >= -1.0) {
                return (Outcome::OnThreshold, capped);
            }
        }
        let name = &plan.scene.group[start.group as usize].name;
        let show = |(agent, memory): &Stepped| {
            let Agent { position, velocity, orientation, rotation, .. } = agent;
            let fields = plan.memory.names(start.group as usize).into_iter().zip(memory);
            let memory = String::from_iter(fields.map(|(name, value)| format!(", {name} {value}")));
            format!(
                "at {position:?} moving {velocity:?} facing {orientation} turning {rotation}{memory}"
            )
        };
        let how = format!(
            "agent {} of `{name}`: GPU {}; CPU {}",
            start.id,
            show(&found),
            show(&expected)
        );
        (Outcome::Differs(how), capped)
    }
}

/// Each number's difference, in units of its tolerance.
fn differences(plan: &Plan, (a, a_memory): &Stepped, (b, b_memory): &Stepped) -> Vec<f32> {
    let limits = plan.groups[a.group as usize].limits.of(plan.seed, a.id);
    let (speed, spin) = (limits.max_speed.max(1.0), limits.max_rotation.max(1.0));
    let (position, velocity) = (Vec3::from(a.position), Vec3::from(a.velocity));
    // Far from the origin, neighbouring floats are further apart than the tolerance.
    let rounding = 2.0 * f32::EPSILON * position.abs().max_element();
    let moved = plan.space.offset_between(position, b.position.into());
    // A slow agent's heading magnifies any difference in its velocity.
    let slowness = (speed / velocity.truncate().length().max(1e-3 * speed)).max(1.0);

    let mut errors = Vec::new();
    errors.extend((moved / (TOLERANCE * (speed * plan.scene.dt).max(1.0) + rounding)).to_array());
    errors.extend(((Vec3::from(b.velocity) - velocity) / (TOLERANCE * speed)).to_array());
    let facing_tolerance = if plan.groups[a.group as usize].turns { 1.0 } else { slowness };
    errors.push(within_a_turn(b.orientation - a.orientation) / (TOLERANCE * facing_tolerance));
    errors.push((b.rotation - a.rotation) / (TOLERANCE * spin));
    for (a, b) in a_memory.iter().zip(b_memory) {
        errors.extend(((b - a) / (TOLERANCE * a.abs().max(Vec4::ONE))).to_array());
    }
    errors
}

/// The agent with its position, velocity and orientation changed by a few rounding errors.
fn nudged(plan: &Plan, agent: &Agent, nudge: u32) -> Agent {
    let jitter = |salt: u32| unit_cube(scramble(nudge * 4 + salt)) * 2.0 - 1.0;
    let shifted = |vector: [f32; 3], salt| {
        let size = 8.0 * f32::EPSILON * Vec3::from(vector).abs().max_element().max(1.0);
        (Vec3::from(vector) + jitter(salt) * size * Vec3::new(1.0, 1.0, plan.space.volume.into()))
            .into()
    };
    Agent {
        // Agents on one spot would be pulled apart, so half of the nudges keep the position.
        position: if nudge.is_multiple_of(2) { shifted(agent.position, 0) } else { agent.position },
        velocity: shifted(agent.velocity, 1),
        orientation: agent.orientation + jitter(2).x * 1e-5,
        ..*agent
    }
}
