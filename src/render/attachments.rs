//! The multisampled and depth textures that drawing a volume needs.

use wgpu::{TextureFormat, TextureUsages, TextureView};

pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

/// What every pipeline of a renderer draws into.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub format: TextureFormat,
    pub samples: u32,
    pub has_depth: bool,
}

#[derive(Debug)]
pub(super) struct Attachments {
    pub size: [u32; 2],
    multisampled: Option<TextureView>,
    depth: Option<TextureView>,
}

impl Attachments {
    pub fn new(device: &wgpu::Device, target: Target, size: [u32; 2]) -> Self {
        let create = |format| {
            texture(device, format, size, target.samples, TextureUsages::RENDER_ATTACHMENT)
        };
        Self {
            size,
            multisampled: (target.samples > 1).then(|| create(target.format)),
            depth: target.has_depth.then(|| create(DEPTH_FORMAT)),
        }
    }

    pub fn begin<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        view: &TextureView,
    ) -> wgpu::RenderPass<'e> {
        use wgpu::{LoadOp::Clear, Operations, StoreOp};
        let resolve_target = self.multisampled.is_some().then_some(view);
        let store = if resolve_target.is_some() { StoreOp::Discard } else { StoreOp::Store };
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("draw"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: self.multisampled.as_ref().unwrap_or(view),
                depth_slice: None,
                resolve_target,
                ops: Operations { load: Clear(wgpu::Color::BLACK), store },
            })],
            depth_stencil_attachment: self.depth.as_ref().map(|view| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: Some(Operations { load: Clear(0.0), store: StoreOp::Discard }),
                    stencil_ops: None,
                }
            }),
            ..Default::default()
        })
    }
}

pub(super) fn texture(
    device: &wgpu::Device,
    format: TextureFormat,
    [width, height]: [u32; 2],
    sample_count: u32,
    usage: TextureUsages,
) -> TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("picture"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}
