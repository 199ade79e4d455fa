//! Tells the linker the layout of the chip. Flags in `.cargo/config.toml` would be lost under `RUSTFLAGS`.

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    // This script of cortex-m-rt includes memory.x.
    println!("cargo::rustc-link-arg=-Tlink.x");
}
