@ A loader at its worst: it leaves timers, DMA, the FIFO, interrupts and every channel running,
@ waits DELAY frames, and jumps to ENTRY.
    .arm
    .macro poke offset, value
    ldr r1, =0x04000000 + \offset
    ldr r2, =\value
    str r2, [r1]
    .endm

    msr cpsr_c, #0xDF
    poke 0x100, 0x00C0FF00
    poke 0x104, 0x00C1F000
    poke 0x0D4, 0x02000000
    poke 0x0D8, 0x02300000
    poke 0x0DC, (0xE7400010 - ARM7 * 0x10000000) & 0xDFFFFFFF | 0x08000000 * (1 - ARM7)
    poke 0x184, 0x8404
    poke 0x188, 0x00B80000      @ reads as a hello from a mailbox that is not one
    poke 0x188, 0x00B00000
    poke 0x188, 0xDEADBEEF
    poke 0x180, 0x4F00
    poke 0x210, 0xFFFFFFFF
    poke 0x208, 1
.if ARM7
    poke 0x500, 0x8030
    .irp channel, 0, 1, 3, 4, 7, 9, 15
    poke 0x404 + 16 * \channel, 0x02000000
    poke 0x408 + 16 * \channel, 0xF800
    poke 0x40C + 16 * \channel, 0x400
    poke 0x400 + 16 * \channel, 0x88400060
    .endr
    poke 0x510, 0x02310000
    poke 0x514, 0x100
    poke 0x508, 0x8080
    poke 0x504, 0x180
.endif

    ldr r1, =0x04000006
    mov r0, #DELAY
1:  ldrh r2, [r1]
    cmp r2, #100
    bne 1b
2:  ldrh r2, [r1]
    cmp r2, #100
    beq 2b
    subs r0, r0, #1
    bne 1b
    ldr pc, =ENTRY
