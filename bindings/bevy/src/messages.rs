//! What the plugin tells the game.

use bevy::prelude::*;
use std::collections::BTreeSet;
use throng::EventKind;

/// Something that happened to an agent. It comes a few frames after its step, and in order.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThrongEvent {
    /// The entity with the [`Throng`](crate::Throng).
    pub throng: Entity,
    /// The step, counted from 1.
    pub step: u64,
    /// What happened.
    pub kind: EventKind,
    /// The agent's id.
    pub id: u32,
    /// Where it happened.
    pub position: Vec3,
    /// For a hit, the id of the agent that fired.
    pub shooter: Option<u32>,
}

/// Something that the plugin could not do. It is logged too.
#[derive(Message, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThrongError {
    /// The entity whose component is at fault.
    pub entity: Entity,
    /// The place and the cause.
    pub message: String,
}

/// Reports a mistake once for as long as it lasts, however often the system runs into it.
#[derive(bevy::ecs::system::SystemParam)]
pub struct Errors<'w, 's> {
    writer: MessageWriter<'w, ThrongError>,
    /// Those of the system's last run, and of this one.
    reported: Local<'s, [BTreeSet<(Entity, String)>; 2]>,
}

impl Errors<'_, '_> {
    pub fn check<T>(&mut self, entity: Entity, outcome: Result<T, impl ToString>) -> Option<T> {
        let report = |message: String| {
            let [before, now] = &mut *self.reported;
            let key = (entity, message.clone());
            if !before.contains(&key) && !now.contains(&key) {
                error!("{entity}: {message}");
                self.writer.write(ThrongError { entity, message });
            }
            now.insert(key);
        };
        outcome.map_err(|cause| cause.to_string()).map_err(report).ok()
    }
}

impl Drop for Errors<'_, '_> {
    fn drop(&mut self) {
        self.reported[0] = std::mem::take(&mut self.reported[1]);
    }
}
