//! Compiles each example's sound.

fn main() {
    for name in ["hello", "effects", "adaptive", "levels", "streaming", "instruments", "selftest"] {
        septet_tools::embed(format!("{name}/{name}.sarc"));
    }
}
