//! Typed names for the resources of a program. The type says how a resource is made and what it
//! holds. The name is the one that shaders give in `#bind`.

use std::marker::PhantomData;
use wgpu::TextureFormat;

pub(crate) trait Handle: Copy {
    fn name(self) -> &'static str;
}

/// The handle of any kind of buffer.
pub(crate) trait BufferHandle: Handle {}

macro_rules! handles {
    ($($(#[$doc:meta])* $handle:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Debug, PartialEq)]
        pub(crate) struct $handle<T>(&'static str, PhantomData<T>);

        impl<T> $handle<T> {
            pub const fn named(name: &'static str) -> Self {
                Self(name, PhantomData)
            }
        }

        impl<T> Clone for $handle<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $handle<T> {}

        impl<T> Handle for $handle<T> {
            fn name(self) -> &'static str {
                self.0
            }
        }
    )*};
}

handles! {
    /// A uniform buffer of one `T` or an array of them.
    Uniform,
    /// A storage buffer of `T`s, which can also be read back or drawn from.
    Storage,
    /// An array of `T`s in a texture, one to a texel, which shaders read through the texture cache.
    Texture,
}

impl<T> BufferHandle for Uniform<T> {}
impl<T> BufferHandle for Storage<T> {}

impl<T> Storage<T> {
    /// The same buffer, for code that does not care what it holds.
    pub const fn untyped(self) -> Storage<u8> {
        Storage::named(self.0)
    }
}

/// A buffer of workgroup counts, three to a dispatch, that a shader writes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indirect(pub &'static str);

impl Handle for Indirect {
    fn name(self) -> &'static str {
        self.0
    }
}

impl BufferHandle for Indirect {}

/// A pass outside the step, which runs only when it is asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OnDemand(pub &'static str);

pub(crate) trait Texel: bytemuck::Pod {
    const FORMAT: TextureFormat;
}

impl Texel for u32 {
    const FORMAT: TextureFormat = TextureFormat::R32Uint;
}

/// Four bytes that a shader reads as one word.
impl Texel for [u8; 4] {
    const FORMAT: TextureFormat = TextureFormat::R32Uint;
}

impl Texel for [u16; 4] {
    const FORMAT: TextureFormat = TextureFormat::Rgba16Uint;
}

impl Texel for [u32; 4] {
    const FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
}

impl Texel for [f32; 4] {
    const FORMAT: TextureFormat = TextureFormat::Rgba32Float;
}

impl Texel for glam::Vec4 {
    const FORMAT: TextureFormat = TextureFormat::Rgba32Float;
}
