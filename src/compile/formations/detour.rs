//! What a member remembers of its way round a wall.

use crate::scene::binding::Component;

pub(in crate::compile) const DETOUR_COMPONENTS: [Component; 0] = [];
