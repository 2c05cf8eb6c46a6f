//! A use of a custom behaviour.

use super::Needs;
use crate::scene::Parameter;
use crate::scene::custom::{Definition, Kind};
use crate::scene::plan::{Resolver, Sight};
use crate::scene::reading::{Argument, Fault, Form, Rule, Value, Within, table};
use std::{collections::BTreeMap, sync::Arc};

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
    }
    flatten
    /// The parameters that differ from their defaults.
    parameters: BTreeMap<String, Parameter>;
    derived { bound: Bound }
    checked by bind
    new within crate
}

/// What resolving finds for a use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bound {
    definition: Option<Arc<Definition>>,
    /// Every parameter, given or not.
    pub values: Values,
    pub sight: Option<Sight>,
}

impl Bound {
    fn argument(&self) -> Argument {
        Argument::Absent
    }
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

    pub(crate) fn definition(&self) -> &Definition {
        self.bound.definition.as_deref().expect("a plan's behaviours are resolved")
    }

    fn bind(&mut self, resolver: &mut Resolver) -> Result<(), Fault> {
        let known = &resolver.custom_behaviours;
        let unknown =
            || Fault::unknown("custom behaviour", &self.name, &Vec::from_iter(known.keys()));
        let definition = known.get(&self.name).ok_or_else(unknown).within("name")?.clone();
        let mut values = definition.defaults.clone();
        for (name, given) in &self.parameters {
            let Some(value) = values.get_mut(name) else {
                let keys = values.keys().map(String::as_str).chain(Self::KEYS);
                let fault = Fault::unknown("parameter", name, &Vec::from_iter(keys));
                return Err(Fault { in_key: true, ..fault }.at(&**name));
            };
            *value = given.in_place_of(value).within(&**name)?;
        }
        values.iter_mut().try_for_each(|(name, value)| value.bind(resolver).within(&**name))?;
        let sight = self.look(&definition, &values, resolver)?;
        self.bound = Bound { definition: Some(definition), values, sight };
        Ok(())
    }

    fn look(
        &self,
        definition: &Definition,
        values: &Values,
        resolver: &Resolver,
    ) -> Result<Option<Sight>, Fault> {
        if definition.code.sums
            && let Some(Parameter(Kind::Number(radius))) = values.get("radius")
        {
            Rule::Positive.check(*radius).within("radius")?;
            let groups = resolver.group_mask(&self.groups, resolver.own_group())?;
            return Ok(Some(Sight::new(*radius, self.field_of_view, groups)));
        }
        let key = match (self.field_of_view, &self.groups) {
            (None, None) => return Ok(None),
            (Some(_), _) => "field_of_view",
            _ => "groups",
        };
        Err(Fault::new(format!("`{}` has no `fn see`, so it sees no neighbours", self.name))
            .at(key))
    }

    /// The keys of a use that are not parameters.
    pub(crate) const KEYS: [&str; 5] = ["type", "name", "weight", "field_of_view", "groups"];
}

impl Needs for Custom {
    fn sight(&self) -> Option<Sight> {
        self.bound.sight
    }

    fn turns(&self) -> bool {
        self.bound.definition.as_ref().is_some_and(|definition| definition.code.turns)
    }
}

/// Lets a map be flattened into a table, where it takes every key that is left.
trait OtherKeys: Sized {
    fn read_table(table: &toml::Table, taken: &[&str]) -> Result<Self, Fault>;
    fn form() -> Form;
}

impl OtherKeys for Values {
    fn read_table(table: &toml::Table, taken: &[&str]) -> Result<Self, Fault> {
        let mut left = table.clone();
        left.retain(|key, _| !taken.contains(&key));
        Self::read(&left.into(), Rule::Any)
    }

    fn form() -> Form {
        Form { others: Some(Parameter::schema), ..Form::default() }
    }
}
