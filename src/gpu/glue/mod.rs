//! Generates the WGSL that calls a scene's behaviours. No maths is written here, and no text from
//! the scene reaches the source: only indices, flags and reads from the buffer of numbers. The one
//! exception is the code of custom behaviours, which `scene::custom` has checked and renamed.

mod custom;
mod motors;
mod pipeline;
mod states;
mod weapons;

pub(super) use motors::motors;
pub(super) use weapons::weapons;

use super::shader::Shader;
use crate::scene::reading::{Argument, Value};
use crate::scene::{Behaviour, BehaviourKind, plan::Plan};

const MOST_BRIEF_WATCHERS: usize = 4;

/// Adds `decide` and all that it calls to the shader, and returns it with its numbers.
pub(super) fn steering(plan: &Plan, shader: Shader) -> (Shader, Vec<f32>) {
    let mut glue = Glue { shader, buffer: "numbers", ..Glue::default() };
    let (mut prepare, mut decide) = (String::new(), String::new());
    for (index, group) in plan.groups.iter().enumerate() {
        let root = glue.node(&group.root);
        let turning = states::turns_now(std::slice::from_ref(&group.root));
        decide += &for_group(plan, index, &format!("wish = {root}(me);\nturning = {turning};"));
        if let Some(slot) = plan.scene.group[index].motor.handling().intent_slot() {
            decide += &for_group(plan, index, &format!("remember(me, {}u, intent);", slot.0));
        }
        let reach = glue.number(group.reach);
        let watching = glue.finish_group();
        prepare += &for_group(plan, index, &format!("reach = {reach};\n{watching}"));
    }
    let sweep = match sweeps(plan) {
        true => format!("var reach = 0.0;\n{prepare}if reach > 0.0 {{ sweep(me, reach); }}\n"),
        false => String::new(),
    };
    if plan.arrivals {
        glue.shader.include("shared/arrival");
        decide += "settle_arrival(me);\n";
    }
    glue.text += &format!(
        "fn decide(me: Me) -> Steering {{\n{sweep}var wish: Steering;\n{decide}return wish;\n}}\n"
    );
    glue.finish(plan)
}

/// Whether any behaviour looks at neighbours.
pub(super) fn sweeps(plan: &Plan) -> bool {
    plan.groups.iter().any(|group| group.reach > 0.0)
}

fn for_group(plan: &Plan, group: usize, code: &str) -> String {
    match plan.groups.len() {
        1 => format!("{code}\n"),
        _ => format!("if me.group == {group}u {{\n{code}\n}}\n"),
    }
}

#[derive(Default)]
struct Glue {
    shader: Shader,
    text: String,
    /// The name of the uniform that holds the numbers.
    buffer: &'static str,
    numbers: Vec<f32>,
    nodes: usize,
    watchers: Vec<Watcher>,
    /// Statements that load the present group's parameters into its watchers.
    watching: String,
}

/// A running sum in the sweep. Groups share one wherever they use the same behaviour in the same
/// way, so the inner loop has no branch on the group and does not grow with their number.
struct Watcher {
    name: String,
    /// The parameters that are compiled in.
    structure: Vec<Argument>,
    taken: bool,
}

impl Glue {
    fn number(&mut self, value: f32) -> String {
        self.numbers.push(value);
        let index = self.numbers.len() - 1;
        format!("{}[{}][{}]", self.buffer, index / 4, index % 4)
    }

    fn expression(&mut self, argument: &Argument) -> String {
        match argument {
            Argument::Number(value) => self.number(*value),
            Argument::Vector(vector) => {
                format!("in_space(vec3f({}))", vector.to_array().map(|n| self.number(n)).join(", "))
            }
            Argument::Whole(value) => format!("{value}u"),
            Argument::Count(value) => {
                let [high, low] =
                    [value >> 16, value & 0xffff].map(|half| self.number(half as f32));
                format!("(u32({high}) * 65536u + u32({low}))")
            }
            Argument::Flag(value) => value.to_string(),
            Argument::Lookup { file, function, arguments } => {
                self.shader.include(file);
                let arguments = arguments.iter().map(|each| format!(", {}", self.expression(each)));
                format!("{function}(me{})", arguments.collect::<String>())
            }
            Argument::Absent | Argument::Record(_) => {
                unreachable!("these are assigned, not evaluated")
            }
        }
    }

    /// Statements that store an argument in `place`, field by field.
    fn assign(&mut self, place: &str, argument: &Argument) -> String {
        match argument {
            Argument::Absent => String::new(),
            Argument::Record(fields) => {
                // A sight stands for the keys that it was made from.
                let has_sight = fields.iter().any(|(name, _)| *name == "sight");
                let is_sent = |name| !(has_sight && matches!(name, "radius" | "field_of_view"));
                (fields.iter().filter(|(name, _)| is_sent(*name)))
                    .map(|(name, field)| {
                        self.assign(&format!("{place}.{}", field_name(name)), field)
                    })
                    .collect()
            }
            _ => format!("{place} = {};\n", self.expression(argument)),
        }
    }

    /// Statements that declare the parameters `p` of a function, and the start of its arguments.
    fn declare(&mut self, function: &str, parameters: &Argument) -> (String, &'static str) {
        match self.assign("p", parameters) {
            assignments if assignments.is_empty() => (assignments, "me"),
            assignments => (format!("var p: {};\n{assignments}", type_name(function)), "me, p"),
        }
    }

    /// Emits a function under a name of its own, and returns the name.
    fn function(&mut self, stem: &str, signature: &str, body: &str) -> String {
        self.nodes += 1;
        let name = format!("{stem}_{}", self.nodes);
        self.text += &format!("fn {name}{signature} {{\n{body}\n}}\n");
        name
    }

    /// Emits a function for the behaviour, without its weight, and returns the function's name.
    fn node(&mut self, behaviour: &Behaviour) -> String {
        let (name, parameters) = (behaviour.kind.type_name(), behaviour.kind.argument());
        self.shader.include(&format!("behaviours/{name}"));
        let body = if let BehaviourKind::States(states) = &behaviour.kind {
            self.states(states)
        } else if let BehaviourKind::Pipeline(pipeline) = &behaviour.kind {
            self.pipeline(pipeline)
        } else if let BehaviourKind::Custom(custom) = &behaviour.kind {
            self.custom(custom)
        } else if behaviour.needs().sight().is_some() {
            self.watched(name, &parameters)
        } else {
            let (declare, head) = self.declare(name, &parameters);
            match behaviour.needs().children() {
                Some(children) => declare + &self.fold(name, head, children),
                None => format!("{declare}return {}({head});", function_name(name)),
            }
        };
        self.function(name, "(me: Me) -> Steering", &body)
    }

    fn fold(&mut self, name: &str, head: &str, children: &[Behaviour]) -> String {
        let mut body = String::from("var fold: Fold;\n");
        for (index, child) in children.iter().enumerate() {
            let (call, weight, count) =
                (self.node(child), self.number(child.weight), children.len());
            body += &format!(
                "if {name}_wants({head}, fold, {index}u, {count}u) {{ \
                 fold = {name}_add({head}, fold, {call}(me), {weight}); }}\n"
            );
        }
        body + &format!("return {name}({head}, fold);")
    }

    /// The statement that returns what `name` makes of its sum over the neighbours.
    fn watched(&mut self, name: &str, parameters: &Argument) -> String {
        let watcher = self.watch(name, parameters);
        format!("return {name}(me, watch_{watcher}, sum_{watcher});")
    }

    fn watch(&mut self, name: &str, parameters: &Argument) -> usize {
        let structure = structure_of(parameters);
        let fits =
            |known: &Watcher| !known.taken && known.name == name && known.structure == structure;
        let index = self.watchers.iter().position(fits).unwrap_or(self.watchers.len());
        if index == self.watchers.len() {
            self.watchers.push(Watcher { name: name.into(), structure, taken: false });
        }
        self.watchers[index].taken = true;
        let assignments = self.assign(&format!("watch_{index}"), parameters);
        self.watching += &assignments;
        index
    }

    fn finish_group(&mut self) -> String {
        self.watchers.iter_mut().for_each(|watcher| watcher.taken = false);
        std::mem::take(&mut self.watching)
    }

    fn finish(mut self, plan: &Plan) -> (Shader, Vec<f32>) {
        if sweeps(plan) {
            self.shader.include("bin/sweep");
            let (mut visit, mut forget) = (String::new(), String::new());
            for (n, Watcher { name, .. }) in self.watchers.iter().enumerate() {
                let ty = type_name(name);
                self.text +=
                    &format!("var<private> watch_{n}: {ty};\nvar<private> sum_{n}: {ty}Sum;\n");
                forget += &format!("sum_{n} = {ty}Sum();\n");
                let sees = format!("if sees(me, other, watch_{n}.sight)");
                let seen = format!("{name}_see(me, watch_{n}, sum_{n}, other)");
                visit += &match is_brief(name) {
                    true => format!("let seen_{n} = {seen};\n{sees} {{ sum_{n} = seen_{n}; }}\n"),
                    false => format!("{sees} {{ sum_{n} = {seen}; }}\n"),
                };
            }
            let brief = self.watchers.len() <= MOST_BRIEF_WATCHERS
                && self.watchers.iter().all(|watcher| is_brief(&watcher.name));
            self.text += &format!("const BRIEF_VISITS = {brief};\n");
            self.text += &format!("fn visit(me: Me, other: Other) {{\n{visit}}}\n");
            self.text += &format!("fn forget_neighbours() {{\n{forget}}}\n");
        }
        self.into_shader()
    }

    fn into_shader(mut self) -> (Shader, Vec<f32>) {
        let vectors = self.numbers.len().div_ceil(4);
        self.numbers.resize(vectors * 4, 0.0);
        if vectors > 0 {
            self.text += &format!("var<uniform> {}: array<vec4f, {vectors}>;\n", self.buffer);
        }
        (self.shader.with_text("generated", self.text), self.numbers)
    }
}

/// Whether a behaviour does so little for a neighbour that a branch round it would cost more.
fn is_brief(behaviour: &str) -> bool {
    matches!(behaviour, "separation" | "cohesion" | "alignment")
}

/// The flags and choices among the parameters, apart from who is seen.
fn structure_of(argument: &Argument) -> Vec<Argument> {
    match argument {
        Argument::Record(fields) => (fields.iter())
            .filter(|(name, _)| !name.ends_with("_groups"))
            .flat_map(|(_, field)| structure_of(field))
            .collect(),
        Argument::Whole(_) | Argument::Flag(_) => vec![argument.clone()],
        _ => Vec::new(),
    }
}

/// `follow_path` has the parameters `FollowPath`.
fn type_name(function: &str) -> String {
    function.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

/// `catch` is a reserved word in WGSL.
fn function_name(behaviour: &str) -> &str {
    if behaviour == "catch" { "catch_spot" } else { behaviour }
}

/// `target` is a reserved word in WGSL.
fn field_name(key: &str) -> &str {
    if key == "target" { "aim" } else { key }
}
