//! Shaders and scenes are embedded by folder, which cargo does not watch by itself.

fn main() {
    println!("cargo::rerun-if-changed=shaders");
    println!("cargo::rerun-if-changed=scenes");
}
