//! The tests that go through public interfaces: the command, the crates and ROMs in emulators.

mod archives;
mod bank_text;
mod beatnik;
mod c_package;
mod classic;
mod client;
mod command_line;
mod conformance;
mod console;
mod damage;
mod examples;
mod instruments;
mod loading;
mod midi;
mod rig;
mod saved_forms;
mod soundfont;
mod streams;
mod support;
mod waves;
