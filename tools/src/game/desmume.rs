//! Drives DeSmuME's libretro core through its C interface, as `libretro.h` lays it down.

#![allow(unsafe_code)]

use crate::base::problem::{Problem, Result};
use crate::base::write_files;
use crate::wave::Audio;
use libloading::Library;
use std::ffi::{CStr, CString, c_char, c_void};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::ptr::null;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The console's.
pub const FRAMES_A_SECOND: f64 = 59.8261;
const SAMPLES_A_FRAME: f64 = 735.0;
const MAIN_RAM_BYTES: usize = 4 << 20;

/// What the core's callbacks read and write. They are given no pointer to it.
struct Frontend {
    folder: Option<CString>,
    sound: Vec<i16>,
    screen: Vec<u16>,
    /// A bit for each that is down.
    buttons: u32,
}

fn frontend() -> MutexGuard<'static, Frontend> {
    static FRONTEND: Mutex<Frontend> =
        Mutex::new(Frontend { folder: None, sound: Vec::new(), screen: Vec::new(), buttons: 0 });
    FRONTEND.lock().unwrap_or_else(PoisonError::into_inner)
}

#[repr(C)]
struct GameInfo {
    path: *const c_char,
    data: *const c_void,
    size: usize,
    meta: *const c_char,
}

#[repr(C)]
struct Variable {
    key: *const c_char,
    value: *const c_char,
}

unsafe extern "C" fn on_environment(request: u32, data: *mut c_void) -> bool {
    const SYSTEM_FOLDER: u32 = 9;
    const PIXEL_FORMAT: u32 = 10;
    const VARIABLE: u32 = 15;
    const SAVE_FOLDER: u32 = 31;
    match request {
        SYSTEM_FOLDER | SAVE_FOLDER => {
            let folder = frontend().folder.as_deref().unwrap_or(c".").as_ptr();
            // SAFETY: these requests pass a place for a string. The folder is set only once.
            unsafe { data.cast::<*const c_char>().write(folder) };
            true
        }
        VARIABLE => {
            // SAFETY: this request passes a variable.
            let variable = unsafe { &mut *data.cast::<Variable>() };
            // SAFETY: its key is a string.
            let is_cpu_mode = unsafe { CStr::from_ptr(variable.key) } == c"desmume_cpu_mode";
            if is_cpu_mode {
                variable.value = c"interpreter".as_ptr();
            }
            is_cpu_mode
        }
        _ => request == PIXEL_FORMAT,
    }
}

unsafe extern "C" fn on_picture(pixels: *const u16, width: u32, height: u32, pitch: usize) {
    if !pixels.is_null() && pitch == size_of::<u16>() * width as usize {
        // SAFETY: the core passes this many pixels.
        let pixels = unsafe { std::slice::from_raw_parts(pixels, (width * height) as usize) };
        frontend().screen = pixels.into();
    }
}

unsafe extern "C" fn on_samples(samples: *const i16, frames: usize) -> usize {
    // SAFETY: the core passes this many pairs.
    let samples = unsafe { std::slice::from_raw_parts(samples, 2 * frames) };
    frontend().sound.extend(samples);
    frames
}

extern "C" fn on_sample(left: i16, right: i16) {
    frontend().sound.extend([left, right]);
}

extern "C" fn on_poll() {}

extern "C" fn on_input(port: u32, device: u32, _index: u32, button: u32) -> i16 {
    const JOYPAD: u32 = 1;
    let is_down = button < 16 && frontend().buttons & 1 << button != 0;
    (port == 0 && device == JOYPAD && is_down).into()
}

/// A core with a ROM loaded. It is never unloaded, since the process ends with the run.
struct Core(ManuallyDrop<Library>);

impl Core {
    /// `None` if it refuses the ROM.
    ///
    /// # Safety
    /// `library` must be a libretro core that this process has not loaded yet.
    unsafe fn boot(library: &Path, rom: &CStr) -> Result<Option<Self>, libloading::Error> {
        let callbacks = [
            ("retro_set_environment", on_environment as *const ()),
            ("retro_set_video_refresh", on_picture as _),
            ("retro_set_audio_sample", on_sample as _),
            ("retro_set_audio_sample_batch", on_samples as _),
            ("retro_set_input_poll", on_poll as _),
            ("retro_set_input_state", on_input as _),
        ];
        let game = GameInfo { path: rom.as_ptr(), data: null(), size: 0, meta: null() };
        // SAFETY: each function is called with libretro's signature, in libretro's order.
        unsafe {
            let library = ManuallyDrop::new(Library::new(library)?);
            for (setter, callback) in callbacks {
                library.get::<unsafe extern "C" fn(*const ())>(setter)?(callback);
            }
            library.get::<unsafe extern "C" fn()>("retro_init")?();
            let load = library.get::<unsafe extern "C" fn(&GameInfo) -> bool>("retro_load_game")?;
            let is_loaded = load(&game);
            Ok(is_loaded.then_some(Self(library)))
        }
    }

    fn run_frame(&self) -> Result<(), libloading::Error> {
        // SAFETY: it has libretro's signature, and a ROM is loaded.
        unsafe { self.0.get::<unsafe extern "C" fn()>("retro_run")?() };
        Ok(())
    }

    fn save_state(&self) -> Result<Vec<u8>, libloading::Error> {
        type Serialize = unsafe extern "C" fn(*mut u8, usize) -> bool;
        // SAFETY: it has libretro's signature, and a ROM is loaded.
        let size =
            unsafe { self.0.get::<unsafe extern "C" fn() -> usize>("retro_serialize_size")?() };
        let mut state = vec![0; size];
        // SAFETY: as above, and the buffer has the size that is given.
        unsafe { self.0.get::<Serialize>("retro_serialize")?(state.as_mut_ptr(), size) };
        Ok(state)
    }
}

/// The core offers no view of memory, but a saved state has it after a tag and its size.
fn main_ram(saved_state: &[u8]) -> Option<&[u8]> {
    const TAG: &[u8] = b"WRAM\x01\0\0\0\0\0\x40\0";
    let tag_start = saved_state.windows(TAG.len()).position(|bytes| bytes == TAG)?;
    saved_state[tag_start + TAG.len()..].get(..MAIN_RAM_BYTES)
}

fn rgb565_to_bytes(pixel: u16) -> [u8; 3] {
    let red = pixel >> 11;
    let green = pixel >> 5 & 0x3F;
    let blue = pixel & 0x1F;
    [(red << 3) as u8, (green << 2) as u8, (blue << 3) as u8]
}

/// Runs a ROM with no screen, and leaves three files in `folder`: `ram`, which is main RAM at the
/// end; `screen`, the last picture as RGB; and `sound`, for [`to_audio`]. `buttons_at` gives the
/// buttons that are down in a frame, as libretro's bits.
///
/// # Errors
/// If the core cannot be loaded, or refuses the ROM.
///
/// # Safety
/// `core` must be a libretro core. It keeps global state, so a process may call this only once.
pub unsafe fn record(
    core: &Path,
    rom: &Path,
    frames: u32,
    folder: &Path,
    buttons_at: impl Fn(u32) -> u32,
) -> Result<()> {
    let unusable =
        |error| Problem::new(format!("is not DeSmuME's libretro core: {error}")).in_file(core);
    let c_string =
        |path: &Path| CString::new(path.as_os_str().as_encoded_bytes()).unwrap_or_default();
    let rom = c_string(rom);
    frontend().folder = Some(c_string(folder));
    // SAFETY: the caller vouches for the core.
    let booted = unsafe { Core::boot(core, &rom) };
    let core = booted.map_err(unusable)?.ok_or("DeSmuME refuses the ROM")?;
    for frame in 0..frames {
        frontend().buttons = buttons_at(frame);
        core.run_frame().map_err(unusable)?;
    }

    let state = core.save_state().map_err(unusable)?;
    let ram = main_ram(&state).ok_or("the emulator's saved state has no main RAM")?;
    let frontend = frontend();
    write_files(&[
        (folder.join("ram"), ram.into()),
        (
            folder.join("screen"),
            frontend.screen.iter().copied().flat_map(rgb565_to_bytes).collect(),
        ),
        (folder.join("sound"), bytemuck::cast_slice(&frontend.sound).into()),
    ])
}

/// The file `sound` of a recording.
pub fn to_audio(sound: &[u8]) -> Audio {
    let (samples, _) = sound.as_chunks();
    let side = |first| {
        let own = samples.iter().skip(first).step_by(2);
        own.map(|&bytes| i16::from_ne_bytes(bytes).into()).collect()
    };
    Audio::new(vec![side(0), side(1)], SAMPLES_A_FRAME * FRAMES_A_SECOND, None)
}
