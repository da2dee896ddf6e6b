@ The ARM9's entry point, and the routines that cpu.rs declares. The stores to p15 set up the
@ protection unit, the caches and the DTCM, as GBATEK's "ARM CP15" chapters describe.

    .section .start, "ax"
    .arm
    .global _start
    .type _start, %function
_start:
    @ This opening must not look like a retail game's, or TWiLight Menu++ treats it as one.
    msr cpsr_c, #0xDF           @ system mode, interrupts masked
    mov r4, #0x04000000
    str r4, [r4, #0x208]        @ IME off
    mov r0, #3
    strb r0, [r4, #0x247]       @ all shared work RAM to the ARM7, which runs there

    @ What a loader left in the data cache is dropped. Written back, it would land on this program.
    mov r1, #0
    mcr p15, 0, r1, c7, c10, 4
    ldr r0, =0x2078             @ caches, protection unit and TCM off
    mcr p15, 0, r0, c1, c0, 0
    mcr p15, 0, r1, c7, c5, 0
    mcr p15, 0, r1, c7, c6, 0

    ldr r0, =0x0B00000A         @ DTCM: 16 KiB, clear of main RAM and its mirrors
    mcr p15, 0, r0, c9, c1, 0
    ldr r0, =0x04000033         @ region 0: registers and video memory, 64 MiB
    mcr p15, 0, r0, c6, c0, 0
    ldr r0, =0x0200002F         @ region 1: main RAM with its mirrors, uncached
    mcr p15, 0, r0, c6, c1, 0
    ldr r0, =0x0200002B         @ region 2: main RAM, cached
    mcr p15, 0, r0, c6, c2, 0
    ldr r0, =0x0B00001B         @ region 3: DTCM
    mcr p15, 0, r0, c6, c3, 0
    ldr r0, =0xFFFF001D         @ region 4: the BIOS
    mcr p15, 0, r0, c6, c4, 0
    mcr p15, 0, r1, c6, c5, 0
    mcr p15, 0, r1, c6, c6, 0
    mcr p15, 0, r1, c6, c7, 0
    mov r0, #0b100              @ only region 2 is cached and buffered
    mcr p15, 0, r0, c2, c0, 0
    mcr p15, 0, r0, c2, c0, 1
    mcr p15, 0, r0, c3, c0, 0
    ldr r0, =0x33333            @ all five may be read and written
    mcr p15, 0, r0, c5, c0, 2
    mcr p15, 0, r0, c5, c0, 3
    ldr r0, =0x1307D            @ DTCM, both caches and the protection unit on
    mcr p15, 0, r0, c1, c0, 0

    ldr r0, =0x02FFFE70         @ keep the loader's argv, which may lie among the statics
    ldmia r0, {{r0, r2, r3}}    @ its tag, its text and the text's length
    ldr r4, =0x5F617267
    cmp r0, r4
    mov r0, r2, lsr #24
    cmpeq r0, #2                @ only main RAM can be read
    movne r3, #0
    ldr r0, =__argv_start       @ the room is empty unless the game opens files
    ldr r4, =__argv_end
4:  cmp r0, r4
    cmpne r3, #0
    ldrbne r5, [r2], #1
    strbne r5, [r0], #1
    subne r3, r3, #1
    bne 4b

    ldr sp, =__stack_top
    ldr r0, =__bss_start        @ clear the statics
    ldr r2, =__bss_end
3:  cmp r0, r2
    strlo r1, [r0], #4
    blo 3b
    ldr r0, =septet_rt_init
    blx r0
    ldr r0, =septet_rt_main
    bx r0
    .pool

    .macro function name
    .global \name
    .type \name, %function
\name:
    .endm

    function septet_rt_halt
    mov r0, #0
    mcr p15, 0, r0, c7, c0, 4
    bx lr

    function septet_rt_clean    @ from r0 up to r1
    bic r0, r0, #31
1:  cmp r0, r1
    mcrlo p15, 0, r0, c7, c10, 1
    addlo r0, r0, #32
    blo 1b
    mov r0, #0
    mcr p15, 0, r0, c7, c10, 4
    bx lr

    function septet_rt_invalidate
    mcr p15, 0, r0, c7, c6, 1
    bx lr
