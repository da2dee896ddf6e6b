//! Imports run one way: down the layers, and never round in a circle.

mod imports;
mod order;
mod source;

use imports::Crate;
use order::{Layers, broken_rules};

const DRIVER: &[Layers] = &[
    Layers {
        folder: "",
        lowest_first: &["hint", "units", "format", "engine", "mixer", "protocol", "arm7", "arm9"],
    },
    Layers {
        folder: "engine",
        lowest_first: &["math", "io", "budget", "voices", "sequencer", "direct"],
    },
];

const TOOLS: &[Layers] = &[Layers {
    folder: "",
    lowest_first: &[
        "base", "text", "wave", "bank", "sequence", "sdat", "preview", "plot", "import", "project",
        "info", "rom", "game", "cli",
    ],
}];

#[track_caller]
fn assert_in_order(folder: &str, layers: &[Layers]) {
    let imports = Crate::read(&testkit::path(folder)).imports();
    assert!(imports.len() > 10, "the imports of {folder} were not found");
    let broken = broken_rules(&imports, layers);
    assert!(broken.is_empty(), "in {folder}:\n{}", broken.join("\n"));
}

#[test]
fn the_drivers_imports_run_one_way() {
    assert_in_order("driver/src", DRIVER);
}

#[test]
fn the_tools_imports_run_one_way() {
    assert_in_order("tools/src", TOOLS);
}

#[test]
fn the_runtime_and_the_c_library_have_no_circles() {
    assert_in_order("driver/rt/src", &[]);
    assert_in_order("driver/c/src", &[]);
}

fn broken_rules_of(files: &[(&str, &str)]) -> Vec<String> {
    let layers = [Layers { folder: "", lowest_first: &["low", "high"] }];
    broken_rules(&Crate::of(files.iter().copied()).imports(), &layers)
}

#[test]
fn an_import_that_points_up_is_named_even_through_a_re_export() {
    let broken = broken_rules_of(&[
        ("lib.rs", "pub use high::*;"),
        ("high/mod.rs", "pub use self::part::{Other, Thing as Renamed};"),
        ("high/part.rs", "pub struct Thing;"),
        ("low.rs", "fn f() { crate::Renamed::new(); } #[cfg(test)] mod tests { use crate::high; }"),
    ]);
    assert_eq!(broken, ["low.rs imports `crate::Renamed::new`, but `high` is above `low`"]);
}

#[test]
fn a_circle_is_named_by_its_imports() {
    let broken = broken_rules_of(&[
        ("low/mod.rs", "use a::A; pub struct Shared;"),
        ("low/a.rs", "use super::{b::B, c::C}; pub struct A;"),
        ("low/b.rs", "use crate::low::Shared; pub struct B;"),
        ("low/c.rs", "pub struct C;"),
    ]);
    let [circle] = &broken[..] else { panic!("{broken:?}") };
    for import in
        ["mod.rs imports `a::A`", "a.rs imports `super::b::B`", "b.rs imports `crate::low"]
    {
        assert!(circle.contains(import), "{circle}");
    }
}

#[test]
fn a_new_part_must_be_given_its_place() {
    let broken = broken_rules_of(&[("low.rs", "pub struct A;"), ("new.rs", "use crate::low::A;")]);
    assert_eq!(broken, ["`new` has no place in the order of layers"]);
}
