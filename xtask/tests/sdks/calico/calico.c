/* calico, on the host. As in the real one, missed periods of a tick task come all at once, a full
   mailbox refuses, and sleep and exit happen only inside pmMainLoop.

   Each letter of the variable FRAMES is a frame: `t` has one tick, `g` comes after a gap of 20,
   and `s` sleeps. After the last, it is time to exit. */
#include <calico.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

static int (*thread_entry)(void *);
static void (*tick_callback)(TickTask *);
static void (*power_handler)(void *, PmEvent);
static jmp_buf thread_blocks;
static size_t frame;

void mailboxPrepare(Mailbox *mailbox, u32 *slots, u32 capacity)
{
    *mailbox = (Mailbox){.slots = slots, .capacity = capacity};
}

bool mailboxTrySend(Mailbox *mailbox, u32 message)
{
    if (mailbox->sent - mailbox->taken == mailbox->capacity)
        return false;
    mailbox->slots[mailbox->sent++ % mailbox->capacity] = message;
    return true;
}

u32 mailboxRecv(Mailbox *mailbox)
{
    if (mailbox->taken == mailbox->sent)
        longjmp(thread_blocks, 1);
    return mailbox->slots[mailbox->taken++ % mailbox->capacity];
}

void threadPrepare(Thread *, int (*entry)(void *), void *, void *, u8)
{
    thread_entry = entry;
}

/* The thread keeps nothing on its stack between messages, so it is started afresh each time. */
void threadJoin(Thread *)
{
    if (!setjmp(thread_blocks))
        thread_entry(NULL);
}

void tickTaskStart(TickTask *, void (*callback)(TickTask *), u32, u32)
{
    tick_callback = callback;
}

void pmAddEventHandler(PmEventCookie *, void (*handler)(void *, PmEvent), void *)
{
    power_handler = handler;
}

bool pmMainLoop(void)
{
    char letter = getenv("FRAMES")[frame];
    if (letter == 's') {
        if (power_handler)
            power_handler(NULL, PmEvent_OnSleep);
        puts("asleep");
        if (power_handler)
            power_handler(NULL, PmEvent_OnWakeup);
    }
    return letter != '\0';
}

void threadWaitForVBlank(void)
{
    if (frame == strlen(getenv("FRAMES"))) {
        puts("it never exits");
        exit(1);
    }
    char letter = getenv("FRAMES")[frame++];
    if (!tick_callback)
        return;
    for (int ticks = letter == 'g' ? 20 : letter == 't'; ticks; ticks--)
        tick_callback(NULL);
    threadJoin(NULL);
}
