/* The ARM7 runs from shared work RAM and on into its own, with no wait states.
   Loaders accept at most 0xFE00 bytes there. The stack is at the top, below the BIOS's words. */
MEMORY { wram : ORIGIN = 0x037F8000, LENGTH = 0xFE00 }
ENTRY(_start)
__stack_top = 0x0380FD00;

SECTIONS {
    .text : { KEEP(*(.start)) *(.text .text.*) . = ALIGN(4); } > wram
    .rodata : { *(.rodata .rodata.*) . = ALIGN(4); } > wram
    .data : { *(.data .data.*) . = ALIGN(4); } > wram
    .bss (NOLOAD) : ALIGN(4) { __bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); __bss_end = .; } > wram
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
}
