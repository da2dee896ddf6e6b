/* A game as it would be written for Maxmod. It plays scenes of half a second, which maxmod.rs listens
   to, and makes no call each frame. It leaves the line of its first failure, if any, at RESULT. */
#include <malloc.h>
#include <maxmod9.h>
#include <nds.h>
#include <stddef.h>

#include "soundbank.h"

#define RESULT ((volatile uint32_t *)0x02300100)
#define EXPECT(condition) do { if (!(condition) && !RESULT[1]) RESULT[1] = __LINE__; } while (0)
enum { SCENE_FRAMES = 30 };

extern const char soundbank_bin[];

static volatile int errors;
static volatile mm_word messages[8];
static volatile unsigned message_count;
static volatile mm_sfxhand beep;

void septet_maxmod_error(const char *call, const char *reason)
{
    (void)call, (void)reason;
    errors++;
}

static void wait(int frames)
{
    while (frames--) {
        while (REG_VCOUNT >= 192) {}
        while (REG_VCOUNT < 192) {}
    }
}

static mm_word on_event(mm_word message, mm_word param)
{
    messages[message_count++ % 8] = message << 8 | param;
    if (message == MMCB_SONGFINISHED)
        beep = mmEffect(SFX_BEEP);
    return 0;
}

static void set_up(void)
{
#ifdef FROM_FILE
    EXPECT(!mmInitDefault("nitro:/missing.bin"));
    EXPECT(mmInitDefault("nitro:/soundbank.bin"));
    EXPECT(mmEffect(SFX_BEEP) == MM_SFXHAND_INVALID);
    /* It is larger than the least that is asked of the allocator, so it has memory of its own. */
    size_t used = mallinfo().uordblks;
    EXPECT(mmLoadEffect(SFX_LONG_RUMBLE) == 0 && mmLoadEffect(SFX_LONG_RUMBLE) == 0);
    EXPECT(mmUnloadEffect(SFX_LONG_RUMBLE) == 0 && mallinfo().uordblks > used + 80000);
    EXPECT(mmUnloadEffect(SFX_LONG_RUMBLE) == 0 && mallinfo().uordblks == used);
    EXPECT(errors == 2);
#else
    EXPECT(mmInitDefaultMem((mm_addr)soundbank_bin));
#endif
    errors = 0;
    EXPECT(mmGetModuleCount() == MSL_NSONGS && mmGetSampleCount() == MSL_NSAMPS);
    EXPECT(mmLoad(MSL_NSONGS) != 0 && errors == 1);
    errors = 0;
    for (mm_word module = 0; module < MSL_NSONGS; module++)
        EXPECT(mmLoad(module) == 0);
    EXPECT(mmLoadEffect(SFX_BEEP) == 0);
    mmSetEventHandler(on_event);
    wait(12);
}

static void play_modules(void)
{
    mmStart(MOD_TUNE, MM_PLAY_LOOP);
    EXPECT(mmActive());
    wait(SCENE_FRAMES);
    EXPECT(message_count == 1 && messages[0] == (MMCB_SONGMESSAGE << 8 | 3));
    EXPECT(mmGetPosition() == 0 && (mmGetPositionRow() == 3 || mmGetPositionRow() == 4));

    mmSetModuleTempo(2048);
    mmSetModulePitch(2048);
    mmSetModuleVolume(512);
    wait(SCENE_FRAMES);
    EXPECT(mmGetPositionRow() == 12);

    mmPause();
    EXPECT(!mmActive());
    wait(SCENE_FRAMES);

    mmSetModuleTempo(1024);
    mmSetModulePitch(1024);
    mmSetModuleVolume(1024);
    mmResume();
    wait(SCENE_FRAMES);

    mmSetPosition(1);
    wait(SCENE_FRAMES);
    EXPECT(mmGetPosition() == 1);

    mmStop();
    mmJingleStart(MOD_FANFARE, MM_PLAY_ONCE);
    EXPECT(!mmActive() && mmJingleActive());
    wait(SCENE_FRAMES);
}

static void play_effects(void)
{
    /* The handler started it when the jingle ended. */
    wait(SCENE_FRAMES);
    EXPECT(!mmJingleActive() && message_count == 3 && beep != MM_SFXHAND_INVALID);
    EXPECT(messages[1] == (MMCB_SONGMESSAGE << 8 | MM_JINGLE << 4 | 5));
    EXPECT(messages[2] == (MMCB_SONGFINISHED << 8 | MM_JINGLE));

    mmEffectRate(beep, 768);
    mmEffectScaleRate(beep, 2048);
    mmEffectPanning(beep, 0);
    mmEffectVolume(beep, 128);
    mmSetEffectsVolume(512);
    wait(SCENE_FRAMES);

    static uint32_t square[] = {0x28282828, 0x28282828, 0xD8D8D8D8, 0xD8D8D8D8};
    mm_ds_sample sample = {.loop_length = 4, .repeat_mode = 1, .base_rate = 8000 / 32, .data = square};
    mm_sound_effect sound = {.sample = &sample, .rate = 1024, .handle = beep, .volume = 255, .panning = 255};
    mmSetEffectsVolume(1024);
    EXPECT(mmEffectEx(&sound) == beep);
    mmEffectRelease(beep);
    mmEffectCancel(beep);
    wait(SCENE_FRAMES);

    mmEffectCancelAll();
    mmLockChannels(0xFFFF);
    mmEffect(SFX_BEEP);
    wait(SCENE_FRAMES);
    mmUnlockChannels(0xFFFF);
}

/* At 8 kHz: 500 Hz, and on the right of a stereo stream 250 Hz. */
static mm_word fill(mm_word length, mm_addr destination, mm_stream_formats format)
{
    static unsigned frame;
    EXPECT(length % 4 == 0);
    /* A call from inside a callback. */
    mmSetJingleVolume(1024);
    unsigned width = format & 1 ? 2 : 1;
    for (unsigned end = frame + length, index = 0; frame != end; frame++) {
        for (unsigned side = 0; side < width; side++, index++) {
            int level = frame >> (3 + side) & 1 ? 32 : -32;
            if (format & 2)
                ((int16_t *)destination)[index] = 256 * level;
            else
                ((int8_t *)destination)[index] = level;
        }
    }
    return length;
}

static void play_streams(void)
{
    mm_stream stream = {.sampling_rate = 8000, .buffer_length = 800, .callback = fill, .timer = MM_TIMER0};
    for (stream.format = MM_STREAM_8BIT_MONO; stream.format <= MM_STREAM_16BIT_STEREO; stream.format++) {
        mmStreamOpen(&stream);
        wait(SCENE_FRAMES);
        EXPECT(mmStreamGetPosition() > 3700 && mmStreamGetPosition() < 4100);
        mmStreamClose();
    }

    stream.format = MM_STREAM_16BIT_MONO;
    stream.manual = true;
    mmStreamOpen(&stream);
    mmStreamVolume(64);
    for (int frame = 0; frame < SCENE_FRAMES; frame++) {
        wait(1);
        mmStreamUpdate();
    }
    wait(SCENE_FRAMES);
    mmStreamClose();
}

/* Only the left side has an echo, half a second late, and that is all that it has. */
static void play_reverb(void)
{
    mmReverbEnable();
    mmReverbConfigure(&(mm_reverb_cfg){
        .flags = MMRF_LEFT | MMRF_DELAY | MMRF_RATE | MMRF_FEEDBACK | MMRF_8BITLEFT | MMRF_NODRYLEFT,
        .delay = mmReverbBufferSize(8, 16384, 500),
        .rate = (1 << 24) / 16384,
        .feedback = 1024,
    });
    mmReverbStart(MMRC_LEFT);
    mm_sfxhand sound = mmEffect(SFX_BEEP);
    wait(SCENE_FRAMES);
    mmEffectCancel(sound);
    wait(SCENE_FRAMES);
    mmReverbDisable();
    wait(SCENE_FRAMES);
}

static void play_chord(void)
{
    mmSelectMode(MM_MODE_C);
    mmStart(MOD_CHORD, MM_PLAY_LOOP);
    wait(2 * SCENE_FRAMES);
}

int main(void)
{
    set_up();
    play_modules();
    play_effects();
    play_streams();
    play_reverb();
    play_chord();
    EXPECT(errors == 0);
    RESULT[0] = 0xD0E;
    for (;;)
        wait(1);
}
