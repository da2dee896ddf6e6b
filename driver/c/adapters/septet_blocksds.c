/* Septet on BlocksDS. It takes ARM7 timer 0, as Maxmod does, and one FIFO channel. */
#include <nds.h>
#include <septet_adapter.h>
#include <stdlib.h>
#include <string.h>

#ifndef SEPTET_CHANNEL
#define SEPTET_CHANNEL FIFO_USER_08
#endif

/* The ARM9 asks for each pulse with this word, and the ARM7 sends it back two ticks later. So the
   pulse takes none of the game's timers, and words never pile up. No signal of Septet's is so low. */
enum { PULSE_WORD = 1, PULSE_TICKS = 2 };

#ifdef ARM7

enum { CYCLES_PER_COUNT = 64, RELOAD = 0x10000 - SEPTET_TICK_COUNTS };

/* libnds's handler for FIFO_PM, in which the console sleeps. It is in no header, and absent from a
   program that does not call installSystemFIFO. */
extern void powerValueHandler(u32 request, void *user) __attribute__((weak));

/* From septet_blocksds_main_ram.ld. Without that script they are null, and all code is in work RAM. */
extern char septet_main_ram_load[] __attribute__((weak));
extern char septet_main_ram_start[] __attribute__((weak));
extern char septet_main_ram_end[] __attribute__((weak));

/* The ARM9 waits for this CPU's constructors. After them, the loaded image is part of its heap. */
__attribute__((constructor)) static void copy_code_to_main_ram(void)
{
    if (septet_main_ram_start)
        memcpy(septet_main_ram_start, septet_main_ram_load, septet_main_ram_end - septet_main_ram_start);
}

/* Masks the two interrupts that lead into the driver, and returns those that were enabled. The rest
   may cut in, since the microphone's cannot wait for a whole tick. */
static u32 lock_driver(void)
{
    int interrupts = enterCriticalSection();
    u32 masked = REG_IE & (IRQ_TIMER0 | IRQ_FIFO_NOT_EMPTY);
    REG_IE &= ~masked;
    leaveCriticalSection(interrupts);
    return masked;
}

static void unlock_driver(u32 masked)
{
    int interrupts = enterCriticalSection();
    REG_IE |= masked;
    leaveCriticalSection(interrupts);
}

static u32 cycles_into_tick(void)
{
    return (u32)(TIMER_DATA(0) - RELOAD) * CYCLES_PER_COUNT;
}

static u8 ticks_to_pulse;

/* libnds calls this with interrupts off. */
static void on_timer(void)
{
#ifndef SEPTET_GAME_SETS_VCOUNT
    /* The SDK has a use for every other timer, so the display is the second clock. */
    septet_driver_check_clock(cycles_into_tick(), REG_VCOUNT);
#endif
    u32 masked = lock_driver();
    REG_IME = 1;
    septet_driver_tick();
    septet_driver_report_load(cycles_into_tick());
    REG_IME = 0;
    unlock_driver(masked);
    if (ticks_to_pulse != 0 && --ticks_to_pulse == 0)
        fifoSendValue32(SEPTET_CHANNEL, PULSE_WORD);
}

static void on_word(u32 word, void *user)
{
    (void)user;
    u32 masked = lock_driver();
    if (word == PULSE_WORD)
        ticks_to_pulse = PULSE_TICKS;
    else
        septet_driver_receive(word);
    unlock_driver(masked);
}

static void set_asleep(bool asleep)
{
    u32 masked = lock_driver();
    septet_driver_sleep(asleep);
    unlock_driver(masked);
}

/* Both the lid and the game's own systemSleep come through here. */
static void on_power_request(u32 request, void *user)
{
    bool is_sleep = (request & 0xFFFF0000) == PM_REQ_SLEEP;
    if (is_sleep)
        set_asleep(true);
    powerValueHandler(request, user);
    if (is_sleep)
        set_asleep(false);
}

void septet_install(void)
{
    /* enableSound() sees to the supply and the amplifier, but leaves the bias to the loader. */
    swiChangeSoundBias(1, 0x400);
    if (powerValueHandler)
        fifoSetValue32Handler(FIFO_PM, on_power_request, NULL);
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
    if (powerValueHandler)
        fifoSetValue32Handler(FIFO_PM, powerValueHandler, NULL);
}

#else

/* As in septet_blocksds_main_ram.ld: how far below the heap's end the ARM7's code is, and its tag. */
enum { ARM7_CODE_DEPTH = 0x14000, ARM7_CODE_TAG = 0x37545053 };

/* It runs before the game's own constructors, which may use the heap. */
__attribute__((constructor(101))) static void keep_heap_off_arm7_code(void)
{
    const volatile u32 *tag = (const volatile u32 *)(getHeapLimit() - ARM7_CODE_DEPTH);
    if (*tag == ARM7_CODE_TAG)
        reduceHeapSize(ARM7_CODE_DEPTH);
}

static void send_word(uint32_t word)
{
    fifoSendValue32(SEPTET_CHANNEL, word);
}

/* When the ARM9 exits, libnds resets the ARM7 from inside an interrupt, so septet_uninstall never
   runs. The reverb would go on recording, over the next program. */
static void on_exit_to_loader(void)
{
    septet_shutdown();
}

SeptetResult septet_connect(void *memory, uint32_t size)
{
    static bool has_exit_handler;
    if (!has_exit_handler)
        has_exit_handler = atexit(on_exit_to_loader) == 0;
    SeptetResult result = septet_init(memory, size, send_word);
    return result == SEPTET_OK ? septet_start() : result;
}

static void (*pulse_handler)(void);

static void on_pulse(u32 word, void *user)
{
    (void)user;
    pulse_handler();
    send_word(word);
}

void septet_set_pulse(void (*handler)(void))
{
    pulse_handler = handler;
    fifoSetValue32Handler(SEPTET_CHANNEL, on_pulse, NULL);
    send_word(PULSE_WORD);
}

#endif
