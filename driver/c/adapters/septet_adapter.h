/* Joins Septet to an SDK. Compile the SDK's adapter into both CPUs' programs. */
#ifndef SEPTET_ADAPTER_H
#define SEPTET_ADAPTER_H

#include <septet.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ARM7: starts ticking and listening, and looks after the console's sleep. Call it once the SDK's
   interrupts, sound and system services are set up. */
void septet_install(void);

/* ARM7: ends all sound, and gives back the timer and the channel to the ARM9. */
void septet_uninstall(void);

/* ARM9: `septet_init` and `septet_start` over the SDK's last user channel. Sound then ends by
   itself when the program exits. On BlocksDS, call `soundEnable` first or not at all: it wipes
   every channel. */
SeptetResult septet_connect(void *memory, uint32_t size);

/* ARM9: has `handler` called about 96 times a second from now on, for a layer whose game makes no
   call each frame. On BlocksDS that is from the FIFO's interrupt, and on calico from a thread above
   the main one, so it must not call Septet while the game is doing so. Call this once. */
void septet_set_pulse(void (*handler)(void));

#ifdef __cplusplus
}
#endif

#endif
