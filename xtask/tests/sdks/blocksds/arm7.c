/* libnds on the ARM7. As in the real one:
   - a handler starts with IME clear, and a FIFO handler with it set;
   - after 20 frames with the lid shut it asks the ARM9 to ask for sleep;
   - sleep masks every other interrupt until 100 ms after waking, and tells nobody;
   - the microphone takes an interrupt for each sample;
   - starting Wi-Fi, here by the A button, holds interrupts off for 80 ms or more;
   - when the ARM9 exits, this CPU leaves from inside the FIFO's handler. */
#include "fifo.h"
#include <dswifi7.h>

#define REG_IF IO32(0x214)
#define TIMER_CONTROL(timer) IO16(0x102 + 4 * (timer))
enum { LINES_A_MILLISECOND = 16, MICROPHONE_CYCLES = 1024 };

static Handler handlers[32];
static WordHandler word_handlers[16];
static volatile u32 frames;

/* start.s calls this in system mode, with IME clear. */
void dispatch_interrupt(void)
{
    u32 pending = REG_IE & REG_IF;
    u32 lowest = pending & -pending;
    REG_IF = lowest;
    if (lowest == IRQ_VBLANK)
        frames++;
    if (lowest && handlers[__builtin_ctz(lowest)])
        handlers[__builtin_ctz(lowest)]();
}

void irqInit(void)
{
    IO16(0x004) = 8;
    REG_IE = 0;
    REG_IME = 1;
}

void irqSet(u32 interrupt, Handler handler)
{
    handlers[__builtin_ctz(interrupt)] = handler;
}

void irqEnable(u32 interrupts)
{
    int was_enabled = enterCriticalSection();
    REG_IE |= interrupts;
    leaveCriticalSection(was_enabled);
}

void swiWaitForVBlank(void)
{
    for (u32 frame = frames; frame == frames;)
        __asm__ volatile("swi 6" ::: "r0", "r1", "r2", "r3", "memory");
}

static void spin(u32 milliseconds)
{
    for (u32 lines = milliseconds * LINES_A_MILLISECOND; lines; lines--)
        for (u32 line = REG_VCOUNT; line == REG_VCOUNT;) {}
}

void timerStart(int timer, int divider, uint16_t reload, Handler handler)
{
    TIMER_DATA(timer) = reload;
    irqSet(IRQ_TIMER0 << timer, handler);
    irqEnable(IRQ_TIMER0 << timer);
    TIMER_CONTROL(timer) = 0xC0 | divider;
}

void timerStop(int timer)
{
    TIMER_CONTROL(timer) = 0;
}

void _exit(int status)
{
    (void)status;
    REG_IME = 0;
    REPORT.capture_control_on_leaving = IO16(0x508);
    REPORT.has_left = true;
    REG_IE = 0;
    for (;;)
        __asm__ volatile("swi 6");
}

static void on_fifo(void)
{
    static bool is_busy;
    if (is_busy)
        return;
    is_busy = true;
    for (struct Message message; fifo_receive(&message);) {
        if (message.channel == FIFO_SYSTEM && message.word == EXIT_REQUEST)
            _exit(0);
        REG_IME = 1;
        if (word_handlers[message.channel])
            word_handlers[message.channel](message.word, 0);
        REG_IME = 0;
    }
    is_busy = false;
}

void fifoInit(void)
{
    FIFO_CONTROL = 0x8400;
    irqSet(IRQ_FIFO_NOT_EMPTY, on_fifo);
    irqEnable(IRQ_FIFO_NOT_EMPTY);
    int was_enabled = enterCriticalSection();
    on_fifo();
    leaveCriticalSection(was_enabled);
}

void fifoSetValue32Handler(u32 channel, WordHandler handler, void *user)
{
    (void)user;
    word_handlers[channel] = handler;
}

void enableSound(void)
{
    IO16(0x304) = 1;
    IO16(0x500) = 0x807F;
}

static void on_microphone_sample(void)
{
    REPORT.microphone_samples_due = TIMER_DATA(2);
    REPORT.microphone_samples_taken++;
    if (TIMER_DATA(2) > 30000)
        timerStop(1);
}

static void on_sound_request(u32 word, void *user)
{
    (void)user;
    /* Timer 2 counts timer 1's overflows. */
    TIMER_CONTROL(2) = 0x84;
    timerStart(1, ClockDivider_1, 0x10000 - MICROPHONE_CYCLES, on_microphone_sample);
    fifoSendValue32(FIFO_SOUND, word);
}

void installSoundFIFO(void)
{
    fifoSetValue32Handler(FIFO_SOUND, on_sound_request, 0);
}

void powerValueHandler(u32 request, void *user)
{
    (void)user;
    if (request != PM_REQ_SLEEP)
        return;
    u32 interrupts = REG_IE;
    REG_IE = IRQ_LID;
    __asm__ volatile("swi 7" ::: "r0", "r1", "r2", "r3", "memory");
    spin(100);
    REG_IE = interrupts;
}

void installSystemFIFO(void)
{
    fifoSetValue32Handler(FIFO_PM, powerValueHandler, 0);
}

void inputGetAndSend(void)
{
    static u32 frames_shut;
    IO16(0x134) = 0x8000;
    frames_shut = IO16(0x136) & 0x80 ? frames_shut + 1 : 0;
    if (frames_shut == 20) {
        frames_shut = 0;
        fifoSendValue32(FIFO_SYSTEM, PM_REQ_SLEEP);
    }
}

void Wifi_Update(void)
{
    if (!(REG_KEYINPUT & KEY_A))
        spin(105);
}
