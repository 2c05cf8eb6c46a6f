//! What `throng schema` says. `scripts/check-schema` validates scenes against it.

use crate::support::*;
use serde_json::{Value, json};

fn references<'a>(value: &'a Value, found: &mut Vec<&'a str>) {
    found.extend(value["$ref"].as_str());
    let fields = value.as_object().into_iter().flat_map(|object| object.values());
    fields.chain(value.as_array().into_iter().flatten()).for_each(|each| references(each, found));
}

#[test]
fn the_schema_has_meanings_defaults_ranges_and_required_keys() {
    let schema: Value = serde_json::from_str(&Folder::new().throng("schema").succeeds()).unwrap();
    assert_eq!(
        schema["properties"]["max_candidates"],
        json!({
            "type": "integer", "minimum": 16, "maximum": 16384, "default": 512,
            "description": "Past this many candidates, a neighbour search examines an even sample of them.",
        })
    );
    assert_eq!(schema["properties"]["integrator"]["default"], "semi_implicit");

    let behaviours = schema["definitions"]["Behaviour"]["oneOf"].as_array().unwrap();
    let is_alignment = |each: &&Value| each["properties"]["type"]["const"] == "alignment";
    let alignment = behaviours.iter().find(is_alignment).unwrap();
    assert_eq!(alignment["required"], json!(["type", "radius"]));
    assert_eq!(alignment["additionalProperties"], false);
    assert_eq!(alignment["properties"]["time_to_target"]["default"], 0.1);
    assert_eq!(alignment["properties"]["weight"]["anyOf"][0]["minimum"], 0);

    let mut found = Vec::new();
    references(&schema, &mut found);
    assert!(found.contains(&"#/definitions/Target"));
    for reference in found {
        assert!(schema.pointer(&reference[1..]).is_some_and(Value::is_object), "{reference}");
    }
}
