/* On BlocksDS, link the ARM7 with -Wl,-T, and this file. It moves the code that Septet seldom runs out
   of work RAM, to 80 KiB below the end of the ARM9's heap. septet_blocksds.c copies it there, and on
   the ARM9 shortens the heap. The upper 32 KiB are left for a stack that outgrows the DTCM. */
PHDRS { septet PT_LOAD FLAGS(7); }

SECTIONS {
    /* The address is the same place on a DS, through a mirror, and on a DSi. */
    .main.septet 0x02FE0000 : AT(__arm7_lma__ + (__arm7_end__ - __arm7_start__)) {
        septet_main_ram_start = .;
        LONG(0x37545053) /* "SPT7", by which the ARM9 knows that the code is here */
        *(.main.septet)
        . = ALIGN(4);
        septet_main_ram_end = .;
    } :septet
    septet_main_ram_load = LOADADDR(.main.septet);
}

ASSERT(SIZEOF(.main.septet) <= 0xC000, "Septet: its code outgrows the 48 KiB kept for it in main RAM")
