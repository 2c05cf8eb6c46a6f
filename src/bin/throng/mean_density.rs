//! How many agents there are to a unit of area, on average over a run, as colours with a scale.

use glam::{Vec2, Vec3};
use throng::{Agent, Scene, render::Camera};

/// An agent is spread out as a normal distribution with this deviation, in the largest radius.
const SPREAD_IN_RADII: f32 = 1.5;
/// Cells are at most so many to that deviation, which bounds the time to spread them.
const CELLS_IN_A_SPREAD: f32 = 4.0;
/// From the least density to the top of the scale, in sRGB.
const RAMP: [[f32; 3]; 5] = [
    [24.0, 30.0, 110.0],
    [120.0, 28.0, 130.0],
    [215.0, 65.0, 75.0],
    [250.0, 160.0, 20.0],
    [252.0, 250.0, 190.0],
];
/// Below this share of the scale, the ground shows through.
const FAINT: f32 = 0.05;
/// The digits and then the point, three dots wide and five high. An octal digit is a row.
const GLYPHS: [u16; 11] =
    [0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717, 0o2];

/// Counts agents in square cells that cover a picture.
pub struct MeanDensity {
    camera: Camera,
    size: [u32; 2],
    /// The side of a cell, in pixels.
    cell: f32,
    /// In cells.
    spread: f32,
    columns: usize,
    counts: Vec<f64>,
    samples: u64,
}

impl MeanDensity {
    pub fn new(scene: &Scene, camera: Camera, size: [u32; 2]) -> Self {
        let radius = scene.group.iter().map(|group| group.radius.max).fold(0.0, f32::max);
        let pixels = SPREAD_IN_RADII * radius * camera.pixels_per_unit(camera.focus, size);
        let pixels = pixels.max(1.0).min(size[0].max(size[1]) as f32);
        let cell = (pixels / CELLS_IN_A_SPREAD).max(1.0);
        let [columns, rows] = size.map(|side| (side as f32 / cell) as usize + 2);
        let counts = vec![0.0; columns * rows];
        Self { camera, size, cell, spread: pixels / cell, columns, counts, samples: 0 }
    }

    pub fn add(&mut self, agents: &[Agent]) {
        self.samples += 1;
        for agent in agents {
            let pixel = self.camera.pixel_of(agent.position, self.size).map(Vec2::from);
            for (cell, share) in
                pixel.and_then(|pixel| self.cells_round(pixel)).into_iter().flatten()
            {
                self.counts[cell] += f64::from(share);
            }
        }
    }

    /// The four cells round a point in the picture, each with its share of the point.
    fn cells_round(&self, pixel: Vec2) -> Option<[(usize, f32); 4]> {
        let size = Vec2::from(self.size.map(|side| side as f32));
        let is_inside = pixel.cmpge(Vec2::ZERO).all() && pixel.cmplt(size).all();
        let place = is_inside.then_some(pixel / self.cell)?;
        let (first, Vec2 { x, y }) =
            (place.y as usize * self.columns + place.x as usize, place.fract());
        let below = first + self.columns;
        Some([
            (first, (1.0 - x) * (1.0 - y)),
            (first + 1, x * (1.0 - y)),
            (below, (1.0 - x) * y),
            (below + 1, x * y),
        ])
    }

    fn densities(&self) -> Vec<f32> {
        let side = self.cell / self.camera.pixels_per_unit(self.camera.focus, self.size);
        let scale = 1.0 / (f64::from(side).powi(2) * self.samples as f64);
        let cells = Vec::from_iter(self.counts.iter().map(|count| (count * scale) as f32));
        let rows = cells.len() / self.columns;
        self.spread_along(&self.spread_along(&cells, 1, self.columns), self.columns, rows)
    }

    /// Along lines of `length` cells that are `stride` apart.
    fn spread_along(&self, cells: &[f32], stride: usize, length: usize) -> Vec<f32> {
        let reach = (3.0 * self.spread).ceil() as usize;
        let weights =
            Vec::from_iter((0..=reach).map(|at| (-0.5 * (at as f32 / self.spread).powi(2)).exp()));
        let total = 2.0 * weights.iter().sum::<f32>() - weights[0];
        let spread = |cell: usize| {
            let own = cell / stride % length;
            let near = own.saturating_sub(reach)..length.min(own + reach + 1);
            let terms =
                near.map(|at| cells[cell - own * stride + at * stride] * weights[at.abs_diff(own)]);
            terms.sum::<f32>() / total
        };
        (0..cells.len()).map(spread).collect()
    }

    /// Paints over a picture from the same camera, and returns the highest density.
    pub fn paint(&self, rgba: &mut [u8]) -> f32 {
        let (densities, width) = (self.densities(), self.size[0] as usize);
        let highest = densities.iter().copied().fold(0.0, f32::max);
        let top = round_number_above(highest);
        for (at, pixel) in rgba.chunks_mut(4).enumerate() {
            let middle = Vec2::new((at % width) as f32, (at / width) as f32) + 0.5;
            let cells = self.cells_round(middle).into_iter().flatten();
            let share =
                cells.map(|(cell, share)| densities[cell] * share).sum::<f32>() / top as f32;
            let ground = Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into());
            set(pixel, ground.lerp(color_at(share).max(ground), (share / FAINT).min(1.0)));
        }
        self.draw_scale(rgba, top);
        highest
    }

    /// A bar in the lower left corner, with the densities at its ends and its middle.
    fn draw_scale(&self, rgba: &mut [u8], top: f64) {
        let [width, height] = self.size.map(|side| side as usize);
        let (dot, length) = ((height / 300).max(1), 100);
        // Dots count up from the corner.
        let mut fill = |x: usize, y: usize, color: Vec3| {
            for row in (y * dot..(y + 1) * dot).filter(|&row| row < height) {
                for column in (x * dot..(x + 1) * dot).filter(|&column| column < width) {
                    set(&mut rgba[4 * ((height - 1 - row) * width + column)..], color);
                }
            }
        };
        for along in 0..=length {
            (3..7).for_each(|y| fill(4 + along, y, color_at(along as f32 / length as f32)));
        }
        for half in 0..=2 {
            let label = ((top * half as f64 / 2.0) as f32).to_string();
            let left = 4 + half * length / 2 - half * (4 * label.len() - 1).min(length) / 2;
            for (letter, place) in label.chars().zip(0..) {
                let glyph = GLYPHS[letter.to_digit(10).unwrap_or(10) as usize];
                for bit in (0..15).filter(|bit| glyph >> bit & 1 == 1) {
                    fill(left + 4 * place + 2 - bit % 3, 9 + bit / 3, Vec3::splat(230.0));
                }
            }
        }
    }
}

fn set(pixel: &mut [u8], color: Vec3) {
    pixel[..3].copy_from_slice(&color.to_array().map(|part| part.round() as u8));
}

fn color_at(share: f32) -> Vec3 {
    let place = share.clamp(0.0, 1.0) * (RAMP.len() - 1) as f32;
    let below = (place as usize).min(RAMP.len() - 2);
    Vec3::from(RAMP[below]).lerp(RAMP[below + 1].into(), place - below as f32)
}

/// The least with one digit that is not zero; 1 if nobody was in the picture.
fn round_number_above(density: f32) -> f64 {
    let density = if density.is_normal() { f64::from(density) } else { 1.0 };
    let power = 10_f64.powf(density.log10().floor());
    (density / power).ceil() * power
}
