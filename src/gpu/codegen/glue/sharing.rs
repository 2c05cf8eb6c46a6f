//! One copy of the code for groups that differ only in their numbers. Drivers inline every call, so
//! each further copy would cost time to compile, and make agents of different groups diverge.

use crate::compile::Plan;

/// Stands on both sides of each number in generated code, until the glue is finished.
pub(super) const NUMBER_MARK: char = '`';

/// Code that some groups share.
pub(super) struct Shared {
    pub groups: Vec<usize>,
    pub code: String,
}

/// Merges the pieces of code, one for each group, that are the same but for their numbers. Each
/// number of the merged code is chosen by the agent's group.
pub(super) fn share(codes: &[String]) -> Vec<Shared> {
    let pieces = Vec::from_iter(codes.iter().map(|code| Vec::from_iter(code.split(NUMBER_MARK))));
    let words = |group: usize| pieces[group].iter().step_by(2);
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for group in 0..codes.len() {
        match sets.iter_mut().find(|set| words(set[0]).eq(words(group))) {
            Some(set) => set.push(group),
            None => sets.push(vec![group]),
        }
    }
    let merged = |groups: Vec<usize>| {
        let piece = |at: usize| match at % 2 {
            0 => pieces[groups[0]][at].to_owned(),
            _ => chosen(&groups, &|group| pieces[group][at]),
        };
        Shared { code: (0..pieces[groups[0]].len()).map(piece).collect(), groups }
    };
    sets.into_iter().map(merged).collect()
}

/// The number of the agent's group among `groups`, which are in order. Halving keeps it shallow.
fn chosen<'a>(groups: &[usize], number_of: &impl Fn(usize) -> &'a str) -> String {
    if let [only] = groups {
        return number_of(*only).to_owned();
    }
    let (earlier, later) = groups.split_at(groups.len() / 2);
    let [low, high] = [earlier, later].map(|half| chosen(half, number_of));
    format!("select({low}, {high}, me.group >= {}u)", later[0])
}

/// Code that runs only for the agents of these groups.
pub(super) fn for_groups(plan: &Plan, groups: &[usize], code: &str) -> String {
    if groups.len() == plan.groups.len() {
        return format!("{code}\n");
    }
    let tests = Vec::from_iter(groups.iter().map(|group| format!("(me.group == {group}u)")));
    format!("if {} {{\n{code}\n}}\n", tests.join(" | "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_share_code_that_differs_only_in_its_numbers() {
        let shared =
            share(&["seek(`0u`)", "flee(`0u`)", "seek(`1u`)", "seek(`2u`)"].map(String::from));
        let found = Vec::from_iter(shared.iter().map(|it| (&it.groups[..], it.code.as_str())));
        let seek = "seek(select(0u, select(1u, 2u, me.group >= 3u), me.group >= 2u))";
        assert_eq!(found, [(&[0, 2, 3][..], seek), (&[1], "flee(0u)")]);
    }
}
