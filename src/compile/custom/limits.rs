//! Limits on a custom behaviour's code. Compilers recurse over it and inline it, and would run out
//! of stack or memory.

use super::code::Located;
use super::tokens::{Role, Token};
use crate::scene::reading::Diagnostic;
use naga::{Block, Module, Span, Statement};

const MAX_DECLARATIONS: usize = 256;
const MAX_BLOCK_DEPTH: usize = 64;
const MAX_BRACKET_DEPTH: usize = 32;
const MAX_OPERATORS: usize = 200;
const MAX_TYPE_BYTES: u32 = 16 << 10;
const MAX_INLINED: usize = 100_000;

/// Checks the limits that need only tokens, before a compiler sees the code.
pub(super) fn check_tokens(tokens: &[Token]) -> Result<(), Located> {
    let mut declared = tokens.iter().filter(|token| token.role == Role::Declared);
    if let Some(token) = declared.nth(MAX_DECLARATIONS) {
        let cause = format!("the code has at most {MAX_DECLARATIONS} top-level declarations");
        return Err((Diagnostic::new(cause), token.span()));
    }
    check_blocks(tokens)?;
    tokens.split(|token| matches!(token.text, ";" | "{" | "}")).try_for_each(check_expressions)
}

fn check_blocks(tokens: &[Token]) -> Result<(), Located> {
    // `elses` counts the `else`s of the block's last `if`, since each nests the next a level
    // deeper.
    let (mut outer, mut depth, mut elses, mut before) = (Vec::new(), 0, 0, "");
    for token in tokens {
        match token.text {
            "else" => elses += 1,
            "{" => {
                outer.push((depth, elses));
                (depth, elses) = (depth + elses + 1, 0);
            }
            "}" => (depth, elses) = outer.pop().unwrap_or_default(),
            _ if before == "}" => elses = 0,
            _ => {}
        }
        if depth > MAX_BLOCK_DEPTH {
            let diagnostic =
                Diagnostic::new(format!("blocks are nested more than {MAX_BLOCK_DEPTH} deep"));
            return Err((
                diagnostic.help("each `else` counts as a level; try `switch`"),
                token.span(),
            ));
        }
        before = token.text;
    }
    Ok(())
}

/// The depth of the arguments within a pair of brackets, in operators from the root to the furthest
/// leaf.
#[derive(Clone, Copy, Default)]
struct Arguments {
    /// For the current argument: the operators outside any brackets, and the greatest depth within
    /// its brackets.
    own: usize,
    within: usize,
    /// The greatest depth of any argument so far.
    most: usize,
}

fn check_expressions(statement: &[Token]) -> Result<(), Located> {
    let (mut outer, mut here) = (Vec::new(), Arguments::default());
    for token in statement {
        here.own += usize::from("+-*/%&|^<>.[!~".contains(token.text));
        here.most = here.most.max(here.own + here.within);
        match token.text {
            "," => (here.own, here.within) = (0, 0),
            "(" | "[" => outer.push(std::mem::take(&mut here)),
            ")" | "]" => {
                let inner = std::mem::replace(&mut here, outer.pop().unwrap_or_default());
                here.within = here.within.max(inner.most);
            }
            _ => {}
        }
        let cause = if here.own + here.within > MAX_OPERATORS {
            format!("an expression has at most {MAX_OPERATORS} operators")
        } else if outer.len() > MAX_BRACKET_DEPTH {
            format!("brackets are nested more than {MAX_BRACKET_DEPTH} deep")
        } else {
            continue;
        };
        return Err((Diagnostic::new(cause).help("split it with `let`"), token.span()));
    }
    Ok(())
}

/// The module must be valid, so that each function comes after the functions that it calls.
pub(super) fn check_module(module: &Module) -> Result<(), (String, Span)> {
    let mut types = module.types.iter();
    if let Some((ty, _)) = types
        .find(|(_, ty)| ty.inner.try_size(module.to_ctx()).is_none_or(|size| size > MAX_TYPE_BYTES))
    {
        let cause = format!("an array or a struct takes at most {} KiB", MAX_TYPE_BYTES >> 10);
        return Err((cause, module.types.get_span(ty)));
    }
    let mut sizes = Vec::new();
    for (handle, function) in module.functions.iter() {
        let size = function.expressions.len() + inlined(&function.body, &sizes);
        if size > MAX_INLINED {
            let cause = format!(
                "with its calls written out, the function has over {MAX_INLINED} operations"
            );
            return Err((cause, module.functions.get_span(handle)));
        }
        sizes.push(size);
    }
    Ok(())
}

fn inlined(block: &Block, sizes: &[usize]) -> usize {
    let size = |statement: &Statement| match statement {
        Statement::Call { function, .. } => 1 + sizes[function.index()],
        Statement::Block(block) => inlined(block, sizes),
        Statement::If { accept: a, reject: b, .. }
        | Statement::Loop { body: a, continuing: b, .. } => inlined(a, sizes) + inlined(b, sizes),
        Statement::Switch { cases, .. } => {
            cases.iter().map(|case| inlined(&case.body, sizes)).sum()
        }
        _ => 0,
    };
    block.iter().map(size).sum()
}
