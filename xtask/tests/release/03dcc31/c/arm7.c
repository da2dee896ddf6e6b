/* An ARM7 program with its own interrupt handler, which frames FIFO words with a channel number. */
#include <septet.h>

#define REGISTER(offset) (*(volatile uint32_t *)(0x04000000 + (offset)))
#define FIFO_CONTROL (*(volatile uint16_t *)0x04000184)
enum { TIMER = 1 << 3, FIFO_DATA = 1 << 18, SEPTET_CHANNEL = 9, SYSTEM_CHANNEL = 2 };

static void obey(uint32_t order)
{
    if (order < 2)
        septet_driver_suspend(order);
    else if (septet_driver_has_client())
        septet_driver_shutdown();
}

__attribute__((target("arm"))) static void on_interrupt(void)
{
    uint32_t pending = REGISTER(0x214);
    REGISTER(0x214) = pending;
    if (pending & TIMER) {
        septet_driver_tick();
        septet_driver_report_load(1234);
    }
    while (!(FIFO_CONTROL & 0x100)) {
        uint32_t word = REGISTER(0x100000);
        if ((word & 31) == SEPTET_CHANNEL)
            septet_driver_receive(word >> 6);
        else if ((word & 31) == SYSTEM_CHANNEL)
            obey(word >> 6);
    }
}

int main(void)
{
    septet_driver_manage_power(true);
    *(void (*volatile *)(void))0x0380FFFC = on_interrupt;
    FIFO_CONTROL = 0xC408;
    REGISTER(0x100) = 0xC10000 | (0x10000 - SEPTET_TICK_COUNTS);
    REGISTER(0x210) = TIMER | FIFO_DATA;
    REGISTER(0x208) = 1;
    for (;;)
        __asm__ volatile("swi 6" ::: "r0", "r1", "r2", "r3");
}
