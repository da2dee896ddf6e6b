@ Start-up for either CPU. As in BlocksDS, the ARM7 copies itself from main RAM to work RAM, and the
@ ARM9 waits for the ARM7's constructors and then reuses the memory that it was loaded in.
    .section .crt0, "ax"
    .arm
    .global _start
    .macro call function
    ldr r3, =\function
    mov lr, pc
    bx r3
    .endm
    .macro fill start, end, value
    ldr r0, =\start
    ldr r1, =\end
    ldr r2, =\value
1:  cmp r0, r1
    strlo r2, [r0], #4
    blo 1b
    .endm

_start:
    ldr r4, =0x04000180
.if CPU == 7
    msr cpsr_c, #0xD2
    ldr sp, =0x0380FFC0
    msr cpsr_c, #0xD3
    ldr sp, =0x0380FEC0
    msr cpsr_c, #0x1F
    ldr sp, =__sp_usr
    ldr r0, =__arm7_lma__
    ldr r1, =__arm7_start__
    ldr r2, =__arm7_end__
1:  ldr r3, [r0], #4
    str r3, [r1], #4
    cmp r1, r2
    blo 1b
    ldr r0, =0x0380FFFC
    ldr r1, =on_interrupt
    str r1, [r0]
.else
    msr cpsr_c, #0xDF
    ldr sp, =0x02370000
1:  ldrh r0, [r4]
    tst r0, #1
    beq 1b
    fill 0x02380000, 0x023A0000, 0xE7FFDEFF
.endif
    fill __bss_start__, __bss_end__, 0
    call __libc_init_array
.if CPU == 7
    ldr r3, =enter_main
    bx r3
    .pool

    .text
enter_main:
    mov r0, #0x100
    strh r0, [r4]
.endif
    call main
    call exit

    .global _init, _fini
    .type _init, %function
    .type _fini, %function
    .text
_init:
_fini:
    bx lr

.if CPU == 7
on_interrupt:
    ldr r12, =0x04000208
    ldr r1, [r12]
    str r12, [r12]              @ IME off
    mrs r0, spsr
    push {r0, r1, r12, lr}
    msr cpsr_c, #0x1F
    push {r0, lr}
    call dispatch_interrupt
    pop {r0, lr}
    msr cpsr_c, #0x92
    pop {r0, r1, r12, lr}
    msr spsr_fsxc, r0
    str r1, [r12]
    bx lr
.endif
