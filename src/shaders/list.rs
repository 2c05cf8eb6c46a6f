//! Every shader of a plan, under a name of its own.

use crate::compile::Plan;
use crate::gpu::listing::{self, Listed};
use crate::gpu::{control, export, passes};
use crate::render;
use std::collections::HashMap;

/// Each shader once. Its name can be part of a file name; a second form of one file gets `-2`.
pub(crate) fn list(plan: &Plan) -> Vec<Listed> {
    let parts = [
        listing::of_program(&passes::build(plan)),
        control::shaders(plan),
        export::shaders(plan),
        render::shaders(plan),
    ];
    let (mut all, mut forms) = (Vec::<Listed>::new(), HashMap::new());
    for listed in parts.into_iter().flatten() {
        // Several layers draw with one shader.
        if all.iter().any(|known| known.shader == listed.shader) {
            continue;
        }
        let name = listed.name.replace('/', "-");
        let form = *forms.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        all.push(Listed { name: if form > 1 { format!("{name}-{form}") } else { name }, ..listed });
    }
    all
}
