//! Gives each program its linker script.

fn main() {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    for program in ["vm", "instructions", "no_panic", "defmt_log"] {
        // cortex-m-rt's script, which reads `memory.x`.
        println!("cargo::rustc-link-arg-bin={program}=-Tlink.x");
    }
    println!("cargo::rustc-link-arg-bin=size=-Tminimal.x");
    if std::env::var_os("CARGO_FEATURE_DEFMT").is_some() {
        println!("cargo::rustc-link-arg-bins=-Tdefmt.x");
    }
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rerun-if-changed=minimal.x");
}
