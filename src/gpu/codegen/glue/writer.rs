//! Writes functions, and the expressions that hand them their parameters.

use super::accumulators::Accumulators;
use super::sharing::{NUMBER_MARK, for_groups, share};
use crate::compile::Plan;
use crate::gpu::codegen::Shader;
use crate::scene::binding::{Route, RouteKind};
use crate::scene::reading::Argument;
use crate::scene::{Behaviour, Target, TargetKind};

/// The words of a scene that WGSL reserves, and the names that shaders use in their place.
const RESERVED: [(&str, &str); 3] =
    [("target", "aim"), ("catch", "catch_spot"), ("filter", "filtered")];

/// In the name of a function, stands for the first of the groups that use it.
const GROUP_MARK: char = '$';
/// Parts a group's functions from the statement that calls them.
const STATEMENT_MARK: char = '§';

/// Emits a function for a behaviour, and returns the function's name.
pub(super) type EmitBehaviour = fn(&mut Glue, &Behaviour) -> String;

pub(super) struct Glue<'a> {
    pub plan: &'a Plan,
    pub shader: Shader,
    pub text: String,
    /// While set, an expression for the distance beyond which a nearest member is not sought.
    pub search_limit: Option<String>,
    pub accumulators: Accumulators,
    /// The name of the uniform that holds the numbers.
    uniform: &'static str,
    numbers: Vec<f32>,
    functions: usize,
}

impl<'a> Glue<'a> {
    pub fn new(plan: &'a Plan, shader: Shader, uniform: &'static str) -> Self {
        let (text, accumulators, numbers) = Default::default();
        Self {
            plan,
            shader,
            text,
            accumulators,
            uniform,
            numbers,
            functions: 0,
            search_limit: None,
        }
    }

    /// The shader with the glue in it, and the contents of its uniform.
    pub fn finish(mut self) -> (Shader, Vec<f32>) {
        let vectors = self.numbers.len().div_ceil(4);
        self.numbers.resize(vectors * 4, 0.0);
        if vectors > 0 {
            self.text +=
                &format!("#bind var<uniform> {}: array<vec4f, {vectors}>;\n", self.uniform);
        }
        (self.shader.with_text("generated", self.text.replace(NUMBER_MARK, "")), self.numbers)
    }

    pub fn number(&mut self, value: f32) -> String {
        self.numbers.push(value);
        let index = self.numbers.len() - 1;
        format!("{NUMBER_MARK}{}[{}][{}]{NUMBER_MARK}", self.uniform, index / 4, index % 4)
    }

    pub fn expression(&mut self, argument: &Argument) -> String {
        match argument {
            Argument::Number(value) => self.number(*value),
            Argument::Vector(vector) => {
                format!("in_space(vec3f({}))", vector.to_array().map(|n| self.number(n)).join(", "))
            }
            Argument::Whole(value) | Argument::GroupBits(value) => format!("{value}u"),
            Argument::Count(value) => {
                let [high, low] =
                    [value >> 16, value & 0xffff].map(|half| self.number(half as f32));
                format!("(u32({high}) * 65536u + u32({low}))")
            }
            Argument::Flag(value) => value.to_string(),
            Argument::Target(target) => self.target(target),
            Argument::Route(route) => self.route(route),
            Argument::Attribute(index, scale) => {
                format!("from_attribute(me, {index}u, {})", self.number(*scale))
            }
            Argument::Absent | Argument::Record(_) => {
                unreachable!("these are assigned, not evaluated")
            }
        }
    }

    fn target(&mut self, Target { kind, index }: &Target) -> String {
        let (file, call) = match kind {
            TargetKind::Point(point) => {
                let point = self.expression(&Argument::Vector(point.get()));
                ("targets/point", format!("point_target(me, {point})"))
            }
            TargetKind::Agent(_) => ("targets/landmark", format!("agent_target(me, {index}u)")),
            TargetKind::Nearest(_) => {
                // As a number, so that two sides that seek each other share their code.
                let group = self.number(*index as f32);
                let limit = self.search_limit.as_deref().unwrap_or("FAR");
                ("targets/nearest", format!("nearest_target(me, u32({group}), {limit})"))
            }
            TargetKind::Center(_) => ("targets/landmark", format!("center_target(me, {index}u)")),
            TargetKind::Marker(_) => ("targets/marker", format!("marker_target(me, {index}u)")),
            TargetKind::Slot => ("targets/slot", "slot_target(me)".into()),
            TargetKind::Goal => ("targets/goal", "goal_target(me)".into()),
        };
        self.shader.include(file);
        call
    }

    fn route(&mut self, route: &Route) -> String {
        let (file, function) = match route.kind {
            RouteKind::Fixed => ("routes/route", "fixed_route"),
            RouteKind::Goal => ("routes/route", "goal_route"),
            RouteKind::Moving => ("routes/moving", "moving_route"),
            RouteKind::Slot => ("routes/slot", "slot_route"),
        };
        self.shader.include(file);
        let is_congested = self.plan.routes.as_ref().is_some_and(|it| it.congestion.is_some());
        self.shader.include(match is_congested {
            true => "routes/follow_congested",
            false => "routes/follow_plain",
        });
        let (request, waypoint, progress) =
            (route.request, route.waypoint_field.0, route.progress_field.0);
        let (turns, or_nearest) = (route.turns_field.0, route.or_nearest);
        let options = format!("RouteOptions({waypoint}u, {progress}u, {turns}u, {or_nearest})");
        format!("{function}(me, {request}u, {options})")
    }

    /// Statements that store an argument in `place`, field by field.
    pub fn assign(&mut self, place: &str, argument: &Argument) -> String {
        match argument {
            Argument::Absent => String::new(),
            Argument::Record(fields) => (fields.iter())
                .map(|(name, field)| self.assign(&format!("{place}.{}", wgsl_name(name)), field))
                .collect(),
            _ => format!("{place} = {};\n", self.expression(argument)),
        }
    }

    /// Statements that declare the parameters `p` of a function, and the start of its arguments.
    pub fn declare(&mut self, function: &str, parameters: &Argument) -> (String, &'static str) {
        match self.assign("p", parameters) {
            assignments if assignments.is_empty() => (assignments, "me"),
            assignments => (format!("var p: {};\n{assignments}", type_name(function)), "me, p"),
        }
    }

    /// Emits a function under a name of its own, and returns the name. For use within
    /// [`Self::for_each_group`].
    pub fn function(&mut self, stem: &str, signature: &str, body: &str) -> String {
        self.functions += 1;
        let name = format!("{stem}_{GROUP_MARK}_{}", self.functions);
        self.text += &format!("fn {name}{signature} {{\n{body}\n}}\n");
        name
    }

    /// Calls `emit` for each group. It emits functions, and returns the statement that uses them.
    /// Groups whose functions differ only in their numbers share them. Returns the statements, each
    /// for its groups.
    pub fn for_each_group(&mut self, mut emit: impl FnMut(&mut Self, usize) -> String) -> String {
        let (before, mut codes) = (std::mem::take(&mut self.text), Vec::new());
        for group in 0..self.plan.groups.len() {
            self.functions = 0;
            let statement = emit(self, group);
            codes.push(format!("{}{STATEMENT_MARK}{statement}", std::mem::take(&mut self.text)));
        }
        let mut statements = Vec::new();
        self.text = before;
        for shared in share(&codes) {
            let code = shared.code.replace(GROUP_MARK, &shared.groups[0].to_string());
            let (functions, statement) = code.split_once(STATEMENT_MARK).unwrap_or_default();
            self.text += functions;
            statements.push(for_groups(self.plan, &shared.groups, statement));
        }
        // As alternatives, so that one group's sums need no registers while another's code runs.
        statements.join("else ")
    }

    /// Has the sweep call `NAME_see` for each neighbour. Returns the `N` of `parameters_N` and
    /// `sum_N`. `is_cheap` is as in [`Needs`](crate::scene::behaviours::Needs).
    pub fn accumulate(&mut self, name: &str, parameters: &Argument, is_cheap: bool) -> usize {
        let n = self.accumulators.take(name, type_name(name), parameters, is_cheap);
        let assignments = self.assign(&format!("parameters_{n}"), parameters);
        self.accumulators.loading += &assignments;
        n
    }

    /// The statement that calls `name` on its sum over the neighbours, and returns the result.
    pub fn return_of_sum(&mut self, name: &str, parameters: &Argument, is_cheap: bool) -> String {
        let n = self.accumulate(name, parameters, is_cheap);
        format!("return {name}(me, parameters_{n}, sum_{n});")
    }
}

/// Code that runs only for the agents of one group.
pub(super) fn for_group(plan: &Plan, group: usize, code: &str) -> String {
    for_groups(plan, &[group], code)
}

/// The name in WGSL of a key, a behaviour or a motor.
pub(super) fn wgsl_name(name: &str) -> &str {
    RESERVED.iter().find(|(word, _)| *word == name).map_or(name, |(_, instead)| instead)
}

/// `follow_path` has the parameters `FollowPath`.
fn type_name(function: &str) -> String {
    function.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
