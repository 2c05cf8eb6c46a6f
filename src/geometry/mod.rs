//! Algorithms on plain data. They know nothing of scenes.

pub(crate) mod assignment;
pub(crate) mod city;
pub(crate) mod floor;
mod flow_field;
mod noise;
pub(crate) mod obstacles;
mod polyline;
pub(crate) mod routes;
mod space;

pub(crate) use flow_field::FlowField;
pub(crate) use noise::Noise;
pub(crate) use polyline::{Polyline, TooManyPoints};
pub(crate) use space::{Space, within_a_turn};
