// A pipeline's goal, and the targeters that fill its channels.
#import targets/point

struct PipelineGoal {
    has_position: bool,
    has_orientation: bool,
    has_velocity: bool,
    has_rotation: bool,
    // From the agent to the position.
    offset: vec3f,
    orientation: f32,
    velocity: vec3f,
    rotation: f32,
    // The target that the position came from, without prediction.
    position_target: Target,
    // Whether a decomposer has replaced the position by a waypoint, and the room to brake beyond
    // it.
    is_waypoint: bool,
    beyond: f32,
}

struct PositionTargeter {
    aim: Target,
    max_prediction: f32,
}

fn position_targeter(me: Me, p: PositionTargeter, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    if p.aim.exists {
        let time = min(length(p.aim.offset) / max(me.max_speed, 1e-12), p.max_prediction);
        goal.has_position = true;
        goal.offset = p.aim.offset + p.aim.velocity * time;
        goal.position_target = p.aim;
    }
    return goal;
}

struct OrientationTargeter {
    orientation: f32,
    aim: Target,
}

fn orientation_targeter(me: Me, p: OrientationTargeter, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    if p.aim.exists || is_given(p.orientation) {
        goal.has_orientation = true;
        goal.orientation = select(p.orientation, p.aim.orientation, p.aim.exists);
    }
    return goal;
}

struct FaceTargeter {
    aim: Target,
}

fn face_targeter(me: Me, p: FaceTargeter, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    if p.aim.exists && !is_zero(vec3f(p.aim.offset.xy, 0.0)) {
        goal.has_orientation = true;
        goal.orientation = bearing(p.aim.offset);
    }
    return goal;
}

struct VelocityTargeter {
    velocity: vec3f,
    aim: Target,
    fixed: bool,
}

fn velocity_targeter(me: Me, p: VelocityTargeter, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    if p.fixed || p.aim.exists {
        goal.has_velocity = true;
        goal.velocity = limited(select(p.aim.velocity, p.velocity, p.fixed), me.max_speed);
    }
    return goal;
}

struct RotationTargeter {
    rotation: f32,
}

fn rotation_targeter(me: Me, p: RotationTargeter, earlier: PipelineGoal) -> PipelineGoal {
    var goal = earlier;
    goal.has_rotation = true;
    goal.rotation = clamp(p.rotation, -me.max_rotation, me.max_rotation);
    return goal;
}
