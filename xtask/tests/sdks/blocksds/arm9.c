/* libnds on the ARM9. As in the real one, it passes the ARM7's wish for sleep back to it, a sound
   call waits for its answer, and `exit` runs the `atexit` handlers and then resets the ARM7. */
#include "fifo.h"

static u8 *heap_limit = (u8 *)0x023F4000;

__attribute__((constructor(200))) static void start_hardware(void)
{
    FIFO_CONTROL = 0xC008;
    IO16(0x004) = 8;
    REG_IE = IRQ_VBLANK;
    REG_IME = 1;
}

u8 *getHeapLimit(void)
{
    return heap_limit;
}

int reduceHeapSize(u32 bytes)
{
    heap_limit -= bytes;
    return 0;
}

__attribute__((target("arm"))) void swiWaitForVBlank(void)
{
    for (IO32(0x214) = IRQ_VBLANK; !(IO32(0x214) & IRQ_VBLANK);)
        __asm__ volatile("mcr p15, 0, %0, c7, c0, 4" ::"r"(0));
    for (struct Message message; fifo_receive(&message);)
        if (message.channel == FIFO_SYSTEM && message.word == PM_REQ_SLEEP)
            fifoSendValue32(FIFO_PM, PM_REQ_SLEEP);
}

void soundMicRecord(void)
{
    fifoSendValue32(FIFO_SOUND, 0);
    for (struct Message answer; !fifo_receive(&answer) || answer.channel != FIFO_SOUND;) {}
    REPORT.sound_requests_answered++;
}

void _exit(int status)
{
    (void)status;
    fifoSendValue32(FIFO_SYSTEM, EXIT_REQUEST);
    for (;;)
        swiWaitForVBlank();
}
