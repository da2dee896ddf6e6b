@ The least that an SDK's start-up does, for either CPU, and the ARM9's sound data.
    .text
    .arm
    .global _start
_start:
.if CPU == 7
    msr cpsr_c, #0xD2
    ldr sp, =0x0380FF00
    msr cpsr_c, #0xD3
    ldr sp, =0x0380FFDC
    msr cpsr_c, #0x1F
    ldr sp, =0x0380F000
.else
    msr cpsr_c, #0xDF
    ldr r0, =0x02FF000A         @ DTCM over a mirror of main RAM, with the stack in it
    mcr p15, 0, r0, c9, c1, 0
    ldr r0, =0x12078
    mcr p15, 0, r0, c1, c0, 0
    ldr sp, =0x02FF3F00
.endif
    ldr r0, =__bss_start__
    ldr r1, =__bss_end__
    mov r2, #0
1:  cmp r0, r1
    strlo r2, [r0], #4
    blo 1b
    ldr r0, =main
    bx r0
    .pool

.if CPU == 9
    .irp name, sdat, sbnk, swar, swav
    .global \name, \name\()_end
    .balign 4
\name:
    .incbin "\name"
\name\()_end:
    .endr
.endif
