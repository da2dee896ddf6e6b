#![no_std]
#![no_main]

septet_rt::arm7_main!();
