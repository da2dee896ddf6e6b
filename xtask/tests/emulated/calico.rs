//! The calico template and adapter, on the host with the stand-in in `sdks/calico`.

use crate::c_package::folder_with_package;
use testkit::support::assert_has;

/// Builds one of the template's programs, runs it through the stand-in's frames, and returns the
/// calls that it made.
fn calls(main: &str, defines: &str, frames: &str) -> String {
    let stand_in = xtask::path("xtask/tests/sdks/calico");
    let folder = folder_with_package(&[("build/sound.sdat", b""), ("sound.h", b"#define THEME 0")]);
    std::os::unix::fs::symlink(stand_in, folder.path("calico")).unwrap();
    let sources = format!(
        "sdk/template/{main} sdk/adapters/septet_calico.c calico/calico.c calico/septet_mock.c"
    );
    let options = "-std=gnu2x -Wall -Wextra -Werror -I. -Isdk/include -Icalico/include";
    folder.run("cc", &format!("{options} {defines} {sources} -o program"));
    let printed = xtask::output(xtask::command(folder.path("program"), "").env("FRAMES", frames));
    printed.unwrap().lines().collect::<Vec<_>>().join(", ")
}

#[test]
fn the_arm7_starts_every_stock_service_and_wifi_if_asked() {
    const STOCK: &str = "settings, keypad, clock, power, storage, touch, sound, microphone";
    assert_eq!(calls("arm7/calico.c", "-DARM7 -DWIFI=0", ""), format!("{STOCK}, shutdown, tick"));
    assert_has(&calls("arm7/calico.c", "-DARM7 -DWIFI=1", ""), &format!("{STOCK}, wireless"));
}

#[test]
fn the_driver_sleeps_with_the_console_and_hears_of_ticks_that_were_dropped() {
    let calls = calls("arm7/calico.c", "-DARM7", "tsgt");
    // Of the 20 that come at once, the mailbox holds 16.
    let made_up = "tick, ".repeat(16);
    let wanted =
        format!("tick, driver sleeps, asleep, driver wakes, lost 4, {made_up}tick, shutdown");
    assert_has(&calls, &wanted);
}

#[test]
fn the_arm9_sleeps_and_exits_when_calico_says() {
    assert_eq!(calls("source/main.c", "-DARM9", "tst"), "play, update, asleep, update, update");
}

#[test]
fn a_program_that_overlaps_the_flashcarts_driver_fails_to_link_and_says_why() {
    xtask::install::program("make", None).unwrap();
    let folder = folder_with_package(&[("empty.c", b"")]);
    let plan = "--dry-run -C sdk/template -f Makefile.calico build/arm7.elf";
    assert_has(&folder.run("make", plan), "../adapters/septet_calico.ld");

    let link = |work_ram_end: u32| {
        let arguments = format!(
            "-nostdlib -Wl,-e,0,--defsym=__wram_bss_end={work_ram_end} empty.c sdk/adapters/septet_calico.ld"
        );
        xtask::output(xtask::command("arm-none-eabi-gcc", &arguments).current_dir(folder.path("")))
    };
    link(0x0380_B000).unwrap();
    assert_has(&link(0x0380_B004).unwrap_err().to_string(), "files would fail on a flashcart");
}
