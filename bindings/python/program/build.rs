//! `throng verify` reports the version of wgpu, which here comes from the wheel's lock file.

fn main() {
    println!("cargo::rerun-if-changed=../Cargo.lock");
    let lock = std::fs::read_to_string("../Cargo.lock").unwrap_or_default();
    let after_name = lock.split_once("name = \"wgpu\"").map_or("", |(_, rest)| rest);
    println!("cargo::rustc-env=WGPU_VERSION={}", after_name.split('"').nth(1).unwrap_or_default());
}
