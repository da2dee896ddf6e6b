fn main() {
    septet_tools::embed("sound/sound.sarc");
}
