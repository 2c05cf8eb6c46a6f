//! A group's members in the leaves of its tree, and the search for the nearest.

use super::*;
use crate::compile::LEAF_MEMBERS;
use crate::cpu::targets::LONGEST_LIMIT;
use crate::random::scramble;
use rayon::prelude::*;

/// A search goes a little past its limit, so that the caller's own comparison decides.
const LIMIT_MARGIN: f32 = 1.01;
const MAX_NEAREST_WORK: usize = 4096;

pub(crate) struct Members {
    /// In the Morton order of their leaves, and by hashed id within one.
    agents: Vec<Agent>,
    starts: Vec<u32>,
    low: Vec3,
    side: f32,
    depth: u32,
    axes: u32,
}

struct Search<'a> {
    me: &'a Me<'a>,
    limit_squared: f32,
    best: Option<(f32, &'a Agent)>,
    work: usize,
    capped: bool,
}

impl Members {
    pub(super) fn new(plan: &Plan, depth: u32, mut agents: Vec<Agent>) -> Self {
        let positions = agents.iter().map(|agent| Vec3::from(agent.position));
        let low = positions.clone().reduce(Vec3::min).unwrap_or_default();
        let side = (positions.fold(low, Vec3::max) - low).max_element().max(1e-6);
        let (axes, leaves_per_side) = (2 + u32::from(plan.space.volume), (1 << depth) as f32);
        let code = |agent: &Agent| {
            let leaf = ((Vec3::from(agent.position) - low) / side * leaves_per_side)
                .min(Vec3::splat(leaves_per_side - 1.0));
            let leaf = leaf.as_uvec3();
            let child = |level: u32| (leaf >> level & 1).dot([1, 2, 4].into()) << (axes * level);
            (0..depth).map(child).sum::<u32>()
        };
        agents.par_sort_by_cached_key(|agent| (code(agent), scramble(agent.id)));
        let mut starts = vec![0; (1 << (axes * depth)) + 1];
        agents.iter().for_each(|agent| starts[code(agent) as usize + 1] += 1);
        (1..starts.len()).for_each(|leaf| starts[leaf] += starts[leaf - 1]);
        Self { agents, starts, low, side, depth, axes }
    }

    /// The nearest other member, the lowest id among equals, and whether the search was cut short.
    pub fn nearest<'a>(&'a self, me: &'a Me, limit: f32) -> (Option<&'a Agent>, bool) {
        let limit_squared =
            if limit > LONGEST_LIMIT { f32::MAX } else { (LIMIT_MARGIN * limit).powi(2) };
        let mut search = Search { me, limit_squared, best: None, work: 0, capped: false };
        self.visit(&mut search, 0, 0, self.low + self.side / 2.0);
        if me.context.is_oracle && !search.capped {
            search.best = None;
            search.examine(&self.agents);
        }
        (search.best.map(|(_, agent)| agent), search.capped)
    }

    /// Returns false once the search has used up its work.
    fn visit<'a>(&'a self, search: &mut Search<'a>, level: u32, code: u32, middle: Vec3) -> bool {
        let (me, half) = (search.me, self.side / (2 << level) as f32);
        let slack = 2e-6 * (self.side + self.low.abs() + me.position.abs());
        let offset = me.in_space(me.offset_to(middle));
        let gap = (offset.abs() - half - slack).max(Vec3::ZERO);
        let start =
            |code: u32| self.starts[(code << (self.axes * (self.depth - level))) as usize] as usize;
        let may_be_nearer = level == 0
            || gap.length_squared() <= search.best.map_or(search.limit_squared, |(best, _)| best);
        let inside = if may_be_nearer { &self.agents[start(code)..start(code + 1)] } else { &[] };
        search.work += 1;
        if inside.len() <= LEAF_MEMBERS as usize || level == self.depth {
            // A leaf is in the order of hashed ids, so its first members are a fair sample.
            let sample = &inside[..inside.len().min(me.plan.scene.max_candidates as usize)];
            search.examine(sample);
            search.work += sample.len();
            search.capped |= sample.len() < inside.len() || search.work > MAX_NEAREST_WORK;
            return search.work <= MAX_NEAREST_WORK;
        }
        let near = offset.cmplt(Vec3::ZERO).bitmask();
        (0..1 << self.axes).map(|sibling| near ^ sibling).all(|child| {
            let side = Vec3::from([0, 1, 2].map(|axis| (child >> axis & 1) as f32 - 0.5));
            self.visit(search, level + 1, code << self.axes | child, middle + side * half)
        })
    }
}

impl<'a> Search<'a> {
    fn examine(&mut self, agents: &'a [Agent]) {
        for agent in agents.iter().filter(|agent| agent.id != self.me.id) {
            let squared = self.me.offset_to(agent.position.into()).length_squared();
            let best = self.best.map_or((self.limit_squared, u32::MAX), |(best, it)| (best, it.id));
            if (squared, agent.id) < best {
                self.best = Some((squared, agent));
            }
        }
    }
}
