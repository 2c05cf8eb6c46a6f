//! What the host does to single agents.

use crate::agent::State;
use crate::compile::control::{Edit, EditKind};
use crate::compile::{AgentField, Plan};
use crate::cpu::shared::*;
use crate::{Agent, Counters, Event, EventKind};

/// Returns the events that the edits raise.
pub(super) fn apply(
    plan: &Plan,
    state: &mut State,
    kind: EditKind,
    edits: &[Edit],
    new_memory: &[Vec4],
    counted: &mut Counters,
) -> Vec<Event> {
    let edit_for = |id| edits.binary_search_by_key(&id, |edit| edit.id).ok().map(|at| &edits[at]);
    let mut raised = Vec::new();
    match kind {
        EditKind::Spawn => {
            let fitting = edits.len().min(plan.census.capacity as usize - state.agents.len());
            for edit in &edits[..fitting] {
                state.agents.push(agent_of(edit, edit.group));
                raised.push(Event::raised(EventKind::Spawn, edit.id, edit.position));
            }
            state.memory.extend(&new_memory[..fitting * plan.memory.width as usize]);
            counted.blocked_spawns += (edits.len() - fitting) as u64;
        }
        EditKind::Remove => state.retain(|agent, _| {
            let leaving = Event::raised(EventKind::Remove, agent.id, agent.position.into());
            edit_for(agent.id).inspect(|_| raised.push(leaving)).is_none()
        }),
        EditKind::SetAgents => {
            for (agent, memory) in state.each_mut() {
                let Some(edit) = edit_for(agent.id) else { continue };
                *agent = agent_of(edit, agent.group);
                if let Some(field) = plan.memory.find(AgentField::Height) {
                    memory[field.index()] = edit.height;
                }
            }
        }
        EditKind::SetAttribute => {
            for (agent, memory) in state.each_mut() {
                let Some(edit) = edit_for(agent.id) else { continue };
                plan.memory.attributes_in_mut(memory)[edit.group as usize] = edit.position.x;
            }
        }
        EditKind::SetGoals | EditKind::SetGroupGoals => {
            for (agent, memory) in state.each_mut() {
                let id = if kind == EditKind::SetGoals { agent.id } else { agent.group };
                edit_for(id).inspect(|edit| give_goal(plan, agent, memory, edit.position));
            }
        }
    }
    raised
}

fn agent_of(edit: &Edit, group: u32) -> Agent {
    let &Edit { id, position, velocity, orientation, rotation, .. } = edit;
    Agent { id, group, position: position.into(), velocity: velocity.into(), orientation, rotation }
}

fn give_goal(plan: &Plan, agent: &Agent, memory: &mut [Vec4], goal: Vec3) {
    let goal = goal.extend(1.0);
    if std::mem::replace(&mut memory[plan.memory[AgentField::Goal].index()], goal) == goal {
        return;
    }
    let last = &mut memory[plan.memory[AgentField::Arrival].index()];
    last.w = if last.w == PRESENT { GONE } else { last.w };
    forget_routes(plan, agent, memory);
}

/// No route field has the goal node −1, so the agent chooses its waypoints anew.
pub(super) fn forget_routes(plan: &Plan, agent: &Agent, memory: &mut [Vec4]) {
    for request in plan.route_requests.iter().filter(|it| it.group == agent.group as usize) {
        memory[request.progress_field.index()].z = -1.0;
    }
}
