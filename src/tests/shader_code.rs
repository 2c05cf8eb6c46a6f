//! Walks the code of a compiled shader, for the tests that hold it to rules.

use crate::gpu::codegen::Compiled;
use naga::valid::FunctionInfo;
use naga::{Block, Function, Statement};

/// Every function and entry point, with the types of its expressions.
pub(super) fn functions(shader: &Compiled) -> impl Iterator<Item = (&Function, &FunctionInfo)> {
    let Compiled { module, info, .. } = shader;
    let functions = module.functions.iter().map(|(handle, function)| (function, &info[handle]));
    let entries = module.entry_points.iter().enumerate();
    functions.chain(entries.map(|(index, entry)| (&entry.function, info.get_entry_point(index))))
}

/// The statements of a block and of all blocks within it, but for those that only hold blocks.
pub(super) fn statements(block: &Block) -> Vec<&Statement> {
    let nested = block.iter().flat_map(|statement| match statement {
        Statement::Block(inner) => statements(inner),
        Statement::If { accept: a, reject: b, .. }
        | Statement::Loop { body: a, continuing: b, .. } => [statements(a), statements(b)].concat(),
        Statement::Switch { cases, .. } => {
            cases.iter().flat_map(|case| statements(&case.body)).collect()
        }
        other => vec![other],
    });
    nested.collect()
}
