//! A minimal WGSL lexer. WGSL has no modules, so top-level names are kept apart by a prefix.

use std::{collections::BTreeMap, ops::Range};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// A word outside all braces.
    TopLevel,
    /// The name that a top-level declaration introduces.
    Declared,
    /// A field, a swizzle or an attribute, which no declaration can hide.
    Member,
    /// Any other word.
    Word,
    /// A number or a punctuation mark.
    Other,
}

#[derive(Debug)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
    pub role: Role,
}

impl Token<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200e}' | '\u{200f}')
}

fn is_in_word(letter: char) -> bool {
    letter == '_' || letter.is_ascii_alphanumeric() || !(letter.is_ascii() || is_blank(letter))
}

fn ends_line(letter: char) -> bool {
    matches!(letter, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The length of the block comment that `text` starts with, nested ones included; `None` if it
/// never ends.
fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// The tokens without comments, or the start of a comment that never ends.
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, usize> {
    let (mut found, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until = |ends: fn(char) -> bool| rest.find(ends).unwrap_or(rest.len());
        let (length, role) = match first {
            '/' if rest.starts_with("//") => (until(ends_line), None),
            '/' if rest.starts_with("/*") => (block_comment(rest).ok_or(start)?, None),
            '0'..='9' => (until(|next| !is_in_word(next) && next != '.'), Some(Role::Other)),
            _ if is_in_word(first) => (until(|next| !is_in_word(next)), Some(Role::Word)),
            _ => (first.len_utf8(), (!is_blank(first)).then_some(Role::Other)),
        };
        found.extend(role.map(|role| Token { text: &rest[..length], start, role }));
        start += length;
    }
    assign_roles(&mut found);
    Ok(found)
}

fn assign_roles(tokens: &mut [Token]) {
    let (mut depth, mut in_struct, mut before) = (0, false, "");
    for at in 0..tokens.len() {
        let is_typed = tokens.get(at + 1).is_some_and(|next| next.text == ":");
        let token = &mut tokens[at];
        depth += i32::from(token.text == "{") - i32::from(token.text == "}");
        if token.role == Role::Word {
            token.role = match (before, depth) {
                ("." | "@", _) => Role::Member,
                ("fn" | "struct" | "const" | "alias", 0) => {
                    in_struct = before == "struct";
                    Role::Declared
                }
                (_, 0) => Role::TopLevel,
                _ if in_struct && is_typed => Role::Member,
                _ => Role::Word,
            };
        }
        before = token.text;
    }
}

/// Where each top-level name is declared.
pub(super) fn declared<'a>(tokens: &[Token<'a>]) -> BTreeMap<&'a str, Range<usize>> {
    let names = tokens.iter().filter(|token| token.role == Role::Declared);
    names.map(|token| (token.text, token.span())).collect()
}

/// The text with a prefix before each name, and where each token starts in it.
pub(super) fn renamed<'p>(
    tokens: &[Token],
    prefix_of: impl Fn(&str) -> &'p str,
) -> (String, Vec<usize>) {
    let (mut text, mut starts, mut end) = (String::new(), Vec::new(), 0);
    for token in tokens {
        if token.start > end {
            text += if text.ends_with([';', '{', '}']) { "\n" } else { " " };
        }
        starts.push(text.len());
        if !matches!(token.role, Role::Member | Role::Other) {
            text += prefix_of(token.text);
        }
        text += token.text;
        end = token.span().end;
    }
    (text + "\n", starts)
}
