//! Changes to shader text that only Mesa's software driver gets.

/// Whether shaders are changed for a driver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Workarounds {
    Off,
    Mesa,
}

/// Adds `zero` to each index into one of `arrays`.
pub(super) fn with_opaque_indices(line: &str, arrays: &[&str], zero: &str) -> String {
    let is_in_a_path = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let pieces = line.split_inclusive('[').map(|piece| {
        let indexed = piece
            .strip_suffix('[')
            .and_then(|it| it.trim_end().rsplit(|c| !is_in_a_path(c)).next());
        match indexed.is_some_and(|name| arrays.contains(&name)) {
            true => format!("{piece}{zero} + "),
            false => piece.to_owned(),
        }
    });
    pieces.collect()
}

/// Drops the mip level from each `textureLoad(texture, …, 0)`, since a storage texture has none.
pub(super) fn without_mip_levels(line: &str, texture: &str) -> String {
    let call = format!("textureLoad({texture},");
    let Some((before, rest)) = line.split_once(&call) else { return line.to_owned() };
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let (arguments, after) = rest.split_at(end.unwrap_or(rest.len()));
    let arguments = arguments.strip_suffix(", 0").unwrap_or(arguments);
    format!("{before}{call}{arguments}{}", without_mip_levels(after, texture))
}
