//! The attributes and states of agents, as a host reads them.

use crate::Agent;

/// The attributes and states of some agents at one step, with a row for each in the order of their
/// ids.
#[derive(Clone, Debug, PartialEq)]
pub struct AttributeTable {
    names: Vec<String>,
    /// For each group.
    state_names: Vec<Vec<String>>,
    ids: Vec<u32>,
    columns: Vec<Vec<f32>>,
    /// Each row's group, and the index of its state.
    states: Vec<[u16; 2]>,
}

impl AttributeTable {
    pub(crate) fn new(names: Vec<String>, state_names: Vec<Vec<String>>) -> Self {
        let columns = vec![Vec::new(); names.len()];
        Self { names, state_names, ids: Vec::new(), columns, states: Vec::new() }
    }

    pub(crate) fn push(&mut self, agent: &Agent, values: &[f32], state: usize) {
        self.ids.push(agent.id);
        self.columns.iter_mut().zip(values).for_each(|(column, &value)| column.push(value));
        self.states.push([agent.group as u16, state as u16]);
    }

    /// The attributes, as [`Scene::attribute_names`](crate::Scene::attribute_names) gives them.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The id of each row.
    pub fn ids(&self) -> &[u32] {
        &self.ids
    }

    /// One attribute of every row; `None` for an unknown name.
    pub fn column(&self, name: &str) -> Option<&[f32]> {
        Some(&self.columns[self.names.iter().position(|known| known == name)?])
    }

    /// One attribute of one agent; `None` for an unknown name, or an id that has no row.
    pub fn get(&self, id: u32, name: &str) -> Option<f32> {
        Some(self.column(name)?[self.row_of(id)?])
    }

    /// The name of an agent's state, in the first `states` behaviour of its group; `None` if the
    /// group has none, or the id has no row.
    pub fn state(&self, id: u32) -> Option<&str> {
        self.state_at(self.row_of(id)?)
    }

    pub(crate) fn row_of(&self, id: u32) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    pub(crate) fn values_at(&self, row: usize) -> impl Iterator<Item = f32> {
        self.columns.iter().map(move |column| column[row])
    }

    pub(crate) fn state_at(&self, row: usize) -> Option<&str> {
        let [group, state] = self.states[row].map(usize::from);
        self.state_names[group].get(state).map(String::as_str)
    }
}
