// The nearest other member of a group, by a walk of its tree that takes near children first.
// The path to the present node is kept in the bits of a few words, so there is no stack.
#import targets/landmark

const AXES = select(2u, 3u, VOLUME);
const LEAF_MEMBERS = 8u;
const MAX_NEAREST_WORK = 4096u;
// A search goes a little past its limit, so that the caller's own comparison decides.
const LIMIT_MARGIN = 1.01;

#bind var members: texture_2d<u32>;
#bind var member_starts: texture_2d<u32>;

// Behaviours often ask for the same group one after another.
var<private> last_searched: u32 = NONE;
var<private> last_nearest: Target;

fn axis_bits(child: u32) -> vec3u {
    return vec3u(child & 1u, (child >> 1u) & 1u, child >> 2u);
}

// A member that is further than `limit` may not be found.
fn nearest_target(me: Me, group: u32, limit: f32) -> Target {
    if last_searched != group {
        last_nearest = search_tree(me, group, limit);
        last_searched = select(NONE, group, last_nearest.exists || limit > LONGEST_LIMIT);
    }
    return last_nearest;
}

fn search_tree(me: Me, group: u32, limit: f32) -> Target {
    let survey = group_surveys[group];
    let bounds = bounds_of(group);
    let cap = world.max_candidates;
    let slack = 2e-6 * (bounds.side + abs(bounds.low) + abs(me.position));

    var best = NONE;
    var best_id = NONE;
    let reach = LIMIT_MARGIN * min(limit, LONGEST_LIMIT);
    var best_squared = select(reach * reach, FAR, limit > LONGEST_LIMIT);
    var capped = false;
    var work = 0u;
    var level = 0u;
    var node = vec3u();
    var code = 0u;
    // For each level, in `AXES` bits, how many siblings have been visited.
    var sibling_counts = 0u;
    loop {
        let half = bounds.side / f32(2u << level);
        let offset = offset_between(me.position, bounds.low + vec3f(2u * node + 1u) * half);
        let gap = in_space(max(abs(offset) - half - slack, vec3f()));
        var run = vec2u();
        if level == 0u || dot(gap, gap) <= best_squared {
            let cells = survey.first_cell + (vec2u(code, code + 1u) << vec2u(AXES * (survey.depth - level)));
            run = vec2u(textureLoad(member_starts, texel(cells.x), 0).x, textureLoad(member_starts, texel(cells.y), 0).x);
        }
        let count = run.y - run.x;
        work++;
        if count > LEAF_MEMBERS && level < survey.depth {
            let near = u32(offset.x < 0.0) | (u32(offset.y < 0.0) << 1u) | (u32(offset.z < 0.0) << 2u);
            level++;
            node = 2u * node + axis_bits(near);
            code = (code << AXES) | near;
            sibling_counts <<= AXES;
            continue;
        }

        // A leaf that is over the cap is in the order of hashed ids, so its first are a fair sample.
        capped |= count > cap;
        work += min(count, cap);
        for (var at = run.x; at < run.x + min(count, cap); at++) {
            let member = textureLoad(members, texel(2u * at), 0);
            let apart = offset_between(me.position, bitcast<vec3f>(member.xyz));
            let squared = dot(apart, apart);
            if member.w != me.id && (squared < best_squared || (squared == best_squared && member.w < best_id)) {
                best = at;
                best_id = member.w;
                best_squared = squared;
            }
        }

        let finished_levels = firstTrailingBit(~sibling_counts) / AXES;
        if finished_levels >= level || work > MAX_NEAREST_WORK {
            capped |= finished_levels < level;
            break;
        }
        level -= finished_levels;
        sibling_counts >>= AXES * finished_levels;
        let flip = sibling_counts ^ (sibling_counts + 1u);
        sibling_counts++;
        code = (code >> (AXES * finished_levels)) ^ flip;
        node = (node >> vec3u(finished_levels)) ^ axis_bits(flip);
    }
    if capped {
        atomicAdd(&status.capped_in_step, 1u);
    }
    let at = 2u * select(best, 0u, best == NONE);
    let member = landmark_from(textureLoad(members, texel(at), 0), textureLoad(members, texel(at + 1u), 0));
    return target_from(me, best != NONE, member);
}
