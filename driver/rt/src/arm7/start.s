@ The ARM7's entry point, and the routine that cpu.rs declares.

    .section .start, "ax"
    .arm
    .global _start
    .type _start, %function
_start:
    msr cpsr_c, #0xDF           @ system mode, interrupts masked
    mov r0, #0x04000000
    str r0, [r0, #0x208]        @ IME off
    ldr sp, =__stack_top
    ldr r0, =__wram_start       @ copy what runs from work RAM
    ldr r1, =__bss_start
    ldr r2, =__wram_image
1:  cmp r0, r1
    ldrlo r3, [r2], #4
    strlo r3, [r0], #4
    blo 1b
    ldr r0, =__bss_start        @ clear the statics in both memories
    ldr r1, =__bss_end
    bl clear
    ldr r0, =__main_bss_start
    ldr r1, =__main_bss_end
    bl clear
    msr cpsr_c, #0xD3           @ the BIOS's halt call runs on the supervisor stack
    ldr sp, =0x0380FFDC
    msr cpsr_c, #0xDF
    ldr r0, =septet_rt_main
    bx r0

clear:
    mov r2, #0
    cmp r0, r1
    strlo r2, [r0], #4
    blo clear
    bx lr
    .pool

    .section .text.septet_rt_halt, "ax"
    .global septet_rt_halt
    .type septet_rt_halt, %function
septet_rt_halt:
    swi 0x060000                @ wakes when an enabled interrupt is pending, even with IME off
    bx lr
    .pool
