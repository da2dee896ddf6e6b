/* The ARM9's program, all in main RAM. */
ENTRY(_start)

SECTIONS {
    .text 0x02000000 : { KEEP(*(.crt0)) *(.text .text.*) }
    .data : {
        *(.rodata .rodata.* .data .data.*)
        . = ALIGN(4);
        __init_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
        KEEP(*(.init_array))
        __init_array_end = .;
    }
    .bss (NOLOAD) : { __bss_start__ = .; *(.bss .bss.* COMMON) . = ALIGN(4); __bss_end__ = .; }
    /DISCARD/ : { *(.ARM.exidx*) }
}
