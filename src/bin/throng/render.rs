//! `throng render`: a scene as a PNG or an animated GIF.

use crate::args::{Global, print_notices};
use crate::failure::{Failure, notice};
use crate::output::{self, Output};
use crate::{mean_density::MeanDensity, progress::Progress};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use throng::scene::{Group, View};
use throng::{Scene, Simulation, render::Offscreen};

/// The time between a GIF's frames unless `--every` is given.
const FRAME_SECONDS: f32 = 0.05;
/// The same for the samples of a mean density.
const SAMPLE_SECONDS: f32 = 0.2;
/// The colour quantiser learns from one pixel in this many.
const QUANTISER_STRIDE: i32 = 10;
/// What wgpu's default limits allow, in a texture and in the buffer that it is read through.
const MAX_SIDE: u32 = 8192;

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, or the name of a bundled scene
    scene: PathBuf,
    /// How many steps to run
    #[arg(long, value_name = "N")]
    steps: u64,
    /// A .png for the last step, or a .gif for the whole run
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    size: [u32; 2],
    /// Draws the mean density over the run in place of the agents, as a .png
    #[arg(long)]
    mean_density: bool,
    /// Steps between the frames of a GIF, or between the samples of --mean-density [default: 20
    /// frames or 5 samples to a simulated second]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u64).range(1..))]
    every: Option<u64>,
}

pub fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.parse().ok().filter(|side| (1..=MAX_SIDE).contains(side));
    let sides = text.split_once(['x', 'X']).and_then(|(w, h)| Some([side(w)?, side(h)?]));
    sides.ok_or(format!("expected a size such as 1280x720; each side is from 1 to {MAX_SIDE}"))
}

pub fn render(args: &Args, global: &Global) -> Result<(), Failure> {
    let is_gif = match (output::extension(&args.out).as_str(), args.every) {
        ("gif", _) if args.mean_density => {
            return Err(Failure::BadInput("--mean-density needs a .png".into()));
        }
        ("gif", _) => true,
        ("png", every) if every.is_none() || args.mean_density => false,
        ("png", _) => {
            return Err(Failure::BadInput("--every needs a .gif; a .png holds one step".into()));
        }
        _ => {
            let name = args.out.display();
            return Err(Failure::BadInput(format!("--out {name} must end in .png or .gif")));
        }
    };
    let scene = global.scene(&args.scene)?;
    let every = |seconds: f32| args.every.unwrap_or((seconds / scene.dt).round().max(1.0) as u64);
    if args.mean_density {
        density(&scene, args, every(SAMPLE_SECONDS), global)
    } else if is_gif {
        animation(&scene, args, every(FRAME_SECONDS), global)
    } else {
        still(&scene, args.steps, args.size, &args.out, global)
    }
}

/// Samples step 0 and every `every`-th.
fn density(scene: &Scene, args: &Args, every: u64, global: &Global) -> Result<(), Failure> {
    if scene.world.is_volume() {
        return Err(Failure::BadInput(
            "--mean-density needs a plane, and the world is a volume".into(),
        ));
    }
    let (mut output, gpu) = (Output::create(&args.out)?, global.gpu()?);
    let mut simulation = Simulation::new(&gpu, scene)?;
    print_notices(scene)?;
    let empty = Simulation::new(&gpu, &without_agents(scene))?;
    let mut offscreen = Offscreen::new(&empty, args.size)?;
    let mut density = MeanDensity::new(scene, offscreen.camera, args.size);
    let mut progress = Progress::new("rendering", args.steps);
    density.add(&simulation.agents()?);
    for _ in 0..args.steps / every {
        progress.run(every, |steps| Ok(simulation.step(steps)?))?;
        density.add(&simulation.agents()?);
    }
    drop(progress);
    let mut rgba = offscreen.picture(&empty)?;
    let highest = density.paint(&mut rgba);
    write_png(&mut output, &rgba, args.size)
        .map_err(io::Error::from)
        .map_err(output.error_mapper())?;
    notice(format_args!("highest mean density: {highest:.2} agents to a square unit"));
    output.finish()
}

/// The scene's ground and walls alone.
fn without_agents(scene: &Scene) -> Scene {
    let mut empty = scene.clone();
    (empty.formation, empty.source, empty.sink) = Default::default();
    empty.group = vec![Group::new("nobody").count(0)];
    empty.view = View::new().zoom(scene.view.zoom);
    empty
}

/// Writes a PNG of the scene after `steps` steps.
pub fn still(
    scene: &Scene,
    steps: u64,
    size: [u32; 2],
    path: &Path,
    global: &Global,
) -> Result<(), Failure> {
    let mut output = Output::create(path)?;
    let mut simulation = Simulation::new(&global.gpu()?, scene)?;
    print_notices(scene)?;
    let mut offscreen = Offscreen::new(&simulation, size)?;
    Progress::new("rendering", steps)
        .run(steps, |steps| Ok(offscreen.renderer.step(&mut simulation, steps)?))?;
    let rgba = offscreen.picture(&simulation)?;
    write_png(&mut output, &rgba, size).map_err(io::Error::from).map_err(output.error_mapper())?;
    output.finish()
}

pub fn write_png(to: impl Write, rgba: &[u8], size: [u32; 2]) -> Result<(), png::EncodingError> {
    let rgb: Vec<u8> = rgba.chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    let mut encoder = png::Encoder::new(to, size[0], size[1]);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    writer.finish()
}

/// Step 0, every `every`-th and the last, written as they come, so memory does not grow.
fn animation(scene: &Scene, args: &Args, every: u64, global: &Global) -> Result<(), Failure> {
    let mut output = Output::create(&args.out)?;
    let mut simulation = Simulation::new(&global.gpu()?, scene)?;
    print_notices(scene)?;
    let mut offscreen = Offscreen::new(&simulation, args.size)?;
    let to_failure = output.error_mapper();
    let failed = |error: gif::EncodingError| to_failure(io::Error::other(error));
    let [width, height] = args.size.map(|side| side as u16);
    let mut encoder =
        gif::Encoder::new(BufWriter::new(&mut output), width, height, &[]).map_err(failed)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;

    let mut progress = Progress::new("rendering", args.steps);
    loop {
        let mut rgba = offscreen.picture(&simulation)?;
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut rgba, QUANTISER_STRIDE);
        // In hundredths of a second. Browsers show anything below 2 as 10.
        frame.delay = (every as f32 * scene.dt * 100.0).round().max(2.0) as u16;
        encoder.write_frame(&frame).map_err(failed)?;
        match every.min(args.steps - simulation.steps_done()) {
            0 => break,
            steps => progress
                .run(steps, |steps| Ok(offscreen.renderer.step(&mut simulation, steps)?))?,
        }
    }
    encoder.into_inner().map_err(failed)?.flush().map_err(&to_failure)?;
    output.finish()
}
