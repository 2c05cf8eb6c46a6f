//! A second way to write a key, for a value that the key's own Rust type cannot hold.

use super::{Argument, Diagnostic, Rule, Style, Value, Within};
use std::borrow::Cow;

/// The type of a field in the `second forms` of a [`table!`](super::table).
pub(crate) trait SecondForm: Value {
    fn is_form_of(value: &toml::Value) -> bool;

    /// What the key's own field is read from; nothing for its default.
    fn own_value(_written: &toml::Value, _is_required: bool) -> Option<toml::Value> {
        None
    }

    /// What a shader gets in place of the key's own field; nothing if that field still counts.
    fn replacement(&self) -> Option<Argument>;

    /// The key's whole value. `own` is its own field's, unless that has its default.
    fn joined(&self, _own: Option<toml::Value>, style: Style) -> toml::Value {
        self.write(style)
    }
}

/// Reads a key that has its second form, and leaves in `table` what the key's own field gets.
pub(crate) fn take_second_form<T: SecondForm>(
    table: &mut Cow<toml::Table>,
    key: &str,
    rule: Rule,
    is_required: bool,
) -> Result<Option<T>, Diagnostic> {
    let Some(written) = table.get(key).filter(|value| T::is_form_of(value)) else {
        return Ok(None);
    };
    let form = T::read(written, rule).within(key)?;
    match T::own_value(written, is_required) {
        Some(own) => table.to_mut().insert(key.into(), own),
        None => table.to_mut().remove(key),
    };
    Ok(Some(form))
}

pub(crate) fn write_second_form<T: SecondForm>(
    table: &mut toml::Table,
    key: &str,
    form: &Option<T>,
    style: Style,
) {
    if let Some(form) = form {
        table.insert(key.into(), form.joined(table.get(key).cloned(), style));
    }
}
