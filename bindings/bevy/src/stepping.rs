//! Taking in what the game has changed, and recording steps.

use crate::running::{NextStart, Running};
use crate::{Throng, ThrongScene, messages::Errors, ties::Ties};
use bevy::prelude::*;
use throng::Update;

/// Reads scenes that have loaded or changed.
pub fn reload(
    mut throngs: Query<(Entity, &mut Throng)>,
    mut changes: MessageReader<AssetEvent<ThrongScene>>,
    scenes: Res<Assets<ThrongScene>>,
    time: Res<Time<Fixed>>,
    mut errors: Errors,
) {
    let changes = Vec::from_iter(changes.read());
    for (entity, mut throng) in &mut throngs {
        if throng.has_read_asset && !changes.iter().any(|it| it.is_modified(&throng.asset)) {
            continue;
        }
        let Some(ThrongScene(scene)) = scenes.get(&throng.asset) else { continue };
        let scene = scene.clone().dt(time.timestep().as_secs_f32());
        throng.has_read_asset = true;
        let outcome = throng.running.as_mut().map_or(Ok(Update::NeedsRestart), |running| {
            let tied = running.tied_obstacles().to_vec();
            running.update(scene.clone(), &tied)
        });
        if errors.check(entity, outcome) == Some(Update::NeedsRestart) {
            throng.next_start = Some(NextStart { scene, keeps_agents: false });
        }
    }
}

pub fn step(
    mut throngs: Query<(Entity, &mut Throng)>,
    ties: Ties,
    time: Res<Time<Fixed>>,
    mut errors: Errors,
) {
    for (entity, throng) in &mut throngs {
        let Throng { running: Some(running), next_start, paused: false, .. } = throng.into_inner()
        else {
            continue;
        };
        running.placement = ties.placement(entity, running.simulation.scene());
        let obstacles = ties.obstacles(entity, &running.placement, &mut errors);
        let dt = time.timestep().as_secs_f32();
        let has_changed =
            obstacles != running.tied_obstacles() || dt != running.simulation.scene().dt;
        if has_changed && next_start.is_none() {
            let scene = running.untied_scene().dt(dt);
            let outcome = running.update(scene.clone(), &obstacles);
            // The first obstacle, and losing the last, need other shaders.
            if errors.check(entity, outcome) == Some(Update::NeedsRestart) {
                *next_start = Some(NextStart { scene, keeps_agents: true });
            }
        }
        move_markers_and_agents(entity, running, &ties, &mut errors);
        running.simulation.record(&mut running.encoder, 1);
    }
}

fn move_markers_and_agents(
    throng: Entity,
    running: &mut Running,
    ties: &Ties,
    errors: &mut Errors,
) {
    let Running { simulation, placement, .. } = running;
    for (entity, name, place) in ties.markers(throng, placement, errors) {
        if !simulation.markers().any(|marker| marker == (name, place)) {
            errors.check(entity, simulation.set_marker(name, place));
        }
    }
    let (entities, agents): (Vec<_>, Vec<_>) =
        ties.controlled(throng, placement, errors).into_iter().unzip();
    // One call is one pass over all agents. Only after a refusal is each tried alone.
    if !agents.is_empty() && simulation.set_agents(&agents).is_err() {
        for (entity, agent) in entities.into_iter().zip(agents) {
            errors.check(entity, simulation.set_agents(&[agent]));
        }
    }
}
