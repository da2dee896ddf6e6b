/* From Maxmod's units to Septet's. */
#include "layer.h"

uint8_t septet_mm_volume(uint32_t volume, uint32_t full)
{
    if (volume == 0)
        return 0;
    /* What is quiet there must not be silent here. */
    return clamp((clamp(volume, 0, full) * 127 + full / 2) / full, 1, 127);
}

int16_t septet_mm_pitch(uint32_t ratio)
{
    enum { OCTAVE = 12 * 64, UNITY_OCTAVES = 10, FRACTION_BITS = 12, ONE = 1 << 15 };
    ratio = clamp(ratio, 1, 0xFFFF);
    int32_t octaves = 31 - __builtin_clz(ratio);
    /* From 1 to 2. Each squaring gives one more bit of its logarithm. */
    uint32_t mantissa = ratio << (15 - octaves);
    int32_t fraction = 0;
    for (int bit = 0; bit < FRACTION_BITS; bit++) {
        mantissa = mantissa * mantissa / ONE;
        fraction *= 2;
        if (mantissa >= 2 * ONE) {
            mantissa /= 2;
            fraction++;
        }
    }
    int32_t within_octave = (fraction * OCTAVE + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
    return (octaves - UNITY_OCTAVES) * OCTAVE + within_octave;
}
