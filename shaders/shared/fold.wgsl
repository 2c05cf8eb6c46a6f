// A combinator NAME runs its children through three functions:
//   NAME_wants(me, p, fold, child, children)   whether to evaluate this child
//   NAME_add(me, p, fold, steering, weight)    takes its result in
//   NAME(me, p, fold)                          the combined result
// One with no parameter but its children has no `p`, since a struct cannot be empty.
#import shared/steering

struct Fold {
    steering: Steering,
    // The combinator's own running numbers.
    tally: vec2f,
}
