//! Giving a machine the numbers and sizes of another program with the same shaders.

use crate::Gpu;
use crate::gpu::machine::{Command, Machine};
use crate::gpu::program::{Op, Program, Stage};
use crate::gpu::resources;

impl Program {
    /// Whether the two differ only in their numbers, sizes and counts of workgroups.
    pub fn is_built_like(&self, other: &Self) -> bool {
        let same_op = |ops: (&Op, &Op)| match ops {
            (Op::Run(a), Op::Run(b)) => {
                (a.shader, a.entry, &a.aliases) == (b.shader, b.entry, &b.aliases)
            }
            (a, b) => matches!((a, b), (Op::Swap, Op::Swap)),
        };
        let same_stages = |a: &[Stage], b: &[Stage]| {
            let same = |(a, b): (&Stage, &Stage)| {
                a.ops.len() == b.ops.len() && a.ops.iter().zip(&b.ops).all(same_op)
            };
            a.len() == b.len() && a.iter().zip(b).all(same)
        };
        self.shaders == other.shaders
            && same_stages(&self.stages, &other.stages)
            && same_stages(&self.chores, &other.chores)
            && self.names().eq(other.names())
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        let textures = self.textures.iter().map(|texture| &texture.name);
        self.buffers.iter().map(|buffer| &buffer.name).chain(textures)
    }
}

impl Machine {
    /// Writes what has changed, and replaces what has another size. The program must be built like
    /// the present one.
    pub(super) fn revise(&mut self, gpu: &Gpu, program: Program) {
        self.backlog.disturb();
        let mut any_replaced = false;
        for (old, new) in self.program.buffers.iter().zip(&program.buffers) {
            if old.size != new.size {
                self.resources.buffers.insert(new.name.clone(), resources::buffer(gpu, new));
                any_replaced = true;
            } else if old.contents != new.contents {
                self.backlog.write_buffer(gpu, self.buffer(&new.name), &new.contents);
            }
        }
        for (old, new) in self.program.textures.iter().zip(&program.textures) {
            let present = self.resources.textures[&new.name].texture().clone();
            if old.shape() != new.shape() {
                let view = resources::texture(gpu, new);
                if new.contents.is_empty() {
                    self.backlog.copy_texels(present, view.texture().clone());
                }
                self.resources.textures.insert(new.name.clone(), view);
                any_replaced = true;
            } else if old.contents != new.contents && !new.contents.is_empty() {
                self.backlog.write_texels(gpu, &present, 0, &new.contents);
            }
        }

        let ops = program.stages.iter().chain(&program.chores).flat_map(|stage| &stage.ops);
        let commands = self.stages.iter_mut().chain(&mut self.chores).flat_map(|(_, all)| all);
        for pair in ops.zip(commands) {
            let (Op::Run(kernel), Command::Run(dispatch)) = pair else { continue };
            dispatch.workgroups = kernel.workgroups.clone();
            if any_replaced {
                let (pipeline, shader) = (&dispatch.pipeline, &self.shaders[kernel.shader]);
                let bind =
                    |swapped| self.resources.bind(gpu.device(), pipeline, shader, kernel, swapped);
                dispatch.bind_groups = [false, true].map(bind);
            }
        }
        self.program = program;
    }

    /// Gives one uniform new contents of the same size.
    pub(super) fn rewrite(&mut self, gpu: &Gpu, name: &str, bytes: &[u8]) {
        self.backlog.write_buffer(gpu, self.buffer(name), bytes);
        let known = self.program.buffers.iter_mut().filter(|buffer| buffer.name == name);
        known.for_each(|buffer| buffer.contents = bytes.to_vec());
    }
}
