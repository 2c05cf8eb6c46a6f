//! The headless commands, run as a user runs them.

use crate::support::*;

const PAIR: &str = "dt = 0.5\n[[group]]\nname = '=a, \"b\"'
agents = [{ position = [1, 2], velocity = [1, 0] }, { position = [0.1, 1e-7] }]";

fn with_pair() -> Folder {
    let folder = Folder::new();
    folder.write("pair.toml", PAIR);
    folder
}

#[test]
fn run_writes_the_last_step_or_every_kth_and_keeps_names_as_text() {
    let folder = with_pair();
    for backend in ["gpu", "cpu"] {
        let run =
            |rest| folder.throng(&format!("run pair.toml --backend {backend} {rest}")).succeeds();
        assert_eq!(
            run("--steps 5 --out -"),
            "step,id,group,x,y,z,vx,vy,vz,orientation,rotation\n\
             5,0,\"'=a, \"\"b\"\"\",3.5,2.0,0.0,1.0,0.0,0.0,0.0,0.0\n\
             5,1,\"'=a, \"\"b\"\"\",0.1,1e-7,0.0,0.0,0.0,0.0,0.0,0.0\n"
        );
        let steps = |table: String| table.lines().skip(1).map(|row| &row[..1]).collect::<String>();
        assert_eq!(steps(run("--steps 5 --every 2 --out -")), "00224455");
        assert_eq!(steps(run("--steps 4 --every 2 --out -")), "002244");
        assert_eq!(steps(run("--steps 0 --every 2 --out -")), "00");
        assert_eq!(run("--steps 1"), "");
    }
}

#[test]
fn csv_floats_read_back_exactly() {
    let table =
        Folder::new().throng("run flock --set group.birds.count=500 --steps 3 --out -").succeeds();
    let scene = throng::Scene::open("flock", &["group.birds.count=500"]).unwrap();
    assert_eq!(table.lines().count(), 501);
    for (row, agent) in table.lines().skip(1).zip(Run::gpu(&scene).step(3)) {
        let numbers: Vec<f32> = row.split(',').skip(3).map(|text| text.parse().unwrap()).collect();
        assert_eq!(
            numbers,
            [&agent.position[..], &agent.velocity, &[agent.orientation, 0.0]].concat()
        );
    }
}

#[test]
fn npy_holds_the_same_table() {
    let folder = with_pair();
    folder.throng("run pair.toml --steps 2 --every 1 --out t.npy").succeeds();
    let bytes = folder.read("t.npy");
    let file = npyz::NpyFile::new(&bytes[..]).unwrap();
    let npyz::DType::Record(fields) = file.dtype() else { panic!() };
    let names: Vec<_> = fields.iter().map(|field| field.name.as_str()).collect();
    assert_eq!(names.join(","), "step,id,group,x,y,z,vx,vy,vz,orientation,rotation");
    assert_eq!(file.shape(), [6]);
    let size = file.dtype().num_bytes().unwrap();
    let row = &bytes[bytes.len() - 2 * size..][..size];
    assert_eq!((row[0], &row[size - 32..][..4]), (2, &2.0_f32.to_le_bytes()[..]));
}

#[test]
fn bad_arguments_get_status_2() {
    let folder = with_pair();
    folder.throng("run pair.toml").fails(2, &["--steps"]);
    folder.throng("run pair.toml --steps 1 --every 0 --out -").fails(2, &["--every"]);
    folder.throng("run pair.toml --steps 1 --out pair.toml").fails(2, &[".csv or .npy"]);
    folder.throng("run pair.toml --steps 1 --out missing/t.csv").fails(2, &["missing/t.csv"]);
    folder
        .throng("run pair.toml --steps 1 --adapter abacus")
        .fails(2, &["no adapter matches `abacus`"]);
    folder.throng("bench pair.toml --agents 100").fails(2, &["cannot be scaled"]);
    assert_eq!(folder.read("pair.toml"), PAIR.as_bytes());
}

#[test]
fn with_no_adapter_only_a_run_that_did_not_ask_for_the_gpu_uses_the_cpu() {
    let folder = with_pair();
    let without = |arguments| Ran::from(folder.command(arguments).env("WGPU_BACKEND", "noop"));
    without("run pair.toml --steps 1").fails(0, &["using the CPU"]);
    without("run pair.toml --steps 1 --backend gpu").fails(1, &["no adapter"]);
    without("verify pair.toml").fails(1, &["no adapter"]);
    without("adapters").fails(1, &["no adapter"]);
    assert_eq!(without("check pair.toml").succeeds(), "pair.toml: ok, 2 agents\n");
}

#[test]
fn bench_reports_each_size_on_each_back_end() {
    let folder = Folder::new();
    let text = folder.throng("bench flock --agents 1000,3000 --backend gpu,cpu --json").succeeds();
    let rows: Vec<serde_json::Value> = serde_json::from_str(&text).unwrap();
    let runs: Vec<_> =
        rows.iter().map(|row| format!("{} {}", row["backend"], row["agents"])).collect();
    assert_eq!(runs, ["\"gpu\" 1000", "\"gpu\" 3000", "\"cpu\" 1000", "\"cpu\" 3000"]);
    for row in &rows {
        assert!(
            row["scene"] == "flock" && row["adapter"].is_string() && row["software"].is_boolean()
        );
        assert!(row["ms_per_step"].as_f64().unwrap() > 0.0 && row["stages"].get("bin").is_some());
        assert!((20.0..70.0).contains(&row["candidates_per_agent"].as_f64().unwrap()), "{row}");
    }
    assert!(rows[0]["dispatches_per_step"] == 5 && rows[2]["dispatches_per_step"].is_null());
    // A plane's agent is 32 bytes, read and written once; the sort's buffers add about 30.
    let bin = &rows[1]["stages"]["bin"];
    assert!((64 * 3000..200 * 3000).contains(&bin["bytes"].as_u64().unwrap()), "{bin}");
    let [ms, copy_ms, times] =
        ["ms", "copy_ms", "times_a_copy"].map(|key| bin[key].as_f64().unwrap());
    assert!(copy_ms > 0.0 && (times * copy_ms / ms - 1.0).abs() < 1e-9, "{bin}");

    folder.throng("bench --plot times.png").fails(2, &["times.png", ".svg"]);
    let table = folder.throng("bench --agents 1000,2000 --plot times.svg").succeeds();
    let plot = String::from_utf8(folder.read("times.svg")).unwrap();
    assert!(plot.matches("<circle").count() == 2 && plot.contains("2000 agents: "), "{plot}");
    assert!(table.contains("times a copy |"), "{table}");
    assert!(table.contains("integrate |") && table.contains("bytes/agent"), "{table}");
}

#[test]
fn bench_refuses_to_time_agents_that_do_not_move() {
    let folder = Folder::new();
    folder.write("still.toml", "[[group]]\nname = 'a'\ncount = 5");
    folder.throng("bench still.toml").fails(1, &["no agent moved"]);
}

#[test]
fn scenes_adapters_and_verify_print_their_findings() {
    let folder = Folder::new();
    assert!(folder.throng("scenes").succeeds().lines().any(|line| line.starts_with("flock ")));
    folder.write("copy.toml", folder.throng("scenes flock").succeeds());
    let verdict =
        folder.throng("verify copy.toml --set group.birds.count=900 --steps 2").succeeds();
    assert!(verdict.contains("ok: 1800 compared, 0 differ"), "{verdict}");
    let name = gpu().device().adapter_info().name;
    assert!(folder.throng("adapters").succeeds().contains(&name));
}

#[test]
fn verify_ends_with_a_block_for_a_bug_report_and_fails_if_it_compared_nothing() {
    let folder = Folder::new();
    folder.write("empty.toml", "[[group]]\nname = 'a'\ncount = 0");
    let ran = folder.throng("verify empty.toml --steps 2");
    let (findings, block) = ran.stdout.split_once("For a bug report:").unwrap();
    assert!(findings.contains("NOT VERIFIED"), "{findings}");
    let value = |name: &str| {
        let line = block.lines().find_map(|line| line.trim().strip_prefix(&format!("{name}  ")));
        line.unwrap_or_else(|| panic!("no `{name}` in {block}")).trim()
    };
    let info = gpu().device().adapter_info();
    assert_eq!(value("throng"), env!("CARGO_PKG_VERSION"));
    assert!(value("wgpu").starts_with("30.") && value("OS").starts_with(std::env::consts::OS));
    assert!(value("adapter").starts_with(&info.name) && value("driver").contains(&info.driver));
    assert!(value("driver info").contains(&info.driver_info));
    assert_eq!(value("back end"), info.backend.to_str());
    assert_eq!(value("device type"), format!("{:?}", info.device_type));
    assert_eq!(value("Mesa workarounds") == "on", gpu().uses_workarounds());
    assert_eq!(value("arguments"), "verify empty.toml --steps 2");
    ran.fails(1, &["empty.toml: nothing was compared, because no agent was alive"]);
}
