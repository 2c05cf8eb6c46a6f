// For a pass whose moves nothing replaces.
#import shared/me

fn is_final_move(me: Me) -> bool {
    return true;
}
