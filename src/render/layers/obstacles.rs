//! Obstacles: outlined shapes in a plane, lit solids in a volume.

use super::layer::{Layer, Shape, Stream};
use crate::compile::Plan;
use crate::geometry::obstacles::Piece;
use glam::{Vec2, Vec3};

/// Kinds of instance besides the pieces' own, as in `shaders/render/obstacles.wgsl`.
const TRIANGLE: f32 = 3.0;
const INSET: f32 = 4.0;

const OUT_OF_SIGHT: Vec3 = Vec3::splat(1e15);

/// The grid of vertices in `shaders/render/solids.wgsl`.
const COLUMNS: usize = 32;
const ROWS: usize = 16;
static SOLID: [[u16; 3]; 2 * COLUMNS * (ROWS - 1)] = {
    let (mut faces, mut at) = ([[0; 3]; _], 0);
    while at < COLUMNS * (ROWS - 1) {
        let (here, east) = (at as u16, (at - at % COLUMNS + (at + 1) % COLUMNS) as u16);
        faces[2 * at] = [here, east, east + COLUMNS as u16];
        faces[2 * at + 1] = [here, east + COLUMNS as u16, here + COLUMNS as u16];
        at += 1;
    }
    faces
};

/// In a plane, everything; in a volume, only the polygons' lids.
pub(super) fn flat(plan: &Plan) -> Option<Layer> {
    let layer = Layer { solid: plan.space.volume, ..Layer::new("render/obstacles", Shape::Square) };
    with_instances(plan, layer, flat_instances)
}

pub(super) fn solids(plan: &Plan) -> Option<Layer> {
    let layer = Layer { solid: true, ..Layer::new("render/solids", Shape::Mesh(&SOLID)) };
    with_instances(plan, layer, |plan| as_bytes(pieces(plan).filter(|_| plan.space.volume)))
}

fn with_instances(plan: &Plan, layer: Layer, instances: fn(&Plan) -> Vec<u8>) -> Option<Layer> {
    let attributes = wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4].into();
    let streams = vec![Stream { buffer: None, stride: size_of::<Piece>() as u64, attributes }];
    let (contents, refresh) =
        (instances(plan), (plan.phases.starts.len() > 1).then_some(instances));
    (!contents.is_empty()).then_some(Layer { streams, contents, refresh, ..layer })
}

fn as_bytes(pieces: impl Iterator<Item = Piece>) -> Vec<u8> {
    bytemuck::cast_slice(&Vec::from_iter(pieces)).to_vec()
}

fn flat_instances(plan: &Plan) -> Vec<u8> {
    let rims = || pieces(plan).filter(|_| !plan.space.volume);
    // Insides are painted over every rim, so that shapes which overlap share one outline.
    let insides = rims().filter(|piece| piece.kind != Piece::EDGE);
    let insides = insides.map(|piece| Piece { kind: piece.kind + INSET, ..piece });
    as_bytes(triangles(plan).chain(rims()).chain(insides))
}

/// The pieces of all but the map. One that is not solid now is put out of sight, so that their number
/// stays.
fn pieces(plan: &Plan) -> impl Iterator<Item = Piece> {
    let obstacles = &plan.obstacles;
    let own = obstacles.pieces[..obstacles.pieces.len() - obstacles.map_pieces].iter().enumerate();
    own.map(|(number, &piece)| match obstacles.counts(obstacles.traits_of(number)) {
        true => piece,
        false => Piece { a: OUT_OF_SIGHT, b: OUT_OF_SIGHT, radius: 0.0, ..piece },
    })
}

/// The polygons' insides, and all round the walkable area. The third corner of each triangle is in
/// the z of the other two.
fn triangles(plan: &Plan) -> impl Iterator<Item = Piece> {
    let obstacles = &plan.obstacles;
    let polygons = obstacles.outlines.iter().zip(&obstacles.outline_traits);
    let of_polygons = polygons.flat_map(|(outline, traits)| {
        let is_solid = obstacles.counts(traits);
        ears(outline.clone()).into_iter().map(move |ear| if is_solid { ear } else { [ear[0]; 3] })
    });
    let off_the_floor = obstacles.floor.iter().flat_map(|floor| floor.solid_triangles());
    of_polygons.chain(off_the_floor).map(|[a, b, c]| Piece {
        a: a.extend(c.x),
        radius: 0.0,
        b: b.extend(c.y),
        kind: TRIANGLE,
    })
}

/// Triangulates a clockwise outline by ear clipping.
fn ears(mut corners: Vec<Vec2>) -> Vec<[Vec2; 3]> {
    let cross = |a: Vec2, b: Vec2, c: Vec2| (b - a).as_dvec2().perp_dot((c - a).as_dvec2());
    let (mut ears, mut at, mut tries) = (Vec::new(), 0, 0);
    while corners.len() >= 3 && tries < corners.len() {
        let ear @ [a, b, c] = [0, 1, 2].map(|step| corners[(at + step) % corners.len()]);
        let is_in_ear = |&other: &Vec2| {
            !ear.contains(&other)
                && [(a, b), (b, c), (c, a)].iter().all(|&(p, q)| cross(p, q, other) <= 0.0)
        };
        at = (at + 1) % corners.len();
        tries += 1;
        if cross(a, b, c) <= 0.0 && !corners.iter().any(is_in_ear) {
            ears.push(ear);
            corners.remove(at);
            tries = 0;
        }
    }
    ears
}
