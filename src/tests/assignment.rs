//! Assignment against brute force.

use super::seeded;
use crate::geometry::assignment::{greedy, optimal};
use proptest::prelude::*;

type Costs = Vec<Vec<Option<u8>>>;

/// The fewest members left over, and then the least cost, over every way to place the members from
/// `member` on.
fn brute_force(costs: &Costs, member: usize, taken: u32) -> (usize, u32) {
    let Some(own) = costs.get(member) else { return (0, 0) };
    let (left, cost) = brute_force(costs, member + 1, taken);
    let assigned = own.iter().enumerate().filter(|(slot, _)| taken >> slot & 1 == 0).filter_map(
        |(slot, own)| {
            let own = u32::from((*own)?);
            let (left, cost) = brute_force(costs, member + 1, taken | 1 << slot);
            Some((left, cost + own))
        },
    );
    assigned.fold((left + 1, cost), Ord::min)
}

/// The members left over, and the total cost. Checks that no slot is shared and no hard role is
/// broken.
fn outcome(costs: &Costs, slots: &[Option<usize>]) -> (usize, u32) {
    let filled = Vec::from_iter(
        slots.iter().enumerate().filter_map(|(member, slot)| Some((member, (*slot)?))),
    );
    assert_eq!(
        filled.iter().fold(0_u32, |bits, (_, slot)| bits | 1 << slot).count_ones() as usize,
        filled.len()
    );
    (
        slots.len() - filled.len(),
        filled.iter().map(|&(member, slot)| u32::from(costs[member][slot].unwrap())).sum(),
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn optimal_assignment_equals_brute_force_and_neither_rule_breaks_a_hard_role(
        costs in (1..=8_usize, 1..=8_usize).prop_flat_map(|(members, slots)| {
            prop::collection::vec(prop::collection::vec(prop::option::weighted(0.7, 0..50_u8), slots), members)
        }),
    ) {
        let cost = |member: usize, slot: usize| costs[member][slot].map(f32::from);
        let (members, slots, best) = (costs.len(), costs[0].len(), brute_force(&costs, 0, 0));
        prop_assert_eq!(outcome(&costs, &optimal(members, slots, cost)), best);
        prop_assert!(outcome(&costs, &greedy(members, slots, cost)) >= best);
    }
}

#[test]
fn the_greedy_rule_lets_the_most_constrained_choose_first() {
    let costs = [[Some(0.0), Some(1.0)], [Some(3.0), None]];
    assert_eq!(greedy(2, 2, |member, slot| costs[member][slot]), [Some(1), Some(0)]);
}
