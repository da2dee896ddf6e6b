/* The ARM9's program: plays a song. */
#include <septet_adapter.h>
#include "sound.h"

#ifdef __BLOCKSDS__
#include <nds.h>
#define wait_for_frame swiWaitForVBlank
#else
#include <calico.h>
#define wait_for_frame threadWaitForVBlank
#endif

extern const char sound_sdat[], sound_sdat_end[];
__asm__(".pushsection .rodata\n"
        ".balign 32\n"
        "sound_sdat: .incbin \"build/sound.sdat\"\n"
        "sound_sdat_end:\n"
        ".popsection");

/* Not on the stack, which is in memory that the ARM7 cannot reach. */
static char memory[SEPTET_MIN_MEMORY];

int main(void)
{
#ifndef __BLOCKSDS__
    lcdSetIrqMask(DISPSTAT_IE_ALL, DISPSTAT_IE_VBLANK);
    irqEnable(IRQ_VBLANK);
#endif
    if (septet_connect(memory, sizeof memory) != SEPTET_OK ||
        septet_mount(sound_sdat, sound_sdat_end - sound_sdat) != SEPTET_OK ||
        septet_play_sequence(THEME, NULL) != SEPTET_OK)
        return 1;

    while (septet_update() == SEPTET_OK)
        wait_for_frame();
    return 1;
}
