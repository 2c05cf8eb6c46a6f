//! Shaders and scenes are embedded by folder, which cargo does not watch by itself. The program
//! also reports the version of wgpu, which wgpu does not tell.

fn main() {
    println!("cargo::rerun-if-changed=shaders");
    println!("cargo::rerun-if-changed=scenes");
    let lock = std::fs::read_to_string("Cargo.lock").unwrap_or_default();
    if !lock.is_empty() {
        println!("cargo::rerun-if-changed=Cargo.lock");
    }
    let entry = lock.lines().skip_while(|&line| line != r#"name = "wgpu""#).nth(1);
    let version = entry.and_then(|line| line.split('"').nth(1));
    println!("cargo::rustc-env=WGPU_VERSION={}", version.unwrap_or_default());
}
