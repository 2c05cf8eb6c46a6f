//! `KEY=VALUE` changes to a parsed scene, before it is typed and checked.

use super::{Fault, Key};
use toml::Value;

const MAX_KEYS: usize = 64;

/// Applies one setting and returns the place that it changed.
pub(super) fn apply(root: &mut Value, setting: &str) -> Result<Vec<Key>, Fault> {
    let malformed = || Fault::new("expected KEY=VALUE").help("for example group.birds.count=1000");
    let (dotted, text) = setting.split_once('=').ok_or_else(malformed)?;
    let names: Vec<&str> = dotted.split('.').map(str::trim).collect();
    if names.len() > MAX_KEYS {
        return Err(Fault::new(format!("a key has at most {MAX_KEYS} parts, not {}", names.len())));
    }
    if names.contains(&"") {
        return Err(malformed());
    }
    let (mut place, mut path) = (root, Vec::new());
    for name in names {
        place = match place {
            Value::Table(table) => {
                path.push(name.into());
                table.entry(name).or_insert_with(|| toml::Table::new().into())
            }
            Value::Array(items) => {
                let index = find_item(items, name)?;
                path.push(index.into());
                &mut items[index]
            }
            other => return Err(Fault::expected(&format!("a table to hold `{name}`"), other)),
        };
    }
    super::bounds::check_depth(text).map_err(|(fault, _)| fault)?;
    // Shells eat quotes, so whatever is not a TOML value is taken as text.
    *place = text.trim().parse().unwrap_or_else(|_| text.trim().into());
    Ok(path)
}

/// An item of a list goes by its `name`, its `type` or its index.
fn find_item(items: &[Value], wanted: &str) -> Result<usize, Fault> {
    let label = |item: &Value| Some(item.get("name").or(item.get("type"))?.as_str()?.to_owned());
    let labels: Vec<String> = (items.iter().enumerate())
        .map(|(at, item)| label(item).unwrap_or(at.to_string()))
        .collect();
    let matches: Vec<usize> = (0..items.len()).filter(|&at| labels[at] == wanted).collect();
    match matches[..] {
        [only] => Ok(only),
        [] => (wanted.parse().ok().filter(|&index| index < items.len()))
            .ok_or_else(|| Fault::unknown("entry", wanted, &labels)),
        _ => Err(Fault::new(format!("{} entries are `{wanted}`", matches.len()))
            .help(format!("use an index instead: one of {matches:?}"))),
    }
}
