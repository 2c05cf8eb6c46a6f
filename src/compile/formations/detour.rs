//! What a member remembers of its way round a wall: see `shaders/formations/detour.wgsl`.

use crate::scene::binding::Component::{self, Real};

pub(in crate::compile) const DETOUR_COMPONENTS: [Component; 4] =
    [Real("x"), Real("y"), Real("nearest"), Real("seconds_away")];
