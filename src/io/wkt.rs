//! Polygons as well-known text. The `wkt` crate reads the grammar. It knows no places in the text,
//! and neither the prefix nor the untagged heights that PostGIS writes, so a scan comes first.

use super::text;
use glam::DVec2;
use std::path::Path;
use wkt::Wkt;

const MAX_BYTES: u64 = 32 << 20;
const MAX_POINTS: usize = 200_000;
/// Three brackets make a multipolygon, and collections add to them.
const MAX_DEPTH: usize = 8;
const KINDS: [&str; 3] = ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"];
const DIMENSIONS: [&str; 4] = ["", "Z", "M", "ZM"];

/// A byte's offset in the text, and what is wrong there.
type Mistake = (usize, String);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub place: DVec2,
    /// Where it stands in the text.
    pub offset: usize,
}

/// The outline of a polygon, or of a hole in the last one. It ends where it starts.
#[derive(Debug)]
pub(crate) struct Ring {
    pub points: Vec<Point>,
    pub is_hole: bool,
}

pub(crate) struct WktFile {
    name: String,
    text: String,
}

impl WktFile {
    pub fn open(path: &Path) -> Result<Self, String> {
        Ok(Self { name: path.display().to_string(), text: text::read(path, MAX_BYTES)? })
    }

    /// At least one ring. An error is a whole message that names the file.
    pub fn rings(&self) -> Result<Vec<Ring>, String> {
        parse(&self.text).map_err(|(offset, cause)| self.message(offset, &cause))
    }

    /// `cause` after the file, line and column of a byte.
    pub fn message(&self, offset: usize, cause: &str) -> String {
        let before = &self.text[..offset];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        format!("{}:{}:{column}: {cause}", self.name, before.matches('\n').count() + 1)
    }
}

fn parse(text: &str) -> Result<Vec<Ring>, Mistake> {
    let start = geometry_start(text);
    let (flat, offsets) = flattened(text, start)?;
    let geometry = flat.parse().map_err(|cause: &str| {
        let example = "POLYGON ((0 0, 4 0, 4 3, 0 0))";
        (start, format!("this is not in the form `{example}`: {}", cause.to_lowercase()))
    })?;
    let mut rings = Vec::new();
    add_rings(&geometry, &mut offsets.into_iter(), &mut rings);
    for ring in &rings {
        let [first, .., last] = ring.points[..] else {
            return Err((ring.points[0].offset, "a ring needs 3 different points".into()));
        };
        if first.place != last.place {
            let DVec2 { x, y } = first.place;
            return Err((last.offset, format!("a ring must end where it starts, at {x} {y}")));
        }
    }
    if rings.is_empty() { Err((start, "there is no polygon in it".into())) } else { Ok(rings) }
}

/// After any white space and `SRID=4326;`.
fn geometry_start(text: &str) -> usize {
    let rest = text.trim_start();
    let has_srid = rest.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("SRID"));
    let rest = rest.split_once(';').filter(|_| has_srid).map_or(rest, |(_, rest)| rest);
    text.len() - rest.trim_start().len()
}

/// The geometry with two numbers in each point, and the offset of each point in the text.
fn flattened(text: &str, start: usize) -> Result<(String, Vec<usize>), Mistake> {
    let (mut flat, mut offsets, mut open) = (String::new(), Vec::new(), Vec::new());
    let (mut at, mut dimensions, mut has_ended) = (start, None, false);
    for piece in text[start..].split_inclusive(['(', ')', ',']) {
        let words = piece.trim_end_matches(['(', ')', ',']);
        let (mark, offset) = (&piece[words.len()..], at + words.len() - words.trim_start().len());
        let (words, mark_offset) = (words.trim(), at + words.len());
        at += piece.len();
        if has_ended && !matches!(piece.trim(), "" | ";") {
            let cause = "more follows the geometry; put all polygons into one MULTIPOLYGON";
            return Err((offset, cause.into()));
        } else if has_ended {
            break;
        }
        let is_empty = words.to_ascii_uppercase().ends_with("EMPTY");
        if open.is_empty() || mark == "(" || is_empty {
            flat += &keyword(words).map_err(|cause| (offset, cause))?;
        } else if !words.is_empty() && !mark.is_empty() {
            flat += &point(words, &mut dimensions).map_err(|cause| (offset, cause))?;
            offsets.push(offset);
        }
        flat += mark;
        match mark {
            "(" if open.len() == MAX_DEPTH => return Err((offset, "too many brackets".into())),
            "(" => open.push(mark_offset),
            ")" => has_ended = open.pop().is_some() && open.is_empty(),
            _ => {}
        }
        if offsets.len() > MAX_POINTS {
            return Err((offset, format!("there are more than {MAX_POINTS} points; simplify it")));
        }
    }
    match open.last() {
        Some(&offset) => Err((offset, "the file ends before this bracket is closed".into())),
        None if flat.is_empty() => Err((start, "there is no polygon in it".into())),
        None => Ok((flat, offsets)),
    }
}

/// The kind of geometry, if any, without its `Z` or `M`.
fn keyword(words: &str) -> Result<String, String> {
    let joined = String::from_iter(words.split_whitespace()).to_ascii_uppercase();
    let (name, empty) = joined.strip_suffix("EMPTY").map_or((&*joined, ""), |it| (it, " EMPTY"));
    let is_named = |kind: &&str| name.strip_prefix(kind).is_some_and(|it| DIMENSIONS.contains(&it));
    match KINDS.into_iter().find(is_named) {
        None if !name.is_empty() => {
            Err(format!("expected POLYGON or MULTIPOLYGON, found `{}`", shortened(words)))
        }
        kind => Ok(format!("{}{empty}", kind.unwrap_or_default())),
    }
}

/// Its x and y. All points must have as many numbers, or a comma may be missing.
fn point(words: &str, dimensions: &mut Option<usize>) -> Result<String, String> {
    let number = |word: &str| {
        word.parse::<f64>().map_err(|_| format!("`{}` is not a number", shortened(word)))
    };
    let numbers = words.split_whitespace().map(number).collect::<Result<Vec<_>, _>>()?;
    match (numbers.len(), *dimensions.get_or_insert(numbers.len())) {
        (count @ (..2 | 5..), _) => Err(format!("a point has 2 to 4 numbers, not {count}")),
        (count, first) if count != first => {
            Err(format!("this point has {count} numbers, but the first has {first}"))
        }
        _ if numbers[0].is_finite() && numbers[1].is_finite() => {
            Ok(format!("{:e} {:e}", numbers[0], numbers[1]))
        }
        _ => Err(format!("the point `{}` is too large, or no number", shortened(words))),
    }
}

fn shortened(words: &str) -> String {
    words.chars().take(40).flat_map(char::escape_debug).collect()
}

fn add_rings(geometry: &Wkt<f64>, offsets: &mut impl Iterator<Item = usize>, all: &mut Vec<Ring>) {
    let polygons = match geometry {
        Wkt::Polygon(polygon) => std::slice::from_ref(polygon),
        Wkt::MultiPolygon(many) => many.polygons(),
        Wkt::GeometryCollection(collection) => {
            return collection.geometries().iter().for_each(|it| add_rings(it, offsets, all));
        }
        _ => &[],
    };
    for (number, ring) in polygons.iter().flat_map(|polygon| polygon.rings().iter().enumerate()) {
        let points = ring.coords().iter().zip(&mut *offsets);
        let points = points.map(|(it, offset)| Point { place: DVec2::new(it.x, it.y), offset });
        let ring = Ring { points: points.collect(), is_hole: number > 0 };
        all.extend((!ring.points.is_empty()).then_some(ring));
    }
}
