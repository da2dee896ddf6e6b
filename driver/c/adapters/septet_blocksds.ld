/* Name this file among the ARM7's objects on BlocksDS. The SDK's own script lets a program fill work
   RAM, stack and all. Interrupts share that stack, and may nest inside a tick. */
ASSERT(__end__ + 0x1000 <= __sp_usr,
    "Septet: this ARM7 program leaves under 4 KiB of work RAM for its stack. Make it smaller: try DRIVER=plain or WIFI=0")
