/* Septet on BlocksDS. It takes ARM7 timer 0, as Maxmod does, and one FIFO channel. */
#include <nds.h>
#include <septet_adapter.h>

#ifndef SEPTET_CHANNEL
#define SEPTET_CHANNEL FIFO_USER_08
#endif

#ifdef ARM7

static const uint16_t RELOAD = 0x10000 - SEPTET_TICK_COUNTS;

static void on_timer(void)
{
    septet_driver_tick();
    septet_driver_report_load((uint32_t)(TIMER_DATA(0) - RELOAD) * 64);
}

static void on_word(u32 word, void *user)
{
    (void)user;
    /* libnds calls this with interrupts on, and a tick that cut in would be refused and lost. */
    int interrupts = enterCriticalSection();
    septet_driver_receive(word);
    leaveCriticalSection(interrupts);
}

void septet_install(void)
{
    /* enableSound() sees to the supply and the amplifier, but leaves the bias to the loader. */
    swiChangeSoundBias(1, 0x400);
    fifoSetValue32Handler(SEPTET_CHANNEL, on_word, NULL);
    timerStart(0, ClockDivider_64, RELOAD, on_timer);
}

void septet_uninstall(void)
{
    int interrupts = enterCriticalSection();
    septet_driver_shutdown();
    septet_driver_tick();
    timerStop(0);
    leaveCriticalSection(interrupts);
    fifoSetValue32Handler(SEPTET_CHANNEL, NULL, NULL);
}

#else

static void send_word(uint32_t word)
{
    fifoSendValue32(SEPTET_CHANNEL, word);
}

SeptetResult septet_connect(void *memory, uint32_t size)
{
    SeptetResult result = septet_init(memory, size, send_word);
    return result == SEPTET_OK ? septet_start() : result;
}

#endif
