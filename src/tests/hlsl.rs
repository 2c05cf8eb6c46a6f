//! Two kinds of shader that DXC or FXC refuses, found without them. `scripts/check-gpus` runs both.

use super::shader_code::{functions, statements};
use super::shaders::bundled_scenes;
use crate::compile::Plan;
use crate::gpu::codegen::{Compiled, Shader, Workarounds};
use crate::gpu::listing::Listed;
use crate::shaders::{Language, files_of, list};
use naga::valid::{Capabilities, FunctionInfo, ValidationFlags, Validator};
use naga::{AddressSpace, Block, Expression, Function, Handle, Module, Statement, TypeInner};
use std::collections::{BTreeSet, HashSet};

fn kernel(text: &str) -> Shader {
    Shader::default().with_text("test", text.replace("fn main", "@compute @workgroup_size(1) fn k"))
}

/// The first lines of the functions that are defined more than once.
fn repeated_functions(hlsl: &str) -> Vec<&str> {
    let is_head = |line: &&str| {
        line.starts_with(char::is_alphabetic) && line.trim_end_matches([' ', '{']).ends_with(')')
    };
    let mut seen = HashSet::new();
    hlsl.lines().filter(is_head).filter(|head| !seen.insert(*head)).collect()
}

/// What naga alone makes of some WGSL.
fn unmerged_hlsl(wgsl: &str) -> String {
    let module = naga::front::wgsl::parse_str(wgsl).unwrap();
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
    let (mut text, options, pipeline) = (String::new(), Default::default(), Default::default());
    let mut writer = naga::back::hlsl::Writer::new(&mut text, &options, &pipeline);
    writer.write(&module, &info.unwrap(), None).unwrap();
    text
}

fn assert_no_function_is_repeated(listed: &Listed) {
    for file in files_of(listed, Language::Hlsl).unwrap() {
        let text = String::from_utf8(file.contents).unwrap();
        assert_eq!(repeated_functions(&text), [""; 0], "{}", file.name);
    }
}

#[test]
fn an_alias_repeats_no_helper_function() {
    for (alias, uses) in [
        ("vec3f", "var a = A(); a = vec3f(); a = A();"),
        ("mat2x2f", "var a = A(); a = mat2x2f(); a = A();"),
        ("array<u32, 2>", "var n = 1u; var a = A(n, n); var b = array<u32, 2>(n, n);"),
        ("u32", "var n = 1u; var a = array<A, 2>(n, n); var b = array<u32, 2>(n, n);"),
    ] {
        let shader = kernel(&format!("alias A = {alias};\nfn main() {{ {uses} }}"));
        let source = shader.compile(Workarounds::Off).unwrap().source;
        assert_ne!(repeated_functions(&unmerged_hlsl(&source)), [""; 0], "naga copes with {alias}");
        assert_no_function_is_repeated(&Listed::compute(shader, vec!["k"]));
    }
}

#[test]
fn no_bundled_shader_repeats_a_function_or_writes_where_fxc_cannot() {
    for scene in bundled_scenes() {
        for listed in list(&Plan::new(&scene).unwrap()) {
            assert_no_function_is_repeated(&listed);
            let found = writes_that_fxc_refuses(&listed.shader.compile(Workarounds::Off).unwrap());
            assert!(found.is_empty(), "{} has a run-time index in {found:?}", listed.name);
        }
    }
}

/// The functions that write by a run-time index to a part of an invocation's own vector or matrix,
/// or to an array in its own struct. FXC must unroll every loop around such a write, or give up.
fn writes_that_fxc_refuses(shader: &Compiled) -> BTreeSet<String> {
    let module = &shader.module;
    let is_refused = |(function, info): &(&Function, &FunctionInfo)| {
        let pointers = written(&function.body);
        pointers.into_iter().any(|pointer| is_unaddressable(module, function, info, pointer))
    };
    let refused = functions(shader).filter(is_refused);
    refused.filter_map(|(function, _)| function.name.clone()).collect()
}

/// The targets of stores, and all arguments of calls: HLSL copies a pointer's target back.
fn written(block: &Block) -> Vec<Handle<Expression>> {
    let of = |statement: &Statement| match statement {
        Statement::Store { pointer, .. } => vec![*pointer],
        Statement::Call { arguments, .. } => arguments.clone(),
        _ => Vec::new(),
    };
    statements(block).into_iter().flat_map(of).collect()
}

fn is_unaddressable(
    module: &Module,
    function: &Function,
    info: &FunctionInfo,
    mut pointer: Handle<Expression>,
) -> bool {
    let type_of = |expression: Handle<Expression>| info[expression].ty.inner_with(&module.types);
    let space = type_of(pointer).pointer_space();
    if !matches!(space, Some(AddressSpace::Function | AddressSpace::Private)) {
        return false;
    }
    let mut has_index = false;
    while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
        function.expressions[pointer]
    {
        let is_index = matches!(function.expressions[pointer], Expression::Access { .. });
        has_index |= is_index;
        match type_of(base).pointer_base_type().unwrap().inner_with(&module.types) {
            TypeInner::Struct { .. } if has_index => return true,
            TypeInner::Vector { .. } | TypeInner::Matrix { .. } if is_index => return true,
            _ => pointer = base,
        }
    }
    false
}

#[test]
fn writes_that_fxc_refuses_are_told_from_those_that_it_takes() {
    let is_refused = |statement: &str| {
        let shader = kernel(&format!(
            "struct S {{ items: array<u32, 4>, v: vec4u }}
            var<private> own: S; var<private> bare: array<S, 4>; var<workgroup> common_: S;
            fn change(p: ptr<function, u32>) {{ *p = 1u; }}
            fn main(@builtin(local_invocation_index) i: u32) {{
                var s: S; var v: vec4u; var m: mat2x2f; var a: array<u32, 4>;
                loop {{ if i > 0u {{ {statement}; }} break; }}
            }}"
        ));
        !writes_that_fxc_refuses(&shader.compile(Workarounds::Off).unwrap()).is_empty()
    };
    let in_structs = ["s.items[i] = 1u", "own.items[i]++", "change(&s.items[i])"];
    for statement in [in_structs, ["v[i] = 1u", "bare[0].v[i] = 1u", "m[i].x = 1.0"]].concat() {
        assert!(is_refused(statement), "{statement}");
    }
    for statement in
        ["a[i] = s.items[i]", "s.items[2] = v[i]", "bare[i].v.x = 1u", "common_.items[i] = 1u"]
    {
        assert!(!is_refused(statement), "{statement}");
    }
}
