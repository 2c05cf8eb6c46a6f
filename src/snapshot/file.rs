//! A simulation's whole state as a file. All numbers are little-endian:
//!
//! `THRONGSN`, the version (u32), the length of the body (u64), the body, and the body's CRC-32.
//!
//! The body's sections are the outline, the totals, the worst overlap, the markers, the agents,
//! the memory fields that are stored by position, and then a name and its words for each shared
//! buffer and each [field that is stored by name](super::named_fields).
//!
//! What the behaviours keep in memory fields and shared buffers is a part of the format. A change
//! to its meaning or order needs a new version, and a migration from this one. Version 1 lacks only
//! the named fields and the last total, which all start at zero. `tests/fixtures` holds files that
//! every build must resume.

use super::{named_fields, validation};
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::{Plan, Schedule};
use crate::{Agent, Counters, Error};
use crate::{Scene, compile::formations::Membership};
use glam::{Vec3, Vec4};
use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::{path::Path, sync::Arc};

const MAGIC: &[u8; 8] = b"THRONGSN";
const VERSION: u32 = 2;
/// In an outline.
const LINES_BEFORE_GROUPS: usize = 3;
const WORDS_PER_AGENT: usize = 10;
const MAX_BODY_BYTES: u64 = 16 << 30;
/// No run reaches this total, and counting on from it cannot overflow.
const MAX_TOTAL: u64 = 1 << 62;
// Snapshots store these structs byte for byte, so neither can grow within a version.
const _: () = assert!(size_of::<PoolEntry>() == 80 && size_of::<Schedule>() == 48);

/// All that a simulation needs to go on as if it had never stopped, given the same scene.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// What the scene must have in common with the one that is resumed, one fact a line.
    outline: String,
    pub(crate) steps_done: u64,
    pub(crate) counters: Counters,
    pub(crate) markers: Vec<Vec3>,
    /// As it is stored; [`Self::state_for`] gives it as it runs.
    state: State,
}

impl Snapshot {
    pub(crate) fn new(plan: &Plan, steps_done: u64, counters: Counters, state: State) -> Self {
        let markers = plan.targets.markers.iter().map(|(_, at)| *at).collect();
        let state = named_fields::split_off(state, &plan.memory);
        Self { outline: outline(plan), steps_done, counters, markers, state }
    }

    /// `scene` with as many spare squads as the snapshot has, if that is all that tells them apart.
    /// They depend on `max_agents`, and snapshots of the first release have none.
    pub(crate) fn with_its_squads(&self, scene: &Scene, plan: &Plan) -> Option<Scene> {
        let anchors = self.outline.lines().skip(LINES_BEFORE_GROUPS + plan.census.own_groups);
        let spare = |(line, now): (&str, &Membership)| {
            line.split(' ').next()?.parse::<u32>().ok()?.checked_sub(now.squads - now.spare)
        };
        let memberships = &plan.formations.memberships;
        let saved: Vec<u32> = anchors.zip(memberships).map(spare).collect::<Option<_>>()?;
        if saved.iter().eq(memberships.iter().map(|membership| &membership.spare)) {
            return None;
        }
        let mut scene = scene.clone();
        scene.spare_squads = saved;
        self.state_for(&Plan::new(&scene).ok()?).is_ok().then_some(scene)
    }

    /// The state to go on from. Refuses a snapshot that was taken of another scene.
    pub(crate) fn state_for(&self, plan: &Plan) -> Result<State, Error> {
        let wanted = outline(plan);
        let lines =
            |text: &str| Vec::from_iter(text.lines().chain(["nothing more"]).map(str::to_owned));
        if let Some((saved, wanted)) =
            lines(&self.outline).into_iter().zip(lines(&wanted)).find(|(a, b)| a != b)
        {
            return Err(Error::Snapshot(format!(
                "it is of another scene: it has {saved}, where this scene has {wanted}"
            )));
        }
        let agents = &self.state.agents;
        if agents.len() > plan.census.capacity as usize {
            return Err(Error::Snapshot(format!(
                "it has {} agents, and this scene has room for {}; raise `max_agents`",
                agents.len(),
                plan.census.capacity
            )));
        }
        if !validation::matches_routes(&self.state, plan) {
            let cause =
                "its routes lead to other goals, or over another lattice, than this scene's";
            return Err(Error::Snapshot(cause.into()));
        }
        named_fields::joined(&self.state, &plan.memory)
            .filter(|_| self.markers.len() == plan.targets.markers.len())
            .filter(|state| validation::is_valid(state, plan))
            .map(|state| State { step: self.steps_done as u32, ..state })
            .ok_or_else(damaged)
    }

    /// Writes the snapshot. To replace a file safely, write to a new one and rename it.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let mut body = Writer::default();
        body.text(&self.outline);
        let mut counters = self.counters;
        let totals = [self.steps_done].into_iter().chain(totals(&mut counters).map(|total| *total));
        body.words(totals.flat_map(|total| [total as u32, (total >> 32) as u32]));
        body.floats([counters.worst_overlap]);
        body.floats(self.markers.iter().flat_map(Vec3::to_array));
        body.words(self.state.agents.iter().flat_map(|agent| {
            let numbers = agent
                .position
                .into_iter()
                .chain(agent.velocity)
                .chain([agent.orientation, agent.rotation]);
            [agent.id, agent.group].into_iter().chain(numbers.map(f32::to_bits))
        }));
        body.floats(self.state.memory.iter().flat_map(Vec4::to_array));
        for (name, words) in self.state.shared.iter() {
            body.text(name);
            body.words(words.iter().copied());
        }
        let (length, checksum) = (body.0.len() as u64, crc32fast::hash(&body.0));
        if length > MAX_BODY_BYTES {
            return Err(io::Error::other(too_large(length)));
        }
        let parts: [&[u8]; 5] = [
            MAGIC,
            &VERSION.to_le_bytes(),
            &length.to_le_bytes(),
            &body.0,
            &checksum.to_le_bytes(),
        ];
        parts.into_iter().try_for_each(|part| out.write_all(part))
    }

    /// Reads a snapshot file.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`] as for [`Self::read`], or [`Error::Memory`] if the host cannot hold it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let failed = |error: io::Error| Error::Snapshot(error.to_string());
        let file = crate::io::text::open(path.as_ref()).map_err(failed)?;
        let length = file.metadata().map_err(failed)?.len();
        // Twice the length: the body, and the state decoded from it.
        match crate::host_memory::shortage(length.saturating_mul(2))
            .filter(|_| length <= MAX_BODY_BYTES)
        {
            Some(shortage) => {
                Err(Error::Memory(format!("{} needs {shortage}", path.as_ref().display())))
            }
            None => Self::read(file),
        }
    }

    /// Reads a snapshot. One that is cut off, damaged or not a snapshot is refused with the cause.
    pub fn read(mut from: impl Read) -> Result<Self, Error> {
        // Memory grows with what is really there, not with what the header claims.
        let mut next = |most: u64| {
            let mut bytes = Vec::new();
            let read = (&mut from).take(most).read_to_end(&mut bytes);
            read.map(|_| bytes).map_err(|error| Error::Snapshot(error.to_string()))
        };
        let cut_off = |how: String| Error::Snapshot(format!("it is cut off {how}"));
        let header = next(20)?;
        if header.is_empty() || !MAGIC.starts_with(&header[..header.len().min(8)]) {
            return Err(Error::Snapshot("it is not a Throng snapshot".into()));
        }
        let mut header = Reader(header.get(8..).unwrap_or_default());
        let (Some(version), Some(length)) =
            (header.bytes().map(u32::from_le_bytes), header.bytes().map(u64::from_le_bytes))
        else {
            return Err(cut_off("in its header".into()));
        };
        if !(1..=VERSION).contains(&version) {
            return Err(Error::Snapshot(format!(
                "it is version {version}, but this build reads versions 1 to {VERSION}"
            )));
        }
        if length > MAX_BODY_BYTES {
            return Err(Error::Snapshot(too_large(length)));
        }
        let (body, checksum) = (next(length)?, next(5)?);
        if checksum.len() < 4 {
            return Err(cut_off(format!(
                "after {} of {} bytes",
                20 + body.len() + checksum.len(),
                length.saturating_add(24)
            )));
        }
        if checksum != crc32fast::hash(&body).to_le_bytes() {
            return Err(Error::Snapshot("it is damaged: its checksum does not match".into()));
        }
        Self::decode(Reader(&body)).ok_or_else(damaged)
    }

    fn decode(mut body: Reader) -> Option<Self> {
        let (outline, words, mut counters) = (body.text()?, body.words()?, Counters::default());
        let mut saved =
            words.as_chunks().0.iter().map(|&[low, high]| u64::from(high) << 32 | u64::from(low));
        saved.clone().all(|total| total <= MAX_TOTAL).then_some(())?;
        let steps_done = saved.next()?;
        totals(&mut counters).into_iter().zip(saved).for_each(|(total, saved)| *total = saved);
        counters.worst_overlap = *body.floats()?.first()?;
        let markers = body.floats()?.as_chunks().0.iter().copied().map(Vec3::from_array).collect();
        let agent = |words: &[u32; WORDS_PER_AGENT]| {
            let [.., x, y, z, vx, vy, vz, orientation, rotation] = words.map(f32::from_bits);
            let is_finite = words[2..].iter().all(|&word| f32::from_bits(word).is_finite());
            is_finite.then_some(Agent {
                id: words[0],
                group: words[1],
                position: [x, y, z],
                velocity: [vx, vy, vz],
                orientation,
                rotation,
            })
        };
        let agents: Vec<_> =
            body.words()?.as_chunks().0.iter().map(agent).collect::<Option<_>>()?;
        let memory = body.floats()?.as_chunks().0.iter().copied().map(Vec4::from_array).collect();
        let mut shared = BTreeMap::new();
        while !body.0.is_empty() {
            shared.insert(body.text()?, body.words()?);
        }
        agents.is_sorted_by(|a, b| a.id < b.id).then_some(())?;
        let state = State { step: 0, agents, memory, shared: Arc::new(shared) };
        Some(Self { outline, steps_done, counters, markers, state })
    }
}

fn too_large(length: u64) -> String {
    format!("its length, {length} bytes, is over the limit of {} GiB", MAX_BODY_BYTES >> 30)
}

fn damaged() -> Error {
    Error::Snapshot("it is damaged: its contents make no sense".into())
}

/// The counters in the order of the file. New ones go at the end.
fn totals(counters: &mut Counters) -> [&mut u64; 8] {
    let Counters {
        capped_searches,
        wall_contacts,
        arrived,
        unreachable,
        blocked_spawns,
        blocked_shots,
        dropped_events,
        stuck,
        ..
    } = counters;
    [
        capped_searches,
        wall_contacts,
        arrived,
        unreachable,
        blocked_spawns,
        blocked_shots,
        dropped_events,
        stuck,
    ]
}

/// Describes the scene's structure. Weights, limits and the like are left out, so that a run can be
/// resumed with them tuned. The wording is a part of the format, since outlines are compared as
/// text. So nothing here may use `Debug`, whose text changes with the compiler.
fn outline(plan: &Plan) -> String {
    let size = plan.space.size.to_array().map(|side| side.to_string());
    let mut lines = vec![
        format!("a world of {}", size[..if plan.space.volume { 3 } else { 2 }].join(" by ")),
        format!("the seed {}", plan.scene.seed),
        format!("a dt of {}", plan.scene.dt),
    ];
    for ((group, planned), count) in
        plan.scene.group.iter().zip(&plan.groups).zip(&plan.census.counts)
    {
        let behaviours = planned.root.tree().into_iter().skip(1).map(|each| each.kind.type_name());
        let (behaviours, motor) = (Vec::from_iter(behaviours).join(" "), group.motor.type_name());
        lines.push(format!(
            "{count} of \"{}\" with the motor {motor} and the behaviours [{behaviours}]",
            group.name.replace(['\n', '\r'], " ")
        ));
    }
    lines.extend(plan.scene.source.iter().map(|source| {
        let total = source.total.map_or(String::new(), |total| format!(", {total} in all"));
        let waits = if source.wait_for_room { ", which waits for room" } else { "" };
        format!("a source of {} a second after {} s{total}{waits}", source.rate, source.delay)
    }));
    lines.extend(
        plan.formations.records.iter().map(|formation| format!("squads of {}", formation.slots)),
    );
    lines.push(format!("room for {} projectiles", plan.weapons.pool_size));
    lines.push(format!(
        "{} slots of memory and {} markers",
        plan.memory.width_by_position(),
        plan.targets.markers.len()
    ));
    if !plan.attributes.names.is_empty() {
        lines.push(format!("the attributes [{}]", plan.attributes.names.join(" ")));
    }
    lines.join("\n")
}

/// The body is a row of sections, each its length in bytes (u64) and then those bytes.
#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn section(&mut self, bytes: impl IntoIterator<Item = u8>) {
        let start = self.0.len();
        self.0.extend([0; 8].into_iter().chain(bytes));
        let length = (self.0.len() - start - 8) as u64;
        self.0[start..][..8].copy_from_slice(&length.to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.section(text.bytes());
    }

    fn words(&mut self, words: impl IntoIterator<Item = u32>) {
        self.section(words.into_iter().flat_map(u32::to_le_bytes));
    }

    fn floats(&mut self, floats: impl IntoIterator<Item = f32>) {
        self.words(floats.into_iter().map(f32::to_bits));
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn section(&mut self) -> Option<&'a [u8]> {
        let length = u64::from_le_bytes(self.bytes()?);
        self.0.split_off(..usize::try_from(length).ok()?)
    }

    fn text(&mut self) -> Option<String> {
        String::from_utf8(self.section()?.to_vec()).ok()
    }

    fn words(&mut self) -> Option<Vec<u32>> {
        Some(self.section()?.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
    }

    fn floats(&mut self) -> Option<Vec<f32>> {
        self.words()?
            .into_iter()
            .map(f32::from_bits)
            .map(|number| number.is_finite().then_some(number))
            .collect()
    }
}
