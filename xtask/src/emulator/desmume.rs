//! Drives DeSmuME's libretro core through its C interface.

#![allow(unsafe_code)]

use anyhow::{Context, Result, bail, ensure};
use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

struct State {
    folder: Option<CString>,
    sound: Vec<i16>,
    screen: Vec<u16>,
    buttons: u32,
}

fn state() -> MutexGuard<'static, State> {
    static STATE: Mutex<State> =
        Mutex::new(State { folder: None, sound: Vec::new(), screen: Vec::new(), buttons: 0 });
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

#[repr(C)]
struct Game(*const c_char, *const c_void, usize, *const c_char);

unsafe extern "C" fn environment(request: u32, data: *mut c_void) -> bool {
    const SYSTEM_FOLDER: u32 = 9;
    const PIXEL_FORMAT: u32 = 10;
    const VARIABLE: u32 = 15;
    const SAVE_FOLDER: u32 = 31;
    let strings = data.cast::<*const c_char>();
    // SAFETY: libretro passes a place for a string for a folder, and a key then a value for a variable.
    unsafe {
        match request {
            SYSTEM_FOLDER | SAVE_FOLDER => {
                *strings = state().folder.as_deref().unwrap_or(c".").as_ptr()
            }
            VARIABLE if CStr::from_ptr(*strings) == c"desmume_cpu_mode" => {
                *strings.add(1) = c"interpreter".as_ptr()
            }
            _ => return request == PIXEL_FORMAT,
        }
    }
    true
}

unsafe extern "C" fn video(pixels: *const u16, width: u32, height: u32, pitch: usize) {
    if !pixels.is_null() && pitch == 2 * width as usize {
        // SAFETY: the core passes this many pixels.
        state().screen =
            unsafe { std::slice::from_raw_parts(pixels, (width * height) as usize) }.into();
    }
}

unsafe extern "C" fn audio(samples: *const i16, frames: usize) -> usize {
    // SAFETY: the core passes this many pairs.
    state().sound.extend(unsafe { std::slice::from_raw_parts(samples, 2 * frames) });
    frames
}

extern "C" fn one_frame(left: i16, right: i16) {
    state().sound.extend([left, right]);
}

extern "C" fn poll() {}

extern "C" fn input(port: u32, device: u32, _: u32, button: u32) -> i16 {
    const JOYPAD: u32 = 1;
    (port == 0 && device == JOYPAD && button < 16 && state().buttons >> button & 1 != 0).into()
}

/// Takes the same arguments as `melonds.mjs`, and also saves the last picture.
pub fn main(arguments: &[String]) -> Result<()> {
    let [core, rom, frames, out, presses @ ..] = arguments else { bail!("too few arguments") };
    let presses = presses
        .iter()
        .map(|press| press.split(':').map(str::parse).collect())
        .collect::<Result<Vec<Vec<u32>>, _>>()?;
    let (rom, mut saved) = (CString::new(&**rom)?, Vec::<u8>::new());
    state().folder = Some(CString::new(&**out)?);
    // SAFETY: each function is called with its signature in libretro.h, in the order that it lays down.
    unsafe {
        let core = std::mem::ManuallyDrop::new(libloading::Library::new(core)?);
        let callbacks = [
            ("environment", environment as *const ()),
            ("video_refresh", video as _),
            ("audio_sample", one_frame as _),
            ("audio_sample_batch", audio as _),
            ("input_poll", poll as _),
            ("input_state", input as _),
        ];
        for (name, callback) in callbacks {
            core.get::<unsafe extern "C" fn(*const ())>(format!("retro_set_{name}"))?(callback);
        }
        core.get::<unsafe extern "C" fn()>("retro_init")?();
        let game = Game(rom.as_ptr(), std::ptr::null(), 0, std::ptr::null());
        ensure!(
            core.get::<unsafe extern "C" fn(&Game) -> bool>("retro_load_game")?(&game),
            "DeSmuME refuses the ROM"
        );
        for frame in 0..frames.parse()? {
            state().buttons = presses
                .iter()
                .filter(|press| (press[0]..=press[1]).contains(&frame))
                .fold(0, |held, press| held | 1 << press[2]);
            core.get::<unsafe extern "C" fn()>("retro_run")?();
        }
        saved.resize(core.get::<unsafe extern "C" fn() -> usize>("retro_serialize_size")?(), 0);
        core.get::<unsafe extern "C" fn(*mut u8, usize) -> bool>("retro_serialize")?(
            saved.as_mut_ptr(),
            saved.len(),
        );
    }
    // The core offers no view of memory, but a saved state has it after this tag and its size.
    let ram = saved
        .windows(12)
        .position(|it| it == b"WRAM\x01\0\0\0\0\0\x40\0")
        .context("the saved state has no main RAM")?
        + 12;
    let (state, out) = (state(), Path::new(out));
    let colours = state
        .screen
        .iter()
        .flat_map(|pixel| [pixel >> 11 << 3, (pixel >> 5 & 63) << 2, (pixel & 31) << 3]);
    std::fs::write(out.join("screen"), colours.map(|part| part as u8).collect::<Vec<_>>())?;
    std::fs::write(out.join("ram"), &saved[ram..ram + (4 << 20)])?;
    Ok(std::fs::write(out.join("sound"), bytemuck::cast_slice(&state.sound))?)
}
