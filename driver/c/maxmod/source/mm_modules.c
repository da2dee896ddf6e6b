/* The module and the jingle, which are two sequences. */
#include "layer.h"

enum { LAYERS = 2, UNITY = 1024 };

/* What the game has asked for, as of its latest call. Its questions are answered from this. */
static volatile struct {
    bool is_started;
    bool is_paused;
    SeptetModulePosition position;
} asked[LAYERS];

/* What Septet has been told, which only the lock's holder touches. */
static struct Layer {
    SeptetHandle sound;
    uint8_t volume;
    int16_t pitch;
    /* In 256ths. */
    uint16_t tempo;
} layers[LAYERS] = {{.volume = 127, .tempo = 256}, {.volume = 127, .tempo = 256}};

static SeptetResult stop(const struct Call *call)
{
    struct Layer *layer = &layers[call->target];
    TRY(septet_cut(layer->sound));
    layer->sound = 0;
    return SEPTET_OK;
}

static SeptetResult play(struct Layer *layer, mm_word id, bool is_looping)
{
    if (id >= mmGetModuleCount())
        return SEPTET_ERROR_NOT_FOUND;
    SeptetOptions options = septet_default_options();
    options.volume = layer->volume;
    options.pitch = layer->pitch;
    options.beats = 0;
    TRY(septet_play(&(SeptetSource){.kind = SEPTET_SEQUENCE, .id = id}, &options, &layer->sound));
    TRY(septet_set_tempo(layer->sound, layer->tempo));
    return septet_set_looping(layer->sound, is_looping);
}

static SeptetResult start(const struct Call *call, bool is_looping)
{
    TRY(stop(call));
    SeptetResult result = play(&layers[call->target], call->value, is_looping);
    asked[call->target].is_started = result == SEPTET_OK || result == SEPTET_ERROR_QUEUE_FULL;
    return result;
}

static SeptetResult start_looping(const struct Call *call)
{
    return start(call, true);
}

static SeptetResult start_once(const struct Call *call)
{
    return start(call, false);
}

static SeptetResult stop_for_good(const struct Call *call)
{
    asked[call->target].is_started = false;
    return stop(call);
}

static SeptetResult set_paused(const struct Call *call)
{
    SeptetHandle sound = layers[call->target].sound;
    return call->value ? septet_pause(sound) : septet_resume(sound);
}

static SeptetResult set_volume(const struct Call *call)
{
    struct Layer *layer = &layers[call->target];
    layer->volume = septet_mm_volume(call->value, UNITY);
    return septet_set_volume(layer->sound, layer->volume);
}

static SeptetResult set_tempo(const struct Call *call)
{
    struct Layer *layer = &layers[call->target];
    layer->tempo = (clamp(call->value, UNITY / 2, UNITY * 2) + 2) / 4;
    return septet_set_tempo(layer->sound, layer->tempo);
}

static SeptetResult set_pitch(const struct Call *call)
{
    struct Layer *layer = &layers[call->target];
    layer->pitch = septet_mm_pitch(clamp(call->value, UNITY / 2, UNITY * 2));
    return septet_set_pitch(layer->sound, layer->pitch);
}

/* Its target is the order, and its value the row. */
static SeptetResult seek(const struct Call *call)
{
    if (call->target > UINT8_MAX || call->value > UINT8_MAX)
        return SEPTET_ERROR_OUT_OF_RANGE;
    TRY(septet_seek_module(layers[MM_MAIN].sound, call->target, call->value));
    asked[MM_MAIN].position = (SeptetModulePosition){.order = call->target, .row = call->value};
    return SEPTET_OK;
}

/* Says whether the game is to hear of it. */
static bool translate(SeptetEvent event, struct Message *message)
{
    for (mm_word layer = 0; layer < LAYERS; layer++) {
        if (event.sound != layers[layer].sound)
            continue;
        if (event.kind == SEPTET_EVENT_CUE)
            *message = (struct Message){MMCB_SONGMESSAGE, layer << 4 | event.value};
        else if (event.kind == SEPTET_EVENT_ERROR)
            *message = (struct Message){MMCB_SONGERROR, layer};
        else
            return false;
        return true;
    }
    return false;
}

unsigned septet_mm_poll_modules(struct Message *messages, unsigned room)
{
    /* An event can be lost, so ends are looked for. That comes first, so that their cues are in. */
    bool has_ended[LAYERS];
    for (mm_word layer = 0; layer < LAYERS; layer++) {
        SeptetHandle sound = layers[layer].sound;
        SeptetModulePosition position;
        has_ended[layer] = sound && !septet_is_playing(sound);
        if (septet_get_module_position(sound, &position) == SEPTET_OK)
            asked[layer].position = position;
    }

    unsigned count = 0;
    SeptetEvent event;
    while (septet_next_event(&event) == SEPTET_OK && event.kind != SEPTET_EVENT_NONE) {
        count += translate(event, &messages[count]);
        if (count + LAYERS == room)
            return count;
    }
    for (mm_word layer = 0; layer < LAYERS; layer++) {
        if (has_ended[layer]) {
            layers[layer].sound = 0;
            asked[layer].is_started = false;
            messages[count++] = (struct Message){MMCB_SONGFINISHED, layer};
        }
    }
    return count;
}

static void ask_to_start(const char *name, mm_layer_type layer, mm_word id, mm_pmode mode)
{
    asked[layer].is_started = true;
    asked[layer].is_paused = false;
    asked[layer].position = (SeptetModulePosition){0};
    septet_mm_submit((struct Call){name, mode == MM_PLAY_ONCE ? start_once : start_looping, layer, id});
}

static void ask_to_stop(const char *name, mm_layer_type layer)
{
    asked[layer].is_started = false;
    septet_mm_submit((struct Call){name, stop_for_good, layer, 0});
}

static void ask_to_pause(const char *name, mm_layer_type layer, bool is_paused)
{
    asked[layer].is_paused = is_paused;
    septet_mm_submit((struct Call){name, set_paused, layer, is_paused});
}

static bool is_active(mm_layer_type layer)
{
    return asked[layer].is_started && !asked[layer].is_paused;
}

void mmStart(mm_word module_ID, mm_pmode mode) { ask_to_start(__func__, MM_MAIN, module_ID, mode); }
void mmStop(void) { ask_to_stop(__func__, MM_MAIN); }
void mmPause(void) { ask_to_pause(__func__, MM_MAIN, true); }
void mmResume(void) { ask_to_pause(__func__, MM_MAIN, false); }
mm_bool mmActive(void) { return is_active(MM_MAIN); }
void mmSetModuleVolume(mm_word volume) { SUBMIT(set_volume, MM_MAIN, volume); }
void mmSetModuleTempo(mm_word tempo) { SUBMIT(set_tempo, MM_MAIN, tempo); }
void mmSetModulePitch(mm_word pitch) { SUBMIT(set_pitch, MM_MAIN, pitch); }

void mmSetPositionEx(mm_word position, mm_word row) { SUBMIT(seek, position, row); }
void mmSetPosition(mm_word position) { SUBMIT(seek, position, 0); }
void mmPosition(mm_word position) { SUBMIT(seek, position, 0); }
mm_word mmGetPosition(void) { return asked[MM_MAIN].position.order; }
mm_word mmGetPositionRow(void) { return asked[MM_MAIN].position.row; }

void mmJingleStart(mm_word module_ID, mm_pmode mode) { ask_to_start(__func__, MM_JINGLE, module_ID, mode); }
void mmJingle(mm_word module_ID) { ask_to_start(__func__, MM_JINGLE, module_ID, MM_PLAY_ONCE); }
void mmJingleStop(void) { ask_to_stop(__func__, MM_JINGLE); }
void mmJinglePause(void) { ask_to_pause(__func__, MM_JINGLE, true); }
void mmJingleResume(void) { ask_to_pause(__func__, MM_JINGLE, false); }
mm_bool mmJingleActive(void) { return is_active(MM_JINGLE); }
void mmSetJingleVolume(mm_word volume) { SUBMIT(set_volume, MM_JINGLE, volume); }
