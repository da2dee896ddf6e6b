//! The command, built for Windows and run under Wine.

use crate::outside::{messages, quick_build, target_folder};
use std::path::PathBuf;
use testkit::support::{Folder, assert_has, sine};
use testkit::{command, install, output, path};

const TARGET: &str = "x86_64-pc-windows-gnu";
const SOUNDS: &str = "m\u{FA}sica y m\u{E1}s";

/// Rust asks this library for random bytes. Wine 8 lacks it, and has the older call.
const RANDOM_BYTES_STAND_IN: &str = "
    #include <windows.h>
    BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
    __declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
        return SystemFunction036(bytes, (ULONG)count);
    }";

/// Builds `septet.exe` into `folder`.
fn build_command(folder: &Folder) {
    let gcc =
        install::program("x86_64-w64-mingw32-gcc", Some("gcc-mingw-w64-x86-64-win32")).unwrap();
    // With `std` built from source, no other toolchain has to be installed.
    let arguments = format!("build --locked -Zbuild-std --target {TARGET} -p septet-tools");
    messages(&mut quick_build(&path(""), &arguments), true);
    let built: PathBuf = target_folder().join(TARGET).join("debug/septet.exe");
    std::fs::copy(built, folder.path("septet.exe")).unwrap();
    folder.write("random.c", RANDOM_BYTES_STAND_IN.as_bytes());
    folder.run(gcc, "-shared random.c -o bcryptprimitives.dll -ladvapi32");
}

#[track_caller]
fn under_wine(folder: &Folder, arguments: &[&str]) -> String {
    let mut wine = command(install::program("wine", Some("wine wine64")).unwrap(), "septet.exe");
    wine.args(arguments).current_dir(folder.path(""));
    wine.env("WINEPREFIX", path("target/tools/wine")).env("WINEDEBUG", "-all");
    // Wine takes the encoding of file names from the locale, and need not offer to install .NET.
    wine.env("LC_ALL", "C.UTF-8").env("WINEDLLOVERRIDES", "mscoree,mshtml=");
    output(&mut wine).unwrap()
}

/// A loop and a rate that need resampling, a stream, and the names and line ends of Windows.
fn write_sounds(folder: &Folder) {
    let write = |name: &str, bytes: &[u8]| folder.write(&format!("{SOUNDS}/{name}"), bytes);
    let bank = "@INSTLIST\r\nLEAD : ADPCM, \"ondas\\Se\u{F1}al.wav\", an4, 120, 100, 90, 110\r\n";
    write("Banda.BNK", bank.as_bytes());
    write("ondas/Se\u{F1}al.wav", &sine(440.0, 22050.0, 1500, Some(498..1500)).to_wav());
    write("Canci\u{F3}n 1.smft", b"prg LEAD\r\nan4 127, 24\r\ncn5 100, 24\r\n");
    write("efectos/gran salto.WAV", &sine(700.0, 96000.0, 20_000, None).to_wav());
    write("Streams/lluvia.wav", &sine(300.0, 32000.0, 9000, None).to_wav());
    write("Thumbs.db", b"");
}

#[test]
fn the_command_gives_the_same_bytes_on_windows() {
    let folder = Folder::new(&[]);
    build_command(&folder);
    write_sounds(&folder);
    let examples = path("examples/selftest/selftest.sarc").display().to_string();
    let runs: [&[&str]; 5] = [
        &["build", &format!("./{SOUNDS}/"), "-o", "OUT/a b/sound.sdat"],
        &["build", SOUNDS, "--budget", "6K", "-o", "OUT/small.sdat"],
        &["sarc", SOUNDS, "-o", "OUT/a b/sound.sarc"],
        &["render", SOUNDS, "SEQ_CANCI_N_1", "-o", "OUT/canci\u{F3}n.wav"],
        &["build", &examples, "-o", "OUT/selftest.sdat"],
    ];
    for arguments in runs {
        let mut native = command(testkit::support::septet_command(), "");
        native.args(arguments.iter().map(|argument| argument.replace("OUT", "linux")));
        output(native.current_dir(folder.path(""))).unwrap();
        let respell = |argument: &&str| argument.replace("OUT", "windows").replace('/', "\\");
        let respelt: Vec<_> = arguments.iter().map(respell).collect();
        under_wine(&folder, &respelt.iter().map(String::as_str).collect::<Vec<_>>());
    }
    let outputs = ["a b/sound.sdat", "a b/sound.h", "a b/sound.rs", "a b/sound.sarc"];
    for name in outputs.into_iter().chain(["small.sdat", "canci\u{F3}n.wav", "selftest.sdat"]) {
        let on = |system| folder.read(&format!("{system}/{name}"));
        assert!(on("windows") == on("linux"), "{name} differs");
    }
    assert_has(&under_wine(&folder, &["info", "windows\\a b\\sound.sarc"]), "SFX_GRAN_SALTO");

    under_wine(&folder, &["new", "juegos\\mi juego", "--git", "ssh://git/septet", "--rev", "abc"]);
    assert_has(&folder.text("juegos/mi juego/runner/src/main.rs"), "\"mi_juego\"");
}
