//! How much longer a straight line makes a way through crowds. Twin of
//! `shaders/routes/follow_congested.wgsl`.

use super::zones::zone_excess;
use crate::compile::routes::{Routes, stored};
use crate::cpu::shared::*;
use crate::geometry::routes::{DOUBLING_DELAY, RouteGrid, STRAIGHT, UNREACHED};
use crate::scene::binding::Route;
use glam::IVec2;

const MAX_DELAY_SAMPLES: f32 = 32.0;
const STRAIGHT_LINE_SHARE: f32 = 0.8;
const TURN_COSINE: f32 = 0.25;
const TURN_DELAY: f32 = 1.1;
const MAX_TURNS: f32 = 3.0;
const SECONDS_TO_FORGET_TURNS: f32 = 30.0;
const STEP_BITS: u32 = 0xff_ffff;
// These are explained in `shaders/routes/delays.wgsl`.
const LENGTH_SHIFT: u32 = 8;
const HAS_LENGTH: u32 = 0x8000;

/// The codes of a field's lengths, two to a word.
pub(super) fn length_codes(lengths: &[u32]) -> Vec<u32> {
    let code = |units| match units {
        UNREACHED => 0,
        _ => HAS_LENGTH | units >> LENGTH_SHIFT & (HAS_LENGTH - 1),
    };
    lengths.as_chunks().0.iter().map(|&[low, high]| code(low) | code(high) << 16).collect()
}

/// The length of a straight line from the agent, with the delays along it.
fn delayed_length(me: &Me, grid: &RouteGrid, offset: Vec3) -> f32 {
    let delays = me.context.state.route_words(stored::DELAYS);
    let side = grid.cell_size * grid.patch_side as f32;
    let samples = (offset.length() / side + 1.01).floor().min(MAX_DELAY_SAMPLES);
    let stride = offset / samples;
    let delay = |taken: u32| {
        let node = grid.nearest_node(me.position + stride * (taken as f32 + 0.5));
        delays.get(grid.patch_of(node)).copied().unwrap_or_default()
    };
    let sum: u32 = (0..samples as u32).map(delay).sum();
    offset.length() * (1.0 + sum as f32 / (samples * DOUBLING_DELAY as f32))
}

/// How often crowds have lately turned the agent from its way.
pub(super) fn recent_turns(me: &Me, route: Route) -> f32 {
    let turns = me.recall(route.turns_field);
    let seconds = (me.step.wrapping_sub(turns.y as u32) & STEP_BITS) as f32 * me.dt;
    if seconds < SECONDS_TO_FORGET_TURNS { turns.x } else { 0.0 }
}

/// `before` and `after` are the offsets that the agent headed for. A new goal starts a new count.
pub(super) fn count_turn(
    me: &Me,
    grid: &RouteGrid,
    route: Route,
    is_same_field: bool,
    [before, after]: [Vec3; 2],
) {
    let is_sharp = before.length() > 2.0 * me.radius
        && !is_zero(after)
        && unit(before).dot(unit(after)) < TURN_COSINE;
    if !is_same_field {
        me.remember(route.turns_field, Vec4::ZERO);
    } else if is_sharp && delayed_length(me, grid, before) > TURN_DELAY * before.length() {
        let count = (recent_turns(me, route) + 1.0).min(MAX_TURNS);
        me.remember(route.turns_field, Vec4::new(count, (me.step & STEP_BITS) as f32, 0.0, 0.0));
    }
}

/// The lengths of one field, as seen from where an agent is.
pub(super) struct Outlook<'a> {
    routes: &'a Routes,
    grid: &'a RouteGrid,
    codes: &'a [u32],
    me: &'a Me<'a>,
    own_code: u32,
}

impl<'a> Outlook<'a> {
    /// `None` if the corners of the agent's cell are all closed, or the field knows nothing of
    /// crowds yet.
    pub fn new(me: &'a Me<'a>, routes: &'a Routes, field: u32) -> Option<Self> {
        let (state, grid, words) = (&*me.context.state, &routes.grid, 4 * routes.field_words());
        let codes = state.route_words(stored::LENGTH_CODES).chunks(words).nth(field as usize)?;
        let outlook = Self { routes, grid, codes, me, own_code: 0 };
        let nearest = grid.nearest_node(me.position);
        let is_beyond = me.position.truncate().cmpgt(grid.place(nearest).truncate());
        let toward = IVec2::select(is_beyond, IVec2::ONE, IVec2::NEG_ONE);
        let corners = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].into_iter();
        let nodes = corners.map(|corner| (nearest + toward * corner).clamp(IVec2::ZERO, grid.last));
        let own_code = nodes.map(|node| outlook.length_code_at(node)).find(|&code| code != 0)?;
        Some(Self { own_code, ..outlook })
    }

    fn length_code_at(&self, node: IVec2) -> u32 {
        let number = self.grid.number(node);
        self.codes[number as usize / 2] >> (number % 2 * 16) & 0xffff
    }

    /// By how much the way is longer than the best one, if the agent first goes straight to `node`,
    /// which is `offset` away. No `node` is the route's end.
    pub fn excess_length(&self, offset: Vec3, node: Option<IVec2>) -> f32 {
        let there = node.map_or(HAS_LENGTH, |node| self.length_code_at(node));
        // The difference of two codes, as a signed number of 15 bits.
        let gained = (self.own_code.wrapping_sub(there) << 17) as i32 >> 17;
        let code_length = (1 << LENGTH_SHIFT) as f32 / STRAIGHT as f32 * self.grid.cell_size;
        let over_zones = zone_excess(self.routes, self.me.position, offset);
        STRAIGHT_LINE_SHARE * (delayed_length(self.me, self.grid, offset) + over_zones)
            - gained as f32 * code_length
    }
}
