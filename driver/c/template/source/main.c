/* The ARM9's program: plays a song. */
#include <septet_adapter.h>
#include "sound.h"

#ifdef __BLOCKSDS__
#include <nds.h>
#define wait_for_frame swiWaitForVBlank
/* libnds sleeps and exits by itself. */
#define keep_running() true
#else
#include <calico.h>
#define wait_for_frame threadWaitForVBlank
/* calico sleeps inside this call, and says there when it is time to exit. */
#define keep_running pmMainLoop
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
    if (septet_connect(memory, sizeof memory) != SEPTET_OK ||
        septet_mount(sound_sdat, sound_sdat_end - sound_sdat) != SEPTET_OK ||
        septet_play_sequence(THEME, NULL) != SEPTET_OK)
        return 1;

    while (keep_running()) {
        septet_update();
        wait_for_frame();
    }
    return 0;
}
