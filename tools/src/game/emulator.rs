//! Finds the emulators that are installed: one with a window, and a core that needs none.

use crate::base::paths::names_in;
use std::env::{split_paths, var_os};
use std::path::{Path, PathBuf};

/// The better one first.
const EMULATORS: [&str; 2] = ["melonds", "desmume"];

/// The program that `SEPTET_EMULATOR` names, or else one that is installed.
pub fn find() -> Option<PathBuf> {
    if let Some(chosen) = var_os("SEPTET_EMULATOR").filter(|chosen| !chosen.is_empty()) {
        return Some(chosen.into());
    }
    let folders = folders();
    EMULATORS
        .iter()
        .find_map(|emulator| folders.iter().find_map(|folder| find_in(folder, emulator)))
}

/// The search path, and then where each system's installers put programs that are not on it.
fn folders() -> Vec<PathBuf> {
    let mut folders: Vec<_> = split_paths(&var_os("PATH").unwrap_or_default()).collect();
    folders.extend(["/var/lib/flatpak/exports/bin", "/Applications"].map(PathBuf::from));
    let under = |variable, inner| Some(Path::new(&var_os(variable)?).join(inner));
    let personal = [
        under("HOME", ".local/share/flatpak/exports/bin"),
        under("HOME", "Applications"),
        under("ProgramFiles", ""),
        under("LOCALAPPDATA", "Programs"),
        under("LOCALAPPDATA", "Microsoft/WinGet/Links"),
    ];
    folders.extend(personal.into_iter().flatten());
    folders.retain(|folder| folder.is_absolute());
    folders
}

/// Looks in `folder`, and in a folder or a macOS bundle there that is named after the emulator.
fn find_in(folder: &Path, emulator: &str) -> Option<PathBuf> {
    let mut names = names_in(folder);
    names.sort();
    for name in names.iter().filter(|name| name.to_lowercase().contains(emulator)) {
        let path = folder.join(name);
        if path.is_file() && is_program_name(name, emulator) {
            return Some(path);
        }
        for inner in [path.join("Contents/MacOS"), path] {
            let mut names = names_in(&inner).into_iter();
            if let Some(name) = names.find(|name| is_program_name(name, emulator)) {
                return Some(inner.join(name));
            }
        }
    }
    None
}

/// Such as `melonDS`, `net.kuribo64.melonDS` or `DeSmuME_0.9.13_x64.exe`.
fn is_program_name(name: &str, emulator: &str) -> bool {
    let name = name.to_lowercase();
    let is_download = name.ends_with(".exe") || name.ends_with(".appimage");
    name.rsplit('.').next() == Some(emulator) || (is_download && name.starts_with(emulator))
}

/// DeSmuME's libretro core, where a system's packages or RetroArch would put it.
pub fn find_desmume_core() -> Option<PathBuf> {
    let mut folders =
        vec![PathBuf::from("/usr/lib/libretro"), PathBuf::from("/usr/lib64/libretro")];
    let architectures = names_in("/usr/lib".as_ref()).into_iter();
    folders.extend(architectures.map(|name| Path::new("/usr/lib").join(name).join("libretro")));
    for (variable, inner) in [
        ("HOME", ".config/retroarch/cores"),
        ("HOME", "Library/Application Support/RetroArch/cores"),
        ("APPDATA", "RetroArch/cores"),
        ("SystemDrive", "/RetroArch-Win64/cores"),
    ] {
        folders.extend(var_os(variable).map(|folder| Path::new(&folder).join(inner)));
    }
    let name = format!("desmume_libretro{}", std::env::consts::DLL_SUFFIX);
    folders.into_iter().map(|folder| folder.join(&name)).find(|core| core.is_file())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::write_files;

    #[test]
    fn an_emulator_is_found_as_each_system_installs_it() {
        for (program, emulator) in [
            ("melonDS", "melonds"),
            ("net.kuribo64.melonDS", "melonds"),
            ("melonDS.app/Contents/MacOS/melonDS", "melonds"),
            ("DeSmuME/DeSmuME_0.9.13_x64.exe", "desmume"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let files = ["desmume-cli", "melonDS.ini", program]
                .map(|name| (folder.path().join(name), vec![]));
            write_files(&files).unwrap();
            assert_eq!(find_in(folder.path(), emulator), Some(folder.path().join(program)));
        }
    }
}
