/* Septet on devkitPro's calico. It takes one thread and one PXI channel, and no timer. */
#include <calico.h>
#include <septet_adapter.h>

#ifndef SEPTET_CHANNEL
#define SEPTET_CHANNEL PxiChannel_User7
#endif

#ifdef ARM7

/* Interrupts have a stack of only 256 bytes here, so they just post to the driver's thread.
   Words from the ARM9 have 24 bits, which leaves the higher values free. */
enum { TICK = 1 << 26, QUIT };
enum { CYCLES_PER_COUNT = 64 };

static Thread thread;
static u8 stack[1024] __attribute__((aligned(8)));
static Mailbox mailbox;
static u32 slots[16];
static TickTask ticker;
static PmEventCookie cookie;
static Mutex lock;
static volatile bool is_word_waiting;
/* Only the interrupt writes this. */
static volatile u32 ticks_dropped;

/* After a spell with interrupts off, calico calls this once for each period that was missed. */
static void on_tick(TickTask *task)
{
    (void)task;
    if (!mailboxTrySend(&mailbox, TICK))
        ticks_dropped++;
}

static void on_word(void *user, u32 word)
{
    (void)user;
    /* One word covers all commands so far, and a burst of them must not crowd out a tick. */
    if (!is_word_waiting)
        is_word_waiting = mailboxTrySend(&mailbox, word);
}

/* calico's sound server switches the power; the driver only has to keep its sounds' places. */
static void on_power(void *user, PmEvent event)
{
    (void)user;
    mutexLock(&lock);
    if (event == PmEvent_OnReset)
        septet_driver_shutdown();
    else
        septet_driver_sleep(event == PmEvent_OnSleep);
    mutexUnlock(&lock);
}

static void run_tick(void)
{
    static u32 drops_reported;
    u32 drops = ticks_dropped;
    if (drops != drops_reported)
        septet_driver_ticks_lost(drops - drops_reported);
    drops_reported = drops;

    u32 began = (u32)tickGetCount();
    septet_driver_tick();
    septet_driver_report_load(((u32)tickGetCount() - began) * CYCLES_PER_COUNT);
}

static int serve(void *user)
{
    (void)user;
    for (u32 message; (message = mailboxRecv(&mailbox)) != QUIT;) {
        mutexLock(&lock);
        if (message == TICK) {
            run_tick();
        } else {
            is_word_waiting = false;
            septet_driver_receive(message);
        }
        mutexUnlock(&lock);
    }
    septet_driver_shutdown();
    return septet_driver_tick();
}

void septet_install(void)
{
    is_word_waiting = false;
    mailboxPrepare(&mailbox, slots, sizeof slots / sizeof *slots);
    threadPrepare(&thread, serve, NULL, stack + sizeof stack, MAIN_THREAD_PRIO - 0x10);
    threadStart(&thread);
    pmAddEventHandler(&cookie, on_power, NULL);
    tickTaskStart(&ticker, on_tick, SEPTET_TICK_COUNTS, SEPTET_TICK_COUNTS);
    pxiSetHandler(SEPTET_CHANNEL, on_word, NULL);
}

void septet_uninstall(void)
{
    pxiSetHandler(SEPTET_CHANNEL, NULL, NULL);
    tickTaskStop(&ticker);
    pmRemoveEventHandler(&cookie);
    while (!mailboxTrySend(&mailbox, QUIT))
        threadSleep(1000);
    threadJoin(&thread);
}

#else

static void send_word(uint32_t word)
{
    pxiSend(SEPTET_CHANNEL, word);
}

SeptetResult septet_connect(void *memory, uint32_t size)
{
    /* Hellos are repeated until the driver answers, so there is no need for pxiWaitRemote. */
    SeptetResult result = septet_init(memory, size, send_word);
    return result == SEPTET_OK ? septet_start() : result;
}

static void (*pulse_handler)(void);

static int pulse(void *user)
{
    enum { PULSES_A_SECOND = 96 };
    (void)user;
    TickTask timer;
    threadTimerStart(&timer, PULSES_A_SECOND);
    for (;;) {
        threadTimerWait(&timer);
        pulse_handler();
    }
    return 0;
}

void septet_set_pulse(void (*handler)(void))
{
    static Thread thread;
    /* Feeding a stream takes 4 KiB of it, and the rest is for the game's callbacks. */
    static u8 stack[16 << 10] __attribute__((aligned(8)));
    pulse_handler = handler;
    threadPrepare(&thread, pulse, NULL, stack + sizeof stack, MAIN_THREAD_PRIO - 1);
    threadAttachLocalStorage(&thread, NULL);
    threadStart(&thread);
}

#endif
