//! The text that a scene came from, kept so that any later check can point into it.

use super::{Excerpt, Fault, Key, MAX_SCENE_BYTES, SceneError, bounds, overrides};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::{ops::Range, path::PathBuf};
use toml::de::{DeTable, DeValue};

/// Laying out a longer one would take much time and memory.
const LONGEST_QUOTED_LINE: usize = 64 << 10;

#[derive(Default)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// What the paths in the scene are relative to.
    pub folder: PathBuf,
    /// Each `KEY=VALUE` that was applied, with the place that it changed.
    overridden: Vec<(Vec<Key>, String)>,
}

impl Source {
    pub fn new(name: String, text: String, folder: PathBuf) -> Self {
        Self { name, text, folder, overridden: Vec::new() }
    }

    /// The overrides that were applied, in their order.
    pub fn settings(&self) -> impl Iterator<Item = &str> {
        self.overridden.iter().map(|(_, setting)| setting.as_str())
    }

    pub fn parse(&mut self, settings: &[&str]) -> Result<toml::Value, SceneError> {
        if self.text.len() as u64 > MAX_SCENE_BYTES {
            let cause =
                format!("the text is larger than the limit of {} MiB", MAX_SCENE_BYTES >> 20);
            return Err(without_line(&Fault::new(cause), &self.name));
        }
        bounds::check_depth(&self.text).map_err(|(fault, at)| self.quote(&fault, at..at + 1))?;
        let table = self.text.parse::<toml::Table>().map_err(|error| {
            self.quote(&Fault::new(error.message()), error.span().unwrap_or(0..0))
        })?;
        let mut root = toml::Value::Table(table);
        for setting in settings {
            let path = overrides::apply(&mut root, setting)
                .map_err(|fault| without_line(&fault, &format!("the override `{setting}`")))?;
            self.overridden.push((path, setting.to_string()));
        }
        Ok(root)
    }

    pub fn explain(&self, fault: &Fault) -> SceneError {
        if let Some(excerpt) = &fault.excerpt {
            return self.quote_code(fault, excerpt);
        }
        let caused = |path: &[Key]| {
            fault.path.starts_with(path) || (fault.in_key && path.starts_with(&fault.path))
        };
        if let Some((_, setting)) = self.overridden.iter().rfind(|(path, _)| caused(path)) {
            return without_line(fault, &format!("{}, the override `{setting}`", self.name));
        }
        match self.span_of(fault) {
            Some(span) => self.quote(fault, span),
            None => without_line(fault, format!("{} {}", self.name, fault.dotted_path()).trim()),
        }
    }

    /// Quotes the scene where it spells the code out, and otherwise the code alone.
    fn quote_code(&self, fault: &Fault, excerpt: &Excerpt) -> SceneError {
        if excerpt.file.is_none()
            && let Some(literal) = self.span_of(fault)
            && let Some(span) =
                self.text.get(literal.clone()).and_then(|text| excerpt.span_in(text))
        {
            return self.quote(fault, literal.start + span.start..literal.start + span.end);
        }
        let name = excerpt.file.clone().unwrap_or_else(|| fault.dotted_path());
        let code = Self::new(name, excerpt.text.clone(), PathBuf::new());
        SceneError { line: None, ..code.quote(fault, excerpt.span.clone()) }
    }

    /// The deepest part of the fault's path that the text spells out.
    fn span_of(&self, fault: &Fault) -> Option<Range<usize>> {
        let root = DeValue::Table(DeTable::parse(&self.text).ok()?.into_inner());
        let (mut value, mut span) = (&root, (!self.text.is_empty()).then_some(0..0));
        for key in &fault.path {
            let (key_span, child) = match (key, value) {
                (Key::Name(name), DeValue::Table(table)) => {
                    match table.iter().find(|(key, _)| key.get_ref() == name) {
                        Some((key, child)) => (Some(key.span()), child),
                        None => break,
                    }
                }
                (Key::Index(index), DeValue::Array(items)) if *index < items.len() => {
                    (None, &items[*index])
                }
                _ => break,
            };
            span = key_span.filter(|_| fault.in_key).or(Some(child.span()));
            value = child.get_ref();
        }
        span
    }

    fn quote(&self, fault: &Fault, span: Range<usize>) -> SceneError {
        let start = self.text.floor_char_boundary(span.start);
        let line_end = self.text[start..].find('\n').map_or(self.text.len(), |end| start + end);
        let end = self.text.floor_char_boundary(span.end.clamp(start, line_end));
        let line = self.text[..start].matches('\n').count() + 1;
        let line_start = self.text[..start].rfind('\n').map_or(0, |before| before + 1);
        if line_end - line_start > LONGEST_QUOTED_LINE {
            let column = self.text[line_start..start].chars().count() + 1;
            let place = format!("{}:{line}:{column} {}", self.name, fault.dotted_path());
            return SceneError { line: Some(line), ..without_line(fault, place.trim_end()) };
        }
        let path = fault.dotted_path();
        let mark = AnnotationKind::Primary.span(start..end).label(&path);
        let snippet = Snippet::source(&self.text).path(&self.name).annotation(mark);
        let help = fault.help.iter().map(|help| Level::HELP.message(help));
        let report = Level::ERROR.primary_title(&fault.cause).element(snippet).elements(help);
        let message = Renderer::plain().render(&[report]);
        SceneError { message: message.trim_start_matches("error: ").to_owned(), line: Some(line) }
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.name.fmt(out)
    }
}

fn without_line(fault: &Fault, place: &str) -> SceneError {
    let place = if place.is_empty() { String::new() } else { format!("\n --> {place}") };
    let help = fault.help.as_ref().map_or(String::new(), |help| format!("\n  = help: {help}"));
    SceneError { message: format!("{}{place}{help}", fault.cause), line: None }
}
