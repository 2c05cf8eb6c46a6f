// How far each node of a route field is from its end.
#import routes/grid

// A stretch of the route from a node.
struct Hop {
    end: u32,
    // In steps of the lattice; negative where there is no route.
    length: f32,
}

#bind var<storage, read> hops: array<Hop>;
