/* The ARM7's program is loaded at the top of what loaders allow in main RAM. What a usual tick does
   not run stays there, with the larger tables. Start-up copies the rest to shared work RAM and on
   into the ARM7's own, which have no wait states. The stack is at the top, below the BIOS's words. */
MEMORY {
    main : ORIGIN = 0x023A8000, LENGTH = 0x17E00
    wram : ORIGIN = 0x037F8000, LENGTH = 0x16000
    /* Between the two logs. */
    buffers : ORIGIN = 0x023F4020, LENGTH = 0x4000
}
ENTRY(_start)
__stack_top = 0x0380FD00;

SECTIONS {
    .text.main : { KEEP(*(.start)) *(.text.unlikely .text.unlikely.* .text.*memset* .text.*memclr*) . = ALIGN(4); } > main
    .rodata.main : { *(.rodata.*PITCH_FRACTION* .rodata.*AMPLITUDES* .rodata.*_LEVEL* .rodata.*FALL* .rodata.*ATTACK_MULTIPLIER*) . = ALIGN(4); } > main
    .bss.main (NOLOAD) : ALIGN(4) {
        __main_bss_start = .; *(.bss.septet_main_ram) . = ALIGN(4); __main_bss_end = .;
    } > buffers

    .text : { __wram_start = .; *(.text .text.*) . = ALIGN(4); } > wram AT> main
    /* Placed by address, so that the image has the same gaps for alignment as work RAM. */
    .rodata : AT(LOADADDR(.text) + ADDR(.rodata) - ADDR(.text)) { *(.rodata .rodata.*) . = ALIGN(4); } > wram
    .data : AT(LOADADDR(.text) + ADDR(.data) - ADDR(.text)) { *(.data .data.*) . = ALIGN(4); } > wram
    .bss (NOLOAD) : ALIGN(4) { __bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); __bss_end = .; } > wram
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
}
__wram_image = LOADADDR(.text);
ASSERT(LOADADDR(.data) + SIZEOF(.data) <= ORIGIN(main) + LENGTH(main), "the ARM7's program is over 95 KiB")
