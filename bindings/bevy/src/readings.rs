//! What comes back from the GPU: events, counters and followed agents. Nothing here waits.

use crate::messages::Errors;
use crate::{FollowsAgent, Throng, ThrongEvent, ties::Owners};
use bevy::prelude::*;
use std::collections::VecDeque;
use throng::{Agent, Counters, Error, Event, Pending, Simulation, wgpu};

#[derive(Debug)]
struct Request {
    step: u64,
    events: Pending<Vec<Event>>,
    counters: Pending<Counters>,
    followed: Option<Pending<Vec<Agent>>>,
}

#[derive(Debug, Default)]
pub struct Readings {
    /// The oldest first.
    requests: VecDeque<Request>,
    /// The step and the followed ids of the last request.
    requested: Option<(u64, Vec<u32>)>,
    pub counters: Counters,
    /// By id, and as they were after `step`.
    followed: Vec<Agent>,
    step: u64,
}

impl Readings {
    pub fn request(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        simulation: &mut Simulation,
        ids: &[u32],
    ) -> Result<(), Error> {
        let step = simulation.steps_done();
        if self.requested.as_ref().is_some_and(|last| last.0 == step && last.1 == ids) {
            return Ok(());
        }
        self.requested = Some((step, ids.to_vec()));
        let followed = (!ids.is_empty()).then(|| simulation.request_agents_by_id(encoder, ids));
        self.requests.push_back(Request {
            step,
            followed: followed.transpose()?,
            counters: simulation.request_counters(encoder)?,
            events: simulation.request_events(encoder)?,
        });
        Ok(())
    }

    /// Takes in the oldest request if it is ready, and returns its events.
    fn next(&mut self) -> Result<Option<Vec<Event>>, Error> {
        let Some(request) = self.requests.pop_front() else { return Ok(None) };
        let followed = request.followed.as_ref().map_or(Ok(Some(Vec::new())), Pending::get)?;
        let (Some(events), Some(counters), Some(followed)) =
            (request.events.get()?, request.counters.get()?, followed)
        else {
            self.requests.push_front(request);
            return Ok(None);
        };
        (self.counters, self.followed, self.step) = (counters, followed, request.step);
        Ok(Some(events))
    }
}

pub fn receive(
    mut throngs: Query<(Entity, &mut Throng)>,
    mut messages: MessageWriter<ThrongEvent>,
    mut errors: Errors,
) {
    for (throng, mut component) in &mut throngs {
        let Some(running) = &mut component.running else { continue };
        let dropped = running.readings.counters.dropped_events;
        while let Some(Some(events)) = errors.check(throng, running.readings.next()) {
            messages.write_batch(events.into_iter().map(|event| {
                let Event { step, kind, id, position, shooter, .. } = event;
                let position = running.placement.point_in_world(position);
                ThrongEvent { throng, step, kind, id, position, shooter }
            }));
        }
        if running.readings.counters.dropped_events > dropped {
            errors.check(throng, Err::<(), _>("events were lost; raise the scene's `max_events`"));
        }
    }
}

pub fn follow(
    mut followers: Query<(Entity, &FollowsAgent, &mut Transform, Option<&ChildOf>)>,
    throngs: Query<&Throng>,
    parents: Query<&GlobalTransform>,
    owners: Owners,
    mut errors: Errors,
) {
    for (entity, &FollowsAgent(id), mut transform, parent) in &mut followers {
        let throng = owners.of(entity, &mut errors).and_then(|throng| throngs.get(throng).ok());
        let Some(running) = throng.and_then(|throng| throng.running.as_ref()) else { continue };
        let Readings { followed, step, .. } = &running.readings;
        let Ok(at) = followed.binary_search_by_key(&id, |agent| agent.id) else { continue };
        // The reading is a few steps old, and the picture is not.
        let age = (running.simulation.steps_done() - step) as f32 * running.simulation.scene().dt;
        let position = Vec3::from(followed[at].position) + Vec3::from(followed[at].velocity) * age;
        let in_world = Transform::from_translation(running.placement.point_in_world(position))
            .with_rotation(running.placement.rotation_in_world(&followed[at]));
        let parent = parent.and_then(|child_of| parents.get(child_of.parent()).ok());
        let local = parent.map_or(in_world, |it| GlobalTransform::from(in_world).reparented_to(it));
        (transform.translation, transform.rotation) = (local.translation, local.rotation);
    }
}
