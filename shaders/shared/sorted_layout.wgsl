// In a crowd, the sorted copy of a body is followed by the fields `claim` and `errand`. Neighbours
// read them there, since the agent rewrites its memory meanwhile.

const BODY_TEXELS = select(1u, 3u, HAS_CLAIM);
