#!/bin/sh
# Finds or installs a Rust that can build for the DS, then hands over to the xtask crate.
# With no shell, `cargo x` does the same once Rust is installed.
set -eu
SEPTET_CALLER=$PWD
export SEPTET_CALLER
cd "$(dirname "$0")"

has_source() {
    [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]
} 2>/dev/null

is_complete() {
    has_source && cargo clippy -V && cargo fmt --version
} >/dev/null 2>&1

[ ! -d "$HOME/.cargo/bin" ] || PATH=$PATH:$HOME/.cargo/bin
if ! is_complete && command -v rustup >/dev/null; then
    echo "x: installing rust-src, clippy and rustfmt with rustup" >&2
    rustup component add rust-src clippy rustfmt >&2 || true
fi
if ! is_complete && command -v apt-get >/dev/null; then
    PATH=/usr/bin:$PATH
    if ! is_complete; then
        echo "x: installing Debian's Rust and lld with apt-get" >&2
        if [ "$(id -u)" = 0 ]; then as_root="env"; else as_root="sudo"; fi
        $as_root apt-get update -qq >&2
        $as_root apt-get install -y -qq rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld gcc >&2 || true
    fi
fi
if ! has_source; then
    echo "x: install Rust with rustup, and then run: rustup component add rust-src clippy rustfmt" >&2
    exit 1
fi

export CARGO_TARGET_DIR="$PWD/target"
if [ "${1:-}" = demo ]; then
    # The first thing that anyone waits for needs neither the septet command nor fast tools.
    cargo build --locked --bin xtask --config profile.dev.opt-level=0
else
    cargo build --locked
fi
exec target/debug/xtask "$@"
