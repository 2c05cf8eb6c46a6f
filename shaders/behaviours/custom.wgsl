// Converts between the library's own types and the `user_` types of custom/interface.wgsl.
#import shared/steering shared/neighbour targets/point

// A custom behaviour adds its index to this.
const STREAM_CUSTOM = 256u;

fn custom_agent(me: Me, index: u32) -> user_Agent {
    return user_Agent(
        me.id, me.group, me.position, me.velocity, me.orientation, me.rotation, me.forward, me.left, me.up,
        me.radius, me.max_speed, me.max_acceleration, me.max_rotation, me.max_angular_acceleration, me.kinematic,
        f32(me.step - 1u) * world.dt, steering_dt(), unit_cube(random_bits(me.id, me.step, STREAM_CUSTOM + index)),
    );
}

fn custom_neighbour(other: Other) -> user_Neighbour {
    let id = body_at(other.index).id;
    let apart = sqrt(other.distance_squared);
    return user_Neighbour(id, other.group, other.offset, apart, other.velocity, radius_of(other.group, id), f32(sample_stride));
}

fn custom_target(aim: Target) -> user_Target {
    if !aim.exists {
        return user_Target();
    }
    return user_Target(true, aim.offset, aim.velocity, aim.orientation);
}

fn custom(me: Me, wish: user_Steering) -> Steering {
    let raw = vec4f(in_space(wish.linear), wish.angular);
    // Tests the bits, since a compiler may assume that the floats in a comparison are finite.
    let finite = (bitcast<vec4u>(raw) & vec4u(0x7f800000u)) != vec4u(0x7f800000u);
    let linear = select(vec3f(), raw.xyz, all(finite.xyz));
    // Scaled down first, or the squared length could overflow.
    let largest = max(max(abs(linear.x), abs(linear.y)), abs(linear.z));
    return within_limits(me, Steering(linear / max(largest * 1e-15, 1.0), select(0.0, raw.w, finite.w)));
}
