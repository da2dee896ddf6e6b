/* The part of calico's interface that the template and the adapter use. A call that only starts a
   service prints its name. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef uint8_t u8;
typedef uint32_t u32;
typedef int Thread, TickTask, PmEventCookie, Mutex;
typedef enum { PmEvent_OnSleep, PmEvent_OnWakeup, PmEvent_OnReset } PmEvent;
typedef struct {
    u32 *slots;
    u32 capacity, taken, sent;
} Mailbox;
enum { MAIN_THREAD_PRIO = 0x1C, PxiChannel_User7 = 30 };

#define envReadNvramSettings() puts("settings")
#define keypadStartExtServer() puts("keypad")
#define rtcInit() puts("clock")
#define pmInit() puts("power")
#define blkInit() puts("storage")
#define touchStartServer(line, priority) puts("touch")
#define soundStartServer(priority) puts("sound")
#define micStartServer(priority) puts("microphone")
#define wlmgrStartServer(priority) puts("wireless")

#define lcdSetIrqMask(mask, value) (void)0
#define irqEnable(interrupts) (void)0
#define rtcSyncTime() (void)0
#define touchInit() (void)0
#define mutexLock(mutex) (void)(mutex)
#define mutexUnlock(mutex) (void)(mutex)
#define threadStart(thread) (void)(thread)
#define threadSleep(microseconds) (void)0
#define threadAttachLocalStorage(thread, storage) (void)(thread)
#define threadTimerStart(timer, hertz) (void)(timer)
#define threadTimerWait(timer) (void)(timer)
#define tickTaskStop(task) (void)(task)
#define tickGetCount() 0
#define pmRemoveEventHandler(cookie) (void)(cookie)
#define pxiSend(channel, word) (void)(word)
#define pxiSetHandler(channel, handler, user) (void)(handler)

void mailboxPrepare(Mailbox *mailbox, u32 *slots, u32 capacity);
bool mailboxTrySend(Mailbox *mailbox, u32 message);
u32 mailboxRecv(Mailbox *mailbox);
void threadPrepare(Thread *thread, int (*entry)(void *), void *user, void *stack_top, u8 priority);
void threadJoin(Thread *thread);
void threadWaitForVBlank(void);
void tickTaskStart(TickTask *task, void (*callback)(TickTask *), u32 delay, u32 period);
void pmAddEventHandler(PmEventCookie *cookie, void (*handler)(void *, PmEvent), void *user);
bool pmMainLoop(void);
