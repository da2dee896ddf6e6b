/* A game that plays a song and a stream, and knows nothing of the lid. Down records from the
   microphone, and B exits with the reverb on. */
#include <nds.h>
#include <septet_adapter.h>

extern const char sound_sdat[], sound_sdat_end[];
__asm__(".pushsection .rodata\n"
        ".balign 32\n"
        "sound_sdat: .incbin \"build/sound.sdat\"\n"
        "sound_sdat_end:\n"
        ".popsection");

static char memory[64 << 10];

int main(void)
{
    REPORT.heap_limit = (u32)getHeapLimit();
    septet_connect(memory, sizeof memory);
    septet_mount(sound_sdat, sound_sdat_end - sound_sdat);
    septet_set_meters(true);
    septet_play_sequence(0, NULL);
    septet_play(&(SeptetSource){.kind = SEPTET_STREAM}, NULL, NULL);
    while (REG_KEYINPUT & KEY_B) {
        if (!(REG_KEYINPUT & KEY_DOWN) && !REPORT.sound_requests_answered)
            soundMicRecord();
        septet_update();
        swiWaitForVBlank();
    }
    septet_set_reverb(64, 20);
    swiWaitForVBlank();
    return 0;
}
