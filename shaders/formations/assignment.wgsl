// For each squad: moves members to better slots. After a change, a squad with few members gets the
// optimal assignment. Otherwise one member a step makes the swap that lowers the total cost most.
#import formations/patterns

const MAX_FOR_OPTIMAL = 16u;
// Costs are rounded to whole numbers, so that both back ends break ties alike.
const COST_SCALE = 64.0;
const MAX_COST = 4194304.0;
const FORBIDDEN_COST = 100000000;
const NO_SLACK = 2000000000;
// A swap must save more than half a unit of cost, so that near ties do not flicker.
const MIN_GAIN = 32;

struct Squad {
    formation: Formation,
    play: PlayState,
    frame: Frame,
    first: u32,
}

fn slot_cost(squad: Squad, index: u32, slot: u32) -> i32 {
    let role = role_cost(squad.formation, slot, group_at(index));
    let to_anchor = offset_between(position_of(motion_at(index)), squad.frame.position);
    let away = (to_anchor + anchor_to_slot(squad.frame, slot_offset(squad.play, slot, squad.frame.count).xyz)) / squad.formation.spacing;
    let cost = min(round((role + squad.formation.distance_cost * dot(away, away)) * COST_SCALE), MAX_COST);
    return select(i32(cost), FORBIDDEN_COST, role < 0.0);
}

// The Hungarian method over the filled slots, by shortest augmenting paths.
fn assign_optimally(squad: Squad) {
    var slots: array<u32, MAX_FOR_OPTIMAL>;
    var members: array<u32, MAX_FOR_OPTIMAL>;
    var size = 0u;
    for (var slot = squad.formation.led; slot < squad.frame.count; slot++) {
        if slot_holders[squad.first + slot] != VACANT {
            slots[size] = slot;
            members[size] = slot_holders[squad.first + slot];
            size++;
        }
    }
    // The extra column, at `size`, holds the row that is being added.
    var row_of: array<u32, MAX_FOR_OPTIMAL + 1u>;
    var came_from: array<u32, MAX_FOR_OPTIMAL>;
    var row_price: array<i32, MAX_FOR_OPTIMAL>;
    var column_price: array<i32, MAX_FOR_OPTIMAL + 1u>;
    var slack: array<i32, MAX_FOR_OPTIMAL>;
    var matched = 1u << size;
    for (var new_row = 0u; new_row < size; new_row++) {
        var reached = 0u;
        var column = size;
        row_of[size] = new_row;
        while ((matched >> column) & 1u) != 0u {
            let is_first = reached == 0u;
            let start = column;
            let row = row_of[start];
            reached |= 1u << start;
            var least = NO_SLACK;
            for (var other = 0u; other < size; other++) {
                if ((reached >> other) & 1u) == 0u {
                    let reduced = slot_cost(squad, members[row], slots[other]) - row_price[row] - column_price[other];
                    if is_first || reduced < slack[other] {
                        slack[other] = reduced;
                        came_from[other] = start;
                    }
                    if slack[other] < least {
                        least = slack[other];
                        column = other;
                    }
                }
            }
            for (var other = 0u; other <= size; other++) {
                if ((reached >> other) & 1u) != 0u {
                    row_price[row_of[other]] += least;
                    column_price[other] -= least;
                } else {
                    slack[other] -= least;
                }
            }
        }
        matched |= 1u << column;
        while column != size {
            row_of[column] = row_of[came_from[column]];
            column = came_from[column];
        }
    }
    for (var column = 0u; column < size; column++) {
        take_slot(members[row_of[column]], squad.first + slots[column]);
    }
}

// With `own` VACANT, nobody moves.
fn swap_with_best(squad: Squad, own: u32, lane: u32) {
    var me = VACANT;
    if own != VACANT && own >= squad.formation.led {
        me = slot_holders[squad.first + own];
    }
    var best = VACANT;
    var best_gain = MIN_GAIN;
    if me != VACANT {
        let own_cost = slot_cost(squad, me, own);
        for (var slot = squad.formation.led + lane; slot < squad.frame.count; slot += SQUAD_LANES) {
            let other = slot_holders[squad.first + slot];
            if other != VACANT {
                let gain = own_cost + slot_cost(squad, other, slot) - slot_cost(squad, me, slot) - slot_cost(squad, other, own);
                if gain > best_gain {
                    best = slot;
                    best_gain = gain;
                }
            }
        }
    }
    let has_most_gain = ~u32(best_gain) == least_in_squad(lane, ~u32(best_gain));
    best = least_in_squad(lane, select(VACANT, best, has_most_gain));
    if best != VACANT && lane == 0u {
        take_slot(slot_holders[squad.first + best], squad.first + own);
        take_slot(me, squad.first + best);
    }
}

@compute @workgroup_size(SQUAD_WORKGROUP)
fn reassign_slots(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
    let number = squad_of(group, local);
    if number == VACANT {
        return;
    }
    let formation = formation_with_squad(number);
    if formation.kind >= FIXED || formation.overwatch != 0u {
        return;
    }
    let lane = local % SQUAD_LANES;
    let squad = Squad(formation, play_state_of(formation), frame_of(number), first_slot_of(formation, number));
    let is_optimal = squad.frame.changed && squad.frame.count <= MAX_FOR_OPTIMAL;
    if is_optimal && lane == 0u {
        assign_optimally(squad);
    }
    // The straggler may simply be slow, so every other step tries the slots in rotation instead.
    let own = select(squad.frame.straggler, status.step / 2u % squad.frame.count, status.step % 2u == 0u);
    swap_with_best(squad, select(own, VACANT, is_optimal || squad.frame.straggler == VACANT), lane);
}
