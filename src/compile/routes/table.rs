//! The table of routes as shaders read it. `shaders/routes/table.wgsl` explains its rows.

use super::Routes;
use crate::compile::Plan;

const HEADER_ROWS: usize = 2;
const ROWS_OF_A_JUMP: usize = 4;
/// A request's row has its kind above this many bits of spacing.
const SPACING_BITS: u32 = 17;

impl Plan {
    /// Whether the table of routes begins with a header, and what that points to.
    pub fn has_route_header(&self) -> bool {
        let scene = &self.scene;
        self.phases.starts.len() > 1 || scene.routes_take_jumps() || scene.routes_weigh_zones()
    }
}

impl Routes {
    /// The last word of a request's row.
    pub(super) fn spacing_and_kind(&self, body: u32) -> u32 {
        self.spacing(body) | (body % self.kinds.len() as u32) << SPACING_BITS
    }

    pub fn texels(&self, plan: &Plan) -> Vec<[u32; 4]> {
        if !plan.has_route_header() {
            return self.table.clone();
        }
        let mut rows = vec![[0; 4]; HEADER_ROWS];
        rows.extend(plan.phases.starts.iter().map(|&[steps, layout]| [steps, layout, 0, 0]));
        let class_speeds = rows.len();
        rows.extend(self.variants.class_speeds.iter().map(|speeds| speeds.map(f32::to_bits)));
        let (bodies, mut first) = (rows.len(), rows.len() + self.jumps.len());
        for jumps in self.jumps.iter() {
            rows.push([first as u32, jumps.len() as u32, 0, 0]);
            first += ROWS_OF_A_JUMP * jumps.len();
        }
        for jump in self.jumps.iter().flatten() {
            let (link, site) = (jump.link, jump.site);
            let numbers = [
                [site.place.x, site.place.y, site.span.x, site.span.y],
                [site.vertical_speed, site.height, site.flight, jump.run_up],
                [site.takeoff_radius, site.landing_radius, 0.0, 0.0],
            ];
            rows.push([link.start, link.landing, link.length, site.kind as u32]);
            rows.extend(numbers.map(|row| row.map(f32::to_bits)));
        }
        let delays = rows.len();
        let word = |pair: &[u16]| u32::from(pair[0]) | u32::from(pair[1]) << 16;
        let row = |eight: &[u16]| std::array::from_fn(|at| word(&eight[2 * at..]));
        rows.extend(self.zone_delays.chunks(8).map(row));
        let counts =
            [rows.len(), plan.route_requests.len(), self.variants.classes, self.kinds.len()];
        let header = [counts, [class_speeds, bodies, delays, 0]];
        rows[..HEADER_ROWS].copy_from_slice(&header.map(|row| row.map(|word| word as u32)));
        rows.extend(&self.table);
        rows
    }
}
