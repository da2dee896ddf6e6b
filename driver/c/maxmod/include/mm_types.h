/* The types and constants of Maxmod's interface, for Septet's layer. Their names, values and order
   are fixed by the games that use them. */
#ifndef SEPTET_MM_TYPES_H
#define SEPTET_MM_TYPES_H

#include <stdbool.h>
#include <stdint.h>

typedef unsigned int mm_word;
typedef signed int mm_sword;
typedef unsigned short mm_hword;
typedef signed short mm_shword;
typedef unsigned char mm_byte;
typedef signed char mm_sbyte;
typedef unsigned char mm_bool;
typedef void *mm_addr;
typedef void *mm_reg;
typedef void (*mm_voidfunc)(void);

/* Setting up. */

typedef enum { MM_MODE_A, MM_MODE_B, MM_MODE_C } mm_mode_enum;

/* The layer reads none of this: the bank has the counts, and the adapter has its own channel. */
typedef struct t_mmdssystem {
    mm_word mod_count;
    mm_word samp_count;
    mm_word *mem_bank;
    mm_word fifo_channel;
} mm_ds_system;

/* Modules. */

typedef enum { MM_PLAY_LOOP, MM_PLAY_ONCE } mm_pmode;
typedef enum { MM_MAIN, MM_JINGLE } mm_layer_type;

/* Is given one of the three messages below. */
typedef mm_word (*mm_callback)(mm_word msg, mm_word param);

/* The song passed EFx or SFx. `param` is x, plus 16 in a jingle. */
#define MMCB_SONGMESSAGE 0x2A
/* A song that was played once has ended. `param` is its layer. */
#define MMCB_SONGFINISHED 0x2B
/* Something went wrong in a song. `param` is its layer. */
#define MMCB_SONGERROR 0x2C

/* Effects. */

typedef unsigned short mm_sfxhand;
#define MM_SFXHAND_INVALID 0

/* Samples that are in no bank. Lengths are in words. */
typedef struct t_mmdssample {
    mm_word loop_start;
    union {
        mm_word loop_length;
        mm_word length;
    };
    mm_byte format;      /* 0 is 8 bits, 1 is 16 bits, 2 is ADPCM */
    mm_byte repeat_mode; /* 1 loops, 2 plays once */
    mm_hword base_rate;  /* in units of 32 Hz */
    mm_addr data;
} mm_ds_sample;

typedef struct t_mmsoundeffect {
    union {
        mm_word id;
        mm_ds_sample *sample;
    };
    mm_hword rate;     /* 1024 is as recorded */
    mm_sfxhand handle; /* an effect to replace, or 0 */
    mm_byte volume;    /* 0 to 255 */
    mm_byte panning;   /* 0 is left, 255 right */
} mm_sound_effect;

/* Streams. */

typedef enum {
    MM_STREAM_8BIT_MONO,
    MM_STREAM_8BIT_STEREO,
    MM_STREAM_16BIT_MONO,
    MM_STREAM_16BIT_STEREO
} mm_stream_formats;

typedef enum { MM_TIMER0, MM_TIMER1, MM_TIMER2, MM_TIMER3 } mm_stream_timer;

/* Writes up to `length` frames, which is a multiple of four, and returns how many. */
typedef mm_word (*mm_stream_func)(mm_word length, mm_addr dest, mm_stream_formats format);

typedef struct t_mmstream {
    mm_word sampling_rate;
    mm_word buffer_length; /* in frames */
    mm_stream_func callback;
    mm_word format;
    mm_word timer;  /* left alone: the ARM7 counts the frames */
    mm_bool manual; /* the game calls mmStreamUpdate */
} mm_stream;

/* Reverb. */

typedef enum { MMRC_LEFT = 1, MMRC_RIGHT = 2, MMRC_BOTH = 3 } mm_reverbch;

typedef enum {
    /* Which fields count. */
    MMRF_MEMORY = 1 << 0,
    MMRF_DELAY = 1 << 1,
    MMRF_RATE = 1 << 2,
    MMRF_FEEDBACK = 1 << 3,
    MMRF_PANNING = 1 << 4,
    /* For which sides. With INVERSEPAN the right one's pan is the mirror image. */
    MMRF_LEFT = 1 << 5,
    MMRF_RIGHT = 1 << 6,
    MMRF_BOTH = MMRF_LEFT | MMRF_RIGHT,
    MMRF_INVERSEPAN = 1 << 7,
    /* Switches, which name their own side. */
    MMRF_NODRYLEFT = 1 << 8,
    MMRF_NODRYRIGHT = 1 << 9,
    MMRF_8BITLEFT = 1 << 10,
    MMRF_16BITLEFT = 1 << 11,
    MMRF_8BITRIGHT = 1 << 12,
    MMRF_16BITRIGHT = 1 << 13,
    MMRF_DRYLEFT = 1 << 14,
    MMRF_DRYRIGHT = 1 << 15
} mm_reverbflags;

typedef struct mmreverbcfg {
    mm_word flags;
    mm_addr memory;    /* left alone: Septet allocates its own */
    mm_hword delay;    /* in words */
    mm_hword rate;     /* 2^24 over the rate in hertz */
    mm_hword feedback; /* 0 to 2047 */
    mm_byte panning;   /* 0 is left, 127 right */
} mm_reverb_cfg;

#endif
