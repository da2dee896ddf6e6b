//! Compiles the `sound` folder whenever something in it changes.

fn main() {
    septet_tools::embed("sound");
}
