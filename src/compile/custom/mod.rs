//! Custom behaviours: their code is read, checked and renamed.

mod code;
mod limits;
mod tokens;

pub(crate) use code::{check_identifier, interface};

use super::Plan;
use crate::scene::binding::CustomSignature;
use crate::scene::custom::{Kind, Twin};
use crate::scene::reading::{Diagnostic, Rule, Within};
use crate::scene::{BehaviourKind, Custom, CustomBehaviour, Parameter, Scene};
use crate::{Error, io::text};
use code::{Code, check_parameter_name};
use std::{collections::BTreeMap, path::Path, sync::Arc};

const MAX_CODE_BYTES: u64 = 1 << 20;
const MAX_DEFINITIONS: usize = 64;
const MAX_PARAMETERS: usize = 64;

/// A custom behaviour whose code has been checked.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub index: u32,
    pub name: String,
    pub code: Arc<Code>,
    pub twin: Twin,
    defaults: BTreeMap<String, Parameter>,
}

/// Reads and checks the code of every custom behaviour, used or not.
pub(super) fn define_all(scene: &Scene) -> Result<Vec<Definition>, Diagnostic> {
    if let Some(name) = scene.behaviour.keys().nth(MAX_DEFINITIONS) {
        let cause = format!("a scene defines at most {MAX_DEFINITIONS} custom behaviours");
        return Err(Diagnostic::new(cause).at(&**name));
    }
    let attributes = scene.attribute_names();
    let defined = scene.behaviour.iter().zip(0..).map(|((name, behaviour), index)| {
        Definition::new(name, behaviour, index, &attributes, &scene.origin.folder).within(&**name)
    });
    defined.collect()
}

impl Definition {
    fn new(
        name: &str,
        behaviour: &CustomBehaviour,
        index: u32,
        attributes: &[String],
        folder: &Path,
    ) -> Result<Self, Diagnostic> {
        if behaviour.parameters.len() > MAX_PARAMETERS {
            let cause = format!("a custom behaviour has at most {MAX_PARAMETERS} parameters");
            return Err(Diagnostic::new(cause).at("parameters"));
        }
        let mut fields = Vec::new();
        for (name, default) in &behaviour.parameters {
            check_parameter_name(name).within(&**name).within("parameters")?;
            fields.push((name.clone(), default.wgsl_type()));
        }
        let inputs = (
            index,
            behaviour.wgsl.clone(),
            behaviour.file.clone(),
            fields.clone(),
            attributes.to_vec(),
        );
        let code = behaviour
            .code_cache
            .get(inputs, || compile(behaviour, index, &fields, attributes, folder).map(Arc::new))?;
        if code.sees_neighbours {
            let Some(Parameter(Kind::Number(radius))) = behaviour.parameters.get("radius") else {
                let diagnostic =
                    Diagnostic::new("a behaviour with `fn see` needs a number `radius`");
                return Err(diagnostic
                    .help("such as parameters = { radius = 2 }")
                    .at("parameters"));
            };
            Rule::Positive.check(*radius).within("radius").within("parameters")?;
        }
        Ok(Self {
            index,
            name: name.to_owned(),
            code,
            defaults: behaviour.parameters.clone(),
            twin: behaviour.twin.clone(),
        })
    }

    fn lacks_a_twin(&self) -> bool {
        (self.code.steers && self.twin.steer.is_none())
            || (self.code.updates && self.twin.update.is_none())
    }

    pub fn signature(&self) -> CustomSignature {
        let Code { sees_neighbours, turns, .. } = *self.code;
        CustomSignature {
            index: self.index,
            defaults: self.defaults.clone(),
            sees_neighbours,
            turns,
        }
    }
}

fn compile(
    behaviour: &CustomBehaviour,
    index: u32,
    fields: &[(String, &str)],
    attributes: &[String],
    folder: &Path,
) -> Result<Code, Diagnostic> {
    match (&behaviour.wgsl, &behaviour.file) {
        (Some(wgsl), None) if wgsl.len() as u64 > MAX_CODE_BYTES => {
            Err(Diagnostic::new("the code is larger than the limit of 1 MiB").at("wgsl"))
        }
        (Some(wgsl), None) => Code::new(index, fields, attributes, wgsl, None).within("wgsl"),
        (None, Some(file)) => {
            let path = folder.join(file);
            let wgsl = text::read(&path, MAX_CODE_BYTES).map_err(Diagnostic::new).within("file")?;
            Code::new(index, fields, attributes, &wgsl, Some(path.display().to_string()))
                .within("file")
        }
        _ => Err(Diagnostic::new("a custom behaviour has one of `wgsl` and `file`")),
    }
}

impl Plan {
    /// The names of a group's custom behaviours that have no Rust twin.
    pub fn without_twin(&self, group: usize) -> impl Iterator<Item = &str> {
        let uses = self.groups[group].root.tree().into_iter().filter_map(|node| match &node.kind {
            BehaviourKind::Custom(custom) => Some(self.definition_of(custom)),
            _ => None,
        });
        uses.filter(|definition| definition.lacks_a_twin()).map(|definition| &*definition.name)
    }

    pub fn definition_of(&self, custom: &Custom) -> &Definition {
        &self.custom_behaviours[custom.call.signature.index as usize]
    }

    /// Refuses a scene that the CPU cannot run.
    pub fn require_twins(&self) -> Result<(), Error> {
        let Some(name) = (0..self.groups.len()).flat_map(|group| self.without_twin(group)).next()
        else {
            return Ok(());
        };
        let diagnostic =
            Diagnostic::new(format!("the CPU cannot run `{name}`: it is WGSL with no Rust twin"));
        let help =
            "run it on a GPU, or call `CustomBehaviour::set_twin` and `set_update_twin` from Rust";
        Err(self.explain(diagnostic.help(help).at(name).at("behaviour")))
    }
}
