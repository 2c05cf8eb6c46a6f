// Converts between the library's own types and the `user_` types of custom/interface.wgsl. The
// generated `custom_attributes` gives an agent's attributes their names.
#import attributes/fields shared/steering shared/neighbour targets/point

// A custom behaviour adds its index to this.
const STREAM_CUSTOM = 256u;

fn custom_agent(me: Me, index: u32) -> user_Agent {
    return user_Agent(
        me.id, me.group, me.position, me.velocity, me.orientation, me.rotation, me.forward, me.left, me.up,
        me.radius, me.max_speed, me.max_acceleration, me.max_rotation, me.max_angular_acceleration, me.kinematic,
        f32(me.step - 1u) * world.dt, steering_dt(), unit_cube(random_bits(me.id, me.step, STREAM_CUSTOM + index)),
        custom_attributes(me),
    );
}

fn custom_neighbour(other: Other, attributes: user_Attributes) -> user_Neighbour {
    let id = body_at(other.index).id;
    let apart = sqrt(other.distance_squared);
    return user_Neighbour(id, other.group, other.offset, apart, other.velocity, radius_of(other.group, id), f32(sample_stride), attributes);
}

fn custom_target(aim: Target) -> user_Target {
    if !aim.exists {
        return user_Target();
    }
    return user_Target(true, aim.offset, aim.velocity, aim.orientation);
}

// A value that is not finite leaves the attribute as it was.
fn custom_update(me: Me, field: u32, values: vec4f) {
    let kept = select(attribute_field(me.index, field), clamp(values, vec4f(-LARGEST), vec4f(LARGEST)), is_finite(values));
    set_attribute_field(me.index, field, kept);
}

// Tests the bits, since a compiler may assume that the floats in a comparison are finite.
fn is_finite(values: vec4f) -> vec4<bool> {
    return (bitcast<vec4u>(values) & vec4u(0x7f800000u)) != vec4u(0x7f800000u);
}

fn custom(me: Me, wish: user_Steering) -> Steering {
    let raw = vec4f(in_space(wish.linear), wish.angular);
    let finite = is_finite(raw);
    let linear = select(vec3f(), raw.xyz, all(finite.xyz));
    // Scaled down first, or the squared length could overflow.
    let largest = max(max(abs(linear.x), abs(linear.y)), abs(linear.z));
    return within_limits(me, Steering(linear / max(largest * 1e-15, 1.0), select(0.0, raw.w, finite.w)));
}
