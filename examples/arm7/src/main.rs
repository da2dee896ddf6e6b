//! The ARM7 program that every example uses: the driver and nothing else.

#![no_std]
#![no_main]

septet_rt::arm7_main!();
