//! A bare folder of sounds, or a list of files, as a project.
//!
//! A folder is built by writing the `.sarc` that it stands for and compiling that, so the two can
//! never differ, and whoever outgrows the defaults starts from exactly what they had.
//!
//! 1. `listing` finds the files, and passes over what systems leave lying about.
//! 2. `role` tells from its contents what each file is, and `naming` gives it its id.
//! 3. `plan` puts them in order, finds clashes, and pairs each song with its bank.
//! 4. `text` writes the definition. The defaults that suit a game are all there.
//!
//! Nothing depends on the order in which a system lists files, or on how it stores accents.

mod build;
mod listing;
mod naming;
mod plan;
mod role;
mod text;

pub use build::{build_archive, build_files, folder_definition};
pub use naming::stem;
pub use text::spelling;
