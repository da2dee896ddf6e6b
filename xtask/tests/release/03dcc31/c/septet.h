/* Septet, a sound driver for the Nintendo DS. Generated: change the Rust source, not this file.
 *
 * The ARM7 links libseptet7.a and calls the septet_driver_ functions; the ARM9 links libseptet9.a
 * and calls the rest. On each CPU, make all calls from one thread or under one lock.
 *
 * A pointer that is null or misaligned gives SEPTET_ERROR_BAD_POINTER. Any other must be to what
 * its type and size say. Sound data must be in main RAM, which rules out the usual stack. */

#ifndef SEPTET_H
#define SEPTET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** sound has not been started */
#define SEPTET_ERROR_NOT_STARTED 1
/** sound has already been started */
#define SEPTET_ERROR_ALREADY_STARTED 2
/** the ARM7 driver does not answer */
#define SEPTET_ERROR_NO_ANSWER 3
/** the ARM7 driver is of another version */
#define SEPTET_ERROR_VERSION_MISMATCH 4
/** the command queue is full; try again next frame */
#define SEPTET_ERROR_QUEUE_FULL 5
/** the memory is out of the ARM7's reach, such as on a stack in DTCM */
#define SEPTET_ERROR_NOT_IN_MAIN_RAM 6
/** the data does not start on a multiple of four bytes */
#define SEPTET_ERROR_MISALIGNED 7
/** the data is damaged or of another kind */
#define SEPTET_ERROR_BAD_DATA 8
/** no archive is mounted */
#define SEPTET_ERROR_NO_ARCHIVE 9
/** the archive has no such item */
#define SEPTET_ERROR_NOT_FOUND 10
/** the item, its bank or its waves are not loaded */
#define SEPTET_ERROR_NOT_LOADED 11
/** the memory given to sound is full */
#define SEPTET_ERROR_OUT_OF_MEMORY 12
/** the reader failed */
#define SEPTET_ERROR_READ_FAILED 13
/** sounds of higher priority hold every place */
#define SEPTET_ERROR_OUTRANKED 14
/** the channels are reserved, or used by a stream or the reverb */
#define SEPTET_ERROR_CHANNELS_BUSY 15
/** this kind of sound has no such control */
#define SEPTET_ERROR_WRONG_KIND 16
/** a value is out of range */
#define SEPTET_ERROR_OUT_OF_RANGE 17
/** a track left its sequence, and was ended */
#define SEPTET_FAULT_BAD_ADDRESS 0
/** a track named a variable above 31, and was ended */
#define SEPTET_FAULT_BAD_VARIABLE 1
/** a track's rest was negative or too long, and it was ended */
#define SEPTET_FAULT_BAD_REST 2
/** a track looped with no rest, and was ended */
#define SEPTET_FAULT_ENDLESS_LOOP 3
/** all 32 tracks were in use */
#define SEPTET_FAULT_OUT_OF_TRACKS 4
/** a note's wave is damaged or not loaded */
#define SEPTET_FAULT_MISSING_WAVE 5
/** a stream ran dry */
#define SEPTET_FAULT_STARVED 6

/**
 * ARM7: ticks are this many counts of a timer that divides by 64.
 */
#define SEPTET_TICK_COUNTS 2728

/**
 * The least memory that `septet_init` takes. Loading, streams and reverb use what is over.
 */
#define SEPTET_MIN_MEMORY 8192

/**
 * How many banks, and how many waves, can be embedded outside an archive.
 */
#define SEPTET_MAX_EMBEDDED 32

/**
 * Kinds of item and of source: an entry of `@SEQ`.
 */
#define SEPTET_SEQUENCE 0

/**
 * An entry of `@SEQARC`; as a source, `index` is the effect in it.
 */
#define SEPTET_SEQUENCE_ARCHIVE 1

/**
 * An entry of `@BANK`; as a source, a note of program `index`.
 */
#define SEPTET_BANK 2

/**
 * An entry of `@WAVEARC`; as a source, wave `index` in it.
 */
#define SEPTET_WAVE_ARCHIVE 3

/**
 * An entry of `@GROUP`, which can only be loaded.
 */
#define SEPTET_GROUP 4

/**
 * An entry of `@STRM`, which can only be played.
 */
#define SEPTET_STREAM 5

/**
 * A note of program `index` from what `septet_embed_bank` gave.
 */
#define SEPTET_EMBEDDED_BANK 6

/**
 * What `septet_embed_wave` gave.
 */
#define SEPTET_EMBEDDED_WAVE 7

/**
 * A stream from a `SeptetFeeder`: `id` is its rate in hertz, and `index` its channels, 1 or 2.
 */
#define SEPTET_FEED 8

/**
 * Buses: sequences and streams. A player's bus is its number, from 0 to 31.
 */
#define SEPTET_BUS_MUSIC -1

/**
 * Entries of sequence archives, waves and notes.
 */
#define SEPTET_BUS_EFFECTS -2

/**
 * Kinds of event: no event is waiting.
 */
#define SEPTET_EVENT_NONE 0

/**
 * The sound ended, was stopped or lost its place.
 */
#define SEPTET_EVENT_FINISHED 1

/**
 * It went back to its loop start.
 */
#define SEPTET_EVENT_LOOPED 2

/**
 * Quarter note `value` began.
 */
#define SEPTET_EVENT_BEAT 3

/**
 * It passed cue `value`.
 */
#define SEPTET_EVENT_CUE 4

/**
 * `value` is one of `SEPTET_FAULT_*`.
 */
#define SEPTET_EVENT_ERROR 5

/**
 * `SEPTET_OK`, or one of `SEPTET_ERROR_*`.
 */
typedef int32_t SeptetResult;

/**
 * One playing of a sound. Using it after the sound has ended does nothing. 0 is never a sound.
 */
typedef uint32_t SeptetHandle;

/**
 * Passes a word of 24 bits to `septet_driver_receive` on the ARM7. It may drop it.
 */
typedef void (*SeptetSend)(uint32_t word);

/**
 * Writes at most `room` samples of a feed, left before right, and returns how many frames that is.
 * It sets `*is_last` once there will be no more.
 */
typedef uint32_t (*SeptetFeeder)(void *user,
                                 SeptetHandle stream,
                                 int16_t *samples,
                                 uint32_t room,
                                 bool *is_last);

/**
 * Fills `buffer` with `bytes` from `offset` in the archive, and says whether it could.
 */
typedef bool (*SeptetRead)(void *user, uint32_t offset, void *buffer, uint32_t bytes);

/**
 * How a sound starts. Begin with `septet_default_options()`.
 */
typedef struct SeptetOptions {
  /**
   * 0 to 127.
   */
  uint8_t volume;
  /**
   * -64 is left, 63 right.
   */
  int8_t pan;
  /**
   * In 64ths of a semitone.
   */
  int16_t pitch;
  /**
   * 0 to 127, or -1 for the archive's.
   */
  int16_t priority;
  /**
   * Whether a sequence reports beats: 1, 0, or -1 for songs but not effects.
   */
  int16_t beats;
  /**
   * Rises from silence over this time.
   */
  uint32_t fade_in_ticks;
  /**
   * The length of a stream's ring, or 0 for about an eighth of a second.
   */
  uint32_t buffer_frames;
} SeptetOptions;

/**
 * Something to play.
 */
typedef struct SeptetSource {
  /**
   * `SEPTET_SEQUENCE` or one of the kinds after it.
   */
  uint32_t kind;
  /**
   * Which one.
   */
  uint16_t id;
  /**
   * What in it, as the kind says.
   */
  uint16_t index;
  /**
   * For a note, 0 to 127; 60 is middle C.
   */
  uint8_t key;
  /**
   * For a note, 0 to 127.
   */
  uint8_t velocity;
} SeptetSource;

/**
 * Something that happened to a sound.
 */
typedef struct SeptetEvent {
  /**
   * One of `SEPTET_EVENT_*`.
   */
  uint32_t kind;
  /**
   * Which sound.
   */
  SeptetHandle sound;
  /**
   * When, on the clock of `septet_get_status`.
   */
  uint32_t tick;
  /**
   * As the kind says.
   */
  uint32_t value;
} SeptetEvent;

/**
 * The state of all sound.
 */
typedef struct SeptetStatus {
  /**
   * Ticks since the start; a second has 191.96.
   */
  uint32_t tick;
  /**
   * Events that found the queue of 128 full.
   */
  uint32_t events_lost;
  /**
   * Bytes taken by loaded items, streams and the reverb.
   */
  uint32_t memory_used;
  /**
   * With the meters on, the bus cycles that the last tick took, of 174,592.
   */
  uint32_t tick_cycles;
  /**
   * With the meters on, each channel's volume in 2048ths, or -1 if it is free.
   */
  int16_t loudness[16];
} SeptetStatus;

/**
 * The call worked.
 */
#define SEPTET_OK 0

/**
 * A pointer is null, misaligned or outside memory.
 */
#define SEPTET_ERROR_BAD_POINTER 100

/**
 * The call came from inside another, by an interrupt, a thread or a callback.
 */
#define SEPTET_ERROR_REENTERED 101

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * ARM7: says whether the driver switches the sound supply, the bias and the amplifier. At first
 * it does not. If it does, no SPI transfer may be under way while a tick runs.
 */
SeptetResult septet_driver_manage_power(bool manage);

/**
 * ARM7: moves all sound on by one tick. Call it every `SEPTET_TICK_COUNTS`.
 */
SeptetResult septet_driver_tick(void);

/**
 * ARM7: updates the game's meters, after a tick that took this many bus cycles.
 */
SeptetResult septet_driver_report_load(uint32_t cycles);

/**
 * ARM7: takes a word that the ARM9's `SeptetSend` was given. One that is lost does no harm.
 */
SeptetResult septet_driver_receive(uint32_t word);

/**
 * ARM7: silences the hardware for sleep, or brings it back.
 */
SeptetResult septet_driver_suspend(bool suspended);

/**
 * ARM7: ends all sound, as before leaving the program.
 */
SeptetResult septet_driver_shutdown(void);

/**
 * ARM7: whether a game is being served. While none is, ticks do nothing.
 */
bool septet_driver_has_client(void);

/**
 * A sentence for any result.
 */
const char *septet_result_text(SeptetResult result);

/**
 * The nearest number of ticks to a time in milliseconds.
 */
uint32_t septet_ticks_from_millis(uint32_t millis);

/**
 * Ends a sound. Its notes are released, and fade as their instruments say.
 */
SeptetResult septet_stop(SeptetHandle sound);

/**
 * Ends every sound.
 */
SeptetResult septet_stop_all(void);

/**
 * Releases a note or a looped wave.
 */
SeptetResult septet_note_off(SeptetHandle sound);

/**
 * Holds a sound where it is.
 */
SeptetResult septet_pause(SeptetHandle sound);

/**
 * Takes back `septet_pause`.
 */
SeptetResult septet_resume(SeptetHandle sound);

/**
 * Sets a sound's volume, 0 to 127.
 */
SeptetResult septet_set_volume(SeptetHandle sound, uint8_t volume);

/**
 * Shifts a sound: -64 is left, 63 right.
 */
SeptetResult septet_set_pan(SeptetHandle sound, int8_t pan);

/**
 * Raises or lowers a sound, in 64ths of a semitone.
 */
SeptetResult septet_set_pitch(SeptetHandle sound, int16_t pitch);

/**
 * Moves a sound's fade to a volume of 0 to 127.
 */
SeptetResult septet_fade_to(SeptetHandle sound, uint8_t volume, uint32_t ticks);

/**
 * Fades a sound to silence, then stops it.
 */
SeptetResult septet_fade_out(SeptetHandle sound, uint32_t ticks);

/**
 * Sets a sequence's speed; 256 is as written.
 */
SeptetResult septet_set_tempo(SeptetHandle sequence, uint16_t ratio);

/**
 * Runs a sequence silently to a position in 48ths of a quarter note.
 */
SeptetResult septet_seek(SeptetHandle sequence, uint32_t steps);

/**
 * Mutes the tracks whose bits are set, or lets them play again.
 */
SeptetResult septet_mute_tracks(SeptetHandle sequence, uint16_t tracks, bool muted);

/**
 * Sets the volume of the tracks whose bits are set, 0 to 127.
 */
SeptetResult septet_set_track_volume(SeptetHandle sequence, uint16_t tracks, uint8_t volume);

/**
 * Sets one of a sequence's variables (0 to 15), or with any handle a shared one (16 to 31).
 */
SeptetResult septet_set_variable(SeptetHandle sequence, uint8_t number, int16_t value);

/**
 * Sets the hardware's own volume, 0 to 127.
 */
SeptetResult septet_set_master_volume(uint8_t volume);

/**
 * Keeps the driver off the channels whose bits are set, and gives it back all others.
 */
SeptetResult septet_reserve_channels(uint16_t channels);

/**
 * Starts the reverb on channels 1 and 3, with a depth of 0 to 112 and a delay of up to 192 ticks.
 * A delay of 0 stops it.
 */
SeptetResult septet_set_reverb(uint8_t depth, uint32_t delay_ticks);

/**
 * Switches the meters of `septet_get_status`.
 */
SeptetResult septet_set_meters(bool on);

/**
 * Sets the volume, 0 to 127, of `SEPTET_BUS_MUSIC`, `SEPTET_BUS_EFFECTS` or a player.
 */
SeptetResult septet_set_bus_volume(int32_t bus, uint8_t volume);

/**
 * Gives Septet at least `SEPTET_MIN_MEMORY` bytes of main RAM, until `septet_release`, and a way
 * to the ARM7. The adapters call this for you.
 */
SeptetResult septet_init(void *memory, uint32_t size, SeptetSend send);

/**
 * Shuts down if need be, and gives back the memory and all data.
 */
SeptetResult septet_release(void);

/**
 * Finds the driver, waiting three seconds for an ARM7 that is still booting.
 */
SeptetResult septet_start(void);

/**
 * Ends all sound and resets every setting. The archive stays, and `septet_start` starts again.
 */
SeptetResult septet_shutdown(void);

/**
 * Silences the hardware for a closed lid. Sequences, streams and looped notes keep their place.
 */
SeptetResult septet_suspend(void);

/**
 * Takes back `septet_suspend`.
 */
SeptetResult septet_wake(void);

/**
 * Refills streams and frees memory. Call it once a frame, from the main loop.
 */
SeptetResult septet_update(void);

/**
 * As `septet_update`, also asking `feeder` for the samples of each `SEPTET_FEED`.
 */
SeptetResult septet_update_with(SeptetFeeder feeder, void *user);

/**
 * Plays from an SDAT in main RAM without copying it. It must start on a multiple of four bytes,
 * and stay until another is mounted or `septet_unmount` returns.
 */
SeptetResult septet_mount(const void *archive, uint32_t size);

/**
 * Plays from an SDAT that is read as it is needed. `read` is only called from your own calls.
 */
SeptetResult septet_mount_reader(SeptetRead read, void *user);

/**
 * Stops every sound and unloads the archive. Once it returns, the archive's bytes are free.
 */
SeptetResult septet_unmount(void);

/**
 * Reads an item, of a kind from `SEPTET_SEQUENCE` to `SEPTET_GROUP`, and all that it needs.
 */
SeptetResult septet_load(uint32_t kind, uint16_t id);

/**
 * Takes back `septet_load`. The memory is freed in a later update, once nothing plays from it.
 */
SeptetResult septet_unload(uint32_t kind, uint16_t id);

/**
 * Readies an SBNK and the SWARs of its first `groups` wave groups, to stay until `septet_release`.
 * A group that is not used has size 0.
 */
SeptetResult septet_embed_bank(const void *bank,
                               uint32_t size,
                               const void *const *waves,
                               const uint32_t *wave_sizes,
                               uint32_t groups,
                               uint16_t *id);

/**
 * Readies a SWAV, to stay until `septet_release`.
 */
SeptetResult septet_embed_wave(const void *wave, uint32_t size, uint16_t *id);

/**
 * Options that change nothing.
 */
struct SeptetOptions septet_default_options(void);

/**
 * Starts any sound. `with` and `handle` may be null.
 */
SeptetResult septet_play(const struct SeptetSource *source,
                         const struct SeptetOptions *with,
                         SeptetHandle *handle);

/**
 * Starts a song. `handle` may be null.
 */
SeptetResult septet_play_sequence(uint16_t id, SeptetHandle *handle);

/**
 * Starts an entry of a sequence archive. `handle` may be null.
 */
SeptetResult septet_play_effect(uint16_t archive, uint16_t entry, SeptetHandle *handle);

/**
 * Fades one sound out while another fades in. `handle` may be null.
 */
SeptetResult septet_crossfade(SeptetHandle from,
                              const struct SeptetSource *to,
                              uint32_t ticks,
                              SeptetHandle *handle);

/**
 * Whether a sound has yet to end. A paused one has.
 */
bool septet_is_playing(SeptetHandle sound);

/**
 * Where a sound has got to: a sequence in 48ths of a quarter note, a stream in frames, a note or a
 * wave in ticks. `SEPTET_ERROR_NOT_FOUND` once it has ended.
 */
SeptetResult septet_get_position(SeptetHandle sound, uint32_t *position);

/**
 * Reads one of a sequence's variables (0 to 15), or with any handle a shared one (16 to 31).
 */
SeptetResult septet_get_variable(SeptetHandle sequence, uint8_t number, int16_t *value);

/**
 * Takes the oldest event, or gives one of kind `SEPTET_EVENT_NONE`.
 */
SeptetResult septet_next_event(struct SeptetEvent *event);

/**
 * The clock, the counts and the meters.
 */
SeptetResult septet_get_status(struct SeptetStatus *status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SEPTET_H */
