#!/bin/sh
# Builds both programs and packs the ROM.
set -eu
cd "$(dirname "$0")"

# Rust ships no `core` for the DS's CPUs, so it is built from source, which needs this switch.
export RUSTC_BOOTSTRAP=1
[ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ] || rustup component add rust-src

cargo build --release -Zbuild-std=core --target-dir target --target armv4t-none-eabi -p arm7
cargo build --release -Zbuild-std=core --target-dir target --target armv5te-none-eabi -p game
septet rom --arm9 target/armv5te-none-eabi/release/game \
    --arm7 target/armv4t-none-eabi/release/arm7 -o tune.nds
