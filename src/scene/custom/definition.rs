//! The definition of a custom behaviour, and where its code comes from.

use super::code::{Code, check_parameter_name};
use super::twin::Twin;
use super::{Agent, Kind, Neighbour, Parameter, Parameters, Steering};
use crate::formats::text;
use crate::scene::plan::{Cache, Plan};
use crate::scene::reading::{Fault, Rule, Within, table};
use crate::scene::{BehaviourKind, Scene};
use std::{collections::BTreeMap, path::Path, sync::Arc};

const MAX_CODE_BYTES: u64 = 1 << 20;
const MAX_DEFINITIONS: usize = 64;
const MAX_PARAMETERS: usize = 64;

/// What the code depends on: its index, `wgsl`, `file`, and each parameter's name and type.
type Inputs = (u32, Option<String>, Option<String>, Vec<(String, &'static str)>);

table! {
    /// A behaviour written in WGSL, for `type = "custom"` to use.
    pub struct CustomBehaviour() {
        /// The code. It declares `fn steer`, and `Sum` and `fn see` to sum over neighbours.
        wgsl: Option<String> = None,
        /// Instead, a file that holds the code, relative to the scene.
        file: Option<String> = None,
        /// The parameters with their defaults, which also give their kinds.
        parameters: BTreeMap<String, Parameter> = BTreeMap::new(),
    }
    derived { twin: Twin, code: Cache<Inputs, Arc<Code>> }
}

/// A custom behaviour whose code has been checked.
#[derive(Debug)]
pub(crate) struct Definition {
    pub index: u32,
    pub code: Arc<Code>,
    pub defaults: BTreeMap<String, Parameter>,
    pub twin: Twin,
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

    /// Gives the behaviour a twin in Rust, which does the work of both `see` and `steer` and returns
    /// a [`Vec3`](super::Vec3) or a [`Steering`]. A [`CpuSimulation`](crate::CpuSimulation) runs
    /// it, and [`verify`](crate::verify) holds the WGSL against it.
    pub fn set_twin<S: Into<Steering>>(
        &mut self,
        twin: impl Fn(&Agent, &Parameters, &[Neighbour]) -> S + Send + Sync + 'static,
    ) {
        self.twin = Twin(Some(Arc::new(move |me, p, neighbours| twin(me, p, neighbours).into())));
    }

    fn define(&self, index: u32, folder: &Path) -> Result<Definition, Fault> {
        if self.parameters.len() > MAX_PARAMETERS {
            let cause = format!("a custom behaviour has at most {MAX_PARAMETERS} parameters");
            return Err(Fault::new(cause).at("parameters"));
        }
        let mut fields = Vec::new();
        for (name, default) in &self.parameters {
            check_parameter_name(name).within(&**name).within("parameters")?;
            fields.push((name.clone(), default.wgsl_type()));
        }
        let inputs = (index, self.wgsl.clone(), self.file.clone(), fields.clone());
        let code = self.code.get(inputs, || self.compile(index, &fields, folder).map(Arc::new))?;
        if code.sums {
            let Some(Parameter(Kind::Number(radius))) = self.parameters.get("radius") else {
                let fault = Fault::new("a behaviour with `fn see` needs a number `radius`");
                return Err(fault.help("such as parameters = { radius = 2 }").at("parameters"));
            };
            Rule::Positive.check(*radius).within("radius").within("parameters")?;
        }
        Ok(Definition { index, code, defaults: self.parameters.clone(), twin: self.twin.clone() })
    }

    fn compile(&self, index: u32, fields: &[(String, &str)], folder: &Path) -> Result<Code, Fault> {
        match (&self.wgsl, &self.file) {
            (Some(wgsl), None) if wgsl.len() as u64 > MAX_CODE_BYTES => {
                Err(Fault::new("the code is larger than the limit of 1 MiB").at("wgsl"))
            }
            (Some(wgsl), None) => Code::new(index, fields, wgsl, None).within("wgsl"),
            (None, Some(file)) => {
                let path = folder.join(file);
                let wgsl = text::read(&path, MAX_CODE_BYTES).map_err(Fault::new).within("file")?;
                Code::new(index, fields, &wgsl, Some(path.display().to_string())).within("file")
            }
            _ => Err(Fault::new("a custom behaviour has one of `wgsl` and `file`")),
        }
    }
}

impl Scene {
    /// Reads and checks the code of every custom behaviour, used or not.
    pub(crate) fn define_behaviours(&self) -> Result<BTreeMap<String, Arc<Definition>>, Fault> {
        if let Some(name) = self.behaviour.keys().nth(MAX_DEFINITIONS) {
            let cause = format!("a scene defines at most {MAX_DEFINITIONS} custom behaviours");
            return Err(Fault::new(cause).at(&**name));
        }
        let defined = self.behaviour.iter().zip(0..).map(|((name, behaviour), index)| {
            let definition = behaviour.define(index, &self.origin.0.folder).within(&**name)?;
            Ok((name.clone(), Arc::new(definition)))
        });
        defined.collect()
    }
}

impl Plan {
    /// The custom behaviours of a group that the CPU cannot run.
    pub(crate) fn without_twin(&self, group: usize) -> impl Iterator<Item = &str> {
        self.groups[group].root.tree().into_iter().filter_map(|node| match &node.kind {
            BehaviourKind::Custom(custom) if custom.definition().twin.0.is_none() => {
                Some(&*custom.name)
            }
            _ => None,
        })
    }

    /// Refuses a scene that the CPU cannot run.
    pub(crate) fn require_twins(&self) -> Result<(), crate::Error> {
        let Some(name) = (0..self.groups.len()).flat_map(|group| self.without_twin(group)).next()
        else {
            return Ok(());
        };
        let fault =
            Fault::new(format!("the CPU cannot run `{name}`: it is WGSL with no Rust twin"));
        let fault = fault.help("run it on a GPU, or call `CustomBehaviour::set_twin` from Rust");
        Err(self.scene.explain(fault.at(name).at("behaviour")))
    }
}
