/* The names and the order of BlocksDS's map of the ARM7. */
ENTRY(_start)
PHDRS { crt0 PT_LOAD; arm7 PT_LOAD; }
MEMORY {
    ewram : ORIGIN = 0x02380000, LENGTH = 256K
    iwram : ORIGIN = 0x037F8000, LENGTH = 96K
}
__sp_usr = 0x0380FDC0;

SECTIONS {
    .crt0 : { KEEP(*(.crt0)) . = ALIGN(4); } > ewram :crt0
    .text : { __arm7_start__ = .; *(.text .text.*) . = ALIGN(4); } > iwram AT> ewram :arm7
    __arm7_lma__ = LOADADDR(.text);
    .rodata : { *(.rodata .rodata.*) . = ALIGN(4); } > iwram AT> ewram
    .data ALIGN(4) : {
        *(.data .data.*)
        . = ALIGN(4);
        __init_array_start = .;
        KEEP(*(.init_array))
        __init_array_end = .;
    } > iwram AT> ewram
    .bss ALIGN(4) (NOLOAD) : {
        __arm7_end__ = .;
        __bss_start__ = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4);
        __bss_end__ = .;
        __end__ = .;
    } > iwram
    /DISCARD/ : { *(.ARM.exidx*) }
}
