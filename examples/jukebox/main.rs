//! Browses and plays any archive. `./x jukebox` puts one in.

#![no_std]
#![no_main]

use panel::{ACCENT, INK, PAPER, print};
use septet::format::archive::{Directory, Kind, Names};
use septet::{Error, Handle, Meters, SequenceId, Sound, TICK_CYCLES};
use septet_rt::{Arm9, Buttons, Colour, Input, fill, wait_for_vblank};

septet_rt::entry!(main);

const ROWS: usize = 12;

/// The archive is part of the program, because most flashcarts cannot read a ROM's files.
#[repr(C, align(32))]
struct Slot {
    tag: [u8; 8],
    len: u32,
    first_sequence: u32,
    reserved: [u8; 16],
    archive: [u8; 0x3B_0000],
}

// The section only says where start-up's memory map puts it.
#[allow(unsafe_code)]
#[unsafe(link_section = ".last")]
static SLOT: Slot = Slot {
    tag: *b"SEPTJUKE",
    len: 0,
    first_sequence: u32::MAX,
    reserved: [0; 16],
    archive: [0; _],
};

fn main() -> Result<(), Error> {
    let slot = core::hint::black_box(&SLOT);
    let archive = &slot.archive[..slot.len as usize];
    let numbers = Directory::of(archive)
        .map(|it| move || it.numbers(Kind::Sequence))
        .ok_or(Error::BadData)?;
    panel::open("Septet jukebox", &[]);
    print(23, INK, format_args!("A play   START pause   B stop"));
    let mut sound = Sound::new(Arm9, septet_rt::memory!(septet::MIN_MEMORY))?;
    sound.start()?;
    sound.mount(archive)?;
    sound.set_meters(true)?;

    let (count, first) =
        (numbers().count().max(1), numbers().position(|it| u32::from(it) == slot.first_sequence));
    let (mut cursor, mut shown, mut music, mut paused) =
        (first.unwrap_or(0), None, Handle::NONE, false);
    let (mut input, mut refusal, mut load) = (Input::default(), None, [0; 16]);
    for frame in 0usize.. {
        let pressed = if frame == 0 && first.is_some() { Buttons::A } else { input.scan() };
        match pressed {
            Buttons::UP => cursor = (cursor + count - 1) % count,
            Buttons::DOWN => cursor = (cursor + 1) % count,
            Buttons::LEFT => cursor = cursor.saturating_sub(ROWS),
            Buttons::RIGHT => cursor = (cursor + ROWS).min(count - 1),
            Buttons::B => sound.stop(music)?,
            Buttons::A => {
                sound.stop(music)?;
                let started = numbers()
                    .nth(cursor)
                    .ok_or(Error::NotFound)
                    .and_then(|it| sound.play(SequenceId(it)));
                (music, refusal, paused) = (started.unwrap_or(Handle::NONE), started.err(), false);
            }
            Buttons::START => {
                paused = !paused;
                if paused { sound.pause(music) } else { sound.resume(music) }?;
            }
            _ => {}
        }
        if shown.replace(cursor) != Some(cursor) {
            draw_list(numbers(), Names::of(archive), cursor);
        }
        let meters = sound.meters();
        draw_meters(&meters);
        load[frame % 16] = meters.tick_cycles;
        if frame % 16 == 15 {
            let state = if !sound.is_playing(music) {
                "Stopped"
            } else if paused {
                "Paused"
            } else {
                "Playing"
            };
            let tenths = load.iter().sum::<u32>() / 16 * 1000 / TICK_CYCLES;
            match refusal {
                Some(error) => print(15, ACCENT, format_args!("{error}")),
                None => print(
                    15,
                    ACCENT,
                    format_args!("{state:<16}ARM7 load {:2}.{}%", tenths / 10, tenths % 10),
                ),
            }
        }
        sound.update()?;
        wait_for_vblank();
    }
    Ok(())
}

fn draw_list(numbers: impl Iterator<Item = u16>, names: Names, cursor: usize) {
    let mut page = numbers.skip(cursor / ROWS * ROWS);
    for row in 0..ROWS {
        let (mark, colour) = if row == cursor % ROWS { ('>', ACCENT) } else { (' ', INK) };
        match page.next().map(|number| (number, names.name(Kind::Sequence, number).unwrap_or(b"")))
        {
            Some((number, name)) => {
                print(2 + row, colour, format_args!("{mark}{number:4} {}", name.escape_ascii()))
            }
            None => print(2 + row, INK, format_args!("")),
        }
    }
}

/// Four pixels for each 6 dB.
fn draw_meters(meters: &Meters) {
    const BOTTOM: usize = 180;
    for (channel, loudness) in meters.loudness.into_iter().enumerate() {
        let height = loudness
            .map_or(1, |loudness| 2 + (u32::from(loudness) + 1).pow(2).ilog2() as usize * 2);
        let columns = 16 * channel + 2..16 * channel + 14;
        fill(columns.clone(), BOTTOM - 48..BOTTOM - height, PAPER);
        fill(
            columns,
            BOTTOM - height..BOTTOM,
            if loudness.is_some() { ACCENT } else { Colour::new(10, 11, 15) },
        );
    }
}
