#import behaviours/states shared/progress

// The agent stays stuck until it gets somewhere, so each state has as long to try.
fn when_stuck(me: Me, timer: StateTimer) -> bool {
    return recall(me, PROGRESS_FIELD).z == STUCK && when_after(me, WhenAfter(STUCK_AFTER), timer);
}
