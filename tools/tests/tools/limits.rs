//! Input past a limit is refused quickly, with the limit named.

use testkit::support::{Folder, GATE, assert_has, septet_command};

/// The command takes a few MiB to start, and the costliest refusal here stays below this.
const MOST_MEMORY_KIB: u32 = 256 << 10;

/// Builds `bank` under `time`, which tells the most memory that the command held.
#[track_caller]
fn assert_refused_in_little_memory(folder: &Folder, bank: &str, cause: &str) {
    folder.write("x.bnk", bank.as_bytes());
    let time = testkit::install::program("time", None).unwrap();
    let mut command = testkit::command(time, "-q -f %M -o memory");
    command.arg(septet_command()).args(["build", "x.bnk"]).current_dir(folder.path(""));
    let output = command.output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stderr), cause);
    assert_eq!(output.status.code(), Some(1), "{cause}");
    let memory_kib: u32 = folder.text("memory").trim().parse().unwrap();
    assert!(memory_kib < MOST_MEMORY_KIB, "{cause}: {memory_kib} KiB");
}

#[test]
fn texts_that_nest_or_multiply_are_refused() {
    let folder = Folder::new(&[]);
    let refused = |bank: &str, cause| assert_refused_in_little_memory(&folder, bank, cause);
    refused(&format!("@INSTLIST\n{}0 : NULL", "(".repeat(100_000)), "limit of 64 deep");
    refused("#include \"x.bnk\"", "includes itself");

    let mut doubling_macros = String::new();
    for level in 0..40 {
        let next = level + 1;
        doubling_macros += &format!("#define M{level} M{next} M{next}\n");
        folder.write(&format!("{level}.h"), format!("#include \"{next}.h\"").as_bytes());
    }
    refused(&format!("{doubling_macros}M0"), "limit of");
    refused("#include \"0.h\"", "limit of 32 deep");

    for level in 0..30 {
        let doubling_include = format!("#include \"{}.i\"\n", level + 1).repeat(2);
        folder.write(&format!("{level}.i"), doubling_include.as_bytes());
    }
    folder.write("30.i", b"");
    refused("#include \"0.i\"", "limit of 2000000 words");
}

#[test]
fn huge_and_endless_files_are_not_read() {
    let folder = Folder::new(&[]);
    let refused = |bank: &str, cause| assert_refused_in_little_memory(&folder, bank, cause);
    std::fs::File::create(folder.path("huge")).unwrap().set_len(600 << 20).unwrap();
    refused("#include \"huge\"", "limit of 8 MiB");
    refused(&format!("@INSTLIST\n0 : PCM8, \"huge\", , {GATE}"), "limit of 512 MiB");
    refused(&format!("@INSTLIST\n0 : PCM8, \"/dev/zero\", , {GATE}"), "not a plain file");
}

#[test]
fn an_endless_rendering_is_refused_before_anything_is_read() {
    let refusal = Folder::new(&[]).septet("render a.smft --bank a.bnk --seconds 1e9 -o a.wav", 1);
    assert_has(&refusal, "limit of 3600 seconds");
}
