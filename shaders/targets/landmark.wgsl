#import targets/point survey/landmarks

fn target_from(me: Me, exists: bool, landmark: Landmark) -> Target {
    return Target(exists, offset_between(me.position, landmark.position), in_space(landmark.velocity), landmark.orientation);
}

fn center_target(me: Me, group: u32) -> Target {
    let center = landmark_at(group);
    return target_from(me, center.tag == me.step, center);
}

fn agent_target(me: Me, which: u32) -> Target {
    let agent = landmark_at(2u * GROUPS + which);
    return target_from(me, agent.tag == me.step && tracked[which].x != me.id, agent);
}
