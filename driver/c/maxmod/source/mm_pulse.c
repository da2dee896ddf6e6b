/* What a Septet game would do each frame. */
#include "layer.h"

static volatile mm_callback event_handler;

void mmSetEventHandler(mm_callback handler)
{
    event_handler = handler;
}

mm_callback mmGetEventHandler(void)
{
    return event_handler;
}

void septet_mm_pulse(void)
{
    if (!septet_mm_lock())
        return;
    /* It fails only while the queue is full, or once the program is on its way out. */
    septet_mm_update();
    septet_mm_poll_effects();
    struct Message messages[16];
    unsigned count = septet_mm_poll_modules(messages, sizeof messages / sizeof *messages);
    septet_mm_unlock();

    for (unsigned index = 0; index < count; index++) {
        mm_callback handler = event_handler;
        if (handler)
            handler(messages[index].kind, messages[index].param);
    }
}
