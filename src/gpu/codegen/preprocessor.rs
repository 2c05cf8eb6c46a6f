//! All that is done to shader text. A directive starts its line, and a wrong one is an error.
//!
//! - `#import a/b c/d` joins `shaders/a/b.wgsl` and `shaders/c/d.wgsl` to the shader, each once.
//! - `#bind var…` gives a variable its binding number, and binds it to the resource of its name.
//!   `#bind(name) var…` binds it to the resource `name`.
//! - `#unroll` writes out the loop below it: `for (var i = 0u; i < COUNT; i++) { … }`, where
//!   `COUNT` is a `u32` constant. An array that only constants index stays in registers, and
//!   drivers cannot be relied on to unroll.
//!
//! Two more act only with the [`Workarounds`] for Mesa:
//!
//! - `#read_as_storage format` makes the sampled texture that is bound below it a read-only storage
//!   texture, which Mesa's software driver reads faster.
//! - `#opaque_zero expression` names a zero that no compiler can work out. It is added to each
//!   index into a uniform after the third, because Mesa 22's software Vulkan driver can crash when
//!   a branch depends on a fixed place in one of those.
//!
//! With those, uniforms are also [preloaded](super::preloading).
//!
//! Every line keeps its number, so that errors can name the file and the line.

use super::preloading::{Shape, Uniform};
use super::workarounds::{Workarounds, with_opaque_indices, without_mip_levels};

/// How many uniforms are indexed without `#opaque_zero`.
const PLAIN_UNIFORMS: usize = 3;

/// A file, or generated text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    pub name: String,
    pub text: String,
    /// A user's code is joined as it is, and has no directives.
    pub is_verbatim: bool,
}

pub(super) struct Expanded {
    pub source: String,
    /// The name of the resource for each binding number.
    pub resources: Vec<String>,
}

/// An index into the lines of all parts, and what is wrong there.
pub(super) type LineError = (usize, String);

struct Binding<'a> {
    line: usize,
    variable: &'a str,
    resource: &'a str,
    kind: BindingKind,
}

/// In the order of their binding numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum BindingKind {
    UniformStruct,
    UniformArray,
    Other,
}

/// The files that a text imports.
pub(super) fn imports(text: &str) -> impl Iterator<Item = &str> {
    let lists = text.lines().filter_map(directive).filter(|(name, _)| *name == "import");
    lists.flat_map(|(_, files)| files.split_whitespace())
}

/// How many uniforms the parts bind. A wrong directive is left for [`expand`] to report.
pub(super) fn count_uniforms(parts: &[Part]) -> usize {
    let lines = parts.iter().filter(|part| !part.is_verbatim).flat_map(|part| part.text.lines());
    let binds = lines.filter_map(directive).filter(|(name, _)| *name == "bind");
    let bindings = binds.filter_map(|(_, rest)| read_binding(0, rest).ok());
    bindings.filter(|(binding, _)| binding.kind != BindingKind::Other).count()
}

pub(super) fn label_of(file: &str) -> String {
    format!("shaders/{file}.wgsl")
}

pub(super) fn expand(parts: &[Part], workarounds: Workarounds) -> Result<Expanded, LineError> {
    let each_line =
        || parts.iter().flat_map(|part| part.text.lines().map(move |line| (line, part)));
    let mut lines = Vec::from_iter(each_line().map(|(line, _)| line.to_owned()));
    let (mut bindings, mut loops, mut zero) = (Vec::new(), Vec::new(), None);
    let mut storage_formats = Vec::new();
    for (at, (line, _)) in each_line().enumerate().filter(|(_, (_, part))| !part.is_verbatim) {
        let Some((name, rest)) = directive(line) else { continue };
        lines[at].clear();
        match name {
            "import" if !rest.is_empty() => {
                let is_joined = |file: &&str| parts.iter().any(|part| part.name == label_of(file));
                if let Some(file) = rest.split_whitespace().find(|file| !is_joined(file)) {
                    return Err((at, format!("there is no {}", label_of(file))));
                }
            }
            "bind" => {
                let (binding, declaration) = read_binding(at, rest)?;
                lines[at] = declaration.to_owned();
                bindings.push(binding);
            }
            "unroll" if rest.is_empty() => loops.push(at),
            "read_as_storage" if !rest.is_empty() => storage_formats.push((at, rest)),
            "opaque_zero" if !rest.is_empty() => zero = Some(rest),
            _ => {
                let known = "#import FILES, #bind DECLARATION, #unroll, #read_as_storage FORMAT, \
                             #opaque_zero EXPRESSION";
                return Err((at, format!("expected one of these directives: {known}")));
            }
        }
    }
    // Inner loops come first.
    loops.into_iter().rev().try_for_each(|at| unroll(&mut lines, at))?;

    let mut storage_textures = Vec::new();
    for (at, format) in storage_formats {
        let below = bindings.iter().find(|binding| binding.line == at + 1);
        let Some(Binding { line, variable, .. }) =
            below.filter(|binding| lines[binding.line].contains("texture_2d<"))
        else {
            return Err((
                at,
                "`#read_as_storage` needs a `#bind` of a `texture_2d` below it".into(),
            ));
        };
        if workarounds == Workarounds::Mesa {
            lines[*line] = format!("var {variable}: texture_storage_2d<{format}, read>;");
            storage_textures.push(*variable);
        }
    }

    // Uniform arrays are numbered from the last declared, so that the generated numbers come early
    // and are among the `PLAIN_UNIFORMS`.
    bindings.sort_by_key(|it| match it.kind {
        BindingKind::UniformArray => (it.kind, lines.len() - it.line),
        _ => (it.kind, it.line),
    });
    for (number, binding) in bindings.iter().enumerate() {
        lines[binding.line].insert_str(0, &format!("@group(0) @binding({number}) "));
    }
    let uniforms = &bindings[..bindings.partition_point(|it| it.kind != BindingKind::Other)];
    let is_own = Vec::from_iter(each_line().map(|(_, part)| !part.is_verbatim));
    let preloads = workarounds == Workarounds::Mesa
        && own_lines(&mut lines, &is_own).iter().any(|line| line.contains("@compute"));
    let mut late = Vec::new();
    for (number, uniform) in uniforms.iter().enumerate() {
        let is_copied = preloads && preload(&mut lines, &is_own, uniform);
        if !is_copied && number >= PLAIN_UNIFORMS {
            late.push(uniform.variable);
        }
    }
    if workarounds != Workarounds::Off {
        for line in own_lines(&mut lines, &is_own) {
            if let Some(zero) = zero.filter(|_| !late.is_empty()) {
                *line = with_opaque_indices(line, &late, zero);
            }
            storage_textures.iter().for_each(|name| *line = without_mip_levels(line, name));
        }
    }
    let resources = bindings.iter().map(|binding| binding.resource.to_owned()).collect();
    Ok(Expanded { source: lines.join("\n"), resources })
}

/// The lines that are not a user's.
fn own_lines<'a>(lines: &'a mut [String], is_own: &[bool]) -> Vec<&'a mut String> {
    lines.iter_mut().zip(is_own).filter(|(_, is_own)| **is_own).map(|(line, _)| line).collect()
}

/// Gives a uniform a private copy, if that is faster. Returns whether it has one.
fn preload(lines: &mut [String], is_own: &[bool], uniform: &Binding) -> bool {
    let declaration = lines[uniform.line].clone();
    let Some((attributes, ty)) = declaration.split_once("var").zip(declaration.split_once(':'))
    else {
        return false;
    };
    let ty = ty.1.trim().trim_end_matches(';');
    let shape = match tokens(ty)[..] {
        ["array", "<", element, ",", length, ">"] => {
            let length = length.parse().ok().or_else(|| constant(lines, length));
            length.map(|length| Shape::Array { element, length })
        }
        ["array", ..] => None,
        _ => Some(Shape::Single),
    };
    let copied = shape.and_then(|shape| {
        Uniform { name: uniform.variable, ty, shape }.preload(&mut own_lines(lines, is_own))
    });
    copied.map(|text| lines[uniform.line] = format!("{}{text}", attributes.0)).is_some()
}

/// The value of `const NAME = 4u;`.
fn constant(lines: &[String], name: &str) -> Option<u32> {
    lines.iter().find_map(|line| match tokens(line.strip_prefix("const ")?)[..] {
        [declared, "=", value, ";"] if declared == name => value.strip_suffix('u')?.parse().ok(),
        _ => None,
    })
}

/// The name of the directive that starts a line, and the rest of the line.
fn directive(line: &str) -> Option<(&str, &str)> {
    let line = without_comment(line.trim_start().strip_prefix('#')?);
    let (name, rest) = line.split_at(line.find(|c| !is_in_a_word(c)).unwrap_or(line.len()));
    Some((name, rest.trim()))
}

/// What follows `#bind`, and the declaration in it.
fn read_binding(line: usize, rest: &str) -> Result<(Binding<'_>, &str), LineError> {
    let named = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let declaration = named.map_or(rest, |(_, declaration)| declaration.trim_start());
    let (variable, kind) = match tokens(declaration)[..] {
        ["var", "<", "uniform", ">", name, ":", "array", ..] => (name, BindingKind::UniformArray),
        ["var", "<", "uniform", ">", name, ":", ..] => (name, BindingKind::UniformStruct),
        ["var", "<", "storage", ">", name, ":", ..]
        | ["var", "<", "storage", ",", _, ">", name, ":", ..]
        | ["var", name, ":", ..] => (name, BindingKind::Other),
        _ => return Err((line, "expected a uniform, a storage buffer or a texture".into())),
    };
    let resource = named.map_or(variable, |(resource, _)| resource.trim());
    Ok((Binding { line, variable, resource, kind }, declaration))
}

/// Replaces the loop below line `at` with copies of its body, all on line `at`.
fn unroll(lines: &mut [String], at: usize) -> Result<(), LineError> {
    let (mut text, mut end) = (String::new(), at + 1);
    while !text.contains('{') || text.matches('{').count() > text.matches('}').count() {
        let line =
            lines.get(end).ok_or((at, "expected a whole loop after `#unroll`".to_owned()))?;
        (text, end) = (text + without_comment(line) + " ", end + 1);
    }
    let (head, body) = text.split_once('{').unwrap_or_default();
    let (index, bound) = match tokens(head)[..] {
        ["for", "(", "var", i, "=", "0u", ";", j, "<", bound, ";", k, "+", "+", ")"]
            if i == j && i == k =>
        {
            (i, bound)
        }
        _ => return Err((at + 1, "`#unroll` needs `for (var i = 0u; i < COUNT; i++) {`".into())),
    };
    if !body.trim_end().ends_with('}')
        || tokens(body).iter().any(|word| ["break", "continue"].contains(word))
    {
        let cause =
            "an unrolled loop has no `break` or `continue`, and nothing after it on its line";
        return Err((at + 1, cause.into()));
    }
    let unknown = || (at + 1, format!("`#unroll` needs a constant such as `const {bound} = 4u;`"));
    let count = constant(lines, bound).ok_or_else(unknown)?;
    lines[at] = (0..count).map(|copy| format!("{{ const {index} = {copy}u;{body}")).collect();
    lines[at + 1..end].iter_mut().for_each(String::clear);
    Ok(())
}

/// Words, numbers and single punctuation marks.
fn tokens(text: &str) -> Vec<&str> {
    let (mut rest, mut tokens) = (without_comment(text).trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c| !is_in_a_word(c)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

fn is_in_a_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn without_comment(line: &str) -> &str {
    line.split_once("//").map_or(line, |(code, _)| code)
}
