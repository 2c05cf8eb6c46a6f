//! The memory fields that a snapshot stores by name. One that the file lacks starts as zeros, as it
//! does in a new agent, and one that the scene lacks is dropped. So files outlast new fields.

use super::validation::LARGEST;
use crate::agent::State;
use crate::compile::MemoryLayout;
use glam::Vec4;
use std::sync::Arc;

const PREFIX: &str = "field_";

/// The attributes take up the fields `attributes_0` and on, in the order in which the outline names
/// them.
fn names_and_places(layout: &MemoryLayout) -> impl Iterator<Item = (String, usize)> {
    let fields = layout
        .stored_by_name()
        .map(|(field, place)| (format!("{PREFIX}{}", field.name()), place.index()));
    let attributes = (0..layout.attribute_fields()).map(|field| {
        (format!("{PREFIX}attributes_{field}"), layout.first_attribute_field() + field)
    });
    fields.chain(attributes)
}

/// Moves each named field out of the agents' memory, into a shared buffer of its own.
pub(super) fn split_off(mut state: State, layout: &MemoryLayout) -> State {
    let (width, by_position) = (layout.width as usize, layout.width_by_position() as usize);
    if width == by_position {
        return state;
    }
    for (name, place) in names_and_places(layout) {
        let values = state.memory.chunks(width).map(|memory| memory[place]);
        let words = values.flat_map(|value| value.to_array().map(f32::to_bits)).collect();
        Arc::make_mut(&mut state.shared).insert(name, words);
    }
    let kept = state.memory.chunks(width).flat_map(|memory| &memory[..by_position]);
    State { memory: kept.copied().collect(), ..state }
}

/// Undoes [`split_off`]. `None` if the sizes or the numbers cannot be those of a run.
pub(super) fn joined(stored: &State, layout: &MemoryLayout) -> Option<State> {
    let (width, by_position) = (layout.width as usize, layout.width_by_position() as usize);
    let (count, mut state) = (stored.agents.len(), stored.clone());
    (stored.memory.len() == count * by_position).then_some(())?;
    state.memory = vec![Vec4::ZERO; count * width];
    for index in 0..count {
        state.memory[index * width..][..by_position].copy_from_slice(stored.memory_of(index));
    }
    for (name, place) in names_and_places(layout) {
        let Some(words) = stored.shared.get(&name) else { continue };
        (words.len() == 4 * count).then_some(())?;
        for (memory, words) in state.memory.chunks_mut(width).zip(words.as_chunks().0) {
            let value = Vec4::from_array(words.map(f32::from_bits));
            value.abs().cmple(Vec4::splat(LARGEST)).all().then_some(())?;
            memory[place] = value;
        }
    }
    Arc::make_mut(&mut state.shared).retain(|name, _| !name.starts_with(PREFIX));
    Some(state)
}
