/* What the files of the Maxmod layer share.
 *
 * A Maxmod game makes no call each frame, and makes its calls from anywhere: the main loop, its own
 * interrupts, and callbacks. Septet needs an update each frame, and refuses a call from inside
 * another. Two things bridge that:
 *
 * - The adapter's pulse, about 96 times a second, does the update and delivers events (mm_pulse.c).
 * - Whoever calls Septet holds one lock. A call that finds it held is queued, and is carried out,
 *   in order, when the holder lets go (mm_calls.c). So calls that give an answer give it from the
 *   layer's own records.
 *
 * Records that both a game's call and a queued one change are changed with interrupts off. */
#ifndef SEPTET_MAXMOD_LAYER_H
#define SEPTET_MAXMOD_LAYER_H

#include <maxmod9.h>
#include <septet_adapter.h>

/* A game's call that needs Septet. It is run with the lock held, and run again later if Septet's
   own queue is full, so it must be safe to repeat. */
struct Call {
    const char *name;
    SeptetResult (*run)(const struct Call *call);
    /* A layer, an effect's place or a side of the reverb. */
    uint32_t target;
    uint32_t value;
};

#define SUBMIT(run, target, value) septet_mm_submit((struct Call){__func__, run, target, value})
/* Leaves the function if `call` fails. */
#define TRY(call) \
    do { \
        SeptetResult failure_ = (call); \
        if (failure_ != SEPTET_OK) \
            return failure_; \
    } while (0)

#define INTERRUPT_MASTER (*(volatile uint32_t *)0x04000208)

/* Returns what `restore_interrupts` needs. */
static inline uint32_t disable_interrupts(void)
{
    uint32_t were_enabled = INTERRUPT_MASTER;
    INTERRUPT_MASTER = 0;
    __asm__ volatile("" ::: "memory");
    return were_enabled;
}

static inline void restore_interrupts(uint32_t were_enabled)
{
    __asm__ volatile("" ::: "memory");
    INTERRUPT_MASTER = were_enabled;
}

static inline uint32_t clamp(uint32_t value, uint32_t least, uint32_t most)
{
    return value < least ? least : value > most ? most : value;
}

/* mm_calls.c */
/* False, and the game has been told, if too many are waiting. */
bool septet_mm_submit(struct Call call);
/* Takes the lock if it is free, after running the calls that are waiting. */
bool septet_mm_lock(void);
void septet_mm_unlock(void);
/* Tells the game of a failure, and says whether there was none. */
bool septet_mm_check(const char *call, SeptetResult result);

/* mm_units.c */
/* Septet's volume for a part of `full`. */
uint8_t septet_mm_volume(uint32_t volume, uint32_t full);
/* Septet's pitch for a ratio in 1024ths. */
int16_t septet_mm_pitch(uint32_t ratio);

/* mm_bank.c */
uint16_t septet_mm_archive_of_sample(mm_word id);

/* mm_channels.c */
SeptetResult septet_mm_leave_reverb_channels(bool are_left);

/* An event for the game's handler, which is called once the lock is free. */
struct Message {
    mm_word kind;
    mm_word param;
};

/* mm_pulse.c */
void septet_mm_pulse(void);

/* Each part's share of a pulse, with the lock held. */
/* Returns how many of `messages` it has filled. */
unsigned septet_mm_poll_modules(struct Message *messages, unsigned room);
void septet_mm_poll_effects(void);
SeptetResult septet_mm_update(void);

#endif
