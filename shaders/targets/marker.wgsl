#import targets/point

#bind var<uniform> markers: array<vec4f, MARKERS>;

fn marker_target(me: Me, marker: u32) -> Target {
    return point_target(me, markers[marker].xyz);
}
