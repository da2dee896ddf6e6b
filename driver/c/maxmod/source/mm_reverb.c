/* The reverb's two sides. */
#include "layer.h"
#include <stddef.h>

enum { SIDES = 2, CHANNEL_HZ = 16756991, MIXER_PERIOD = 512 };

/* As of the game's latest call. */
static struct Side {
    mm_hword delay_words;
    mm_hword period;
    mm_hword feedback;
    mm_byte panning;
    bool has_eight_bits;
    bool is_wet_only;
    bool is_running;
} sides[SIDES];
static volatile bool is_enabled;

/* Each side's flags. */
static const struct {
    mm_word chosen, dry, not_dry, eight_bits, sixteen_bits;
} FLAGS[SIDES] = {
    {MMRF_LEFT, MMRF_DRYLEFT, MMRF_NODRYLEFT, MMRF_8BITLEFT, MMRF_16BITLEFT},
    {MMRF_RIGHT, MMRF_DRYRIGHT, MMRF_NODRYRIGHT, MMRF_8BITRIGHT, MMRF_16BITRIGHT},
};

static SeptetResult apply(const struct Call *call)
{
    uint32_t interrupts = disable_interrupts();
    struct Side side = sides[call->target];
    restore_interrupts(interrupts);
    if (!side.is_running)
        return septet_set_reverb_side(call->target, NULL);
    /* Septet always records 16 bits, so the format only says how many frames a word stands for. */
    SeptetReverbSide settings = {
        .delay_frames = side.delay_words * (side.has_eight_bits ? 4 : 2),
        .rate = clamp((CHANNEL_HZ + side.period / 2) / clamp(side.period, 1, UINT16_MAX), 0, UINT16_MAX),
        .depth = clamp((side.feedback + 8) / 16, 0, 127),
        .pan = (int)clamp(side.panning, 0, 127) - 64,
        .wet_only = side.is_wet_only,
    };
    return septet_set_reverb_side(call->target, &settings);
}

static SeptetResult leave_channels(const struct Call *call)
{
    return septet_mm_leave_reverb_channels(call->value);
}

static void configure(int index, const mm_reverb_cfg *config)
{
    struct Side *side = &sides[index];
    mm_word flags = config->flags;
    if (flags & FLAGS[index].chosen) {
        bool is_mirrored = index == SEPTET_RIGHT && flags & MMRF_INVERSEPAN;
        if (flags & MMRF_DELAY)
            side->delay_words = config->delay;
        if (flags & MMRF_RATE)
            side->period = config->rate;
        if (flags & MMRF_FEEDBACK)
            side->feedback = config->feedback;
        if (flags & MMRF_PANNING)
            side->panning = is_mirrored ? 128 - clamp(config->panning, 0, 127) : config->panning;
    }
    if (flags & (FLAGS[index].dry | FLAGS[index].not_dry))
        side->is_wet_only = !(flags & FLAGS[index].dry);
    if (flags & (FLAGS[index].eight_bits | FLAGS[index].sixteen_bits)) {
        side->has_eight_bits = !(flags & FLAGS[index].sixteen_bits);
        /* As in Maxmod, setting the format stops the side. */
        side->is_running = false;
    }
}

static bool check_enabled(const char *name)
{
    if (!is_enabled)
        septet_maxmod_error(name, "mmReverbEnable has not been called");
    return is_enabled;
}

static void set_running(const char *name, mm_reverbch channels, bool is_running)
{
    for (int index = 0; index < SIDES; index++) {
        if (channels >> index & 1) {
            sides[index].is_running = is_running;
            septet_mm_submit((struct Call){name, apply, index, 0});
        }
    }
}

void mmReverbEnable(void)
{
    if (is_enabled)
        return;
    sides[SEPTET_LEFT] = (struct Side){.period = MIXER_PERIOD, .panning = 0};
    sides[SEPTET_RIGHT] = (struct Side){.period = MIXER_PERIOD, .panning = 127};
    is_enabled = true;
    SUBMIT(leave_channels, 0, true);
}

void mmReverbConfigure(mm_reverb_cfg *config)
{
    if (!check_enabled(__func__))
        return;
    for (int index = 0; index < SIDES; index++) {
        uint32_t interrupts = disable_interrupts();
        configure(index, config);
        restore_interrupts(interrupts);
        SUBMIT(apply, index, 0);
    }
}

void mmReverbStart(mm_reverbch channels)
{
    if (check_enabled(__func__))
        set_running(__func__, channels, true);
}

void mmReverbStop(mm_reverbch channels)
{
    set_running(__func__, channels, false);
}

void mmReverbDisable(void)
{
    set_running(__func__, MMRC_BOTH, false);
    is_enabled = false;
    SUBMIT(leave_channels, 0, false);
}

mm_word mmReverbBufferSize(mm_word bit_depth, mm_word sampling_rate, mm_word delay)
{
    mm_word bytes_a_second = bit_depth == 16 ? 2 * sampling_rate : sampling_rate;
    return (bytes_a_second * delay / 1000 + 3) / 4;
}
