//! Makes an alias the same type as what it names.
//!
//! To naga, `alias Sum = vec3f` is a second type. Its HLSL then declares the helper for a zero value
//! or an array's constructor once for each, under one name, and DXC and FXC refuse that.

use naga::{Arena, Expression, Handle, Module, Type, TypeInner};

type Merge<'a> = &'a dyn Fn(&mut Handle<Type>);

pub(super) fn merge_aliases(module: &mut Module) {
    let old = module.types.take();
    // By old index. A type refers only to those before it.
    let mut merged: Vec<Handle<Type>> = Vec::new();
    for (handle, ty) in old.iter() {
        let mut inner = ty.inner.clone();
        in_type(&mut inner, &|ty| *ty = merged[ty.index()]);
        let name = ty.name.clone().filter(|_| matches!(inner, TypeInner::Struct { .. }));
        merged.push(module.types.insert(Type { name, inner }, old.get_span(handle)));
    }
    in_module(module, &|ty| *ty = merged[ty.index()]);
}

fn in_type(inner: &mut TypeInner, merge: Merge) {
    match inner {
        TypeInner::Pointer { base, .. }
        | TypeInner::Array { base, .. }
        | TypeInner::BindingArray { base, .. } => merge(base),
        TypeInner::Struct { members, .. } => members.iter_mut().for_each(|it| merge(&mut it.ty)),
        _ => {}
    }
}

fn in_module(module: &mut Module, merge: Merge) {
    let special = &mut module.special_types;
    let optional = [
        &mut special.ray_desc,
        &mut special.ray_intersection,
        &mut special.ray_vertex_return,
        &mut special.external_texture_params,
        &mut special.external_texture_transfer_function,
    ];
    optional.into_iter().flatten().chain(special.predeclared_types.values_mut()).for_each(merge);
    module.constants.iter_mut().for_each(|(_, it)| merge(&mut it.ty));
    module.overrides.iter_mut().for_each(|(_, it)| merge(&mut it.ty));
    module.global_variables.iter_mut().for_each(|(_, it)| merge(&mut it.ty));
    in_expressions(&mut module.global_expressions, merge);

    let entry_points = module.entry_points.iter_mut().map(|it| &mut it.function);
    for function in module.functions.iter_mut().map(|(_, it)| it).chain(entry_points) {
        function.arguments.iter_mut().for_each(|it| merge(&mut it.ty));
        function.result.iter_mut().for_each(|it| merge(&mut it.ty));
        function.local_variables.iter_mut().for_each(|(_, it)| merge(&mut it.ty));
        in_expressions(&mut function.expressions, merge);
    }
}

fn in_expressions(expressions: &mut Arena<Expression>, merge: Merge) {
    for (_, expression) in expressions.iter_mut() {
        if let Expression::ZeroValue(ty)
        | Expression::Compose { ty, .. }
        | Expression::AtomicResult { ty, .. }
        | Expression::WorkGroupUniformLoadResult { ty }
        | Expression::SubgroupOperationResult { ty } = expression
        {
            merge(ty);
        }
    }
}
