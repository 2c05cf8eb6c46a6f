//! Tests of the public API and the program, in one binary because linking wgpu is slow.

mod approaching;
mod avoiding;
mod avoiding_obstacles;
mod bad_scenes;
mod bundled;
mod combining;
mod commands;
mod flocking;
mod flows;
mod kinematic;
mod map_files;
mod maps;
mod motion;
mod obstacles;
mod orca;
mod overlays;
mod paths;
mod placing;
mod rendering;
mod scale;
mod spawning;
mod support;
mod targets;
mod turnover;
mod variety;
mod window;
