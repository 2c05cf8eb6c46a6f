//! Checks a custom behaviour's WGSL, and gives it names that clash with nothing.
//!
//! The names of the interface get the prefix `user_`, and those that behaviour N declares get
//! `userN_`. The result is validated with nothing but the interface beside it, so it cannot reach
//! the internals of the shader that it is compiled into.

use super::limits;
use super::tokens::{Role, Token, declared, renamed, tokens};
use crate::scene::Custom;
use crate::scene::reading::{Diagnostic, Excerpt};
use naga::valid::{Capabilities, ShaderStages, ValidationFlags, Validator};
use naga::{Handle, Module, Span, Type, TypeInner};
use std::{error::Error, ops::Range};

const INTERFACE: &str = concat!(
    include_str!("../../../shaders/custom/interface.wgsl"),
    include_str!("../../../shaders/shared/angles.wgsl")
);

const PLAIN: &str = "fn steer(me: Agent, p: Parameters) -> vec3f";
const SUMMING: &str = "fn steer(me: Agent, p: Parameters, sum: Sum) -> vec3f";
const UPDATE: &str = "fn update(me: Agent, p: Parameters) -> Attributes";
const SUMMING_UPDATE: &str = "fn update(me: Agent, p: Parameters, sum: Sum) -> Attributes";
const SEE: &str = "fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum";

#[derive(Debug)]
pub(crate) struct Code {
    /// The renamed code, with its `Parameters`.
    pub wgsl: String,
    /// Whether it has `fn see`.
    pub sees_neighbours: bool,
    /// Whether `steer` returns a `Steering`.
    pub turns: bool,
    pub steers: bool,
    /// Whether it has an `update` that returns `Attributes`.
    pub updates: bool,
    /// Whether it may read the attributes of neighbours.
    pub reads_neighbours_attributes: bool,
}

/// A struct cannot be empty, so one with no `fields` gets a field that no name can be.
fn declare_struct(name: &str, fields: impl Iterator<Item = String>) -> String {
    let fields: String = fields.map(|field| field + ", ").collect();
    format!(" struct {name} {{ {} }}\n", if fields.is_empty() { "_none: f32" } else { &fields })
}

fn interface_tokens() -> Vec<Token<'static>> {
    tokens(INTERFACE).expect("the interface's comments end")
}

/// The interface's WGSL with its names prefixed, ready to add to a shader.
pub(crate) fn interface(attributes: &[String]) -> String {
    let tokens = interface_tokens();
    let names = declared(&tokens);
    let fields = attributes.iter().map(|name| format!("{name}: f32"));
    let is_given = |name: &str| names.contains_key(name) || name == "Attributes";
    renamed(&tokens, |name| if is_given(name) { "user_" } else { "" }).0
        + &declare_struct("user_Attributes", fields)
}

/// A name that becomes a field of a struct must be an identifier and no more.
pub(crate) fn check_identifier(name: &str) -> Result<(), &'static str> {
    let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if !is_identifier {
        Err("a name is a letter followed by letters, digits and `_`")
    } else if naga::keywords::wgsl::RESERVED.contains(&name) {
        Err("it is a reserved word of WGSL")
    } else {
        Ok(())
    }
}

pub(super) fn check_parameter_name(name: &str) -> Result<(), Diagnostic> {
    let cause = match check_identifier(name) {
        _ if Custom::KEYS.contains(&name) => {
            "that key already has a meaning where the behaviour is used"
        }
        Err(cause) => cause,
        Ok(()) => return Ok(()),
    };
    Err(Diagnostic {
        in_key: true,
        ..Diagnostic::new(format!("a parameter cannot be named {name:.80?}: {cause}"))
    })
}

impl Code {
    /// `fields` are the parameters' names and types; `file` is none for code in the scene.
    pub fn new(
        index: u32,
        fields: &[(String, &str)],
        attributes: &[String],
        text: &str,
        file: Option<String>,
    ) -> Result<Self, Diagnostic> {
        Self::check(index, fields, attributes, text).map_err(|(diagnostic, span)| Diagnostic {
            excerpt: Some(Box::new(Excerpt { file, text: text.to_owned(), span })),
            ..diagnostic
        })
    }

    fn check(
        index: u32,
        fields: &[(String, &str)],
        attributes: &[String],
        text: &str,
    ) -> Result<Self, Located> {
        let tokens =
            tokens(text).map_err(|at| (Diagnostic::new("the comment never ends"), at..at + 2))?;
        refuse_what_is_not_a_function(&tokens)?;
        limits::check_tokens(&tokens)?;
        let (own, given) = (declared(&tokens), declared(&interface_tokens()));
        let sees_neighbours = own.contains_key("see");
        if let Some(span) = own.get("Parameters") {
            let cause = "`Parameters` is declared for you, from the behaviour's `parameters`";
            return Err((Diagnostic::new(cause), span.clone()));
        }
        if sees_neighbours && !own.contains_key("Sum") {
            let diagnostic = Diagnostic::new("`see` needs a type named `Sum`");
            return Err((
                diagnostic.help("declare a struct, or `alias Sum = vec3f;`"),
                own["see"].clone(),
            ));
        }

        let prefix = format!("user{index}_");
        let (body, starts) = renamed(&tokens, |name| match name {
            // The user's names shadow the interface's, so the interface can gain names.
            _ if own.contains_key(name) || name == "Parameters" || name.starts_with("user") => {
                &prefix
            }
            _ if given.contains_key(name) || name == "Attributes" => "user_",
            _ => "",
        });
        let fields = fields.iter().map(|(name, ty)| format!("{name}: {ty}"));
        let parameters = declare_struct(&format!("{prefix}Parameters"), fields);
        let sum = if sees_neighbours { format!("{prefix}Sum") } else { "f32".into() };
        let head = format!(
            "{}{parameters}fn user_types(a: user_Agent, b: {prefix}Parameters, c: {sum}, \
             d: user_Neighbour, e: user_Steering, f: vec3f, g: user_Attributes) {{}}\n",
            interface(attributes)
        );
        let source_map = SourceMap { tokens: &tokens, starts, offset: head.len(), prefix: &prefix };
        let module = source_map.validate(&(head + &body))?;
        let Functions { steers, turns, updates } =
            check_signatures(&module, &prefix, sees_neighbours).map_err(|(diagnostic, name)| {
                (diagnostic, own.get(name).cloned().unwrap_or_default())
            })?;
        let reads_neighbours_attributes = sees_neighbours
            && !attributes.is_empty()
            && tokens.iter().any(|token| token.text == "attributes");
        let wgsl = parameters + &body;
        Ok(Self { wgsl, sees_neighbours, turns, steers, updates, reads_neighbours_attributes })
    }
}

/// A diagnostic, and the bytes of the user's text that it is about.
pub(super) type Located = (Diagnostic, Range<usize>);

fn refuse_what_is_not_a_function(tokens: &[Token]) -> Result<(), Located> {
    let mut before = "";
    for token in tokens {
        let (what, help) = match (token.role, before, token.text) {
            (_, "@", "compute" | "vertex" | "fragment" | "mesh" | "task") => {
                ("an entry point", "the simulation calls `steer`")
            }
            (Role::TopLevel, _, "var" | "override") => {
                ("a binding or a global variable", "use `const`, or a parameter")
            }
            (Role::TopLevel, "" | ";", "enable" | "requires" | "diagnostic") => {
                ("a directive", "it would apply to the whole simulation")
            }
            _ => {
                before = token.text;
                continue;
            }
        };
        let diagnostic = Diagnostic::new(format!("a custom behaviour cannot declare {what}"));
        return Err((diagnostic.help(help), token.span()));
    }
    Ok(())
}

/// Maps places in the validated source back to the user's text.
struct SourceMap<'a> {
    tokens: &'a [Token<'a>],
    /// `starts` has each token's position in the renamed text, which begins at `offset` in the
    /// validated source.
    starts: Vec<usize>,
    offset: usize,
    prefix: &'a str,
}

impl SourceMap<'_> {
    fn validate(&self, source: &str) -> Result<Module, Located> {
        let module = naga::front::wgsl::parse_str(source).map_err(|error| {
            let labels = error.labels().map(|(_, label)| label).chain(error.notes());
            let labels: Vec<_> = labels.filter(|label| !label.is_empty()).collect();
            let mut placed = self.locate(error.message(), error.labels().map(|(span, _)| span));
            placed.0.help = (!labels.is_empty()).then(|| self.without_prefixes(&labels.join("; ")));
            placed
        })?;
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
        let info = validator.validate(&module).map_err(|error| {
            let causes = std::iter::successors(Some(error.as_inner() as &dyn Error), |&cause| {
                cause.source()
            });
            let cause = causes.last().map(ToString::to_string).unwrap_or_default();
            let outermost_first = Vec::from_iter(error.spans().map(|(span, _)| *span));
            self.locate(in_plain_words(&cause), outermost_first.into_iter().rev())
        })?;
        let anywhere = ShaderStages::COMPUTE | ShaderStages::VERTEX;
        let bound = module
            .functions
            .iter()
            .find(|(handle, _)| !info[*handle].available_stages.contains(anywhere));
        if let Some((bound, _)) = bound {
            let cause = "a custom behaviour cannot use barriers, derivatives or `discard`";
            return Err(self.locate(cause, [module.functions.get_span(bound)].into_iter()));
        }
        limits::check_module(&module)
            .map_err(|(cause, span)| self.locate(&cause, [span].into_iter()))?;
        Ok(module)
    }

    /// Points at the first of the spans that lies in the user's text.
    fn locate(&self, cause: &str, mut spans: impl Iterator<Item = Span>) -> Located {
        let token_at = |at: usize| {
            let passed = self.starts.partition_point(|start| start + self.offset <= at);
            Some(self.tokens[passed.checked_sub(1)?].span())
        };
        let span = spans.find_map(|span| {
            let Range { start, end } = span.to_range()?;
            Some(token_at(start)?.start..token_at(end.saturating_sub(1).max(start))?.end)
        });
        (Diagnostic::new(self.without_prefixes(cause)), span.unwrap_or_default())
    }

    fn without_prefixes(&self, message: &str) -> String {
        let words =
            message.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words
            .map(|word| {
                word.strip_prefix(self.prefix).or(word.strip_prefix("user_")).unwrap_or(word)
            })
            .collect()
    }
}

/// For the commonest mistakes naga names types by numbers, which tell a user nothing.
fn in_plain_words(cause: &str) -> &str {
    let rewordings = [
        ("The `return` expression None", "the function can end without returning a value"),
        ("The `return` expression", "this is not of the type that the function returns"),
        ("Argument ", "the argument is not of the type that the function takes"),
        ("Operation ", "the operator cannot combine these types; convert one, as in `f32(me.id)`"),
    ];
    rewordings.iter().find(|(start, _)| cause.starts_with(start)).map_or(cause, |(_, plain)| plain)
}

/// Which functions the code has, as in [`Code`].
struct Functions {
    steers: bool,
    turns: bool,
    updates: bool,
}

/// An error is a diagnostic, and the function that it is about.
fn check_signatures(
    module: &Module,
    prefix: &str,
    sees_neighbours: bool,
) -> Result<Functions, (Diagnostic, &'static str)> {
    let types_of = |name: &str| {
        let (_, function) =
            module.functions.iter().find(|(_, each)| each.name.as_deref() == Some(name))?;
        let arguments = function.arguments.iter().map(|argument| argument.ty);
        Some(Vec::from_iter(arguments.chain(function.result.as_ref().map(|result| result.ty))))
    };
    let Some(&[agent, p, sum, other, steering, vector, attributes]) =
        types_of("user_types").as_deref()
    else {
        unreachable!("the source starts with this function")
    };
    // An alias gives a type a second handle.
    let is_same = |(a, b): (&Handle<Type>, &Handle<Type>)| {
        let inner = &module.types[*a].inner;
        a == b || (!matches!(inner, TypeInner::Struct { .. }) && *inner == module.types[*b].inner)
    };
    let has = |name: &str, wanted: &[Handle<Type>]| {
        let found = types_of(&format!("{prefix}{name}"));
        found.is_some_and(|found| {
            found.len() == wanted.len() && found.iter().zip(wanted).all(is_same)
        })
    };
    if sees_neighbours && !has("see", &[agent, p, sum, other, sum]) {
        return Err((Diagnostic::new(format!("expected `{SEE}`")), "see"));
    }
    let (arguments, signature) =
        if sees_neighbours { (&[agent, p, sum][..], SUMMING) } else { (&[agent, p][..], PLAIN) };
    // Any other `update` is a function of the user's own.
    let updates =
        types_of(&format!("{prefix}update")).is_some_and(|it| it.last() == Some(&attributes));
    if updates && !has("update", &[arguments, &[attributes]].concat()) {
        let signature = if sees_neighbours { SUMMING_UPDATE } else { UPDATE };
        return Err((Diagnostic::new(format!("expected `{signature}`")), "update"));
    }
    if updates && types_of(&format!("{prefix}steer")).is_none() {
        return Ok(Functions { steers: false, turns: false, updates });
    }
    match [vector, steering].map(|result| has("steer", &[arguments, &[result]].concat())) {
        [false, false] => {
            let diagnostic = Diagnostic::new(format!("expected `{signature}`"));
            let help = "it may return a `Steering` instead, and takes a `Sum` only beside `fn see`";
            Err((diagnostic.help(help), "steer"))
        }
        [_, turns] => Ok(Functions { steers: true, turns, updates }),
    }
}
