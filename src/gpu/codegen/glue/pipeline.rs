//! The glue of a pipeline: its parts in order, and the loop over its constraints.

use super::writer::{EmitBehaviour, Glue};
use crate::scene::reading::{Argument, Value};
use crate::scene::{Constraint, Decomposer, Pipeline};

impl Glue<'_> {
    /// The body of the function that plans a course and steers along it.
    pub(super) fn pipeline(&mut self, pipeline: &Pipeline, emit: EmitBehaviour) -> String {
        let mut aiming = String::new();
        for targeter in &pipeline.targeters {
            let name = format!("{}_targeter", targeter.type_name());
            aiming += &self.part(&name, &targeter.argument(), "goal", "goal");
        }
        for decomposer in &pipeline.decomposers {
            self.shader.include(match decomposer {
                Decomposer::Route(_) => "pipeline/route",
                Decomposer::Path(_) => "pipeline/path",
            });
            let name = format!("{}_decomposer", decomposer.type_name());
            aiming += &self.part(&name, &decomposer.argument(), "goal", "goal");
        }
        let checks = pipeline.constraints.iter().map(|constraint| self.constraint(constraint));
        let checks: String = checks.map(|check| format!("if !detour.needed {check}")).collect();
        let fallback = match &pipeline.deadlock {
            Some(child) => {
                format!(
                    "weighted({}(me), {})",
                    emit(self, child),
                    self.expression(&child.weight_argument())
                )
            }
            None if pipeline.creeps_on() => "creep_on(me, p, goal)".into(),
            None => "reach_velocity(me, vec3f(), p.time_to_target)".into(),
        };
        let (declare, _) = self.declare("pipeline", &pipeline.argument());
        format!(
            "var goal: PipelineGoal;\n{aiming}{declare}\
             var attempt = first_attempt(me, p, goal);\n\
             while !attempt.is_clear && attempt.steps < p.constraint_steps {{\n\
             let course = propose(me, attempt.offset, p.turning_radius);\n\
             var detour = Detour();\n{checks}\
             attempt = next_attempt(p, goal, attempt, detour);\n}}\n\
             finish_pipeline(me, p, goal, attempt);\n\
             if !attempt.is_clear {{ return within_limits(me, {fallback}); }}\n\
             return pipeline(me, p, goal, attempt);"
        )
    }

    /// A block that sets `detour` to the constraint's result for the course.
    fn constraint(&mut self, constraint: &Constraint) -> String {
        self.shader.include(&format!("pipeline/{}", constraint.type_name()));
        let (parameters, rest) = (constraint.argument(), "goal, attempt, course");
        match constraint {
            Constraint::Obstacles(_) => {
                self.part("obstacle_constraint", &parameters, rest, "detour")
            }
            Constraint::Agents(_) => {
                let n = self.accumulate("agent_constraint", &parameters, false);
                format!("{{ detour = agent_constraint(me, parameters_{n}, sum_{n}, {rest}); }}\n")
            }
        }
    }

    /// A block that calls one part with its parameters and the `rest`, and stores its `result`.
    fn part(&mut self, name: &str, parameters: &Argument, rest: &str, result: &str) -> String {
        let (declare, head) = self.declare(name, parameters);
        format!("{{\n{declare}{result} = {name}({head}, {rest});\n}}\n")
    }
}
