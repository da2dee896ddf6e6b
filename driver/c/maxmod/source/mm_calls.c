/* The lock on Septet, and the calls that wait for it. */
#include "layer.h"
#include <stdio.h>

enum { QUEUE_LENGTH = 128 };

static struct Call queue[QUEUE_LENGTH];
/* Both only grow. The lock's holder alone takes calls. */
static volatile uint32_t calls_added, calls_taken;
static volatile bool is_locked;

__attribute__((weak)) void septet_maxmod_error(const char *call, const char *reason)
{
    const char *parts[] = {"Septet: ", call, ": ", reason, "\n"};
    for (unsigned index = 0; index < sizeof parts / sizeof *parts; index++)
        fputs(parts[index], stderr);
}

bool septet_mm_check(const char *call, SeptetResult result)
{
    if (result != SEPTET_OK)
        septet_maxmod_error(call, septet_result_text(result));
    return result == SEPTET_OK;
}

static bool take_lock(void)
{
    uint32_t interrupts = disable_interrupts();
    bool was_free = !is_locked;
    is_locked = true;
    restore_interrupts(interrupts);
    return was_free;
}

/* Says whether it got through them all. The next pulse tries the rest. */
static bool run_calls(void)
{
    for (; calls_taken != calls_added; calls_taken++) {
        const struct Call *call = &queue[calls_taken % QUEUE_LENGTH];
        SeptetResult result = call->run(call);
        if (result == SEPTET_ERROR_QUEUE_FULL)
            return false;
        septet_mm_check(call->name, result);
    }
    return true;
}

/* Unless the lock is held. */
static void run_waiting(void)
{
    /* An interrupt may add a call just before the lock is let go, hence the loop. */
    for (bool has_room = true; has_room && calls_taken != calls_added && take_lock();) {
        has_room = run_calls();
        is_locked = false;
    }
}

bool septet_mm_lock(void)
{
    if (!take_lock())
        return false;
    run_calls();
    return true;
}

void septet_mm_unlock(void)
{
    is_locked = false;
    run_waiting();
}

bool septet_mm_submit(struct Call call)
{
    uint32_t interrupts = disable_interrupts();
    bool has_room = calls_added - calls_taken < QUEUE_LENGTH;
    if (has_room) {
        queue[calls_added % QUEUE_LENGTH] = call;
        calls_added++;
    }
    restore_interrupts(interrupts);
    if (!has_room)
        septet_mm_check(call.name, SEPTET_ERROR_QUEUE_FULL);
    run_waiting();
    return has_room;
}
