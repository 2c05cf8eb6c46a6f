//! The glue that evaluates each group's tree of behaviours.

use super::writer::{Glue, wgsl_name};
use crate::scene::reading::{Argument, Bound, Value};
use crate::scene::{Arrive, Behaviour, BehaviourKind};

/// Emits a function for the behaviour, without its weight, and returns the function's name.
pub(super) fn emit(glue: &mut Glue, behaviour: &Behaviour) -> String {
    let (name, parameters, needs) =
        (behaviour.kind.type_name(), behaviour.kind.argument(), behaviour.needs());
    glue.shader.include(&format!("behaviours/{name}"));
    let body = match &behaviour.kind {
        BehaviourKind::States(states) => glue.states(states, emit),
        BehaviourKind::Pipeline(pipeline) => glue.pipeline(pipeline, emit),
        BehaviourKind::Custom(custom) => glue.custom(custom),
        BehaviourKind::Arrive(Arrive { crowd: Some(sight), .. }) => {
            glue.shader.include("shared/arrive_in_crowd");
            let both = Argument::Record(vec![("plain", parameters), ("sight", sight.argument())]);
            glue.return_of_sum("arrive_in_crowd", &both, false)
        }
        _ if needs.sight().is_some() => {
            glue.return_of_sum(name, &parameters, needs.is_cheap_per_neighbour())
        }
        _ => {
            let (declare, head) = glue.declare(name, &parameters);
            match needs.children() {
                Some(children) => declare + &fold(glue, name, head, children),
                None => format!("{declare}return {}({head});", wgsl_name(name)),
            }
        }
    };
    glue.function(name, "(me: Me) -> Steering", &body)
}

/// The statements with which a combinator goes through its children.
fn fold(glue: &mut Glue, name: &str, head: &str, children: &[Behaviour]) -> String {
    let mut body = String::from("var fold: Fold;\n");
    for (index, child) in children.iter().enumerate() {
        let (call, weight, count) =
            (emit(glue, child), glue.expression(&child.weight_argument()), children.len());
        body += &format!(
            "if {name}_wants({head}, fold, {index}u, {count}u) {{ \
             fold = {name}_add({head}, fold, {call}(me), {weight}); }}\n"
        );
    }
    body + &format!("return {name}({head}, fold);")
}
