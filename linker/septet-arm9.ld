/* The ARM9 runs from main RAM, up to the ARM7's program. Loaders keep what is above 0x023BFE00 for
   themselves while they load, so the stack and the logs go there. */
MEMORY { ram : ORIGIN = 0x02000000, LENGTH = 0x3A8000 }
ENTRY(_start)
__stack_top = 0x023F0000;

SECTIONS {
    .text : { KEEP(*(.start)) *(.text .text.*) . = ALIGN(4); } > ram
    .rodata : { *(.rodata .rodata.*) . = ALIGN(4); } > ram
    .data : { *(.data .data.*) __argv_start = .; *(.argv) __argv_end = .; . = ALIGN(4); } > ram
    .bss (NOLOAD) : ALIGN(4) { __bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); __bss_end = .; } > ram
    /* For data that is swapped for something of another length once the program is linked. */
    .last : { KEEP(*(.last)) } > ram
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
}
