//! One declaration gives a part of a scene its Rust type, its TOML form, its checks, its schema
//! and its shader arguments, so that they cannot drift apart.

/// The type that `new` takes for a required key. Numbers stay exact so that literals infer.
macro_rules! input {
    (f32) => { f32 };
    (u32) => { u32 };
    ($($ty:tt)+) => { impl Into<$($ty)+> };
}

/// Declares a TOML table: `Name(required keys) { key: Type = default => Rule, }`.
///
/// - `flatten field: Tagged;` reads a [`tagged`] enum from the same table.
/// - `derived { field: Type }` adds private fields that only resolving fills.
/// - `checked by method` runs `method(&mut self, resolver)` once the fields are resolved.
/// - `new within crate` keeps `new` private, for a table that has a better constructor.
macro_rules! table {
    (
        $(#[doc = $doc:literal])*
        pub struct $name:ident($(
            $(#[doc = $needed_doc:literal])* $needed:ident: $outer:ident $(<$inner:ident>)? $(=> $needed_rule:expr)?
        ),* $(,)?) {$(
            $(#[doc = $field_doc:literal])* $field:ident: $ty:ty = $default:expr $(=> $rule:expr)?
        ),* $(,)?}
        $(flatten $(#[doc = $flat_doc:literal])* $flat:ident: $flat_ty:ty;)?
        $(derived {$($derived:ident: $derived_ty:ty),* $(,)?})?
        $(checked by $check:ident)?
        $(new within $scope:ident)?
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[doc = $flat_doc])* pub $flat: $flat_ty,)?
            $($(#[doc = $needed_doc])* pub $needed: $outer $(<$inner>)?,)*
            $($(#[doc = $field_doc])* pub $field: $ty,)*
            $($(pub(crate) $derived: $derived_ty,)*)?
        }

        // Not every table has every kind of key, so not every expansion uses every name.
        #[allow(unused, clippy::new_without_default)]
        const _: () = {
            use $crate::scene::{plan::Resolver, reading::{Rule::*, *}};

            impl $name {
                /// Takes what is required; the other fields get their defaults.
                pub $(($scope))? fn new($($flat: impl Into<$flat_ty>,)? $($needed: input!($outer $(<$inner>)?)),*) -> Self {
                    Self {
                        $($flat: $flat.into(),)?
                        $($needed: $needed.into(),)*
                        $($field: $default,)*
                        $($($derived: Default::default(),)*)?
                    }
                }

                /// Reads a table in which the `shared` keys belong to someone else.
                pub(crate) fn read_table(table: &toml::Table, shared: &[&str]) -> Result<Self, Fault> {
                    let keys = [shared, &[$(stringify!($needed),)* $(stringify!($field),)*]].concat();
                    table!(@keys table, keys $(, $flat: $flat_ty)?);
                    Ok(Self {
                        $($flat,)?
                        $($needed: read_key(table, stringify!($needed), table!(@rule $($needed_rule)?), None)?,)*
                        $($field: read_key(table, stringify!($field), table!(@rule $($rule)?), Some($default))?,)*
                        $($($derived: Default::default(),)*)?
                    })
                }

                pub(crate) fn form() -> Form {
                    let mut form = Form::default();
                    $(form = <$flat_ty>::form();)?
                    form.doc = concat!($($doc),*);
                    form.entries.extend([
                        $(Entry::new::<$outer $(<$inner>)?>(stringify!($needed), concat!($($needed_doc),*), table!(@rule $($needed_rule)?), None),)*
                        $(Entry::new::<$ty>(stringify!($field), concat!($($field_doc),*), table!(@rule $($rule)?), Some($default)),)*
                    ] as [Entry; _]);
                    form
                }
            }

            impl Value for $name {
                fn schema(_: Rule, definitions: &mut Definitions) -> Json {
                    Form::refer(stringify!($name), Self::form, definitions)
                }

                fn read(value: &toml::Value, _: Rule) -> Result<Self, Fault> {
                    Self::read_table(as_table(value)?, &[])
                }

                fn resolve(&mut self, _: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
                    resolver.nested(|resolver| {
                        $(self.$needed.resolve(table!(@rule $($needed_rule)?), resolver).within(stringify!($needed))?;)*
                        $(self.$field.resolve(table!(@rule $($rule)?), resolver).within(stringify!($field))?;)*
                        $(self.$flat.resolve(Any, resolver)?;)?
                        $(self.$check(resolver)?;)?
                        Ok(())
                    })
                }

                fn scale(&mut self, _: Rule, factor: f32) {
                    $(self.$flat.scale(Any, factor);)?
                    $(self.$needed.scale(table!(@rule $($needed_rule)?), factor);)*
                    $(self.$field.scale(table!(@rule $($rule)?), factor);)*
                }

                fn argument(&self) -> Argument {
                    Argument::Record(vec![
                        $((stringify!($needed), self.$needed.argument()),)*
                        $((stringify!($field), self.$field.argument()),)*
                        $($((stringify!($derived), self.$derived.argument()),)*)?
                    ])
                }
            }
        };
    };
    (@rule) => { Any };
    (@rule $rule:expr) => { $rule };
    (@keys $table:ident, $keys:ident) => { refuse_unknown_keys($table, &$keys)? };
    (@keys $table:ident, $keys:ident, $flat:ident: $ty:ty) => {
        let $flat = <$ty>::read_table($table, &$keys)?;
    };
}

/// Declares a choice among [`table`]s, told apart by their `type` key.
macro_rules! tagged {
    ($(#[doc = $doc:literal])* pub enum $name:ident as $what:literal {$($tag:ident: $variant:ident($ty:ident)),* $(,)?}) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`type = \"", stringify!($tag), "\"`")] $variant($ty),)*
        }

        #[allow(unused)]
        const _: () = {
            use $crate::scene::{plan::Resolver, reading::*};

            impl $name {
                pub(crate) const TYPES: &[&str] = &[$(stringify!($tag)),*];

                pub(crate) fn type_name(&self) -> &'static str {
                    match self { $(Self::$variant(_) => stringify!($tag),)* }
                }

                pub(crate) fn read_table(table: &toml::Table, shared: &[&str]) -> Result<Self, Fault> {
                    let name: String = read_key(table, "type", Rule::Any, None)
                        .map_err(|fault| fault.help(format!("`type` is one of: {}", Self::TYPES.join(", "))))?;
                    let shared = [shared, &["type"]].concat();
                    match name.as_str() {
                        $(stringify!($tag) => $ty::read_table(table, &shared).map(Self::$variant),)*
                        _ => Err(Fault::unknown($what, &name, Self::TYPES).at("type")),
                    }
                }

                pub(crate) fn form() -> Form {
                    let types = vec![$((stringify!($tag), $ty::form())),*];
                    Form { doc: concat!($($doc),*), types, ..Form::default() }
                }
            }

            $(impl From<$ty> for $name {
                fn from(value: $ty) -> Self {
                    Self::$variant(value)
                }
            })*

            impl Value for $name {
                fn schema(_: Rule, definitions: &mut Definitions) -> Json {
                    Form::refer(stringify!($name), Self::form, definitions)
                }

                fn read(value: &toml::Value, _: Rule) -> Result<Self, Fault> {
                    Self::read_table(as_table(value)?, &[])
                }

                fn resolve(&mut self, rule: Rule, resolver: &mut Resolver) -> Result<(), Fault> {
                    match self { $(Self::$variant(value) => value.resolve(rule, resolver),)* }
                }

                fn scale(&mut self, rule: Rule, factor: f32) {
                    match self { $(Self::$variant(value) => value.scale(rule, factor),)* }
                }

                fn argument(&self) -> Argument {
                    match self { $(Self::$variant(value) => value.argument(),)* }
                }
            }
        };
    };
}

/// Declares a choice among words. A shader sees the index of the one chosen.
macro_rules! choice {
    ($(#[doc = $doc:literal])* pub enum $name:ident {$($(#[doc = $variant_doc:literal])* $variant:ident = $word:literal),* $(,)?}) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $variant_doc])* $variant,)*
        }

        const _: () = {
            use $crate::scene::reading::*;

            impl Value for $name {
                fn read(value: &toml::Value, rule: Rule) -> Result<Self, Fault> {
                    match String::read(value, rule)?.as_str() {
                        $($word => Ok(Self::$variant),)*
                        other => Err(Fault::unknown("choice", other, &[$($word),*])),
                    }
                }

                fn schema(_: Rule, _: &mut Definitions) -> Json {
                    schema::words(&[$(($word, concat!($($variant_doc),*))),*])
                }

                fn plain(&self) -> Option<Json> {
                    Some([$($word),*][*self as usize].into())
                }

                fn argument(&self) -> Argument {
                    Argument::Whole(*self as u32)
                }
            }
        };
    };
}

pub(crate) use {choice, input, table, tagged};
