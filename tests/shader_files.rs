//! `throng shaders` and `throng::shaders`.

use crate::support::*;
use std::collections::BTreeSet;
use std::path::Path;
use throng::{Error, Language, Scene, ShaderFile, ShaderStage};

fn files(scene: &str, language: Language) -> Vec<ShaderFile> {
    throng::shaders(&Scene::bundled(scene).unwrap(), language).unwrap()
}

fn text(file: &ShaderFile) -> &str {
    str::from_utf8(&file.contents).unwrap()
}

fn named<'a>(files: &'a [ShaderFile], name: &str) -> &'a str {
    text(files.iter().find(|file| file.name == name).unwrap_or_else(|| panic!("no {name}")))
}

#[test]
fn every_language_has_the_same_entry_points_and_declares_them_by_the_names_given() {
    let wgsl = files("doorway", Language::Wgsl);
    let entries = Vec::from_iter(
        wgsl.iter().flat_map(|file| file.entry_points.iter().map(move |it| (it, file))),
    );
    for (entry, file) in &entries {
        let module = naga::front::wgsl::parse_str(text(file)).unwrap();
        assert!(module.entry_points.iter().any(|it| it.name == entry.name), "{}", file.name);
    }
    for language in [Language::Hlsl, Language::Msl, Language::Spirv] {
        let translated = files("doorway", language);
        assert_eq!(translated.len(), entries.len());
        for (file, (source, source_file)) in translated.iter().zip(&entries) {
            let stem = source_file.name.strip_suffix(".wgsl").unwrap();
            assert_eq!(file.name, format!("{stem}.{}.{}", source.name, language.name()));
            let [entry] = &file.entry_points[..] else { panic!("{}", file.name) };
            assert_eq!(entry.stage, source.stage);
            if language == Language::Spirv {
                let name = format!("{}\0", entry.name);
                assert_eq!(file.contents[..8], [0x03, 0x02, 0x23, 0x07, 0, 3, 1, 0]);
                assert!(file.contents.windows(name.len()).any(|bytes| bytes == name.as_bytes()));
            } else {
                assert!(text(file).contains(&format!(" {}(", entry.name)), "{}", file.name);
            }
        }
    }
}

/// Adds the name of each entry point in the WGSL files under a folder.
fn collect_entry_points(folder: &Path, found: &mut BTreeSet<(String, String)>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            collect_entry_points(&path, found);
            continue;
        }
        let source = std::fs::read_to_string(&path).unwrap();
        for stage in ["@compute", "@vertex", "@fragment"] {
            for rest in source.split(stage).skip(1) {
                let head = rest.split_once("fn ").unwrap().1.lines().next().unwrap();
                let name = head.split('(').next().unwrap();
                found.insert((name.into(), path.display().to_string()));
            }
        }
    }
}

#[test]
fn every_entry_point_of_the_library_is_written_for_some_scene_under_a_unique_name() {
    let mut missing = BTreeSet::new();
    collect_entry_points(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders"), &mut missing);
    assert!(missing.len() > 50);
    let bundled = Scene::bundled_names().into_iter().map(|name| Scene::bundled(name).unwrap());
    // The scenes of `scripts/check-gpus`.
    let others = [
        include_str!("scenes/everything.toml"),
        include_str!("scenes/reinforcements.toml"),
        include_str!("scenes/routes.toml"),
        include_str!("scenes/game.toml"),
    ];
    for scene in bundled.chain(others.map(scene)) {
        let files = throng::shaders(&scene, Language::Wgsl).unwrap();
        assert_eq!(BTreeSet::from_iter(files.iter().map(|it| &it.name)).len(), files.len());
        missing.retain(|(name, path)| {
            // A file is known by the comment that it starts with.
            let source = std::fs::read_to_string(path).unwrap();
            let has_it = |file: &ShaderFile| {
                file.entry_points.iter().any(|entry| entry.name == *name)
                    && text(file).contains(source.lines().next().unwrap())
            };
            !files.iter().any(has_it)
        });
    }
    assert_eq!(missing, BTreeSet::new());
}

#[test]
fn a_scene_gets_only_the_entry_points_that_it_can_run() {
    let entries = |scene, name: &str| {
        let file = files(scene, Language::Wgsl).into_iter().find(|file| file.name == name);
        Vec::from_iter(file.into_iter().flat_map(|it| it.entry_points).map(|it| it.name))
    };
    assert_eq!(entries("flock", "steer_and_integrate.wgsl"), ["steer_and_integrate"]);
    assert_eq!(entries("flock", "control-edits.wgsl"), ["set_agents"]);
    assert!(entries("counterflow", "control-edits.wgsl").contains(&"spawn".into()));
    assert_eq!(entries("flock", "render-density.wgsl"), ["vertex", "fragment"]);
    assert_eq!(entries("seek", "render-density.wgsl"), [""; 0]);
}

#[test]
fn hlsl_numbers_each_kind_of_register_from_zero_across_a_pipeline() {
    let files = files("flock", Language::Hlsl);
    let kernels = files.iter().filter(|it| it.entry_points[0].stage == ShaderStage::Compute);
    let drawing = ["vertex", "fragment"]
        .map(|stage| named(&files, &format!("render-arrowheads.{stage}.hlsl")))
        .concat();
    for text in kernels.map(text).chain([&*drawing]) {
        for kind in ['b', 't', 'u'] {
            let mark = format!(": register({kind}");
            let numbers = text.split(&mark).skip(1).map(|rest| rest.split([',', ')']).next());
            let numbers = BTreeSet::from_iter(numbers.map(|it| it.unwrap().parse().unwrap()));
            assert_eq!(numbers, BTreeSet::from_iter(0..numbers.len()), "{text}");
        }
    }
}

#[test]
fn translations_have_the_checks_that_wgpu_adds_and_leave_workgroup_memory_as_it_is() {
    let [hlsl, msl] = [Language::Hlsl, Language::Msl].map(|language| files("flock", language));
    let steering = named(&hlsl, "steer_and_integrate.steer_and_integrate.hlsl");
    assert!(steering.contains("loop_bound"));
    assert!(hlsl.iter().any(|file| text(file).contains("[min(uint(")));
    let steering = named(&msl, "steer_and_integrate.steer_and_integrate.msl");
    assert!(steering.contains("loop_bound") && steering.contains("_buffer_sizes.size"));
    assert!(named(&msl, "render-arrowheads.vertex.msl").contains("[[buffer(30)]]"));
    assert!(msl.iter().all(|file| !text(file).contains("fake")));

    let shared = hlsl.iter().map(text).flat_map(|text| {
        let lines = text.lines().filter(|line| line.starts_with("groupshared"));
        lines.map(move |line| (text, line.split([' ', '[', ';']).nth(2).unwrap()))
    });
    let shared = Vec::from_iter(shared);
    assert!(!shared.is_empty());
    for (text, name) in shared {
        assert!(!text.contains(&format!(" {name} = (")), "`{name}` is zeroed");
    }
}

#[test]
fn the_api_refuses_a_wrong_scene_and_an_unknown_language() {
    let mut scene = Scene::bundled("seek").unwrap();
    scene.dt = -1.0;
    assert!(matches!(throng::shaders(&scene, Language::Wgsl), Err(Error::Scene(_))));
    assert!(matches!("glsl".parse::<Language>(), Err(Error::Argument(_))));
    assert_eq!("spirv".parse::<Language>().unwrap(), Language::Spirv);
}

#[test]
fn the_command_writes_and_lists_what_the_api_gives_with_no_adapter_and_no_workarounds() {
    for &language in Language::ALL {
        let (folder, name) = (Folder::new(), language.name());
        let option = if name == "wgsl" { String::new() } else { format!("--language {name}") };
        let mut command = folder.command(&format!("shaders flock --out a/b {option}"));
        command.env("WGPU_BACKEND", "none").env("THRONG_WORKAROUNDS", "on");
        let listing = Ran::from(&mut command).succeeds();

        let (files, mut expected) = (files("flock", language), String::new());
        assert_eq!(folder.path("a/b").read_dir().unwrap().count(), files.len());
        for file in &files {
            assert!(folder.read(&format!("a/b/{}", file.name)) == file.contents, "{}", file.name);
            for entry in &file.entry_points {
                expected += &format!("{} {} {}\n", file.name, entry.stage, entry.name);
            }
        }
        assert_eq!(listing, expected);
    }
}

#[test]
fn the_command_applies_overrides_and_replaces_only_its_own_files() {
    let folder = Folder::new();
    folder.write("notes.txt", "mine");
    let is_explicit = |options| {
        folder.throng(&format!("shaders seek --out . {options}")).succeeds();
        let text = String::from_utf8(folder.read("steer_and_integrate.wgsl")).unwrap();
        text.contains("const EXPLICIT = true;")
    };
    assert_eq!([is_explicit(""), is_explicit("--set integrator=explicit")], [false, true]);
    assert_eq!(folder.read("notes.txt"), b"mine");
}

#[test]
fn the_command_refuses_bad_input_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("file", "kept");
    for (arguments, phrases) in [
        ("seek --out file", &["file is a file, not a folder"][..]),
        ("seek --out file/inner", &["cannot write file/inner"]),
        ("seek --out new --language glsl", &["glsl", "wgsl, hlsl, msl, spirv"]),
        ("sek --out new", &["sek"]),
        ("seek --out new --set dt=-1", &["dt"]),
        ("seek", &["--out"]),
    ] {
        folder.throng(&format!("shaders {arguments}")).fails(2, phrases);
    }
    assert_eq!((folder.names(), folder.read("file")), (vec!["file".into()], b"kept".into()));
}
