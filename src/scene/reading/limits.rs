//! The limits on a scene's text, checked before it is parsed: parsing takes up to 100 bytes of
//! memory for each byte of text.

use super::Diagnostic;
use toml_parser::lexer::TokenKind;

pub(crate) const MAX_SCENE_BYTES: u64 = 16 << 20;
const MAX_DEPTH: usize = 80;

/// A diagnostic, and the byte at which the text passes the limit.
pub(super) fn check_depth(text: &str) -> Result<(), (Diagnostic, usize)> {
    // Each part of a dotted key is a table too, so the parser's own limit on brackets is not
    // enough.
    let (mut open, mut dots) = (Vec::new(), 0);
    for token in toml_parser::Source::new(text).lex() {
        match token.kind() {
            TokenKind::Dot => dots += 1,
            TokenKind::Comma | TokenKind::Newline => dots = 0,
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                let depth = open.last().unwrap_or(&0) + std::mem::take(&mut dots) + 1;
                if depth > MAX_DEPTH {
                    let cause = format!("tables and lists are nested more than {MAX_DEPTH} deep");
                    return Err((Diagnostic::new(cause), token.span().start()));
                }
                open.push(depth);
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => drop(open.pop()),
            _ => {}
        }
    }
    Ok(())
}
