//! The ARM7's program, which is the sound driver and nothing else.

#![no_std]
#![no_main]

septet_rt::arm7_main!();
