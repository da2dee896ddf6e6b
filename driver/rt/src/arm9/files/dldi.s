@ The DLDI stub. A loader finds it by its first two fields and copies its flashcart's driver over
@ it, so all of its room must be in the image. The linker drops it from a game that opens no file.

    .section .data.septet_rt_dldi, "aw"
    .arm
    .balign 32
    .global septet_rt_dldi
septet_rt_dldi:
    .word 0xBF8DA5ED
    .asciz " Chishm"
    .byte 1                     @ version
    .byte 14                    @ log2 of the driver's size
    .byte 0                     @ which areas have pointers to fix
    .byte 14                    @ log2 of the room
    .asciz "Default (No interface)"     @ DeSmuME patches no stub of another name

    .org septet_rt_dldi + 0x40
    .word septet_rt_dldi, 2f    @ the driver's start and end; then its glue's, GOT's and BSS's
    .word 2f, 2f, 2f, 2f, 2f, 2f
    .ascii "DLDI"               @ type
    .word 0                     @ features
    .word 1f, 1f, 1f, 1f, 1f, 1f        @ start up, is inserted, read, write, clear status, shut down
1:  mov r0, #0
    bx lr
2:  .org septet_rt_dldi + (1 << 14)
