//! Python's dicts, lists and arrays as TOML, so that one reader checks every scene.

use crate::errors::python::SceneError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};
use toml::Value;

/// Deeper than any scene. It also ends a dict that holds itself.
const MAX_DEPTH: usize = 100;

#[pyfunction]
pub fn toml_document(scene: &Bound<PyMapping>) -> PyResult<String> {
    toml::to_string(&convert(scene, "", 0)?).map_err(|error| refusal(&error.to_string(), ""))
}

#[pyfunction]
pub fn toml_value(key: &str, value: &Bound<PyAny>) -> PyResult<String> {
    Ok(convert(value, key, 0)?.to_string())
}

fn refusal(cause: &str, place: &str) -> PyErr {
    SceneError::new_err(format!("{cause}\n --> scene {}", place.trim_start_matches('.')))
}

fn convert(value: &Bound<PyAny>, place: &str, depth: usize) -> PyResult<Value> {
    if depth > MAX_DEPTH {
        return Err(refusal(&format!("values nest more than {MAX_DEPTH} deep"), place));
    }
    if value.is_instance_of::<PyBool>() {
        Ok(Value::Boolean(value.extract()?))
    } else if value.is_instance_of::<PyInt>() {
        value.extract().map(Value::Integer).map_err(|_| refusal("the number is too large", place))
    } else if value.is_instance_of::<PyFloat>() {
        Ok(Value::Float(value.extract()?))
    } else if value.is_instance_of::<PyString>() {
        Ok(Value::String(value.extract()?))
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        let item = |(index, item)| convert(&item?, &format!("{place}.{index}"), depth + 1);
        value.try_iter()?.enumerate().map(item).collect::<PyResult<_>>().map(Value::Array)
    } else if let Ok(mapping) = value.cast::<PyMapping>() {
        let mut table = toml::Table::new();
        for item in mapping.items()? {
            let (key, value): (Bound<PyAny>, Bound<PyAny>) = item.extract()?;
            let not_text = |_| refusal(&format!("the key {key} is not a string"), place);
            let key: String = key.extract().map_err(not_text)?;
            let value = convert(&value, &format!("{place}.{key}"), depth + 1)?;
            table.insert(key, value);
        }
        Ok(Value::Table(table))
    } else if let Ok(to_list) = value.getattr("tolist") {
        convert(&to_list.call0()?, place, depth + 1)
    } else if let Ok(to_text) = value.getattr("__fspath__") {
        convert(&to_text.call0()?, place, depth + 1)
    } else {
        let kind = value.get_type().name()?;
        Err(refusal(&format!("a scene cannot hold a value of type {kind}"), place))
    }
}
