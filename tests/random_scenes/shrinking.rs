//! Cuts a failing scene down to what it needs to fail.

use super::scenes::Case;
use std::time::{Duration, Instant};
use toml::Value;

/// Leaves out keys and items, the outermost first, for as long as the scene `still_fails`.
pub fn shrunk(mut case: Case, time: Duration, still_fails: impl Fn(&Case) -> bool) -> Case {
    let started = Instant::now();
    for depth in (0..8).chain(0..8) {
        let mut kept = 0;
        while started.elapsed() < time {
            let mut smaller = case.clone();
            if !remove(&mut smaller.root, depth, &mut kept.clone()) {
                break;
            }
            if still_fails(&smaller) { case = smaller } else { kept += 1 }
        }
    }
    case
}

/// Removes the part at `depth` that comes after `skipped` others, if there is one.
fn remove(value: &mut Value, depth: u32, skipped: &mut usize) -> bool {
    match value {
        Value::Table(table) if depth > 0 => {
            table.iter_mut().any(|(_, it)| remove(it, depth - 1, skipped))
        }
        Value::Array(items) if depth > 0 => {
            items.iter_mut().any(|it| remove(it, depth - 1, skipped))
        }
        Value::Table(table) => match table.keys().nth(*skipped).cloned() {
            Some(key) => table.remove(&key).is_some(),
            None => pass(table.len(), skipped),
        },
        // A vector or a range stays whole.
        Value::Array(items) if items.iter().any(Value::is_float) => false,
        Value::Array(items) if *skipped < items.len() => {
            items.remove(*skipped);
            true
        }
        Value::Array(items) => pass(items.len(), skipped),
        _ => false,
    }
}

fn pass(parts: usize, skipped: &mut usize) -> bool {
    *skipped -= parts;
    false
}
