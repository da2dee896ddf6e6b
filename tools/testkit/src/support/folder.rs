//! Runs the `septet` command and other programs on real files.

use super::build::{Sources, looped_sine};
use crate::{install, machine};
use std::ffi::OsStr;
use std::path::PathBuf;

/// A temporary folder. Arguments are split at spaces.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// It holds `sources` and `sine.wav`.
    pub fn new(sources: &Sources) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("sine.wav", &looped_sine());
        for (name, bytes) in sources {
            folder.write(name, bytes);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        septet_tools::write_files(&[(self.path(name), bytes.into())]).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Any program, which must succeed.
    #[track_caller]
    pub fn run(&self, program: impl AsRef<OsStr>, arguments: &str) -> String {
        machine::output(machine::command(program, arguments).current_dir(&self.0)).unwrap()
    }

    /// What the command prints, its messages last. It must end with `status`.
    #[track_caller]
    pub fn septet(&self, arguments: &str, status: i32) -> String {
        let mut command = machine::command(septet_command(), arguments);
        let output = command.current_dir(&self.0).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "septet {arguments}: {printed}");
        printed
    }

    /// Runs a part of `ndspy_check.py`.
    #[track_caller]
    pub fn ndspy(&self, arguments: &str) -> serde_json::Value {
        self.write("check.py", include_bytes!("../../ndspy_check.py"));
        let printed = self.run(install::python().unwrap(), &format!("check.py {arguments}"));
        serde_json::from_str(&printed).unwrap()
    }
}

/// The command that Cargo has built beside the running test.
pub fn septet_command() -> PathBuf {
    // A test program is in `deps`, one folder below the command.
    let test_program = std::env::current_exe().unwrap();
    let folder = test_program.ancestors().nth(2).unwrap();
    folder.join(format!("septet{}", std::env::consts::EXE_SUFFIX))
}

/// One of the reference archives or traces.
pub fn data(name: &str) -> Vec<u8> {
    std::fs::read(machine::path("driver/tests/data").join(name)).unwrap()
}
