//! Names are only ever text: in tables, and to the shaders.

use crate::support::*;
use throng::formats::{TableFormat, TableWriter};
use throng::scene::Group;
use throng::{Agent, Scene};

#[test]
fn a_csv_reader_gets_every_name_back_and_none_as_a_formula() {
    let plain = ["a,b", "\"", "say \"hi\"", "two\nlines", "a\r\nb", " padded ", "", "1=1", "vögel"];
    let formulas = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", "\n=1", "=\"a\",\"b\""];
    let (mut scene, mut agents, mut bytes) = (Scene::new(), Vec::new(), Vec::new());
    for (name, group) in plain.into_iter().chain(formulas).zip(0..) {
        scene.group.push(Group::new(name));
        agents.push(Agent::default());
        agents[group as usize].group = group;
    }
    TableWriter::new(&mut bytes, TableFormat::Csv, &scene).unwrap().write(0, &agents).unwrap();
    let rows = csv::Reader::from_reader(&bytes[..]).into_records();
    let expected =
        plain.map(String::from).into_iter().chain(formulas.map(|name| format!("'{name}")));
    assert_eq!(
        Vec::from_iter(rows.map(|row| row.unwrap()[2].to_owned())),
        Vec::from_iter(expected)
    );
}

#[test]
fn a_parameter_named_like_code_is_refused_or_is_only_a_field() {
    let toml = |name: &str| {
        format!(
            "dt = 1\n[[group]]\nname = 'a'\ncount = 1\nsteer = [{{ type = 'custom', name = 'b' }}]\n[behaviour.b]
            wgsl = 'fn steer(me: Agent, p: Parameters) -> vec3f {{ return vec3f(p.zz, 0.0, 0.0); }}'
            parameters = {{ zz = 0.5, {name} }}"
        )
    };
    for name in ["a, b", "a: f32 }", "a /*", "a //", "@size(64) a", "a\\n", "__a", "fn", "é", ""] {
        refused(&toml(&format!("\"{name}\" = 1")), &["a parameter cannot be named"]);
    }
    let shadows = "f32 = 1, vec3f = [1, 1], numbers = 1, me = 1, user0_steer = 1, user_Target = 1, motions = 1";
    assert_near(velocity(&Run::gpu(&scene(&toml(shadows))).step(1)[0]), [0.5, 0.0, 0.0], 1e-6);
}
