#!/bin/sh
# Finds or installs a Rust that can build for the DS, then hands over to the xtask crate.
set -eu
SEPTET_CALLER=$PWD
export SEPTET_CALLER
cd "$(dirname "$0")"

is_complete() {
    [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ] && cargo clippy -V && cargo fmt --version
} >/dev/null 2>&1

[ ! -d "$HOME/.cargo/bin" ] || PATH=$PATH:$HOME/.cargo/bin
if ! is_complete && command -v rustup >/dev/null; then
    echo "x: installing rust-src, clippy and rustfmt with rustup" >&2
    rustup component add rust-src clippy rustfmt >&2 || true
fi
if ! is_complete; then
    PATH=/usr/bin:$PATH
    if ! is_complete; then
        echo "x: installing Debian's Rust and lld with apt-get" >&2
        if [ "$(id -u)" = 0 ]; then as_root="env"; else as_root="sudo"; fi
        $as_root apt-get update -qq >&2
        $as_root apt-get install -y -qq rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld gcc >&2
    fi
fi
if [ ! -x "$(rustc --print target-libdir)/../bin/rust-lld" ]; then
    export CARGO_TARGET_ARMV4T_NONE_EABI_LINKER=ld.lld
    export CARGO_TARGET_ARMV5TE_NONE_EABI_LINKER=ld.lld
fi

export CARGO_TARGET_DIR="$PWD/target"
cargo build --locked
exec target/debug/xtask "$@"
