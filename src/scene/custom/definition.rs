//! The definition of a custom behaviour.

use super::twin::Twin;
use super::{Agent, Attributes, Neighbour, Parameter, Parameters, Steering};
use crate::scene::{cache::Cache, reading::table};
use std::{collections::BTreeMap, sync::Arc};

table! {
    /// A behaviour written in WGSL, for `type = "custom"` to use.
    pub struct CustomBehaviour() {
        /// The code. It declares `fn steer`, `fn update` or both, and `Sum` and `fn see` to sum over
        /// neighbours.
        wgsl: Option<String> = None,
        /// Instead, a file that holds the code, relative to the scene.
        file: Option<String> = None,
        /// The parameters with their defaults, which also give their kinds.
        parameters: BTreeMap<String, Parameter> = BTreeMap::new(),
    }
    private { twin: Twin, code_cache: Cache }
}

impl CustomBehaviour {
    /// A behaviour with this code and, so far, no parameters.
    pub fn from_wgsl(wgsl: impl Into<String>) -> Self {
        Self { wgsl: Some(wgsl.into()), ..Self::new() }
    }

    /// Declares a parameter with its default.
    pub fn with(mut self, parameter: &str, default: impl Into<Parameter>) -> Self {
        self.parameters.insert(parameter.to_owned(), default.into());
        self
    }

    /// Gives the behaviour a twin in Rust, which does the work of both `see` and `steer` and
    /// returns a [`Vec3`](super::Vec3) or a [`Steering`]. A [`CpuSimulation`](crate::CpuSimulation)
    /// runs it, and [`verify`](crate::verify) compares the WGSL with it.
    pub fn set_twin<S: Into<Steering>>(
        &mut self,
        twin: impl Fn(&Agent, &Parameters, &[Neighbour]) -> S + Send + Sync + 'static,
    ) {
        self.twin.steer = Some(Arc::new(move |me, p, neighbours| twin(me, p, neighbours).into()));
    }

    /// The same for its `update`: the twin returns the agent's new attributes.
    pub fn set_update_twin(
        &mut self,
        twin: impl Fn(&Agent, &Parameters, &[Neighbour]) -> Attributes + Send + Sync + 'static,
    ) {
        self.twin.update = Some(Arc::new(twin));
    }
}
