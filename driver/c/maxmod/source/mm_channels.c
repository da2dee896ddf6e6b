/* How many voices there are, and which channels the game keeps for itself. */
#include "layer.h"

enum { REVERB_CHANNELS = 1 << 1 | 1 << 3 };

static uint16_t locked;
/* Maxmod locks these for its reverb, and a game may do so too. Septet's takes them by itself. */
static uint16_t left_to_reverb;

static SeptetResult reserve(uint16_t channels)
{
    TRY(septet_reserve_channels(channels & ~left_to_reverb));
    locked = channels;
    return SEPTET_OK;
}

SeptetResult septet_mm_leave_reverb_channels(bool are_left)
{
    left_to_reverb = are_left ? REVERB_CHANNELS : 0;
    return reserve(locked);
}

static SeptetResult lock(const struct Call *call)
{
    return reserve(locked | call->value);
}

static SeptetResult unlock(const struct Call *call)
{
    return reserve(locked & ~call->value);
}

static SeptetResult select_mode(const struct Call *call)
{
    if (call->value > MM_MODE_C)
        return SEPTET_ERROR_OUT_OF_RANGE;
    return septet_set_voices(call->value == MM_MODE_C ? 30 : 16);
}

void mmLockChannels(mm_word bitmask)
{
    SUBMIT(lock, 0, bitmask);
}

void mmUnlockChannels(mm_word bitmask)
{
    SUBMIT(unlock, 0, bitmask);
}

void mmSelectMode(mm_mode_enum mode)
{
    SUBMIT(select_mode, 0, mode);
}
