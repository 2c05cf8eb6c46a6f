//! Measurements as a Markdown table or as JSON.

use super::measure::{Measurement, Stage, Timing};
use crate::backend::describe;
use serde_json::{Value, json};
use throng::Gpu;

pub struct Row {
    pub scene: String,
    pub backend: &'static str,
    pub adapter: String,
    software: bool,
    pub measured: Measurement,
}

impl Row {
    pub fn new(scene: String, gpu: Option<&Gpu>, measured: Measurement) -> Self {
        Self {
            scene,
            backend: if gpu.is_some() { "gpu" } else { "cpu" },
            adapter: describe(gpu),
            software: gpu.is_some_and(Gpu::is_software),
            measured,
        }
    }

    fn bytes_per_agent(&self) -> Option<f64> {
        self.measured.gpu_bytes.map(|bytes| bytes as f64 / self.measured.agents as f64)
    }

    fn ns_per_agent(&self) -> f64 {
        self.measured.step.median * 1e6 / self.measured.agents as f64
    }
}

pub fn json(rows: &[Row]) -> String {
    let object = |row: &Row| {
        let Measurement { agents, step, stages, counters, .. } = &row.measured;
        let stages = stages.iter().map(|stage| {
            let figures = |time: Timing| {
                json!({
                    "ms": time.median,
                    "spread_ms": time.spread,
                    "bytes": stage.bytes,
                    "copy_ms": stage.copy_ms,
                    "times_a_copy": stage.times_a_copy(),
                })
            };
            (stage.name, stage.time.map_or(Value::Null, figures))
        });
        json!({
            "scene": row.scene,
            "backend": row.backend,
            "adapter": row.adapter,
            "software": row.software,
            "agents": agents,
            "ms_per_step": step.median,
            "spread_ms": step.spread,
            "ns_per_agent": row.ns_per_agent(),
            "stages": stages.collect::<Value>(),
            "bytes_per_agent": row.bytes_per_agent(),
            "dispatches_per_step": row.measured.dispatches,
            "candidates_per_agent": counters.candidates_per_agent,
            "capped_searches": counters.capped_searches,
        })
    };
    format!("{:#}", rows.iter().map(object).collect::<Value>())
}

/// One table for each adapter, since back ends differ in their stages.
pub fn table(rows: &[Row]) -> String {
    let section = |rows: &[Row]| {
        let stages = rows[0].measured.stages.iter().map(|stage| stage.name);
        let last = ["ns/agent", "bytes/agent", "dispatches/step", "candidates/agent", "capped"];
        let header = ["agents", "ms/step"].into_iter().chain(stages).chain(last).map(String::from);
        let table = markdown(header.collect(), rows.iter().map(cells).collect());
        let Row { scene, adapter, .. } = &rows[0];
        let title =
            format!("`{scene}` on {adapter}; median ms ± half the distance between quartiles");
        format!("{title}\n\n{table}{}", against_copies(rows).unwrap_or_default())
    };
    rows.chunk_by(|a, b| a.backend == b.backend).map(section).collect::<Vec<_>>().join("\n\n")
}

/// None for the CPU back end.
fn against_copies(rows: &[Row]) -> Option<String> {
    let line = |(row, stage): (&Row, &Stage)| {
        Some(vec![
            row.measured.agents.to_string(),
            stage.name.to_owned(),
            format!("{:.2}", stage.bytes? as f64 / 1e6),
            format!("{:.3}", stage.copy_ms?),
            stage.times_a_copy().map_or("unavailable".into(), |times| format!("{times:.1}")),
        ])
    };
    let stages =
        rows.iter().flat_map(|row| row.measured.stages.iter().map(move |stage| (row, stage)));
    let header = ["agents", "stage", "MB", "copy ms", "times a copy"].map(String::from);
    let table = markdown(header.into(), stages.map(line).collect::<Option<_>>()?);
    Some(format!(
        "\n\nEach stage against a plain buffer copy that reads and writes as many bytes\n\n{table}"
    ))
}

fn cells(row: &Row) -> Vec<String> {
    let Measurement { agents, step, stages, counters, .. } = &row.measured;
    let timing = |time: Timing| {
        let digits = if time.median < 1.0 { 3 } else { 2 };
        format!("{:.digits$} ± {:.digits$}", time.median, time.spread / 2.0)
    };
    let mut cells = vec![agents.to_string(), timing(*step)];
    cells.extend(stages.iter().map(|stage| stage.time.map_or("unavailable".into(), timing)));
    cells.extend([
        format!("{:.1}", row.ns_per_agent()),
        row.bytes_per_agent().map_or("-".into(), |bytes| format!("{bytes:.1}")),
        row.measured.dispatches.map_or("-".into(), |count| count.to_string()),
        format!("{:.1}", counters.candidates_per_agent),
        counters.capped_searches.to_string(),
    ]);
    cells
}

fn markdown(header: Vec<String>, mut lines: Vec<Vec<String>>) -> String {
    lines.insert(0, header);
    let width = |column: usize| {
        lines.iter().filter_map(|line| Some(line.get(column)?.chars().count())).fold(3, usize::max)
    };
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    lines.insert(1, widths.iter().map(|&width| format!("{:->width$}", ":")).collect());
    let text = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths).map(|(cell, &width)| format!(" {cell:>width$} |"));
        format!("|{}", cells.collect::<String>())
    };
    lines.iter().map(text).collect::<Vec<_>>().join("\n")
}
