//! The glue of a custom behaviour: its checked code, and the calls into it.

use super::writer::Glue;
use crate::compile::custom::{Definition, interface};
use crate::scene::Custom;
use crate::scene::custom::Kind;
use crate::scene::reading::{Argument, Bound, Value};

impl Glue<'_> {
    /// The body of the function that runs the user's `update` and `steer`.
    pub(super) fn custom(&mut self, behaviour: &Custom) -> String {
        let definition = self.plan.definition_of(behaviour);
        let n = definition.index;
        let (attributes, code) = (&self.plan.attributes.names, &definition.code);
        self.shader.include_verbatim("custom/interface", || {
            interface(attributes)
                + &attribute_reader(
                    "custom_attributes(me: Me)",
                    "attribute_field(me.index",
                    attributes.len(),
                )
        });
        if code.reads_neighbours_attributes {
            self.shader.include("attributes/shared");
            self.shader.include_verbatim("custom/neighbours", || {
                attribute_reader(
                    "neighbours_attributes(other: Other)",
                    "shared_attribute_field(other.index",
                    attributes.len(),
                )
            });
        }
        self.shader.include_verbatim(&format!("custom/{n}"), || {
            definition.code.wgsl.clone() + &adapter(definition)
        });

        let values = behaviour.call.values.values().map(|value| {
            let expression = self.expression(&value.argument());
            match value.0 {
                Kind::Target(_) => format!("custom_target({expression})"),
                _ => expression,
            }
        });
        let parameters = format!("user{n}_Parameters({})", Vec::from_iter(values).join(", "));
        let mut body = format!("let agent = custom_agent(me, {n}u);\n");
        let rest = match behaviour.call.sight {
            None => {
                body += &format!("let parameters = {parameters};\n");
                "parameters".into()
            }
            Some(sight) => {
                let sight = Argument::Record(vec![("sight", sight.argument())]);
                let sum = self.accumulate(&format!("custom{n}"), &sight, false);
                self.accumulators.loading += &format!("parameters_{sum}.own = {parameters};\n");
                format!("parameters_{sum}.own, sum_{sum}")
            }
        };
        if code.updates {
            body += &format!("let updated = user{n}_update(agent, {rest});\n");
            for (field, names) in attributes.chunks(4).enumerate() {
                let value =
                    |at| names.get(at).map_or("0.0".into(), |name| format!("updated.{name}"));
                body += &format!(
                    "custom_update(me, {field}u, vec4f({}));\n",
                    [0, 1, 2, 3].map(value).join(", ")
                );
            }
        }
        let call = format!("user{n}_steer(agent, {rest})");
        body + &match (code.steers, code.turns) {
            (false, _) => "return Steering();".into(),
            (true, true) => format!("return custom(me, {call});"),
            (true, false) => format!("return custom(me, user_Steering({call}, 0.0));"),
        }
    }
}

/// A function that gathers `count` attributes. `read` is the start of the call that reads a field.
fn attribute_reader(signature: &str, read: &str, count: usize) -> String {
    let values = Vec::from_iter((0..count).map(|at| format!("{read}, {}u)[{}]", at / 4, at % 4)));
    format!(
        "\nfn {signature} -> user_Attributes {{\nreturn user_Attributes({});\n}}\n",
        values.join(", ")
    )
}

/// What the sweep expects of any behaviour that sums over neighbours.
fn adapter(definition: &Definition) -> String {
    let n = definition.index;
    if !definition.code.sees_neighbours {
        return String::new();
    }
    let attributes = match definition.code.reads_neighbours_attributes {
        true => "neighbours_attributes(other)",
        false => "user_Attributes()",
    };
    format!(
        "\nstruct Custom{n} {{ sight: Sight, own: user{n}_Parameters }}\n\
         alias Custom{n}Sum = user{n}_Sum;\n\
         fn custom{n}_see(me: Me, p: Custom{n}, sum: Custom{n}Sum, other: Other) -> Custom{n}Sum {{\n\
         return user{n}_see(custom_agent(me, {n}u), p.own, sum, custom_neighbour(other, {attributes}));\n}}\n"
    )
}
