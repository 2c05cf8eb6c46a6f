//! The running sums of the neighbour sweep. Groups share an accumulator wherever they use the same
//! behaviour in the same way, so the inner loop has no branch on the group and does not grow with
//! the number of groups.

use crate::scene::reading::Argument;

const MAX_CHEAP_ACCUMULATORS: usize = 4;
/// For visits so brief that looping would be much of their cost.
const CHEAP_VISITS_AT_ONCE: u32 = 4;

#[derive(Default)]
pub(super) struct Accumulators {
    all: Vec<Accumulator>,
    /// Statements that load the current group's parameters into its accumulators.
    pub loading: String,
}

struct Accumulator {
    behaviour: String,
    /// The WGSL type of the behaviour's parameters.
    ty: String,
    /// The parameters that are compiled in.
    structure: Vec<Argument>,
    is_cheap: bool,
    /// Whether obstacles hide neighbours from it.
    is_blocked: bool,
    /// Whether the current group uses it.
    is_taken: bool,
}

impl Accumulators {
    /// Takes a matching accumulator that the current group does not use yet, and returns its index.
    pub fn take(
        &mut self,
        behaviour: &str,
        ty: String,
        parameters: &Argument,
        is_cheap: bool,
    ) -> usize {
        let structure = structure_of(parameters);
        let fits = |it: &Accumulator| {
            !it.is_taken && it.behaviour == behaviour && it.structure == structure
        };
        let index = self.all.iter().position(fits).unwrap_or(self.all.len());
        if index == self.all.len() {
            self.all.push(Accumulator {
                behaviour: behaviour.into(),
                ty,
                structure,
                is_cheap,
                is_blocked: is_blocked(parameters),
                is_taken: false,
            });
        }
        self.all[index].is_taken = true;
        index
    }

    /// Frees every accumulator for the next group, and returns the current group's `loading`.
    pub fn finish_group(&mut self) -> String {
        self.all.iter_mut().for_each(|accumulator| accumulator.is_taken = false);
        std::mem::take(&mut self.loading)
    }

    /// The accumulators' variables, and the rest of what `shaders/bin/sweep.wgsl` expects.
    pub fn declarations(&self) -> String {
        let (mut text, mut visit, mut reset) = (String::new(), String::new(), String::new());
        let is_in_view = |n| format!("sees(me, other, parameters_{n}.sight)");
        let blocked =
            Vec::from_iter((0..self.all.len()).filter(|&n| self.all[n].is_blocked).map(is_in_view));
        if !blocked.is_empty() {
            visit += &format!(
                "let is_clear = ({}) && is_line_clear(me.position, other.offset);\n",
                blocked.join(" | ")
            );
            reset += "search_budget = SEARCH_BUDGET;\n";
        }
        for (n, Accumulator { behaviour, ty, is_cheap, is_blocked, .. }) in
            self.all.iter().enumerate()
        {
            text +=
                &format!("var<private> parameters_{n}: {ty};\nvar<private> sum_{n}: {ty}Sum;\n");
            reset += &format!("sum_{n} = {ty}Sum();\n");
            let sees =
                format!("if {}{}", is_in_view(n), if *is_blocked { " & is_clear" } else { "" });
            let seen = format!("{behaviour}_see(me, parameters_{n}, sum_{n}, other)");
            visit += &match is_cheap {
                true => format!("let seen_{n} = {seen};\n{sees} {{ sum_{n} = seen_{n}; }}\n"),
                false => format!("{sees} {{ sum_{n} = {seen}; }}\n"),
            };
        }
        let is_cheap = self.all.len() <= MAX_CHEAP_ACCUMULATORS
            && self.all.iter().all(|it| it.is_cheap && !it.is_blocked);
        let at_once = if is_cheap { CHEAP_VISITS_AT_ONCE } else { 1 };
        format!(
            "{text}const VISITS_AT_ONCE = {at_once}u;\n\
             fn visit(me: Me, other: Other) {{\n{visit}}}\n\
             fn reset_neighbours() {{\n{reset}}}\n"
        )
    }
}

fn is_blocked(argument: &Argument) -> bool {
    let Argument::Record(fields) = argument else { return false };
    fields.iter().any(|(name, field)| {
        (*name, field) == ("is_blocked", &Argument::Flag(true)) || is_blocked(field)
    })
}

/// The flags and choices among the parameters. Which groups are seen does not count.
fn structure_of(argument: &Argument) -> Vec<Argument> {
    match argument {
        Argument::Record(fields) => {
            fields.iter().flat_map(|(_, field)| structure_of(field)).collect()
        }
        Argument::Whole(_) | Argument::Flag(_) => vec![argument.clone()],
        _ => Vec::new(),
    }
}
