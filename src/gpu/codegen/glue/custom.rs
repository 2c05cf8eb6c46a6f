//! The glue of a custom behaviour: its checked code, and the calls into it.

use super::writer::Glue;
use crate::compile::custom::{Definition, interface};
use crate::scene::Custom;
use crate::scene::custom::Kind;
use crate::scene::reading::{Argument, Bound, Value};

impl Glue<'_> {
    /// The body of the function that runs the user's `steer`.
    pub(super) fn custom(&mut self, behaviour: &Custom) -> String {
        let definition = self.plan.definition_of(behaviour);
        let n = definition.index;
        self.shader.include_verbatim("custom/interface", interface);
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
        let rest = match behaviour.call.sight {
            None => parameters,
            Some(sight) => {
                let sight = Argument::Record(vec![("sight", sight.argument())]);
                let sum = self.accumulate(&format!("custom{n}"), &sight, false);
                self.accumulators.loading += &format!("parameters_{sum}.own = {parameters};\n");
                format!("parameters_{sum}.own, sum_{sum}")
            }
        };
        let call = format!("user{n}_steer(custom_agent(me, {n}u), {rest})");
        match definition.code.turns {
            true => format!("return custom(me, {call});"),
            false => format!("return custom(me, user_Steering({call}, 0.0));"),
        }
    }
}

/// What the sweep expects of any behaviour that sums over neighbours.
fn adapter(definition: &Definition) -> String {
    let n = definition.index;
    if !definition.code.sees_neighbours {
        return String::new();
    }
    format!(
        "\nstruct Custom{n} {{ sight: Sight, own: user{n}_Parameters }}\n\
         alias Custom{n}Sum = user{n}_Sum;\n\
         fn custom{n}_see(me: Me, p: Custom{n}, sum: Custom{n}Sum, other: Other) -> Custom{n}Sum {{\n\
         return user{n}_see(custom_agent(me, {n}u), p.own, sum, custom_neighbour(other));\n}}\n"
    )
}
