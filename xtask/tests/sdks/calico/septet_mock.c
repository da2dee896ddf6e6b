/* Septet's libraries, as far as the template and the adapter call them. */
#include <septet.h>
#include <stdio.h>

static SeptetResult say(const char *call)
{
    puts(call);
    return SEPTET_OK;
}

SeptetResult septet_driver_tick(void) { return say("tick"); }
SeptetResult septet_driver_shutdown(void) { return say("shutdown"); }
SeptetResult septet_driver_sleep(bool asleep) { return say(asleep ? "driver sleeps" : "driver wakes"); }
SeptetResult septet_driver_suspend(bool) { return say("suspend"); }
SeptetResult septet_driver_report_load(uint32_t) { return SEPTET_OK; }
SeptetResult septet_driver_receive(uint32_t) { return SEPTET_OK; }

SeptetResult septet_driver_ticks_lost(uint32_t count)
{
    printf("lost %u\n", count);
    return SEPTET_OK;
}

SeptetResult septet_init(void *, uint32_t, SeptetSend) { return SEPTET_OK; }
SeptetResult septet_start(void) { return SEPTET_OK; }
SeptetResult septet_mount(const void *, uint32_t) { return SEPTET_OK; }
SeptetResult septet_play_sequence(uint16_t, SeptetHandle *) { return say("play"); }
SeptetResult septet_update(void) { return say("update"); }
