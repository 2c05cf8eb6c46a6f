//! The glue of a state machine: its transitions, and which behaviours each state calls.

use super::writer::{EmitBehaviour, Glue};
use crate::scene::reading::Value;
use crate::scene::{Behaviour, BehaviourKind, Blend, Condition, States};

impl Glue<'_> {
    /// The body of the function that takes any transition that is due, and steers by the state.
    pub(super) fn states(&mut self, machine: &States, emit: EmitBehaviour) -> String {
        let (mut transitions, mut steer) = (String::new(), String::new());
        for (index, state) in machine.of.iter().enumerate() {
            for transition in &state.transitions {
                let (holds, next) = (self.condition(&transition.when), transition.next);
                transitions += &format!(
                    "if timer.state == {index}u && {holds}(me, timer) {{ \
                     return StateTimer({next}u, 0.0); }}\n"
                );
            }
            let blend = emit(self, &Behaviour::new(Blend::new(state.steer.clone())));
            steer += &format!("if timer.state == {index}u {{ return {blend}(me); }}\n");
        }
        let next = self.function(
            "next",
            "(me: Me, timer: StateTimer) -> StateTimer",
            &(transitions + "return timer;"),
        );
        let memory_field = machine.memory_field.0;
        format!(
            "let timer = {next}(me, recall_state_timer(me, {memory_field}u));\n\
             tick_state_timer(me, {memory_field}u, timer);\n{steer}return Steering();"
        )
    }

    fn condition(&mut self, condition: &Condition) -> String {
        let (name, parameters) = (format!("when_{}", condition.type_name()), condition.argument());
        match condition {
            Condition::Sees(_) => self.shader.include("transitions/sees"),
            Condition::Stuck(_) => self.shader.include("transitions/stuck"),
            _ => {}
        }
        let body = if condition.sight().is_some() {
            self.return_of_sum(&name, &parameters, false)
        } else {
            self.search_limit = condition.search_limit().map(|distance| self.number(distance));
            let (declare, head) = self.declare(&name, &parameters);
            self.search_limit = None;
            format!("{declare}return {name}({head}, timer);")
        };
        self.function(&name, "(me: Me, timer: StateTimer) -> bool", &body)
    }
}

/// An expression for whether any of the behaviours steers orientation, given the agent's current
/// states.
pub(super) fn turns_now(behaviours: &[Behaviour]) -> String {
    let mut terms = Vec::new();
    for behaviour in behaviours.iter().filter(|behaviour| behaviour.turns()) {
        match (&behaviour.kind, behaviour.needs().children()) {
            (BehaviourKind::States(machine), _) => {
                let current = format!("recall_state_timer(me, {}u).state", machine.memory_field.0);
                terms.extend(machine.of.iter().enumerate().map(|(index, state)| {
                    format!("(({current} == {index}u) & ({}))", turns_now(&state.steer))
                }));
            }
            (BehaviourKind::Pipeline(p), Some(deadlock)) if !behaviour.needs().turns() => {
                terms.push(format!(
                    "((recall(me, {}u).w != 0.0) & ({}))",
                    p.memory_field.0,
                    turns_now(deadlock)
                ));
            }
            (_, Some(children)) if !behaviour.needs().turns() => terms.push(turns_now(children)),
            _ => return "true".into(),
        }
    }
    if terms.is_empty() { "false".into() } else { terms.join(" | ") }
}
