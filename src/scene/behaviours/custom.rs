//! A use of a custom behaviour.

use super::Needs;
use crate::scene::Parameter;
use crate::scene::binding::{Binder, CustomSignature};
use crate::scene::custom::Kind;
use crate::scene::reading::{Diagnostic, Form, Rule, Style, Value, Within, table};
use crate::scene::sight::Sight;
use std::collections::BTreeMap;

type Values = BTreeMap<String, Parameter>;

table! {
    /// Runs a behaviour that the scene defines in WGSL. Any further key sets one of its parameters.
    pub struct Custom(
        /// Which of the scene's `behaviour` tables.
        name: String,
    ) {
        /// For one that sums over neighbours, the whole angle that it sees; all round if left out.
        field_of_view: Option<f32> = None => Arc,
        /// For one that sums over neighbours, the groups that it sees; its own if left out.
        groups: Option<Vec<String>> = None,
        /// For one that sums over neighbours, whether obstacles hide those behind them.
        blocked_by_obstacles: bool = false => UnlessParameter,
    }
    flatten
    /// The parameters that differ from their defaults.
    parameters: BTreeMap<String, Parameter>;
    private { call: Call }
    bound by bind
    new within crate
}

/// The result of binding. `gpu::codegen` passes it to the shader with special glue code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Call {
    pub signature: CustomSignature,
    /// Every parameter, given or not.
    pub values: Values,
    pub sight: Option<Sight>,
}

impl Custom {
    /// The behaviour of this name, with its defaults.
    pub fn named(name: impl Into<String>) -> Self {
        Self::new(Values::new(), name)
    }

    /// Sets a parameter.
    pub fn with(mut self, parameter: &str, value: impl Into<Parameter>) -> Self {
        self.parameters.insert(parameter.to_owned(), value.into());
        self
    }

    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        let signature = binder.custom_behaviour(&self.name).within("name")?;
        let mut values = signature.defaults.clone();
        for (name, given) in &self.parameters {
            let Some(value) = values.get_mut(name) else {
                let keys =
                    values.keys().map(String::as_str).chain(Self::KEYS).chain([Self::BLOCKED]);
                let diagnostic = Diagnostic::unknown("parameter", name, &Vec::from_iter(keys));
                return Err(Diagnostic { in_key: true, ..diagnostic }.at(&**name));
            };
            *value = given.in_place_of(value).within(&**name)?;
        }
        values.iter_mut().try_for_each(|(name, value)| value.bind(binder).within(&**name))?;
        let sight = self.sight_for(&signature, &values, binder)?;
        self.call = Call { signature, values, sight };
        Ok(())
    }

    fn sight_for(
        &self,
        signature: &CustomSignature,
        values: &Values,
        binder: &dyn Binder,
    ) -> Result<Option<Sight>, Diagnostic> {
        if signature.sees_neighbours
            && let Some(Parameter(Kind::Number(radius))) = values.get("radius")
        {
            Rule::Positive.check(*radius).within("radius")?;
            let groups = binder.group_mask(&self.groups, binder.own_group())?;
            return Ok(Some(Sight::new(
                *radius,
                self.field_of_view,
                groups,
                self.blocked_by_obstacles,
            )));
        }
        let key = match (self.field_of_view, &self.groups) {
            (None, None) if self.blocked_by_obstacles => Self::BLOCKED,
            (None, None) => return Ok(None),
            (Some(_), _) => "field_of_view",
            _ => "groups",
        };
        Err(Diagnostic::new(format!("`{}` has no `fn see`, so it sees no neighbours", self.name))
            .at(key))
    }

    /// The keys of a `type = "custom"` table that are not parameters.
    pub(crate) const KEYS: [&str; 5] = ["type", "name", "weight", "field_of_view", "groups"];
    /// A key that a parameter may be named after. No parameter is true or false.
    const BLOCKED: &str = "blocked_by_obstacles";
}

impl Needs for Custom {
    fn sight(&self) -> Option<Sight> {
        self.call.sight
    }

    fn turns(&self) -> bool {
        self.call.signature.turns
    }
}

/// Lets a map be flattened into a table, where it takes every key that is left.
trait OtherKeys: Sized {
    fn read_table(table: &toml::Table, taken: &[&str]) -> Result<Self, Diagnostic>;
    fn write_table(&self, table: &mut toml::Table, style: Style);
    fn form() -> Form;
}

impl OtherKeys for Values {
    fn read_table(table: &toml::Table, taken: &[&str]) -> Result<Self, Diagnostic> {
        let mut left = table.clone();
        left.retain(|key, value| {
            !taken.contains(&key) || (key == Custom::BLOCKED && !value.is_bool())
        });
        Self::read(&left.into(), Rule::Any)
    }

    fn write_table(&self, table: &mut toml::Table, style: Style) {
        table.extend(self.iter().map(|(name, value)| (name.clone(), value.write(style))));
    }

    fn form() -> Form {
        Form { others: Some(Parameter::schema), ..Form::default() }
    }
}
