//! Generated shaders, checked by naga with no GPU.

use super::everything;
use crate::Scene;
use crate::compile::{LimitRanges, Plan, Schedule};
use crate::gpu::codegen::{Compiled, Part, Shader, Workarounds};
use crate::gpu::passes::{self, common::layout};
use naga::back::{glsl, hlsl, msl, spv};
use std::mem::offset_of;

fn shaders_of(scene: &Scene) -> Vec<Shader> {
    crate::shaders::list(&Plan::new(scene).unwrap()).into_iter().map(|it| it.shader).collect()
}

#[test]
fn the_scene_with_everything_has_every_behaviour() {
    let plan = Plan::new(&everything()).unwrap();
    let used = plan.groups.iter().flat_map(|group| group.root.tree());
    let used: Vec<_> = used.map(|behaviour| behaviour.kind.type_name()).collect();
    for name in crate::scene::BehaviourKind::TYPES {
        assert!(used.contains(name), "{name} is missing");
    }
}

/// Every bundled scene, and three that have what those lack.
pub(super) fn bundled_scenes() -> impl Iterator<Item = Scene> {
    let bundled = Scene::bundled_names().into_iter().map(|name| Scene::bundled(name).unwrap());
    let reinforcements = include_str!("../../tests/scenes/reinforcements.toml");
    let others = [reinforcements, include_str!("../../tests/scenes/routes.toml")];
    bundled.chain([everything()]).chain(others.map(|text| Scene::parse(text).unwrap()))
}

fn bundled_shaders() -> Vec<Shader> {
    let mut shaders = Vec::new();
    for scene in bundled_scenes() {
        for shader in shaders_of(&scene) {
            if !shaders.contains(&shader) {
                shaders.push(shader);
            }
        }
    }
    shaders
}

fn translate(Compiled { module, info, .. }: &Compiled) {
    assert!(!spv::write_vec(module, info, &Default::default(), None).unwrap().is_empty());

    let options = msl::Options { lang_version: (2, 2), ..Default::default() };
    let (_, translated) = msl::write_string(module, info, &options, &Default::default()).unwrap();
    assert!(translated.entry_point_names.iter().all(Result::is_ok));

    let (mut text, options, pipeline) = (String::new(), Default::default(), Default::default());
    let translated = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None);
    assert!(translated.unwrap().entry_point_names.iter().all(Result::is_ok));

    let options = glsl::Options { version: glsl::Version::new_gles(310), ..Default::default() };
    for entry in &module.entry_points {
        let (shader_stage, entry_point) = (entry.stage, entry.name.clone());
        let pipeline = glsl::PipelineOptions { shader_stage, entry_point, multiview: None };
        let writer =
            glsl::Writer::new(&mut text, module, info, &options, &pipeline, Default::default());
        writer.and_then(|mut writer| writer.write()).unwrap();
    }
}

#[test]
fn every_shader_of_every_bundled_scene_translates_to_spirv_msl_hlsl_and_glsl() {
    for shader in bundled_shaders() {
        translate(&shader.compile(Workarounds::Off).unwrap_or_else(|error| panic!("{error}")));
    }
}

/// The name, size and field offsets of a Rust struct.
macro_rules! layout {
    ($name:literal, $ty:ty, $($field:ident)*) => {
        ($name, size_of::<$ty>(), vec![$((stringify!($field), offset_of!($ty, $field))),*])
    };
}

#[test]
fn rust_structs_have_the_layout_that_naga_gives_their_twins() {
    let layouts = [
        layout!("World", layout::World, origin dt size seed inverse_size agent_count dispatch_width
            max_candidates gravity zero first_emitted_id),
        layout!("Grid", layout::Grid, cells inverse_cells cell_size inverse_cell_size wrap_cells),
        layout!("GroupSurvey", layout::GroupSurvey, first_tally first_cell depth),
        layout!("Removal", crate::compile::Removal, which at_least at_most),
        layout!("Source", Schedule, whole_rate fractional_rate first_step last_step total group
            first_start starts emitted_before fraction_before tries),
        layout!("Edit", crate::compile::control::Edit, position id velocity group height orientation
            rotation),
        layout!("Area", crate::compile::Area, center inner_radius half_size outer_radius
            height_weight speed groups),
        layout!("OrcaParams", crate::compile::OrcaParams, radius max_neighbours time_horizon
            obstacle_time_horizon yielding preferred_speed is_crowd leaves_on_arrival cannot_yield
            intent_field manoeuvre_field turning_radius largest_radius usual_speed time_gap squeeze),
        layout!("RouteGrid", crate::geometry::routes::RouteGrid, origin cell_size horizon last
            columns nodes patch_side patch_columns),
        layout!("RouteRefresh", crate::compile::routes::Refresh, interval fixed_fields turn patches
            new_share),
        layout!("RouteJob", passes::common::route_solver::Job, body field start spacing),
        layout!("PlatformParams", crate::compile::PlatformParams, low high height),
        layout!("PoolEntry", crate::ballistics::PoolEntry, start shooter velocity age position owner
            landing landing_time node_time node),
        layout!("WeaponParams", crate::compile::WeaponParams, speed drag quadratic_drag high
            reload_steps muzzle_height target_height lead radius lifetime low_groups high_groups
            victim_radius victim_speed timer_field block_size first_entry first_id own_blocks
            shared_blocks least_speed range is_blocked tally),
        layout!("Formation", crate::compile::formations::FormationRecord, kind first_squad squads
            first_slot slots first_anchor_id first_pattern patterns first_role roles led overwatch
            glides repeats spacing slack lead wheel_speed distance_cost drifts fills_in_order),
        layout!("Pattern", crate::compile::formations::PatternRecord, shape count first_point
            end_step spacing back aside),
        layout!("Instance", crate::Instance, position id orientation group radius),
        layout!("Body", layout::Body, id group orientation rotation),
        layout!("Status", layout::Status, step capped_in_step capped_low capped_high
            sampled_searches sampled_candidates worst_overlap contacts_in_step contacts_low
            contacts_high arrived unreachable alive blocked blocked_shots stuck),
        layout!("LimitRanges", LimitRanges, radius max_speed max_force mass max_rotation
            max_angular_acceleration drag arrival_radius normals),
    ];
    let modules: Vec<_> = bundled_shaders()
        .iter()
        .map(|each| each.compile(Workarounds::Off).unwrap().module)
        .collect();
    for (name, size, fields) in layouts {
        let mut types = modules.iter().flat_map(|module| module.types.iter());
        let (_, twin) = types.find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
        let naga::TypeInner::Struct { members, span } = &twin.inner else { panic!("{name}") };
        let found =
            members.iter().map(|field| (field.name.as_deref().unwrap(), field.offset as usize));
        let found: Vec<_> = found.filter(|(field, _)| !field.starts_with("padding")).collect();
        assert_eq!((*span as usize, found), (size, fields), "{name}");
    }
}

#[test]
fn a_motion_has_the_size_that_is_uploaded() {
    for (volume, file) in [(false, "shared/plane"), (true, "shared/volume")] {
        let module = Shader::default().with_file(file).compile(Workarounds::Off).unwrap().module;
        let (_, motion) =
            module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some("Motion")).unwrap();
        assert_eq!(motion.inner.size(module.to_ctx()) as usize, layout::motion_floats(volume) * 4);
    }
}

#[test]
fn a_shader_error_names_the_original_file_and_line() {
    let broken = "// A comment\nfn broken() -> f32 { return missing; }";
    let shader = Shader::default().with_file("shared/maths").with_text("mine.wgsl", broken.into());
    let message = shader.compile(Workarounds::Off).err().unwrap().to_string();
    assert!(message.contains("mine.wgsl:2") && message.contains("missing"), "{message}");
}

#[test]
fn a_scene_gets_only_the_code_that_it_uses_and_none_of_its_numbers() {
    let scene = |weight| {
        let steer =
            format!("steer = [{{ type = 'seek', target = [1, {weight}], weight = {weight} }}]");
        Scene::parse(&format!("[[group]]\nname = 'a'\ncount = 1\n{steer}")).unwrap()
    };
    let shaders = shaders_of(&scene(1));
    let files: Vec<_> =
        shaders.iter().flat_map(|shader| &shader.parts).map(|part| &part.name).collect();
    assert!(files.iter().any(|file| file.contains("seek")));
    assert!(
        !files.iter().any(|file| file.contains("bin/") || file.contains("wander")),
        "{files:?}"
    );
    assert!(shaders == shaders_of(&scene(2)));
}

/// What a shader's text declares outside its functions.
fn declared_names(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| {
        let line = if line.starts_with("#bind") { line.split_once(' ')?.1 } else { line };
        let (keyword, rest) = line.split_once(if line.starts_with("var<") { "> " } else { " " })?;
        let declares = ["fn", "struct", "const", "alias"].contains(&keyword);
        rest.split([' ', '(', ':', ';']).next().filter(|_| declares || keyword.starts_with("var"))
    })
}

#[test]
fn steering_declares_no_name_with_the_user_prefix_and_shadows_no_built_in() {
    let is_steering = |shader: &Shader| shader.has_file("steer");
    let parts = bundled_shaders().into_iter().filter(is_steering).flat_map(|shader| shader.parts);
    let mut count = 0;
    for Part { name: file, text, .. } in parts.filter(|part| !part.name.starts_with("custom/")) {
        for name in declared_names(&text) {
            let is_built_in = naga::keywords::wgsl::BUILTIN_IDENTIFIERS.contains(&name);
            assert!(!is_built_in && !name.starts_with("user"), "{file} declares `{name}`");
            count += 1;
        }
    }
    assert!(count > 1000);
}

#[test]
fn the_numbers_of_a_custom_behaviour_are_in_no_shader() {
    let changes =
        ["behaviour.spring.parameters.radius=2", "group.flower.steer.swirl.around=[1, 2]"];
    let changed = Scene::open("custom", &changes).unwrap();
    assert!(shaders_of(&changed) == shaders_of(&Scene::bundled("custom").unwrap()));
}

/// Any behaviour may share a pass with any motor and with avoidance.
#[test]
fn steering_and_integration_declare_no_name_twice() {
    let mut shaders = passes::build(&Plan::new(&everything()).unwrap()).shaders;
    // It takes a certain pair of behaviours in one group, which that scene lacks.
    shaders.push(Shader::default().with_file("steer").with_file("shared/arrive_in_crowd"));
    let is_moving = |shader: &&Shader| shader.has_file("steer") || shader.has_file("integrate");
    let mut declared_in = std::collections::HashMap::new();
    // These belong to a sweep, and a pass has only one.
    let of_a_sweep = ["visit", "reset_neighbours", "VISITS_AT_ONCE"];
    let parts = shaders.iter().filter(is_moving).flat_map(|shader| &shader.parts);
    for Part { name: file, text, .. } in parts.filter(|part| part.name.starts_with("shaders/")) {
        for name in declared_names(text).filter(|name| !of_a_sweep.contains(name)) {
            assert_eq!(*declared_in.entry(name).or_insert(file), file, "`{name}`");
        }
    }
    assert!(declared_in.contains_key("advance") && declared_in.contains_key("wish_of"));
}

/// Appends `suffix` to every name that a scene gives or uses.
fn rename(value: &mut toml::Value, key: &str, suffix: &str) {
    const NAMING: [&str; 11] = [
        "name",
        "group",
        "groups",
        "center_of",
        "marker",
        "path",
        "flow",
        "jump",
        "to",
        "members",
        "slot_roles",
    ];
    match value {
        toml::Value::String(name) if NAMING.contains(&key) || key == "role" => *name += suffix,
        toml::Value::Array(items) => items.iter_mut().for_each(|item| rename(item, key, suffix)),
        toml::Value::Table(table) => {
            let has_names = ["marker", "path", "flow", "jump", "behaviour", "roles"].contains(&key);
            for (inner, mut value) in std::mem::take(table) {
                rename(&mut value, if key == "roles" { "role" } else { &inner }, suffix);
                table.insert(if has_names { inner + suffix } else { inner }, value);
            }
        }
        _ => {}
    }
}

#[test]
fn no_name_reaches_a_shader() {
    let roles = "[[formation]]\nname = 'escorts'\nmembers = 'customers'\npattern = { type = 'line', spacing = 1 }
        roles = { tip = 'customers' }\nslot_roles = ['tip']";
    let [all, custom] = [
        include_str!("../../tests/scenes/everything.toml"),
        include_str!("../../tests/scenes/custom.toml"),
    ];
    let [plain, hostile] = ["", "\n*/ } fn é(\" //"].map(|suffix| {
        let mut root = toml::Value::Table([all, custom, roles].concat().parse().unwrap());
        rename(&mut root, "", suffix);
        let scene = Scene::parse(&toml::to_string(&root).unwrap()).unwrap();
        assert!(
            scene.group[0].name.ends_with(suffix)
                && scene.marker.keys().all(|name| name.ends_with(suffix))
        );
        shaders_of(&scene)
    });
    assert!(plain == hostile);
}
