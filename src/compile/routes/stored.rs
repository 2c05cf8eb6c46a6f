//! What `State::shared` holds of the fields that depend on where agents were, and so cannot be
//! solved again from their goals alone.

use super::{FIRST_GOAL_NODE, GOAL_NODES, Moving, Routes, UNSOLVED};
use crate::agent::State;
use crate::geometry::routes::{JUMP, STEPS};

/// The directions of the first fields. Those that it lacks know no crowds yet.
pub(crate) const DIRECTIONS: &str = "route_directions";
/// With congestion: the codes of those fields' lengths, as `shaders/routes/delays.wgsl` has them.
pub(crate) const LENGTH_CODES: &str = "route_length_codes";
/// For each patch, its smoothed tally and its delay.
pub(crate) const CROWDING: &str = "route_crowding";
pub(crate) const DELAYS: &str = "route_delays";
/// As `Turn` in `shaders/routes/turns.wgsl`.
pub(crate) const TURN: &str = "route_turn";
/// The [`Routes::fingerprint`] that the rest belongs to.
pub(crate) const FINGERPRINT: &str = "route_fingerprint";

pub(crate) const FULL_TALLY: u32 = 4096;
pub(crate) const MAX_DELAY: u32 = 255;

impl State {
    /// The words under a name in `shared`; none if it is absent.
    pub(crate) fn route_words(&self, name: &str) -> &[u32] {
        self.shared.get(name).map_or(&[], Vec::as_slice)
    }

    /// The goal node of the field that agents follow to a moving goal.
    pub(crate) fn published_goal_node(&self, field: usize) -> u32 {
        self.route_words(GOAL_NODES).get(2 * field).copied().unwrap_or(UNSOLVED)
    }
}

impl Routes {
    /// How many fields, from the first on, are a part of the state.
    pub fn stored_fields(&self) -> usize {
        match self.congestion {
            Some(_) => self.fields.len(),
            None => usize::from(self.group_goals() != 0) * self.moving.len(),
        }
    }

    pub fn has_stored_state(&self) -> bool {
        self.congestion.is_some() || self.group_goals() != 0
    }

    /// Words in the directions of one field.
    pub fn field_words(&self) -> usize {
        self.grid.nodes as usize / 8
    }

    /// The directions of as many stored fields as the state has.
    pub fn stored_directions<'a>(&self, state: &'a State) -> &'a [u32] {
        let words = state.route_words(DIRECTIONS);
        &words[..words.len().min(self.stored_fields() * self.field_words())]
    }

    /// A hash of the lattice and of the scene's own fields.
    pub(super) fn make_fingerprint(&self) -> u32 {
        let mut hash = crc32fast::Hasher::new();
        hash.update(&self.links);
        let jumps =
            self.jump_links.iter().flatten().flat_map(|it| [it.start, it.landing, it.length]);
        jumps.for_each(|word| hash.update(&word.to_le_bytes()));
        hash.update(bytemuck::cast_slice(&self.zone_delays));
        let goals = self.moving.iter().flat_map(|goal| match *goal {
            Moving::Marker(index) => [0, index],
            Moving::Agent(index) => [1, index],
            Moving::Center(index) => [2, index],
            Moving::Group(index) => [3, index],
            Moving::Squad(index) => [4, index],
        });
        let sizes = [self.grid.columns, self.grid.patch_side, self.congestion.is_some().into()];
        let words = goals.chain(sizes).chain(self.fields.iter().map(|field| field.key()));
        words.for_each(|word| hash.update(&word.to_le_bytes()));
        hash.finalize()
    }

    /// Whether the state's stored fields, if it has any, were solved for these routes.
    pub fn made(&self, state: &State) -> bool {
        let has_any = [DIRECTIONS, LENGTH_CODES, CROWDING, DELAYS, TURN]
            .iter()
            .any(|name| state.shared.contains_key(*name));
        !has_any || (self.grid.nodes > 0 && state.route_words(FINGERPRINT) == [self.fingerprint])
    }

    /// Whether the stored words have their sizes and ranges, and no direction leaves the lattice.
    pub fn can_follow(&self, state: &State) -> bool {
        if self.grid.nodes == 0 {
            return true;
        }
        let (directions, codes) = (state.route_words(DIRECTIONS), state.route_words(LENGTH_CODES));
        let stays_inside = |(word, at): (&u32, u32)| {
            (0..8).all(|part| {
                let node = self.grid.node(at * 8 + part);
                let direction = word >> (4 * part) & 15;
                let step = STEPS.get(direction as usize);
                step.map_or(direction <= JUMP, |&step| self.grid.holds(node + step))
            })
        };
        // Nobody follows the field of a moving goal that has no node.
        let is_followable = |(field, words): (usize, &[u32])| {
            (field < self.moving.len() && state.published_goal_node(field) < FIRST_GOAL_NODE)
                || words.iter().zip(0..).all(stays_inside)
        };
        let is_by_patch = |name, most| {
            let words = state.route_words(name);
            (words.is_empty() || words.len() >= self.grid.patches() as usize)
                && words.iter().all(|&word| word <= most)
        };
        directions.len().is_multiple_of(self.field_words())
            && codes.len().is_multiple_of(4 * self.field_words())
            && directions.chunks(self.field_words()).enumerate().all(is_followable)
            && is_by_patch(CROWDING, FULL_TALLY)
            && is_by_patch(DELAYS, MAX_DELAY)
    }
}
