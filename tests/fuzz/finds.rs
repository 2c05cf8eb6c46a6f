//! One input of each kind that has made a reader panic.

use super::mutation::{from_sections, sections};
use super::readers::{EVERYTHING, snapshots};
use crate::support::*;
use throng::{CpuSimulation, Error, Snapshot};

#[test]
fn a_palette_with_a_part_of_a_colour_is_refused() {
    for length in [1, 4, 771] {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 1, 1);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(vec![255; length]);
        encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
        let toml = "world.map = 'a.png'\n[[group]]\nname = 'a'\ncount = 1";
        assert_refused(scene_with(toml, &[("a.png", &bytes)]), "a.png: not a readable PNG");
    }
}

#[test]
fn a_snapshot_with_a_good_checksum_and_impossible_numbers_is_refused() {
    const TOTALS: usize = 1;
    const AGENTS: usize = 4;
    const MEMORY: usize = 5;
    let (good, fresh) =
        (sections(&snapshots()[0]), CpuSimulation::new(&scene(EVERYTHING)).unwrap());
    let resume = |sections: &[Vec<u8>]| {
        let mut simulation = fresh.clone();
        simulation
            .resume(&Snapshot::read(&from_sections(sections)[..])?)
            .map(|()| simulation.step(2))
    };
    let named =
        |name: &str| 1 + good.iter().position(|section| section == name.as_bytes()).unwrap();
    // The formation field, which starts with the slot, follows the height field.
    let slot = 4;
    for (what, section, word, value) in [
        ("steps that overflow", TOTALS, 1, u32::MAX),
        ("an agent among anchors", AGENTS, 1, 11),
        ("an agent above the plane", AGENTS, 4, 9_f32.to_bits()),
        ("a speed that overflows", AGENTS, 5, 3e38_f32.to_bits()),
        ("a slot past the last", MEMORY, slot, 1e3_f32.to_bits()),
        ("half a slot", MEMORY, slot, 0.5_f32.to_bits()),
        ("a squad past the last", MEMORY, slot, (-1e3_f32).to_bits()),
        ("a speed below zero", MEMORY, slot + 3, 2_f32.to_bits()),
        ("a shooter of no group", named("rounds"), 11, 255),
        ("a goal off the lattice", named("route_editions"), 0, 1 << 24),
    ] {
        let mut bad = good.clone();
        bad[section].as_chunks_mut().0[word] = value.to_le_bytes();
        assert!(matches!(resume(&bad), Err(Error::Snapshot(_))), "{what}");
    }
    let mut short = good.clone();
    short[named("rounds")].truncate(84);
    resume(&short).unwrap();
    short[named("route_editions")].clear();
    assert!(matches!(resume(&short), Err(Error::Snapshot(_))));
}
