//! Each directive, and what is said when one is wrong.

use crate::gpu::codegen::{Compiled, Shader, Workarounds};

fn shader(text: &str) -> Shader {
    Shader::default().with_text("mine.wgsl", text.into())
}

fn compiled(text: &str) -> Compiled {
    shader(text).compile(Workarounds::Mesa).unwrap_or_else(|error| panic!("{error}"))
}

fn wgsl(Compiled { module, info, .. }: &Compiled) -> String {
    naga::back::wgsl::write_string(module, info, naga::back::wgsl::WriterFlags::empty()).unwrap()
}

#[test]
fn a_file_is_joined_once_however_often_it_is_imported() {
    let shader = shader("#import shared/texel shared/texel\n  #import shared/texel // again");
    let names = Vec::from_iter(shader.parts.iter().map(|part| part.name.as_str()));
    assert_eq!(names, ["mine.wgsl", "shaders/shared/texel.wgsl"]);
    assert!(wgsl(&shader.compile(Workarounds::Mesa).unwrap()).contains("fn texel"));
}

#[test]
fn a_variable_is_bound_to_the_resource_that_its_directive_names_whatever_its_own_name() {
    let compiled = compiled(
        "#bind(sums) var<storage, read_write> totals: array<u32>;
        #bind var<storage> spare_counts_out: array<u32>;
        #bind var unused: texture_2d<u32>;
        #bind var<uniform> scale: vec4u;
        @compute @workgroup_size(1) fn add() { totals[0] = spare_counts_out[0] * scale.x; }",
    );
    let uses = compiled.uses("add").map(|it| (it.resource, it.binding, it.writes));
    let expected = [("sums", 1, true), ("spare_counts_out", 2, false), ("scale", 0, false)];
    assert_eq!(Vec::from_iter(uses), expected);
}

#[test]
fn only_a_marked_loop_is_unrolled_however_it_is_laid_out() {
    let count = |text: &str, word| {
        let source = format!("const N = 3u;\nfn visit(n: u32) {{}}\nfn f() {{\n{text}\n}}");
        wgsl(&compiled(&source)).matches(word).count()
    };
    let plain = "for (var i = 0u; i < N; i++) { visit(i); }";
    assert_eq!(count(plain, "loop"), 1);
    for text in [plain, "for(var n=0u;n<N;n++) // why {\n{\n    visit(n); // }\n}"] {
        let text = format!("#unroll\n{text}");
        let counts = ["loop", "visit(0u)", "visit(1u)", "visit(2u)", "visit(3u)"];
        assert_eq!(counts.map(|word| count(&text, word)), [0, 1, 1, 1, 0], "{text}");
    }
    let nested = format!("#unroll\nfor (var j = 0u; j < N; j++) {{\n#unroll\n{plain}\n}}");
    assert_eq!(["loop", "visit(2u)"].map(|word| count(&nested, word)), [0, 3]);
}

#[test]
fn indices_into_uniforms_after_the_third_become_opaque_only_if_asked() {
    let arrays =
        ["a", "b", "c", "d"].map(|it| format!("#bind var<uniform> {it}: array<vec4u, 2>;"));
    let text = arrays.join("\n")
        + "\nvar<private> zero: u32;\nfn f() -> vec4u { return a[1] + b[1] + c[1] + d[1]; }";
    let opaque_indices = |text: &str| wgsl(&compiled(text)).matches("= zero;").count();
    assert_eq!(opaque_indices(&text), 0);
    let asking = format!("#opaque_zero zero\n{text}");
    assert_eq!(opaque_indices(&asking), 1);
    assert!(!shader(&asking).compile(Workarounds::Off).unwrap().source.contains("zero +"));
}

#[test]
fn an_entry_point_copies_the_uniforms_that_it_reads_before_all_else() {
    let shader = shader(
        "#bind var<uniform> short: array<vec4u, 3>;
        #bind var<uniform> long: array<vec4u, 9>;
        #bind var<uniform> unread: vec4u;
        #bind var<storage, read_write> sums: array<vec4u>;
        @compute @workgroup_size(1) fn add() {
            if sums[0].x > 0u { sums[0] = short[sums[1].x] + long[sums[2].x]; }
        }",
    );
    let text = wgsl(&shader.compile(Workarounds::Mesa).unwrap());
    let body = text.split_once("fn add(").unwrap().1.split_once('{').unwrap().1.trim_start();
    assert!(body.starts_with("preload_short(") && body.matches("preload_").count() == 1, "{body}");
    assert!(body.contains("entry_of_short(") && !body.contains("entry_of_long"), "{body}");
    assert!(!shader.compile(Workarounds::Off).unwrap().source.contains("preload"));
}

#[test]
fn a_marked_texture_is_read_as_storage_only_with_the_workarounds() {
    let shader = shader(
        "#read_as_storage r32uint
        #bind var keys: texture_2d<u32>;
        #bind var other_keys: texture_2d<u32>;
        fn f(at: vec2u) -> vec4u {
            return textureLoad(keys, max(at, vec2u(1, 0)), 0) + textureLoad(keys, at, 0)
                + textureLoad(other_keys, at, 0);
        }",
    );
    let storage_textures = |workarounds| {
        shader.compile(workarounds).unwrap().source.matches("texture_storage").count()
    };
    assert_eq!([Workarounds::Off, Workarounds::Mesa].map(storage_textures), [0, 1]);
}

#[test]
fn a_mistake_is_reported_with_its_file_and_line() {
    let unrolled = |text| format!("const N = 2u;\nfn f() {{\n#unroll\n{text}\n}}");
    for (text, line, phrase) in [
        ("\n#improt shared/texel".into(), 2, "expected one of these directives"),
        ("#import".into(), 1, "expected one of these directives"),
        ("#import shared/texle".into(), 1, "there is no shaders/shared/texle.wgsl"),
        ("#bind var<private> a: u32;".into(), 1, "expected a uniform"),
        ("\n\nvar<storage> unbound: array<u32>;".into(), 3, "'unbound' is invalid"),
        ("#read_as_storage r32uint\nconst a = 1;".into(), 1, "needs a `#bind` of a `texture_2d`"),
        ("#unroll".into(), 1, "expected a whole loop"),
        (unrolled("for (var i = 1u; i < N; i++) {}"), 4, "needs `for (var i = 0u;"),
        (unrolled("for (var i = 0u; i < M; i++) {}"), 4, "`const M = 4u;`"),
        (unrolled("for (var i = 0u; i < N; i++) { break; }"), 4, "no `break`"),
        (unrolled("for (var i = 0u; i < N; i++) {\n}\nlet a = missing;"), 6, "missing"),
    ] {
        let message = shader(&text).compile(Workarounds::Mesa).unwrap_err().to_string();
        let place = format!("mine.wgsl:{line}:");
        assert!(message.contains(&place) && message.contains(phrase), "{text}\n{message}");
    }
    let message =
        Shader::default().with_file("no/such").compile(Workarounds::Mesa).unwrap_err().to_string();
    assert!(message.contains("there is no shaders/no/such.wgsl"), "{message}");
}

#[test]
fn a_shader_may_bind_twelve_uniforms_beside_its_other_resources() {
    let with_uniforms = |count| {
        let uniforms = (0..count).map(|n| format!("#bind var<uniform> u{n}: array<vec4f, 1>;\n"));
        shader(&(String::from_iter(uniforms) + "#bind var<storage> sums: array<u32>;"))
    };
    assert!(with_uniforms(12).has_few_enough_uniforms());
    assert!(!with_uniforms(13).has_few_enough_uniforms());
}
