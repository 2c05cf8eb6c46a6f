// For integration where there are fixed formations: `carry` replaces the moves of their members.
#import targets/slot

fn is_final_move(me: Me) -> bool {
    return !is_carried_to_slot(me.index);
}
