//! Updates an executor to the numbers and sizes of another program with the same shaders.

use super::executor::{Command, Executor};
use super::handles::{Handle, Uniform};
use super::program::{Op, Pass, Program};
use super::{Gpu, resources};

impl Program {
    /// Whether the two differ only in their numbers, sizes and counts of workgroups.
    pub fn has_same_structure(&self, other: &Self) -> bool {
        let same_op = |ops: (&Op, &Op)| match ops {
            (Op::Run(a), Op::Run(b)) => {
                (a.shader, a.entry, &a.substitutes) == (b.shader, b.entry, &b.substitutes)
            }
            (a, b) => matches!((a, b), (Op::Swap, Op::Swap)),
        };
        let same_pass = |(a, b): (&Pass, &Pass)| {
            a.ops.len() == b.ops.len() && a.ops.iter().zip(&b.ops).all(same_op)
        };
        let names = |program: &Self| {
            let passes = program.all_passes().map(|pass| pass.name);
            Vec::from_iter(program.sizes().map(|(name, _)| name).chain(passes))
        };
        self.shaders == other.shaders
            && names(self) == names(other)
            && self.all_passes().zip(other.all_passes()).all(same_pass)
    }
}

impl Executor {
    /// Writes the resources whose contents have changed, and replaces those whose size has. The
    /// program must have the same structure as the current one.
    pub fn revise(&mut self, gpu: &Gpu, program: Program) {
        self.pending.mark_stale();
        let mut any_replaced = false;
        for (old, new) in self.program.buffers.iter().zip(&program.buffers) {
            if old.size != new.size {
                self.resources.buffers.insert(new.name, resources::buffer(gpu, new));
                any_replaced = true;
            } else if old.contents != new.contents {
                self.pending.write_buffer(
                    gpu,
                    self.resources.buffer(new.name, self.swapped),
                    &new.contents,
                );
            }
        }
        for (old, new) in self.program.textures.iter().zip(&program.textures) {
            let present = self.resources.textures[new.name].texture().clone();
            if old.shape() != new.shape() {
                let view = resources::texture(gpu, new);
                if new.contents.is_empty() {
                    self.pending.copy_texels(present, view.texture().clone());
                }
                self.resources.textures.insert(new.name, view);
                any_replaced = true;
            } else if old.contents != new.contents && !new.contents.is_empty() {
                self.pending.write_texels(gpu, &present, 0, &new.contents);
            }
        }

        let ops = program.all_passes().flat_map(|pass| &pass.ops);
        for pair in ops.zip(self.commands.iter_mut().flatten()) {
            let (Op::Run(kernel), Command::Run(dispatch)) = pair else { continue };
            dispatch.workgroups = kernel.workgroups;
            if any_replaced {
                let (pipeline, shader) = (&dispatch.pipeline, &self.shaders[kernel.shader.0]);
                dispatch.bind_groups = self.resources.bind(gpu.device(), pipeline, shader, kernel);
            }
        }
        self.program = program;
    }

    /// Gives one uniform new contents of the same size.
    pub fn rewrite<T: bytemuck::Pod>(&mut self, gpu: &Gpu, uniform: Uniform<T>, values: &[T]) {
        let bytes = bytemuck::cast_slice(values);
        self.pending.write_buffer(gpu, self.buffer(uniform), bytes);
        let known = self.program.buffers.iter_mut().filter(|buffer| buffer.name == uniform.name());
        known.for_each(|buffer| buffer.contents = bytes.to_vec());
    }
}
