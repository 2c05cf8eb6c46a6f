//! Changing the attributes of single agents.

use super::checks::{argument_error, check_ids, check_number};
use super::{Controlled, Edit, EditKind, edit};
use crate::Error;
use glam::Vec3;

pub(crate) fn set_attribute(
    simulation: &mut impl Controlled,
    name: &str,
    values: &[(u32, f32)],
) -> Result<(), Error> {
    let index = simulation.plan().attributes.index_of(name).map_err(|it| argument_error("", it))?;
    check_ids(simulation, values.iter().map(|(id, _)| *id))?;
    let edit = |&(id, value): &(u32, f32)| {
        check_number(value, || format!("the `{name}` of agent {id}"))?;
        Ok(Edit { group: index as u32, ..Edit::place(id, Vec3::new(value, 0.0, 0.0)) })
    };
    let edits = values.iter().map(edit).collect::<Result<_, Error>>()?;
    edit::edit(simulation, EditKind::SetAttribute, edits, &[])
}
