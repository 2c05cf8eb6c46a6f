use super::*;
use crate::random::{random_bits, stream, unit_cube};
use crate::scene::Custom;
use crate::scene::custom::{self as user, Given, Kind};

pub(super) fn custom(me: &Me, p: &Custom) -> Steering {
    let definition = me.plan.definition_of(p);
    // Callers that need the true result check `Plan::without_twin` first.
    let steer = definition.twin.steer.as_ref().filter(|_| definition.code.steers);
    let update = definition.twin.update.as_ref().filter(|_| definition.code.updates);
    if steer.is_none() && update.is_none() {
        return Steering::NONE;
    }
    let seen = p.call.sight.into_iter().flat_map(|sight| me.sees(sight));
    let neighbours: Vec<_> = seen.map(|other| custom_neighbour(me, other)).collect();
    let given = p.call.values.iter().map(|(name, value)| (name.as_str(), given(me, &value.0)));
    let agent = custom_agent(me, definition.index);
    let parameters =
        user::Parameters { given: given.collect(), attribute_names: &me.plan.attributes.names };
    update.inspect(|update| me.set_attributes(update(&agent, &parameters, &neighbours)));
    let wish = steer.map(|steer| steer(&agent, &parameters, &neighbours)).unwrap_or_default();

    let linear =
        Some(me.in_space(wish.linear)).filter(|linear| linear.is_finite()).unwrap_or_default();
    let turns = definition.code.turns && wish.angular.is_finite();
    me.within_limits(Steering {
        // Scaled down first, or the squared length could overflow.
        linear: linear / (linear.abs().max_element() * 1e-15).max(1.0),
        angular: if turns { wish.angular } else { 0.0 },
    })
}

fn given(me: &Me, value: &Kind) -> Given {
    match value {
        Kind::Number(number) => Given::Number(*number),
        Kind::Vector(vector) => Given::Vector(vector.get()),
        Kind::Target(target) => {
            Given::Target(me.find(target).map_or_else(Default::default, |found| {
                let (offset, velocity, orientation) =
                    (found.offset, found.velocity, found.orientation);
                user::Target { exists: true, offset, velocity, orientation }
            }))
        }
    }
}

fn custom_agent(me: &Me, index: u32) -> user::Agent {
    user::Agent {
        id: me.id,
        group: me.group,
        position: me.position,
        velocity: me.velocity,
        orientation: me.orientation,
        rotation: me.rotation,
        forward: me.forward,
        left: me.left,
        up: me.up,
        radius: me.radius,
        max_speed: me.max_speed,
        max_acceleration: me.max_acceleration,
        max_rotation: me.max_rotation,
        max_angular_acceleration: me.max_angular_acceleration,
        kinematic: me.kinematic,
        time: me.step.wrapping_sub(1) as f32 * me.dt,
        dt: me.steering_dt(),
        random: unit_cube(random_bits(me.plan.seed, me.id, me.step, stream::CUSTOM + index)),
        attributes: me.attributes(),
    }
}

fn custom_neighbour(me: &Me, other: &Other) -> user::Neighbour {
    let &Other { id, group, offset, distance, velocity, .. } = other;
    let (radius, weight) = (me.radius_of(other), me.neighbours.stride as f32);
    let mut attributes = user::Attributes::default();
    let values = me.plan.memory.attributes_in(me.context.state.memory_of(other.index as usize));
    attributes.0[..values.len()].copy_from_slice(values);
    user::Neighbour { id, group, offset, distance, velocity, radius, weight, attributes }
}
