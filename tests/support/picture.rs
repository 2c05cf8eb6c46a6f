//! Looking at what was drawn.

use glam::{Vec2, vec2};
use throng::{Gpu, Scene, Simulation, render::Offscreen};

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// The scene as it starts, from its own camera.
    pub fn of(gpu: &Gpu, scene: &Scene, size: [u32; 2]) -> Self {
        let simulation = Simulation::new(gpu, scene).unwrap();
        let rgba = Offscreen::new(&simulation, size).unwrap().picture(&simulation).unwrap();
        Self::from_bytes(size, &rgba)
    }

    /// From RGB or RGBA.
    pub fn from_bytes(size: [u32; 2], bytes: &[u8]) -> Self {
        let pixels = bytes.chunks(bytes.len() / (size[0] * size[1]) as usize);
        Self { size, pixels: pixels.map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect() }
    }

    pub fn from_png(bytes: &[u8]) -> Self {
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut pixels).unwrap();
        Self::from_bytes([frame.width, frame.height], &pixels)
    }

    pub fn at(&self, x: u32, y: u32) -> [u8; 3] {
        self.pixels[(y * self.size[0] + x) as usize]
    }

    /// Each pixel's centre and colour.
    pub fn each(&self) -> impl Iterator<Item = (Vec2, [u8; 3])> {
        let width = self.size[0];
        let centre = move |index| vec2((index % width) as f32, (index / width) as f32) + 0.5;
        (0..).map(centre).zip(self.pixels.iter().copied())
    }

    /// The centres of the pixels in which one channel (0 red, 1 green, 2 blue) stands out.
    pub fn places(&self, channel: usize) -> Vec<Vec2> {
        let stands_out = |pixel: [u8; 3]| {
            (1..3).all(|other| pixel[channel].saturating_sub(pixel[(channel + other) % 3]) > 80)
        };
        self.each().filter(|(_, pixel)| stands_out(*pixel)).map(|(place, _)| place).collect()
    }

    /// The middle of the box around those pixels, and its size.
    pub fn bounds(&self, channel: usize) -> Option<(Vec2, Vec2)> {
        let places = self.places(channel).into_iter();
        let (low, high) = (places.clone().reduce(Vec2::min)?, places.reduce(Vec2::max)?);
        Some(((low + high) / 2.0, high - low + 1.0))
    }
}
