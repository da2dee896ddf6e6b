@ The mixer's inner loops. `portable.rs` says what they compute.
@
@ The ARM7's multiply ends early when its last operand fits a byte or two, so that operand is
@ always the sample, the pan or a coefficient, and never the signal.

    .pushsection .text.septet_mixer, "ax", %progbits
    .syntax unified
    .arm
    .balign 4

    .macro septet_function name
    .global \name
    .type \name, %function
\name:
    .endm

@ r0 to, r1 from, r2 words
    septet_function septet_mixer_copy
    subs    r2, r2, #8
    bcc     2f
    push    {r4-r9}
1:  ldmia   r1!, {r3-r9, r12}
    stmia   r0!, {r3-r9, r12}
    subs    r2, r2, #8
    bcs     1b
    pop     {r4-r9}
2:  tst     r2, #4
    ldmiane r1!, {r3, r12}
    stmiane r0!, {r3, r12}
    ldmiane r1!, {r3, r12}
    stmiane r0!, {r3, r12}
    movs    r2, r2, lsl #31
    ldmiacs r1!, {r3, r12}
    stmiacs r0!, {r3, r12}
    ldrmi   r3, [r1]
    strmi   r3, [r0]
    bx      lr

@ Every mixing loop has these registers:
@
@   r0 the sums   r2 the phase   r4 the pan                     r6 the last output   r9  the slope
@   r1 the source r3 the gain    r5 the sample times the gain   r7, r8 a and b       r10 its fraction
@
@ What a loop does not need of r6 and up holds sums, as many as fit.

@ Loads the sample `step` samples on into r5, with its gain.
    .macro septet_load wide, step, when
    .if \wide
    ldrsh\when r5, [r1, #2 * \step]!
    mul\when r5, r3, r5
    mov\when r5, r5, asr #8
    .else
    ldrsb\when r5, [r1, #\step]!
    mul\when r5, r3, r5
    .endif
    .endm

@ Moves on by a frame. A slow voice keeps its sample unless the phase carries.
    .macro septet_step wide, fast
    adds    r2, r2, r2, lsl #16
    .if \fast
    addcs   r1, r1, #1 + \wide
    septet_load \wide, 1, al
    .else
    septet_load \wide, 1, cs
    .endif
    .endm

    .macro septet_pan signal, mid, side
    add     \mid, \mid, \signal
    mla     \side, \signal, r4, \side
    .endm

@ Goes round again unless the sum just loaded is the mark at the end.
    .macro septet_repeat mid
    cmp     \mid, #0x80000000
    bne     1b
    .endm

    .macro septet_plain_frame wide, fast, mid, side
    septet_step \wide, \fast
    septet_pan r5, \mid, \side
    .endm

    .macro septet_plain wide, fast
    ldmia   r0, {r6-r12, lr}
1:  .rept 2 - \fast
    septet_plain_frame \wide, \fast, r6, r7
    septet_plain_frame \wide, \fast, r8, r9
    septet_plain_frame \wide, \fast, r10, r11
    septet_plain_frame \wide, \fast, r12, lr
    stmia   r0!, {r6-r12, lr}
    ldmia   r0, {r6-r12, lr}
    .endr
    septet_repeat r6
    pop     {r3-r11, lr}
    bx      lr
    .endm

    .macro septet_one_pole_frame wide, fast, mid, side
    septet_step \wide, \fast
    mul     r8, r6, r7
    add     r6, r5, r8, asr #8
    septet_pan r6, \mid, \side
    .endm

    .macro septet_one_pole wide, fast
    ldmia   r0, {r9-r12}
1:  .rept 2 - \fast
    septet_one_pole_frame \wide, \fast, r9, r10
    septet_one_pole_frame \wide, \fast, r11, r12
    stmia   r0!, {r9-r12}
    ldmia   r0, {r9-r12}
    .endr
    septet_repeat r9
    b       .Lseptet_keep_output
    .endm

@ Here r6 is in eighths, r9 is the delay in frames, and r10 is the end of the delay line.
    .macro septet_comb wide, fast
    bl      .Lseptet_ready_comb
    ldmia   r0, {r12, lr}
1:  .rept 2 - \fast
    septet_step \wide, \fast
    mul     r11, r6, r7
    ldr     r6, [r10, -r9, lsl #2]
    mla     r11, r6, r8, r11
    add     r11, r5, r11, asr #5
    mov     r6, r11, asr #3
    str     r6, [r10], #4
    septet_pan r11, r12, lr
    stmia   r0!, {r12, lr}
    ldmia   r0, {r12, lr}
    .endr
    septet_repeat r12
    b       .Lseptet_keep_comb
    .endm

    .macro septet_two_poles wide, fast
    ldmia   r0, {r12, lr}
1:  .rept 2 - \fast
    septet_step \wide, \fast
    mov     r11, r9, lsl #3
    smlal   r10, r9, r8, r11
    sub     r11, r5, r6
    smlal   r10, r9, r7, r11
    add     r6, r6, r9, lsl #3
    septet_pan r6, r12, lr
    stmia   r0!, {r12, lr}
    ldmia   r0, {r12, lr}
    .endr
    septet_repeat r12
    b       .Lseptet_keep_slope
    .endm

@ r0 sums, r1 source, r2 phase, r3 pass; on the stack, the routine's number and the delay line
    septet_function septet_mixer_mix
    push    {r3-r11, lr}
    ldr     r12, [sp, #40]
    ldmia   r3, {r3, r4, r6-r11}
    ldr     pc, [pc, r12, lsl #2]
    nop
    .irp filter, plain, one_pole, comb, two_poles
    .word   .Lseptet_\filter\()_00, .Lseptet_\filter\()_01
    .word   .Lseptet_\filter\()_10, .Lseptet_\filter\()_11
    .endr

    .macro septet_routine filter, wide, fast
.Lseptet_\filter\()_\wide\fast:
    .if !\fast
    septet_load \wide, 0, al
    .endif
    septet_\filter \wide, \fast
    .endm

    .irp filter, plain, one_pole, comb, two_poles
    septet_routine \filter, 0, 0
    septet_routine \filter, 0, 1
    septet_routine \filter, 1, 0
    septet_routine \filter, 1, 1
    .endr

.Lseptet_ready_comb:
    mov     r6, r6, asr #3
    ands    r9, r11, #0xFF
    moveq   r9, #1
    cmp     r9, #96
    movhi   r9, #96
    ldr     r10, [sp, #44]
    bx      lr

.Lseptet_keep_slope:
    ldr     r3, [sp]
    str     r9, [r3, #20]
    str     r10, [r3, #24]
    b       .Lseptet_keep_output
.Lseptet_keep_comb:
    mov     r6, r6, lsl #3
.Lseptet_keep_output:
    pop     {r3}
    str     r6, [r3, #8]
    pop     {r4-r11, lr}
    bx      lr

@ Holds a sum to 24 bits. r10 has them all set.
    .macro septet_clip sum
    cmp     \sum, r10
    bichi   \sum, r10, \sum, asr #31
    .endm

@ Stores one side of two frames. r11 flips the sign bits of both.
    .macro septet_side combine, to
    \combine r12, r4, r5, asr #6
    septet_clip r12
    \combine lr, r6, r7, asr #6
    septet_clip lr
    eor     r12, r11, r12, lsr #8
    mov     lr, lr, lsr #8
    eor     r12, r12, lr, lsl #16
    str     r12, [\to], #4
    .endm

@ r0 sums, r1 left, r2 right, r3 pairs of frames
    septet_function septet_mixer_drain
    cmp     r3, #0
    bxeq    lr
    push    {r4-r11, lr}
    mov     r8, #1 << 23
    mov     r9, #0
    mvn     r10, #0xFF000000
    mov     r11, #0x8000
    orr     r11, r11, r11, lsl #16
1:  ldmia   r0, {r4-r7}
    stmia   r0!, {r8, r9}
    stmia   r0!, {r8, r9}
    septet_side sub, r1
    septet_side add, r2
    subs    r3, r3, #1
    bne     1b
    pop     {r4-r11, lr}
    bx      lr

    .popsection
