//! Time against agents as SVG, with both axes logarithmic.

use super::report::Row;

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 460.0;
/// The edges of the plotted area.
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 45.0;
const TOP: f64 = 85.0;
const BOTTOM: f64 = HEIGHT - 55.0;
const COLORS: [&str; 2] = ["#1f6fb2", "#c8551b"];

/// A range of whole powers of ten, mapped onto a range of coordinates in the picture.
struct Axis {
    powers: [i32; 2],
    ends: [f64; 2],
}

impl Axis {
    fn holding(values: impl Iterator<Item = f64> + Clone, ends: [f64; 2]) -> Self {
        let low = values.clone().map(logarithm).fold(f64::MAX, f64::min).floor() as i32;
        let high = values.map(logarithm).fold(f64::MIN, f64::max).ceil() as i32;
        Self { powers: [low, high.max(low + 1)], ends }
    }

    fn place(&self, value: f64) -> f64 {
        let [low, high] = self.powers.map(f64::from);
        self.ends[0] + (self.ends[1] - self.ends[0]) * (logarithm(value) - low) / (high - low)
    }

    /// The place and label of each power.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        (self.powers[0]..=self.powers[1]).map(|power| {
            let label = match power {
                ..0 => format!("0.{}1", "0".repeat(power.unsigned_abs() as usize - 1)),
                0..3 => 10_u64.pow(power as u32).to_string(),
                3..6 => format!("{}k", 10_u64.pow(power as u32 - 3)),
                _ => format!("{}M", 10_u64.pow(power as u32 - 6)),
            };
            (self.place(10_f64.powi(power)), label)
        })
    }
}

fn logarithm(value: f64) -> f64 {
    value.max(1e-6).log10()
}

fn text(x: f64, y: f64, anchor: &str, color: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, " ");
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}' fill='{color}'>{words}</text>\n")
}

/// One line for each back end. `rows` must not be empty.
pub fn svg(rows: &[Row]) -> String {
    let point = |row: &Row| (row.measured.agents as f64, row.measured.step.median);
    let across = Axis::holding(rows.iter().map(|row| point(row).0), [LEFT, RIGHT]);
    let up = Axis::holding(rows.iter().map(|row| point(row).1), [BOTTOM, TOP]);

    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{HEIGHT}' \
         viewBox='0 0 {WIDTH} {HEIGHT}' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n"
    );
    svg += &text(LEFT, 24.0, "start", "black", &format!("{}: ms a step", rows[0].scene));
    svg += &text((LEFT + RIGHT) / 2.0, HEIGHT - 12.0, "middle", "black", "agents");
    for (x, label) in across.ticks() {
        svg += &format!("<path d='M{x:.1} {TOP}V{BOTTOM}' stroke='#ccc'/>\n");
        svg += &text(x, BOTTOM + 20.0, "middle", "black", &label);
    }
    for (y, label) in up.ticks() {
        svg += &format!("<path d='M{LEFT} {y:.1}H{RIGHT}' stroke='#ccc'/>\n");
        svg += &text(LEFT - 10.0, y + 4.0, "end", "black", &label);
    }

    for (index, backend) in ["gpu", "cpu"].into_iter().enumerate() {
        let mut rows = Vec::from_iter(rows.iter().filter(|row| row.backend == backend));
        rows.sort_by_key(|row| row.measured.agents);
        let (Some(first), color) = (rows.first(), COLORS[index]) else { continue };
        svg += &text(LEFT, 44.0 + 18.0 * index as f64, "start", color, &first.adapter);
        let mut line = String::new();
        for (agents, ms) in rows.into_iter().map(point) {
            let (x, y) = (across.place(agents), up.place(ms));
            line += &format!("{x:.1},{y:.1} ");
            svg += &format!(
                "<circle cx='{x:.1}' cy='{y:.1}' r='4' fill='{color}'>\
                 <title>{agents} agents: {ms:.3} ms</title></circle>\n"
            );
        }
        svg +=
            &format!("<polyline points='{line}' fill='none' stroke='{color}' stroke-width='2'/>\n");
    }
    svg + "</svg>\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_spans_the_powers_of_ten_round_its_values() {
        let axis = Axis::holding([0.05, 2000.0].into_iter(), [0.0, 600.0]);
        let (places, labels): (Vec<_>, Vec<_>) = axis.ticks().unzip();
        assert_eq!(labels, ["0.01", "0.1", "1", "10", "100", "1k", "10k"]);
        assert_eq!(places[3].round(), 300.0);
        assert_eq!(Axis::holding([1e6].into_iter(), [0.0, 1.0]).powers, [6, 7]);
    }
}
