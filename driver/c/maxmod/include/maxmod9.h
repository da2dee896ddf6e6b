/* Maxmod's ARM9 interface, played by Septet. docs/maxmod.md has the makefile's lines and what differs.
 *
 * The calls may be made from the main loop, from interrupts and from callbacks, except that those
 * that set up, load or unload may not be made from a stream's callback or an interrupt.
 * Do not mix them with septet_ calls, which the layer makes from an interrupt. */
#ifndef SEPTET_MAXMOD9_H
#define SEPTET_MAXMOD9_H

#ifdef ARM7
#error "maxmod9.h is for the ARM9. Septet's ARM7 program is in its template."
#endif

#include <mm_types.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Is told of each call that fails, with one of Septet's errors in words. It may be called from an
   interrupt. The layer's own prints to stderr; a game may define its own in place of that. */
void septet_maxmod_error(const char *call, const char *reason);

/* Setting up. The bank is one that `septet mmutil` wrote. */

bool mmInitDefault(const char *soundbank_file);
bool mmInitDefaultMem(mm_addr soundbank);
bool mmInitNoSoundbank(void);
/* Either of the next two gives it its bank. */
bool mmInit(mm_ds_system *system);
void mmSoundBankInFiles(const char *filename);
void mmSoundBankInMemory(mm_addr address);
mm_word mmGetModuleCount(void);
/* Of those that have an SFX_ name. */
mm_word mmGetSampleCount(void);

/* Mode C has 30 voices. Mode B plays as mode A, with 16. */
void mmSelectMode(mm_mode_enum mode);
/* Bit n is channel n. */
void mmLockChannels(mm_word bitmask);
void mmUnlockChannels(mm_word bitmask);

/* Loading. Each returns 0, or else one of Septet's errors. An effect stays until it has been
   unloaded as often as it was loaded, and anything stays while it plays. */

mm_word mmLoad(mm_word module_ID);
mm_word mmUnload(mm_word module_ID);
mm_word mmLoadEffect(mm_word sample_ID);
mm_word mmUnloadEffect(mm_word sample_ID);

/* The module. Volumes run from 0 to 1024. Tempo and pitch run from 512 to 2048, and 1024 is as
   written. All three stay for the modules that follow. */

void mmStart(mm_word module_ID, mm_pmode mode);
void mmPause(void);
void mmResume(void);
void mmStop(void);
/* False while it is paused. */
mm_bool mmActive(void);
void mmSetModuleVolume(mm_word volume);
void mmSetModuleTempo(mm_word tempo);
void mmSetModulePitch(mm_word pitch);
/* A position is a place in the order list. */
void mmSetPositionEx(mm_word position, mm_word row);
void mmSetPosition(mm_word position);
void mmPosition(mm_word position);
mm_word mmGetPosition(void);
mm_word mmGetPositionRow(void);
/* The handler is called from an interrupt, or on calico from a thread. */
void mmSetEventHandler(mm_callback handler);
mm_callback mmGetEventHandler(void);

/* The jingle: a second module, over the first. */

void mmJingleStart(mm_word module_ID, mm_pmode mode);
/* Plays it once. */
void mmJingle(mm_word module_ID);
void mmJinglePause(void);
void mmJingleResume(void);
void mmJingleStop(void);
mm_bool mmJingleActive(void);
void mmSetJingleVolume(mm_word volume);

/* Effects. The units are those of mm_sound_effect. A stale handle does nothing. */

mm_sfxhand mmEffect(mm_word sample_ID);
mm_sfxhand mmEffectEx(mm_sound_effect *sound);
mm_sfxhand mmEffectExt(mm_sound_effect *sound, mm_ds_sample *sample);
void mmEffectVolume(mm_sfxhand handle, mm_word volume);
void mmEffectPanning(mm_sfxhand handle, mm_byte panning);
void mmEffectRate(mm_sfxhand handle, mm_word rate);
/* Multiplies the rate by factor/1024. */
void mmEffectScaleRate(mm_sfxhand handle, mm_word factor);
void mmEffectCancel(mm_sfxhand handle);
/* Lets other sounds take its channel, and makes the handle stale. */
void mmEffectRelease(mm_sfxhand handle);
void mmEffectCancelAll(void);
/* 0 to 1024. */
void mmSetEffectsVolume(mm_word volume);

/* The stream. Unless it is manual, its callback is called as the event handler is. */

void mmStreamOpen(mm_stream *stream);
void mmStreamUpdate(void);
void mmStreamClose(void);
/* Frames played since it was opened. */
mm_word mmStreamGetPosition(void);
/* 0 to 127. */
void mmStreamVolume(mm_byte volume);

/* Reverb. Enable it, configure it, and then start it. */

void mmReverbEnable(void);
void mmReverbConfigure(mm_reverb_cfg *config);
void mmReverbStart(mm_reverbch channels);
void mmReverbStop(mm_reverbch channels);
void mmReverbDisable(void);
/* The words that a delay in milliseconds takes, at 8 or 16 bits. */
mm_word mmReverbBufferSize(mm_word bit_depth, mm_word sampling_rate, mm_word delay);

/* What Septet cannot do. Calling one of these stops the build, and none is defined. */

#define SEPTET_NO_MAS __attribute__((error( \
    "Septet cannot play MAS files: give the module itself to `septet mmutil`, and call mmStart")))
SEPTET_NO_MAS void mmPlayMAS(uintptr_t address, mm_word mode, mm_word layer);
SEPTET_NO_MAS void mmPlayModule(uintptr_t address, mm_word mode, mm_word layer);

#define MMCB_SONGREQUEST 0x1A
#define MMCB_SAMPREQUEST 0x1B
#define MMCB_DELETESONG 0x1C
#define MMCB_DELETESAMPLE 0x1D
__attribute__((error("such a handler gives MAS data, which Septet cannot play: call "
                     "mmSoundBankInFiles or mmSoundBankInMemory")))
void mmSetCustomSoundBankHandler(mm_callback p_loader);

#ifdef __cplusplus
}
#endif

#endif
