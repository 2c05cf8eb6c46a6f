//! The block that ends `verify`: all that a bug report needs to say of the machine.

use std::env::consts::{ARCH, OS};
use std::ffi::OsString;
use throng::Gpu;

pub fn describe(gpu: &Gpu, arguments: &[OsString]) -> String {
    let info = gpu.device().adapter_info();
    let arguments = arguments.iter().map(|argument| {
        let argument = argument.to_string_lossy();
        let needs_quotes = argument.is_empty() || argument.contains(char::is_whitespace);
        if needs_quotes { format!("{argument:?}") } else { argument.into_owned() }
    });
    let rows = [
        ("throng", env!("CARGO_PKG_VERSION").into()),
        ("wgpu", env!("WGPU_VERSION").into()),
        ("OS", format!("{OS} {ARCH}")),
        ("adapter", format!("{} ({:04x}:{:04x})", info.name, info.vendor, info.device)),
        ("back end", info.backend.to_string()),
        ("device type", format!("{:?}", info.device_type)),
        ("driver", info.driver),
        ("driver info", info.driver_info),
        ("Mesa workarounds", if gpu.uses_workarounds() { "on" } else { "off" }.into()),
        ("arguments", Vec::from_iter(arguments).join(" ")),
    ];
    let lines = rows.map(|(name, value): (&str, String)| {
        format!("\n  {name:<17} {}", if value.is_empty() { "not reported" } else { &value })
    });
    format!("For a bug report:{}", lines.concat())
}
