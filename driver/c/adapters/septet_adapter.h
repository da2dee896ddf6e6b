/* Joins Septet to an SDK. Compile the SDK's adapter into both CPUs' programs. */
#ifndef SEPTET_ADAPTER_H
#define SEPTET_ADAPTER_H

#include <septet.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ARM7: starts ticking and listening. Call it once the SDK's interrupts and sound are set up. */
void septet_install(void);

/* ARM7: ends all sound, and gives back the timer and the channel to the ARM9. */
void septet_uninstall(void);

/* ARM9: `septet_init` and `septet_start` over the SDK's last user channel. */
SeptetResult septet_connect(void *memory, uint32_t size);

#ifdef __cplusplus
}
#endif

#endif
