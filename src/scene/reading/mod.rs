//! From TOML to typed values, with errors that keep their place.

mod bounds;
mod excerpt;
mod fault;
mod macros;
mod overrides;
pub(crate) mod schema;
mod source;
mod value;

pub(crate) use bounds::MAX_SCENE_BYTES;
pub(crate) use excerpt::Excerpt;
pub use fault::SceneError;
pub(crate) use fault::{Fault, Key, Within};
pub(crate) use macros::{choice, input, table, tagged};
pub(crate) use schema::{Definitions, Entry, Form, Json};
pub(crate) use source::Source;
pub(crate) use value::{Argument, Rule, Value, as_table, read_key, refuse_unknown_keys};
