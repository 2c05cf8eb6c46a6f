//! A place inside code that a scene holds or names.

use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    /// None for code that is a string of the scene.
    pub file: Option<String>,
    pub text: String,
    pub span: Range<usize>,
}

impl Excerpt {
    /// The span within `literal`, a quoted TOML string; `None` if the text was not read from it.
    pub(super) fn span_in(&self, literal: &str) -> Option<Range<usize>> {
        if literal.parse::<toml::Value>().ok()?.as_str()? != self.text {
            return None;
        }
        Some(self.offset_in(literal, self.span.start)?..self.offset_in(literal, self.span.end)?)
    }

    fn offset_in(&self, literal: &str, offset: usize) -> Option<usize> {
        let is_long = literal.starts_with("'''") || literal.starts_with("\"\"\"");
        let has_escapes = literal.starts_with('"');
        let mut rest = &literal[if is_long { 3 } else { 1 }..];
        rest = rest.strip_prefix('\n').or(rest.strip_prefix("\r\n")).unwrap_or(rest);
        let mut letters = self.text.get(..offset)?.chars();
        loop {
            let escaped = rest.strip_prefix('\\').filter(|_| has_escapes);
            if let Some(joined) = escaped.filter(|after| after.starts_with(char::is_whitespace)) {
                rest = joined.trim_start_matches([' ', '\t', '\r', '\n']);
                continue;
            }
            let Some(letter) = letters.next() else { return Some(literal.len() - rest.len()) };
            let length = match escaped.and_then(|after| after.chars().next()) {
                Some('x') => 4,
                Some('u') => 6,
                Some('U') => 10,
                Some(_) => 2,
                None if letter == '\n' && rest.starts_with('\r') => 2,
                None => letter.len_utf8(),
            };
            rest = rest.get(length..)?;
        }
    }
}
