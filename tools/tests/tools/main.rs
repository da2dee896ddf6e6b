//! The library and the `septet` command, on files.

mod archives;
mod bank_text;
mod beatnik;
mod classic;
mod command_line;
mod damage;
mod folders;
mod instruments;
mod limits;
mod midi;
mod modules;
mod nitro;
mod saved_forms;
mod soundbank;
mod soundfont;
mod text_sequences;
mod waves;
