//! Tests of the public API and the program, in one binary because linking wgpu is slow.

mod support;
