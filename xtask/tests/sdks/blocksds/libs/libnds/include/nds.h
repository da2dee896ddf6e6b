/* The part of libnds's interface that the template, the adapter and game.c use. */
#include <stdbool.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint32_t u32;
typedef void (*Handler)(void);
typedef void (*WordHandler)(u32 word, void *user);

#define IO16(offset) (*(volatile uint16_t *)(0x04000000 + (offset)))
#define IO32(offset) (*(volatile uint32_t *)(0x04000000 + (offset)))
#define REG_VCOUNT IO16(0x006)
#define TIMER_DATA(timer) IO16(0x100 + 4 * (timer))
#define REG_KEYINPUT IO16(0x130)
#define REG_IME IO32(0x208)
#define REG_IE IO32(0x210)

enum { KEY_A = 1, KEY_B = 2, KEY_SELECT = 4, KEY_START = 8, KEY_UP = 64, KEY_DOWN = 128, KEY_R = 256, KEY_L = 512 };
enum { IRQ_VBLANK = 1, IRQ_TIMER0 = 1 << 3, IRQ_FIFO_NOT_EMPTY = 1 << 18, IRQ_LID = 1 << 22 };
enum { FIFO_PM, FIFO_SOUND, FIFO_SYSTEM, FIFO_USER_08 = 15 };
enum { PM_REQ_SLEEP = 5 << 16 };
enum { ClockDivider_1, ClockDivider_64 };
enum { LIBNDS_DEFAULT_TIMER_RTC = 3 };

/* What the stand-in and the game leave for the tests. */
struct Report {
    u32 has_left;
    u32 capture_control_on_leaving;
    u32 sound_requests_answered;
    u32 microphone_samples_due;
    u32 microphone_samples_taken;
    u32 heap_limit;
};
#define REPORT (*(volatile struct Report *)0x02300000)

static inline int enterCriticalSection(void)
{
    int was_enabled = REG_IME;
    REG_IME = 0;
    return was_enabled;
}

static inline void leaveCriticalSection(int was_enabled)
{
    REG_IME = was_enabled;
}

void swiWaitForVBlank(void);
bool fifoSendValue32(u32 channel, u32 word);

/* ARM7 */
void irqInit(void);
void irqSet(u32 interrupt, Handler handler);
void irqEnable(u32 interrupts);
void timerStart(int timer, int divider, uint16_t reload, Handler handler);
void timerStop(int timer);
void fifoInit(void);
void fifoSetValue32Handler(u32 channel, WordHandler handler, void *user);
void installSoundFIFO(void);
void installSystemFIFO(void);
void inputGetAndSend(void);
void enableSound(void);
#define swiChangeSoundBias(is_up, delay) (IO16(0x504) = (is_up) ? 0x200 : 0)
#define isDSiMode() false
#define installCameraFIFO() (void)0
#define readUserSettings() (void)0
#define ledBlink(mode) (void)(mode)
#define touchInit() (void)0
#define setPowerButtonCB(handler) (void)(handler)
#define initClockIRQTimer(timer) (void)(timer)

/* ARM9 */
u8 *getHeapLimit(void);
int reduceHeapSize(u32 bytes);
/* Stands for the calls that wait for the ARM7's sound service. It starts the microphone's timer. */
void soundMicRecord(void);
