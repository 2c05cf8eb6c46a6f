//! The glue of a custom behaviour: its checked code, and the calls into it.

use super::Glue;
use crate::scene::Custom;
use crate::scene::custom::{Definition, Kind, interface};
use crate::scene::reading::{Argument, Value};

impl Glue {
    /// The body of the function that runs the user's `steer`.
    pub(super) fn custom(&mut self, behaviour: &Custom) -> String {
        let definition = behaviour.definition();
        let n = definition.index;
        self.add_once("custom/interface", interface);
        self.add_once(&format!("custom/{n}"), || {
            definition.code.wgsl.clone() + &adapter(definition)
        });

        let values = behaviour.bound.values.values().map(|value| {
            let expression = self.expression(&value.argument());
            match value.0 {
                Kind::Target(_) => format!("custom_target({expression})"),
                _ => expression,
            }
        });
        let parameters = format!("user{n}_Parameters({})", Vec::from_iter(values).join(", "));
        let rest = match behaviour.bound.sight {
            None => parameters,
            Some(sight) => {
                let sight = Argument::Record(vec![("sight", sight.argument())]);
                let watcher = self.watch(&format!("custom{n}"), &sight);
                self.watching += &format!("watch_{watcher}.own = {parameters};\n");
                format!("watch_{watcher}.own, sum_{watcher}")
            }
        };
        let call = format!("user{n}_steer(custom_agent(me, {n}u), {rest})");
        match definition.code.turns {
            true => format!("return custom(me, {call});"),
            false => format!("return custom(me, user_Steering({call}, 0.0));"),
        }
    }

    fn add_once(&mut self, name: &str, text: impl FnOnce() -> String) {
        if self.shader.parts.iter().all(|(known, _)| known != name) {
            self.shader.parts.push((name.to_owned(), text()));
        }
    }
}

/// What the sweep expects of any behaviour that sums over neighbours.
fn adapter(definition: &Definition) -> String {
    let n = definition.index;
    if !definition.code.sums {
        return String::new();
    }
    format!(
        "\nstruct Custom{n} {{ sight: Sight, own: user{n}_Parameters }}\n\
         alias Custom{n}Sum = user{n}_Sum;\n\
         fn custom{n}_see(me: Me, p: Custom{n}, sum: Custom{n}Sum, other: Other) -> Custom{n}Sum {{\n\
         return user{n}_see(custom_agent(me, {n}u), p.own, sum, custom_neighbour(other));\n}}\n"
    )
}
