//! Getting agents and events to a host program without waiting for the GPU.

mod instances;
mod pending;
mod reading;

pub use instances::{Instance, Instances, UpAxis};
pub use pending::Pending;

use super::listing::Listed;
use crate::compile::Plan;

/// The shaders of both passes, in each form.
pub(crate) fn shaders(plan: &Plan) -> Vec<Listed> {
    let instances = |up, form: &str| {
        let listed = Listed::compute(instances::shader(plan, up), vec![instances::ENTRY]);
        Listed { name: format!("{}/{form}", listed.name), ..listed }
    };
    let pick = Listed::compute(reading::shader(plan), vec![reading::ENTRY]);
    vec![instances(UpAxis::Z, "z_up"), instances(UpAxis::Y, "y_up"), pick]
}
