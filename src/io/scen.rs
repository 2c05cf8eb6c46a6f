//! Moving AI `.scen` files: trips across a map.

use super::text;
use crate::Error;
use std::path::Path;

/// What follows the bucket and the map's name, which may itself hold spaces.
const NUMBERS: [&str; 7] = ["width", "height", "start x", "start y", "goal x", "goal y", "length"];

/// One row of a `.scen` file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trip {
    /// The width and height of the map that the trip was made for.
    pub map_size: [u32; 2],
    /// The column and row of the first cell.
    pub start: [u32; 2],
    /// The column and row of the last cell.
    pub goal: [u32; 2],
    /// The published length of the shortest way.
    pub length: f64,
    /// The line of the file, counted from 1.
    pub line: usize,
}

/// Reads every trip of a file.
///
/// # Errors
///
/// [`Error::Argument`] with the line and cause, if the file is missing, malformed or too large.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Trip>, Error> {
    let path = path.as_ref();
    let trips = text::read_table(path).and_then(|text| {
        parse(&text).map_err(|(line, cause)| format!("{}:{line}: {cause}", path.display()))
    });
    trips.map_err(Error::Argument)
}

fn parse(text: &str) -> Result<Vec<Trip>, (usize, String)> {
    let (mut trips, mut fields) = (Vec::new(), Vec::new());
    for (row, line) in text.lines().zip(1..) {
        split(row, &mut fields);
        let is_number = |field: &&&str| decimal(field).is_some();
        // A heading is the version, a title or the column names. A damaged trip has more numbers
        // than those.
        let is_heading =
            || fields.iter().filter(is_number).count() < 4 && fields[0].parse::<u32>().is_err();
        if fields.is_empty() || fields[0].starts_with('#') || (trips.is_empty() && is_heading()) {
            continue;
        }
        trips.push(trip(&fields, line).map_err(|cause| (line, cause))?);
    }
    if trips.is_empty() { Err((1, "the file lists no trips".into())) } else { Ok(trips) }
}

/// Splits at tabs or semicolons, or else at spaces, or else at commas.
fn split<'a>(row: &'a str, fields: &mut Vec<&'a str>) {
    for marks in [&['\t', ';'][..], &[' ', '\t', ';'], &[',']] {
        fields.clear();
        let bare = row.split(marks).map(|field| field.trim().trim_matches(['"', ',']));
        fields.extend(bare.filter(|field| !field.is_empty()));
        if fields.len() >= NUMBERS.len() + 2 {
            return;
        }
    }
    if fields.len() == 1 {
        fields.clear();
        fields.extend(row.split([' ', '\t', ';', '"']).filter(|field| !field.is_empty()));
    }
}

fn trip(fields: &[&str], line: usize) -> Result<Trip, String> {
    // A number where the end of the name should be would shift every column.
    let first = fields.len().saturating_sub(NUMBERS.len());
    if first < 2 || (first > 2 && decimal(fields[first - 1]).is_some()) {
        let (found, names) = (fields.len(), NUMBERS.join(", "));
        return Err(format!("the row has {found} fields, but a trip has 9: bucket, map, {names}"));
    }
    let numbers = &fields[first..];
    let whole = |at: usize| {
        let (name, field) = (NUMBERS[at], numbers[at]);
        let is_whole = |number: &f64| f64::from(*number as u32) == *number;
        (decimal(field).filter(is_whole).map(|number| number as u32))
            .ok_or_else(|| format!("{name}: `{field:.40}` is not a whole number, zero or more"))
    };
    let pair = |at| Ok::<_, String>([whole(at)?, whole(at + 1)?]);
    let (map_size @ [width, height], start, goal) = (pair(0)?, pair(2)?, pair(4)?);
    for (name, [x, y]) in [("start", start), ("goal", goal)] {
        if x >= width || y >= height {
            return Err(format!("the {name} ({x}, {y}) is outside the {width}×{height} map"));
        }
    }
    let length = decimal(numbers[6]);
    let length = length.ok_or_else(|| format!("length: `{:.40}` is not a number", numbers[6]))?;
    Ok(Trip { map_size, start, goal, length, line })
}

fn decimal(field: &str) -> Option<f64> {
    let number = field.parse().or_else(|_| field.replace(',', ".").parse());
    number.ok().filter(|number: &f64| number.is_finite())
}
