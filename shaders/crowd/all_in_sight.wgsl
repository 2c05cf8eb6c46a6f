// A crowd in a scene without obstacles.
#import shared/me

fn hidden_neighbours(me: Me) -> u32 {
    return 0u;
}
