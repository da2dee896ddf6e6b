/* Effects, which are plain waves, and their handles.
 *
 * A handle must be given out before a queued call has run, and has only 16 bits, so the layer has
 * its own: a place in the table below, in the low bits of a running count. */
#include "layer.h"
#include <stddef.h>

/* Twice what can play, since one that has ended keeps its place until the next pulse. */
enum { PLACES = 32, UNITY = 1024, CENTRE = 128, FULL = 255 };
/* An id above this is a pointer. */
enum { LAST_ID = 0xFFFF };

static struct Effect {
    /* The place's latest handle. */
    mm_sfxhand handle;
    /* It has been neither cancelled nor released, nor seen to end. */
    bool is_valid;
    /* The place is not free while a queued call names it. */
    uint8_t calls_waiting;
    SeptetHandle sound;
    /* What to start: a sample of the bank's, unless `external` has data. */
    mm_word id;
    SeptetSamples external;
    mm_hword rate;
    mm_byte volume;
    mm_byte panning;
} effects[PLACES];

static int8_t pan_of(mm_byte panning)
{
    return panning / 2 - 64;
}

static SeptetResult start(struct Effect *effect, uint32_t nothing)
{
    (void)nothing;
    TRY(septet_stop(effect->sound));
    SeptetOptions options = septet_default_options();
    options.volume = septet_mm_volume(effect->volume, FULL);
    options.pan = pan_of(effect->panning);
    options.pitch = septet_mm_pitch(effect->rate);
    /* The music may not take its channel until it is released. */
    options.priority = 127;
    if (effect->external.data)
        return septet_play_samples(&effect->external, &options, &effect->sound);
    if (effect->id >= mmGetSampleCount())
        return SEPTET_ERROR_NOT_FOUND;
    SeptetSource source = {.kind = SEPTET_WAVE_ARCHIVE, .id = septet_mm_archive_of_sample(effect->id)};
    return septet_play(&source, &options, &effect->sound);
}

static SeptetResult set_volume(struct Effect *effect, uint32_t volume)
{
    return septet_set_volume(effect->sound, septet_mm_volume(volume, FULL));
}

static SeptetResult set_panning(struct Effect *effect, uint32_t panning)
{
    return septet_set_pan(effect->sound, pan_of(panning));
}

static SeptetResult set_rate(struct Effect *effect, uint32_t rate)
{
    TRY(septet_set_pitch(effect->sound, septet_mm_pitch(rate)));
    effect->rate = clamp(rate, 0, UINT16_MAX);
    return SEPTET_OK;
}

static SeptetResult scale_rate(struct Effect *effect, uint32_t factor)
{
    return set_rate(effect, effect->rate * clamp(factor, 0, UINT16_MAX) / UNITY);
}

static SeptetResult cancel(struct Effect *effect, uint32_t nothing)
{
    (void)nothing;
    return septet_stop(effect->sound);
}

static SeptetResult release(struct Effect *effect, uint32_t nothing)
{
    (void)nothing;
    TRY(septet_set_priority(effect->sound, 0));
    /* It plays on, but the place's next effect must not stop it. */
    effect->sound = 0;
    return SEPTET_OK;
}

static void finish_call(struct Effect *effect, bool stays_valid)
{
    uint32_t interrupts = disable_interrupts();
    effect->calls_waiting--;
    effect->is_valid &= stays_valid;
    restore_interrupts(interrupts);
}

enum Action { START, SET_VOLUME, SET_PANNING, SET_RATE, SCALE_RATE, CANCEL, RELEASE };

/* Its target is an action and a place. */
static SeptetResult act(const struct Call *call)
{
    static SeptetResult (*const actions[])(struct Effect *, uint32_t) = {
        [START] = start,           [SET_VOLUME] = set_volume, [SET_PANNING] = set_panning,
        [SET_RATE] = set_rate,     [SCALE_RATE] = scale_rate, [CANCEL] = cancel,
        [RELEASE] = release,
    };
    struct Effect *effect = &effects[call->target % PLACES];
    SeptetResult result = actions[call->target / PLACES](effect, call->value);
    if (result != SEPTET_ERROR_QUEUE_FULL)
        finish_call(effect, result == SEPTET_OK);
    return result;
}

/* The call must have been counted in `calls_waiting`. */
static void submit(const char *name, enum Action action, struct Effect *effect, uint32_t value)
{
    struct Call call = {name, act, action * PLACES + (effect - effects), value};
    if (!septet_mm_submit(call))
        finish_call(effect, action != START);
}

/* With interrupts off. */
static struct Effect *find(mm_sfxhand handle)
{
    struct Effect *effect = &effects[handle % PLACES];
    return effect->is_valid && effect->handle == handle ? effect : NULL;
}

/* With interrupts off. */
static struct Effect *take_place(void)
{
    /* So that a handle comes round again as late as can be. It is never 0. */
    static mm_sfxhand latest;
    for (int tries = 0; tries <= PLACES; tries++) {
        struct Effect *effect = &effects[++latest % PLACES];
        if (latest != MM_SFXHAND_INVALID && !effect->is_valid && effect->calls_waiting == 0) {
            effect->handle = latest;
            effect->is_valid = true;
            return effect;
        }
    }
    return NULL;
}

static SeptetSamples describe(const mm_ds_sample *sample)
{
    enum { LOOPS = 1, HERTZ_PER_UNIT = 32 };
    return (SeptetSamples){
        .data = sample->data,
        .bytes = 4 * (sample->loop_start + sample->length),
        .loop_start = 4 * sample->loop_start,
        .rate = clamp(sample->base_rate * HERTZ_PER_UNIT, 0, UINT16_MAX),
        .coding = sample->format,
        .looped = sample->repeat_mode == LOOPS,
    };
}

/* `sample` is null for one of the bank's. */
static mm_sfxhand play(const char *name, const mm_sound_effect *sound, const mm_ds_sample *sample)
{
    uint32_t interrupts = disable_interrupts();
    struct Effect *effect = find(sound->handle);
    if (!effect)
        effect = take_place();
    if (effect) {
        effect->calls_waiting++;
        effect->id = sample ? UINT32_MAX : sound->id;
        effect->external = sample ? describe(sample) : (SeptetSamples){0};
        effect->rate = sound->rate;
        effect->volume = sound->volume;
        effect->panning = sound->panning;
    }
    restore_interrupts(interrupts);
    if (!effect) {
        septet_mm_check(name, SEPTET_ERROR_OUTRANKED);
        return MM_SFXHAND_INVALID;
    }
    mm_sfxhand handle = effect->handle;
    submit(name, START, effect, 0);
    return effect->is_valid ? handle : MM_SFXHAND_INVALID;
}

static void change(const char *name, enum Action action, mm_sfxhand handle, uint32_t value)
{
    uint32_t interrupts = disable_interrupts();
    struct Effect *effect = find(handle);
    if (effect) {
        effect->calls_waiting++;
        effect->is_valid = action != CANCEL && action != RELEASE;
    }
    restore_interrupts(interrupts);
    if (effect)
        submit(name, action, effect, value);
}

void septet_mm_poll_effects(void)
{
    for (struct Effect *effect = effects; effect < effects + PLACES; effect++) {
        if (!effect->is_valid || septet_is_playing(effect->sound))
            continue;
        uint32_t interrupts = disable_interrupts();
        if (effect->calls_waiting == 0)
            effect->is_valid = false;
        restore_interrupts(interrupts);
    }
}

static SeptetResult cancel_all(const struct Call *call)
{
    (void)call;
    TRY(septet_stop_bus(SEPTET_BUS_EFFECTS));
    septet_mm_poll_effects();
    return SEPTET_OK;
}

static SeptetResult set_effects_volume(const struct Call *call)
{
    return septet_set_bus_volume(SEPTET_BUS_EFFECTS, septet_mm_volume(call->value, UNITY));
}

mm_sfxhand mmEffect(mm_word sample_ID)
{
    mm_sound_effect sound = {.id = sample_ID, .rate = UNITY, .volume = FULL, .panning = CENTRE};
    return play(__func__, &sound, NULL);
}

mm_sfxhand mmEffectEx(mm_sound_effect *sound)
{
    return play(__func__, sound, sound->id > LAST_ID ? sound->sample : NULL);
}

mm_sfxhand mmEffectExt(mm_sound_effect *sound, mm_ds_sample *sample)
{
    return play(__func__, sound, sample);
}

void mmEffectVolume(mm_sfxhand handle, mm_word volume) { change(__func__, SET_VOLUME, handle, volume); }
void mmEffectPanning(mm_sfxhand handle, mm_byte panning) { change(__func__, SET_PANNING, handle, panning); }
void mmEffectRate(mm_sfxhand handle, mm_word rate) { change(__func__, SET_RATE, handle, rate); }
void mmEffectScaleRate(mm_sfxhand handle, mm_word factor) { change(__func__, SCALE_RATE, handle, factor); }
void mmEffectCancel(mm_sfxhand handle) { change(__func__, CANCEL, handle, 0); }
void mmEffectRelease(mm_sfxhand handle) { change(__func__, RELEASE, handle, 0); }
void mmEffectCancelAll(void) { SUBMIT(cancel_all, 0, 0); }
void mmSetEffectsVolume(mm_word volume) { SUBMIT(set_effects_volume, 0, volume); }
