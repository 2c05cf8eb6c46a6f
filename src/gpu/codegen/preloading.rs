//! Reads uniforms at the start of each compute entry point, for Mesa's software driver.
//!
//! That driver reads a uniform once for all lanes only outside every branch and loop. Elsewhere it
//! reads it lane by lane, each time, which is slow to run and slow to compile. So a uniform gets a
//! private copy under its own name, and the rest of the shader reads that.
//!
//! The copy is made under a condition that always holds, which the driver cannot know. If it sees a
//! uniform decide a branch, it compiles the shader for that value, and again at every dispatch.

use naga::valid::ModuleInfo;
use naga::{AddressSpace, Binding, Block, BuiltIn, Expression, Function, FunctionArgument};
use naga::{Handle, Module, Span, Statement};

/// The start of the name of the function that fills a copy.
const FILL: &str = "preload_";
/// An array that is indexed at run time is copied up to this length. Its entry is then chosen by
/// comparisons.
const MAX_CHOICES: u32 = 8;

/// A uniform, as it is declared.
pub(super) struct Uniform<'a> {
    pub name: &'a str,
    pub ty: &'a str,
    pub shape: Shape<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Single,
    Array { element: &'a str, length: u32 },
}

impl Uniform<'_> {
    /// Makes `lines` read a copy, and returns the declarations that replace the uniform's. Changes
    /// nothing if a copy would be no faster.
    pub fn preload(&self, lines: &mut [&mut String]) -> Option<String> {
        let Self { name, ty, shape } = *self;
        let text = format!(
            "var<uniform> bound_{name}: {ty}; var<private> {name}: {ty}; \
             fn {FILL}{name}(workgroups: vec3u) {{ \
             let value = bound_{name}; if workgroups.z > 0u {{ {name} = value; }} }}"
        );
        let Shape::Array { element, length } = shape else { return Some(text) };
        let is_fixed = lines.iter().all(|line| {
            index_starts(line, name).all(|at| line[at..].starts_with(|c: char| c.is_ascii_digit()))
        });
        if !is_fixed && length > MAX_CHOICES {
            return None;
        }
        if is_fixed {
            return Some(text);
        }
        lines.iter_mut().for_each(|line| index_by_call(line, name));
        let choices = (1..length).map(|at| format!("if at >= {at}u {{ entry = {name}[{at}]; }} "));
        Some(format!(
            "{text} fn entry_of_{name}(at: u32) -> {element} {{ var entry = {name}[0]; {}return entry; }}",
            String::from_iter(choices)
        ))
    }
}

/// Where each index into `array` starts in a line.
fn index_starts<'a>(line: &'a str, array: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_in_a_path = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let code = line.split_once("//").map_or(line, |(code, _)| code);
    code.match_indices(array).filter_map(move |(start, _)| {
        let end = start + array.len();
        (!code[..start].ends_with(is_in_a_path) && code[end..].starts_with('[')).then_some(end + 1)
    })
}

/// Turns each `array[index]` into a call.
fn index_by_call(line: &mut String, array: &str) {
    loop {
        let Some(start) = index_starts(line, array).next() else { return };
        let mut depth = 1;
        let length = line[start..].find(|c| {
            depth += i32::from(c == '[') - i32::from(c == ']');
            depth == 0
        });
        // The compiler reports an index that does not end on its line.
        let end = start + length.unwrap_or(line.len() - start);
        let call = format!("entry_of_{array}(u32({}))", &line[start..end]);
        line.replace_range(start - array.len() - 1..(end + 1).min(line.len()), &call);
    }
}

/// Makes each entry point fill the copies that it reads. Returns whether the module has any.
pub(super) fn fill_copies(module: &mut Module, info: &ModuleInfo) -> bool {
    let fills = module.functions.iter().filter_map(|(fill, function)| {
        let name = function.name.as_deref()?.strip_prefix(FILL)?;
        let (copy, _) = module.global_variables.iter().find(|(_, global)| {
            global.space == AddressSpace::Private && global.name.as_deref() == Some(name)
        })?;
        Some((fill, copy))
    });
    let fills = Vec::from_iter(fills);
    for (index, entry_point) in module.entry_points.iter_mut().enumerate() {
        let used = fills.iter().filter(|(_, copy)| !info.get_entry_point(index)[*copy].is_empty());
        let mut body = Block::new();
        for &(function, _) in used {
            let parameter = &module.functions[function].arguments[0];
            let workgroups = workgroup_count(&mut entry_point.function, parameter);
            let call = Statement::Call { function, arguments: vec![workgroups], result: None };
            body.push(call, Span::UNDEFINED);
        }
        body.append(&mut entry_point.function.body);
        entry_point.function.body = body;
    }
    !fills.is_empty()
}

/// The entry point's `num_workgroups`, which it gets as a `parameter` if it has none.
fn workgroup_count(entry_point: &mut Function, parameter: &FunctionArgument) -> Handle<Expression> {
    let (arguments, binding) =
        (&mut entry_point.arguments, Some(Binding::BuiltIn(BuiltIn::NumWorkGroups)));
    let at = arguments.iter().position(|it| it.binding == binding).unwrap_or_else(|| {
        arguments.push(FunctionArgument { binding, ..parameter.clone() });
        arguments.len() - 1
    });
    entry_point.expressions.append(Expression::FunctionArgument(at as u32), Span::UNDEFINED)
}
