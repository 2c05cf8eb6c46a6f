//! Pairs the events that the reference raises with the GPU's.

use super::difference::{Difference, worst};
use super::verdict::Mismatch;
use crate::geometry::Space;
use crate::{Event, EventKind};
use glam::Vec3;
use std::ops::Range;

/// Some of the GPU's events of one step.
pub(super) struct GpuEvents {
    /// In the order of their ids, each with whether an event of the reference has accounted for it.
    list: Vec<(Event, bool)>,
    step: u64,
    space: Space,
    /// Whether the buffer was full, so that any event may have been dropped.
    is_full: bool,
}

/// How some expected events compare with the GPU's.
#[derive(Default)]
pub(super) struct Pairing {
    pub differences: Vec<Difference>,
    /// Indices of the GPU's events.
    pub paired: Vec<usize>,
    /// Expected events that found the buffer full.
    pub dropped: u64,
}

/// What raises an event.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Source,
    Weapon,
    Agent,
}

impl Origin {
    fn of(kind: EventKind) -> Self {
        use EventKind::*;
        match kind {
            Spawn => Self::Source,
            Fire | Impact | Hit | NoSolution => Self::Weapon,
            Arrive | Remove | Deadlock | LeftOver | Jump | Land | Unreachable | Settle | Stuck => {
                Self::Agent
            }
        }
    }
}

impl GpuEvents {
    pub fn new(all: &[Event], origin: Origin, step: u64, space: Space, is_full: bool) -> Self {
        let own = all.iter().filter(|event| Origin::of(event.kind) == origin);
        let mut list = Vec::from_iter(own.map(|&event| (event, false)));
        list.sort_by_key(|(event, _)| event.id);
        Self { list, step, space, is_full }
    }

    fn indices_of(&self, id: u32) -> Range<usize> {
        self.list.partition_point(|(event, _)| event.id < id)
            ..self.list.partition_point(|(event, _)| event.id <= id)
    }

    /// Gives each expected event the nearest of the GPU's with its kind and id that is still free.
    pub fn pair(&self, expected: &[Event], tolerance: f32) -> Pairing {
        let mut pairing = Pairing::default();
        for event in expected {
            let candidates = self.indices_of(event.id).filter(|index| {
                let (found, is_taken) = self.list[*index];
                found.kind == event.kind && !is_taken && !pairing.paired.contains(index)
            });
            let nearest = candidates
                .map(|index| (index, self.differences(&self.list[index].0, event, tolerance)))
                .min_by(|(_, a), (_, b)| worst(a).total_cmp(&worst(b)))
                .filter(|(_, differences)| !self.is_full || worst(differences) <= 1.0);
            match nearest {
                Some((index, differences)) => {
                    pairing.paired.push(index);
                    pairing.differences.extend(differences);
                }
                None if self.is_full => pairing.dropped += 1,
                None => pairing.differences.push(presence(event.kind, 0, 1)),
            }
        }
        pairing
    }

    /// As [`Self::pair`], where `expected` is all that may have this id.
    pub fn pair_all_of(&self, id: u32, expected: &[Event], tolerance: f32) -> Pairing {
        let mut pairing = self.pair(expected, tolerance);
        for index in self.indices_of(id).filter(|index| !pairing.paired.contains(index)) {
            pairing.differences.push(presence(self.list[index].0.kind, 1, 0));
        }
        pairing
    }

    fn differences(&self, gpu: &Event, cpu: &Event, tolerance: f32) -> [Difference; 5] {
        let (name, points) = (cpu.kind.name(), [gpu.position, cpu.position].map(Vec3::from));
        let [x, y, z] = Difference::point(name, &self.space, points, tolerance);
        [
            Difference::whole([name, "event's step"], gpu.step as f64, self.step as f64),
            Difference::whole(
                [name, "event's shooter"],
                gpu.shooter.unwrap_or(0),
                cpu.shooter.unwrap_or(0),
            ),
            x.renamed([name, "event's x"]),
            y.renamed([name, "event's y"]),
            z.renamed([name, "event's z"]),
        ]
    }

    /// Marks a pairing's events as accounted for, or as free again.
    pub fn set_taken(&mut self, pairing: &Pairing, is_taken: bool) {
        pairing.paired.iter().for_each(|&index| self.list[index].1 = is_taken);
    }

    pub fn free(&self) -> impl Iterator<Item = &Event> {
        self.list.iter().filter(|(_, is_taken)| !is_taken).map(|(event, _)| event)
    }

    /// For an event that nothing in the reference accounts for.
    pub fn extra(&self, event: &Event) -> Mismatch {
        let subject = format!("an event of agent {} at {:?}", event.id, event.position);
        Mismatch::new(self.step, subject, [presence(event.kind, 1, 0)])
    }
}

fn presence(kind: EventKind, gpu: u32, cpu: u32) -> Difference {
    Difference::whole([kind.name(), "events"], gpu, cpu)
}
