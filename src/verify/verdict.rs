//! What `verify` found, and whether that is a pass.

use super::difference::{Difference, worst};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The largest share that may be excused as on a threshold; more would hide real differences.
const MAX_EXCUSED_SHARE: f64 = 0.02;
/// So that one chance threshold does not fail a tiny group.
const ALWAYS_EXCUSED: u64 = 2;
const MISMATCHES_SHOWN: usize = 3;

/// What [`verify`](crate::verify) found. Counts are summed over the compared steps.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdict {
    /// Agents and projectiles compared.
    pub compared: u64,
    /// Agents and projectiles that differed, but match in full a result that the reference gives
    /// when their start is nudged by a rounding error, as with a neighbour right on the radius.
    pub on_threshold: u64,
    /// Agents in a pile-up. They were compared with the CPU grid, which draws the same sample.
    pub capped: u64,
    /// Agents that were not compared, because their group uses a behaviour in `without_twin`.
    pub skipped: u64,
    /// The custom behaviours in use that have no Rust twin.
    pub without_twin: BTreeSet<String>,
    /// The largest difference among the agents that agreed, as a share of the tolerance.
    pub worst: f32,
    /// The agents, projectiles, events and counters that differed.
    pub mismatches: Vec<Mismatch>,
    /// By the group's name; its agents and its projectiles are counted apart.
    groups: BTreeMap<(String, Subject), Tally>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Agents,
    Projectiles,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    compared: u64,
    excused: u64,
}

/// How one agent or projectile compared.
pub(super) enum Outcome {
    /// Within this share of the tolerance.
    Agrees(f32),
    OnThreshold,
    Differs(Mismatch),
}

impl Verdict {
    /// Whether something was compared, nothing differed, and at most 2% (or two) sat on a
    /// threshold, both in each group and in all. It says nothing of the agents that were `skipped`.
    pub fn passed(&self) -> bool {
        self.failures().is_empty()
    }

    /// Each reason why it has not [`passed`](Self::passed), as a line for a person to read.
    pub fn failures(&self) -> Vec<String> {
        let mut failures =
            Vec::from_iter(self.groups.iter().filter_map(|((name, what), tally)| {
                let what = if *what == Subject::Agents { "agents" } else { "projectiles" };
                tally.too_many_excused(&format!("the {what} of `{name}`"))
            }));
        if failures.is_empty() {
            let all = Tally { compared: self.compared, excused: self.on_threshold };
            failures.extend(all.too_many_excused("all groups together"));
        }
        match self.mismatches.len() {
            0 => {}
            1 => failures.push("1 mismatch".into()),
            count => failures.push(format!("{count} mismatches")),
        }
        if self.compared == 0 {
            let names = Vec::from_iter(self.without_twin.iter().map(|name| format!("`{name}`")));
            let cause = match self.skipped {
                0 => "no agent was alive at the start of a compared step".into(),
                _ => format!("there is no Rust twin of {}", names.join(", ")),
            };
            failures.push(format!("nothing was compared, because {cause}"));
        }
        failures
    }

    /// What `throng verify` prints after the name of a scene: a line, and under a failure its
    /// reasons and first mismatches. The wording may change.
    pub fn report(&self, scene: &str) -> String {
        if self.compared == 0 && self.mismatches.is_empty() {
            return format!("NOT VERIFIED: {}", self.failures().join("; "));
        }
        let Verdict { compared, on_threshold, capped, skipped, worst, mismatches, .. } = self;
        let word = match (self.passed(), skipped) {
            (true, 0) => "ok",
            (true, _) => "ok in part",
            (false, _) => "FAILED",
        };
        let mut text = format!(
            "{word}: {compared} compared, {} differ, {on_threshold} on a threshold, {capped} capped; \
             the rest within {:.0}% of the tolerance",
            mismatches.len(),
            (worst * 100.0).ceil(),
        );
        if *skipped > 0 {
            let names = Vec::from_iter(self.without_twin.iter().map(|name| format!("`{name}`")));
            text += &format!("; {skipped} skipped, with no Rust twin of {}", names.join(", "));
        }
        let examples = mismatches.iter().take(MISMATCHES_SHOWN).map(|it| format!("{scene}, {it}"));
        for item in self.failures().into_iter().chain(examples) {
            text.extend(item.lines().map(|line| format!("\n  {line}")));
        }
        text
    }

    pub(super) fn record(&mut self, group: &str, subject: Subject, outcome: Outcome) {
        let tally = self.groups.entry((group.into(), subject)).or_default();
        tally.compared += 1;
        self.compared += 1;
        match outcome {
            Outcome::Agrees(share) => self.worst = self.worst.max(share),
            Outcome::OnThreshold => {
                tally.excused += 1;
                self.on_threshold += 1;
            }
            Outcome::Differs(mismatch) => self.mismatches.push(mismatch),
        }
    }
}

impl Tally {
    fn too_many_excused(self, who: &str) -> Option<String> {
        let Self { compared, excused } = self;
        let share = excused as f64 / compared as f64;
        (excused > ALWAYS_EXCUSED && share > MAX_EXCUSED_SHARE).then(|| {
            format!(
                "too many on a threshold among {who}: {excused} of {compared} ({:.1}%), where {}% \
                 may be",
                share * 100.0,
                MAX_EXCUSED_SHARE * 100.0
            )
        })
    }
}

/// Something on which the GPU and the reference disagree. It prints as a line that says where,
/// and an indented line for each quantity that differs.
#[derive(Clone, Debug)]
pub struct Mismatch(String);

impl Mismatch {
    pub(super) fn new(
        step: u64,
        subject: impl fmt::Display,
        lines: impl IntoIterator<Item = impl fmt::Display>,
    ) -> Self {
        let lines = String::from_iter(lines.into_iter().map(|line| format!("\n  {line}")));
        Self(format!("step {step}, {subject}:{lines}"))
    }

    /// Lists the differences that are beyond their tolerance; nothing if there is none.
    pub(super) fn of(step: u64, subject: impl fmt::Display, all: &[Difference]) -> Option<Self> {
        let beyond = all.iter().filter(|difference| difference.share() > 1.0);
        (worst(all) > 1.0).then(|| Self::new(step, subject, beyond))
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}
