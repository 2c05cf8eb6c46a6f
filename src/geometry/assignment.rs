//! Assigns members to slots. A cost of `None` is a slot that the member may not fill.

/// Up to this many members or slots, the assignment at the start is optimal.
pub(crate) const MAX_FOR_OPTIMAL: usize = 64;
/// Costs are rounded to whole numbers, so that both back ends break ties alike.
const COST_SCALE: f32 = 64.0;

pub(crate) fn integer_cost(cost: f32) -> i64 {
    (cost * COST_SCALE).round_ties_even() as i64
}

/// Each member's slot, if it gets one.
pub(crate) fn assign(
    members: usize,
    slots: usize,
    cost: impl Fn(usize, usize) -> Option<f32>,
) -> Vec<Option<usize>> {
    if members.max(slots) <= MAX_FOR_OPTIMAL {
        optimal(members, slots, cost)
    } else {
        greedy(members, slots, cost)
    }
}

/// Fills as many slots as possible, at the least total cost.
pub(crate) fn optimal(
    members: usize,
    slots: usize,
    cost: impl Fn(usize, usize) -> Option<f32>,
) -> Vec<Option<usize>> {
    const NO_SLOT: i64 = 1 << 52;
    let size = members.max(slots);
    let real = |member, slot| (member < members && slot < slots).then(|| cost(member, slot))?;
    let padded = |at: usize| {
        real(at / size, at % size).map_or(NO_SLOT, |cost| integer_cost(cost).min(NO_SLOT >> 8))
    };
    let costs = Vec::from_iter((0..size * size).map(padded));
    let mut taken = vec![None; members];
    for (slot, member) in
        hungarian(size, |member, slot| costs[member * size + slot]).into_iter().enumerate()
    {
        if costs[member * size + slot] < NO_SLOT {
            taken[member] = Some(slot);
        }
    }
    taken
}

/// The row matched to each column at the least total cost, by shortest augmenting paths. No crate
/// is used, because `shaders/formations/assignment.wgsl` must break ties in the same way.
pub(crate) fn hungarian(size: usize, cost: impl Fn(usize, usize) -> i64) -> Vec<usize> {
    // The extra column, at `size`, holds the row that is being added.
    let (mut row_of, mut came_from) = (vec![usize::MAX; size + 1], vec![size; size + 1]);
    let (mut row_price, mut column_price) = (vec![0; size], vec![0; size + 1]);
    for new_row in 0..size {
        let (mut slack, mut reached, mut column) =
            (vec![i64::MAX; size], vec![false; size + 1], size);
        row_of[size] = new_row;
        while row_of[column] != usize::MAX {
            reached[column] = true;
            let (row, from, mut least) = (row_of[column], column, i64::MAX);
            for other in (0..size).filter(|&other| !reached[other]) {
                let reduced = cost(row, other) - row_price[row] - column_price[other];
                if reduced < slack[other] {
                    (slack[other], came_from[other]) = (reduced, from);
                }
                if slack[other] < least {
                    (least, column) = (slack[other], other);
                }
            }
            for other in 0..=size {
                if reached[other] {
                    row_price[row_of[other]] += least;
                    column_price[other] -= least;
                } else {
                    slack[other] -= least;
                }
            }
        }
        while column != size {
            row_of[column] = row_of[came_from[column]];
            column = came_from[column];
        }
    }
    row_of.truncate(size);
    row_of
}

/// The members with the fewest good choices pick first, each the cheapest slot that is left.
pub(crate) fn greedy(
    members: usize,
    slots: usize,
    cost: impl Fn(usize, usize) -> Option<f32>,
) -> Vec<Option<usize>> {
    let choices = |member| {
        (0..slots).filter_map(|slot| Some((cost(member, slot)?, slot))).collect::<Vec<_>>()
    };
    let ease = |member| choices(member).iter().map(|(cost, _)| 1.0 / (1.0 + cost)).sum::<f32>();
    let mut order = Vec::from_iter((0..members).map(|member| (ease(member), member)));
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut taken, mut is_free) = (vec![None; members], vec![true; slots]);
    for (_, member) in order {
        let free = choices(member).into_iter().filter(|&(_, slot)| is_free[slot]);
        taken[member] = free.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, slot)| slot);
        taken[member].inspect(|&slot| is_free[slot] = false);
    }
    taken
}
