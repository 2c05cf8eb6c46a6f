//! Custom behaviours that are refused, and where the errors point.

use crate::support::*;
use throng::scene::CustomBehaviour;
use throng::{Error, Scene};

const GROUP: &str = "[[group]]\nname = 'a'\ncount = 1\n";
const STEER: &str = "fn steer(me: Agent, p: Parameters) -> vec3f { return me.left; }";
const SEE: &str =
    "fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum { return sum; }";
const SUMMING: &str =
    "alias Sum = vec3f; fn steer(me: Agent, p: Parameters, s: Sum) -> vec3f { return s; }";

#[track_caller]
fn assert_refused_at(toml: &str, line: usize, phrase: &str) {
    let Err(Error::Scene(error)) = Scene::parse(toml) else { panic!("accepted:\n{toml}") };
    let message = error.to_string();
    assert!(error.line() == Some(line) && message.contains(phrase), "{line}, {phrase}:\n{message}");
    assert!(!message.contains("user0_") && !message.contains("user_"), "{message}");
}

#[test]
fn wrong_code_is_refused_at_its_line_of_the_scene() {
    let chain = format!("fn f(a: f32) -> f32 {{ return a{}; }}", " + a".repeat(50_000));
    for (code, phrase) in [
        ("fn f() -> f32 { return 1.0 }", "expected `;`"),
        ("fn f() -> f32 { return missing; }", "`missing`"),
        ("fn f() -> f32 { return world.dt; }", "`world`"),
        ("fn f(me: Agent) -> u32 { return me.index; }", "`index`"),
        ("fn f(p: Parameters) -> f32 { return p.strength; }", "`strength`"),
        ("fn f(me: Agent) -> f32 { return me.position; }", "type that the function returns"),
        ("fn f() -> f32 { let a = 1.0; }", "without returning"),
        ("fn f(me: Agent) { unit(me.radius); }", "type that the function takes"),
        ("fn f(me: Agent) -> vec3f { return me.position * me.id; }", "cannot combine"),
        ("fn f() { f(); }", "`f` is recursive"),
        ("fn steer() {}", "redefinition of `steer`"),
        ("@group(0) @binding(0) var<storage> mine: f32;", "cannot declare a binding"),
        ("var<private> mine: f32;", "global variable"),
        ("override mine: f32;", "global variable"),
        ("@compute @workgroup_size(1) fn main() {}", "cannot declare an entry point"),
        ("fn f() { workgroupBarrier(); }", "barriers"),
        ("fn f() { discard; }", "barriers"),
        ("struct Parameters { a: f32 }", "declared for you"),
        ("/* é", "never ends"),
        ("fn f() {", "expected"),
        (SEE, "needs a type named `Sum`"),
        ("alias Sum = f32; fn see(me: Agent) -> Sum { return 0.0; }", "expected `fn see("),
        (&chain, "at most 200 operators"),
    ] {
        assert_refused_at(
            &format!("{GROUP}[behaviour.b]\nwgsl = '''\n{STEER} // é\n\n{code}\n'''"),
            8,
            phrase,
        );
    }
    for code in ["", "fn steer(me: Agent) -> vec3f { return me.left; }", SUMMING] {
        assert_refused_at(
            &format!("{GROUP}[behaviour.b]\nwgsl = '{code}'"),
            5,
            "expected `fn steer(",
        );
    }
    assert_refused_at(
        &format!("{GROUP}[behaviour.b]\nwgsl = 'enable f16; {STEER}'"),
        5,
        "directive",
    );
}

#[test]
fn the_place_survives_escapes_and_line_endings() {
    let toml = format!(
        "{GROUP}[behaviour.b]\nwgsl = \"\"\"\n// \\u00e9\\n\\n\\t\\\n\n  {STEER}\nconst a = oops;\"\"\""
    );
    assert_refused_at(&toml, 9, "scene:9:11");
    assert_refused_at(&toml.replace('\n', "\r\n"), 9, "scene:9:11");
}

#[test]
fn code_from_a_file_or_from_rust_is_quoted_by_its_own_lines() {
    let (folder, code) = (Folder::new(), format!("{STEER}\n\nconst a = oops;"));
    folder.write("scene.toml", format!("{GROUP}[behaviour.b]\nfile = 'mine.wgsl'"));
    let check = || Ran::from(folder.command("check scene.toml").env("WGPU_BACKEND", "none"));
    check().fails(2, &["cannot read mine.wgsl", "scene.toml:5"]);
    folder.write("mine.wgsl", &code);
    check().fails(2, &["mine.wgsl:3:11", "const a = oops;"]);
    for saved in saved_variants(STEER).into_iter().filter(|saved| !saved.starts_with(b"FN")) {
        folder.write("mine.wgsl", saved);
        Scene::load(folder.path("scene.toml")).unwrap();
    }

    let mut scene = scene(GROUP);
    scene.behaviour.insert("b".into(), CustomBehaviour::from_wgsl(code));
    assert_refused(scene.check().map(|_| scene), "behaviour.b.wgsl:3:11");
}

#[test]
fn wrong_definitions_are_refused() {
    for (parameters, phrase) in [
        ("'a: f32 } fn b() {' = 1", "a letter followed by"),
        ("'' = 1", "a letter followed by"),
        ("target = 1", "reserved word"),
        ("weight = 1", "already has a meaning"),
        ("a = true", "a number, a vector or a target"),
        ("a = nan", "finite"),
        ("a = { group = 'z' }", "unknown group `z`"),
    ] {
        assert_refused_at(
            &format!("{GROUP}[behaviour.b]\nwgsl = '{STEER}'\nparameters = {{ {parameters} }}"),
            6,
            phrase,
        );
    }
    for keys in ["", "wgsl = ''\nfile = 'a.wgsl'"] {
        assert_refused_at(&format!("{GROUP}[behaviour.b]\n{keys}"), 4, "one of `wgsl` and `file`");
    }
    assert_refused_at(
        &format!("{GROUP}[behaviour.b]\nwgsl = '{SUMMING} {SEE}'"),
        4,
        "needs a number `radius`",
    );
}

#[test]
fn wrong_uses_are_refused() {
    let definitions = format!(
        "[behaviour.plain]\nwgsl = '{STEER}'\nparameters = {{ gain = 1, to = 'goal' }}
        [behaviour.near]\nwgsl = '{SUMMING} {SEE}'\nparameters = {{ radius = 1 }}"
    );
    for (keys, phrase) in [
        ("name = 'plane'", "did you mean `plain`?"),
        ("name = 'plain', gian = 2", "did you mean `gain`?"),
        ("name = 'plain', gain = [1, 2]", "expected a number, found a vector"),
        ("name = 'plain', to = 3", "expected a target, found a number"),
        ("name = 'plain', to = 'slot'", "in no formation"),
        ("name = 'plain', groups = ['a']", "sees no neighbours"),
        ("name = 'near', radius = 0", "must be positive"),
        ("name = 'near', groups = ['z']", "unknown group `z`"),
    ] {
        assert_refused_at(
            &format!("{GROUP}steer = [{{ type = 'custom', {keys} }}]\n{definitions}"),
            4,
            phrase,
        );
    }
}

#[test]
fn code_that_is_cut_off_anywhere_is_refused_without_a_panic() {
    let code = format!("/* é */ {SEE} // ü\n{SUMMING}");
    let mut scene = scene(GROUP);
    for end in (0..=code.len()).filter(|&end| code.is_char_boundary(end)) {
        scene
            .behaviour
            .insert("b".into(), CustomBehaviour::from_wgsl(&code[..end]).with("radius", 1.0));
        assert_eq!(scene.check().is_ok(), end == code.len(), "{}", &code[..end]);
    }
}
