//! Where each slot is in its pattern. Twin of `shaders/formations/patterns.wgsl`.

use super::{FormationRecord, Formations};
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{Formation, FormationKind, Pattern, Vector, WedgePattern};
use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};
use std::f32::consts::{PI, TAU};

const LINE: u32 = 0;
const COLUMN: u32 = 1;
const WEDGE: u32 = 2;
const CIRCLE: u32 = 3;
const GRID: u32 = 4;
const LISTED: u32 = 5;
const MAX_PATTERNS: usize = 1024;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PatternRecord {
    pub shape: u32,
    /// The columns of a grid, or how many points are listed.
    pub count: u32,
    pub first_point: u32,
    /// Steps from the start of the play to the end of this pattern.
    pub end_step: u32,
    pub spacing: f32,
    /// The direction of a wedge's left arm from its point: one rank's offset, in spacings.
    pub back: f32,
    pub aside: f32,
    padding: u32,
}

/// Where a play is in one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlayState {
    pub pattern: PatternRecord,
    pub next: PatternRecord,
    /// How far `pattern` has blended into `next`, from 0 to 1.
    pub blend: f32,
    pub has_jumped: bool,
}

impl Formations {
    pub(super) fn add_patterns(
        &mut self,
        formation: &Formation,
        slots: u32,
        members: u32,
        dt: f32,
    ) -> Result<Vec<Pattern>, Diagnostic> {
        let is_emergent = formation.kind == FormationKind::Emergent;
        let timed = match (&formation.pattern, &formation.play[..]) {
            (Some(pattern), []) => vec![(pattern.clone(), dt)],
            (None, []) if is_emergent => vec![(WedgePattern::new().into(), dt)],
            (None, []) => {
                return Err(Diagnostic::new("the formation needs a `pattern` or a `play`"));
            }
            (None, play) => play.iter().map(|step| (step.pattern.clone(), step.seconds)).collect(),
            _ => return Err(Diagnostic::new("give `pattern` or `play`, not both").at("play")),
        };
        let mut end_step = 0_u32;
        for (index, (pattern, seconds)) in timed.iter().enumerate() {
            let place = |diagnostic: Diagnostic| {
                if formation.play.is_empty() {
                    diagnostic.at("pattern")
                } else {
                    diagnostic.at(index).at("play")
                }
            };
            let cause = match pattern {
                _ if self.patterns.len() == MAX_PATTERNS => "a scene has at most 1,024 patterns",
                Pattern::Overwatch(_) if !formation.play.is_empty() => {
                    "overwatch cannot be a part of a play"
                }
                Pattern::Overwatch(_)
                    if formation.leader.is_some() || formation.kind == FormationKind::Fixed =>
                {
                    "overwatch is neither fixed nor led"
                }
                Pattern::Wedge(_) => "",
                _ if is_emergent => "an emergent formation's pattern is a wedge",
                _ => "",
            };
            if !cause.is_empty() {
                return Err(place(Diagnostic::new(cause)));
            }
            end_step = end_step.saturating_add(((seconds / dt).round() as u32).max(1));
            let record = self.record_of(pattern, slots, members).map_err(place)?;
            self.patterns.push(PatternRecord { end_step, spacing: pattern.spacing(), ..record });
        }
        Ok(timed.into_iter().map(|(pattern, _)| pattern).collect())
    }

    fn record_of(
        &mut self,
        pattern: &Pattern,
        slots: u32,
        members: u32,
    ) -> Result<PatternRecord, Diagnostic> {
        let of = |shape| PatternRecord { shape, ..PatternRecord::default() };
        let mut listed = |points: &[Vector], least: u32, angle: &dyn Fn(usize) -> f32| {
            if points.len() < least as usize {
                return Err(Diagnostic::new(format!(
                    "needs at least {least} points, but has {}",
                    points.len()
                )));
            }
            let first_point = self.table.len() as u32;
            self.table
                .extend(points.iter().enumerate().map(|(at, point)| point.get().extend(angle(at))));
            Ok(PatternRecord { count: points.len() as u32, first_point, ..of(LISTED) })
        };
        Ok(match pattern {
            Pattern::Line(_) => of(LINE),
            Pattern::Column(_) => of(COLUMN),
            Pattern::Circle(_) => of(CIRCLE),
            Pattern::Wedge(wedge) => {
                let (aside, back) = (wedge.angle / 2.0).sin_cos();
                PatternRecord { back, aside, ..of(WEDGE) }
            }
            Pattern::Grid(grid) => {
                let filled = if members == 0 { slots } else { members.min(slots) };
                PatternRecord {
                    count: grid.columns.unwrap_or((filled as f32).sqrt().ceil() as u32),
                    ..of(GRID)
                }
            }
            Pattern::Offsets(list) => {
                listed(&list.offsets, 1, &|at| list.orientations.get(at).copied().unwrap_or(0.0))
                    .within("offsets")?
            }
            Pattern::Overwatch(overwatch) => {
                // Each place of cover faces its counterpart in the next bound. Those of the last
                // bound keep the direction of the advance.
                let half = slots.div_ceil(2) as usize;
                let onward = |at: usize| {
                    let from = if at + half < overwatch.cover.len() { at } else { at - half };
                    let way = overwatch.cover[from + half].get() - overwatch.cover[from].get();
                    way.y.atan2(way.x)
                };
                listed(&overwatch.cover, 2 * half as u32, &onward).within("cover")?
            }
        })
    }

    /// Where the play is at `step`, which counts from 1.
    pub fn play(&self, formation: &FormationRecord, step: u32) -> PlayState {
        let patterns =
            &self.patterns[formation.first_pattern as usize..][..formation.patterns as usize];
        let (last, repeats) = (patterns.len() - 1, formation.repeats != 0);
        let elapsed = step.wrapping_sub(1);
        let time = if repeats {
            elapsed % patterns[last].end_step
        } else {
            elapsed.min(patterns[last].end_step)
        };
        let index = patterns[..last].iter().filter(|pattern| pattern.end_step <= time).count();
        let start = index.checked_sub(1).map_or(0, |before| patterns[before].end_step);
        // A pattern is held for the first half of its time.
        let share =
            (2.0 * (time - start) as f32 / (patterns[index].end_step - start).max(1) as f32 - 1.0)
                .clamp(0.0, 1.0);
        PlayState {
            pattern: patterns[index],
            next: patterns[if index < last {
                index + 1
            } else if repeats {
                0
            } else {
                last
            }],
            blend: if formation.glides != 0 { share * share * (3.0 - 2.0 * share) } else { 0.0 },
            has_jumped: formation.glides == 0 && last > 0 && time == start && elapsed > 0,
        }
    }

    /// A slot's offset in a pattern of `count` slots, with the angle that it faces in w.
    pub fn slot_offset(&self, play: &PlayState, slot: u32, count: u32) -> Vec4 {
        let here = self.offset_in(&play.pattern, slot, count);
        if play.blend == 0.0 {
            return here;
        }
        let change = self.offset_in(&play.next, slot, count) - here;
        here + change.with_w(change.w - TAU * (change.w / TAU - 0.499).ceil()) * play.blend
    }

    fn offset_in(&self, pattern: &PatternRecord, slot: u32, count: u32) -> Vec4 {
        let flat = |x: f32, y: f32| (Vec3::new(x, y, 0.0) * pattern.spacing).extend(0.0);
        match pattern.shape {
            LINE => flat(0.0, (count - 1) as f32 / 2.0 - slot as f32),
            COLUMN => flat(-(slot as f32), 0.0),
            WEDGE => {
                let rank = slot.div_ceil(2) as f32;
                flat(-rank * pattern.back, if slot % 2 == 1 { rank } else { -rank } * pattern.aside)
            }
            CIRCLE if count == 1 => Vec4::ZERO,
            CIRCLE => {
                let (angle, radius) =
                    (TAU * slot as f32 / count as f32, 0.5 / (PI / count as f32).sin());
                flat(radius * angle.cos(), radius * angle.sin()).with_w(angle)
            }
            GRID => {
                let across = (pattern.count - 1) as f32 / 2.0;
                flat(-((slot / pattern.count) as f32), across - (slot % pattern.count) as f32)
            }
            _ => self.table[(pattern.first_point + slot) as usize],
        }
    }

    /// The cover that a slot holds after `bounds` advances. Even slots are one half of the squad.
    pub fn cover_of(&self, formation: &FormationRecord, slot: u32, bounds: u32) -> Vec4 {
        let block = bounds + ((bounds ^ slot) & 1);
        let first = self.patterns[formation.first_pattern as usize].first_point;
        self.table[(first + block * formation.slots.div_ceil(2) + slot / 2) as usize]
    }
}
