//! The attributes of a drawn scene. Weapons and behaviours change `a` and `b`; nothing changes `tag`.

use super::forms::SCHEMA;
use super::values::{Draw, table};
use std::collections::BTreeMap;
use throng::AttributeTable;
use toml::{Table, Value};

/// Added to the custom behaviour of a scene with attributes.
pub const UPDATE: &str = "
fn update(me: Agent, p: Parameters, sum: Sum) -> Attributes {
    var next = me.attributes;
    next.b = 0.5 * (next.a + next.b);
    return next;
}";

impl Draw {
    pub fn attribute_name(&mut self) -> &'static str {
        self.dice.pick(&["a", "b"])
    }

    pub fn attribute_values(&mut self) -> Value {
        let form = serde_json::json!({ "minimum": -1e9, "maximum": 1e9 });
        table([(self.attribute_name(), self.number(&form, "", None).into())])
    }

    /// `has_columns` says whether all of the group's agents come from the spawn file.
    pub fn group_attributes(&mut self, has_columns: bool) -> Value {
        let form =
            &SCHEMA["definitions"]["Group"]["properties"]["attributes"]["additionalProperties"];
        let mut all = Table::from_iter([("tag".into(), vec![0.0, 1e6].into())]);
        for name in ["a", "b"] {
            let mut start = self.value(form, "", "");
            if start.get("column").is_some() {
                start = if has_columns { table([("column", "w".into())]) } else { 2.0.into() };
            }
            all.insert(name.into(), start);
        }
        all.into()
    }
}

/// The tag of each agent that has been seen.
#[derive(Default)]
pub struct Tags(BTreeMap<u32, f32>);

impl Tags {
    pub fn check(&mut self, table: &AttributeTable) -> Result<(), String> {
        let mut values = table.names().iter().flat_map(|name| table.column(name).unwrap());
        if let Some(value) = values.find(|value| !value.is_finite()) {
            return Err(format!("attribute: one is {value}"));
        }
        for (&id, &tag) in table.ids().iter().zip(table.column("tag").unwrap_or_default()) {
            let first = *self.0.entry(id).or_insert(tag);
            if first != tag {
                return Err(format!("tag: that of agent {id} was {first}, and is {tag}"));
            }
        }
        Ok(())
    }
}
