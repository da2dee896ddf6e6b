/* The stream, which is a feed. */
#include "layer.h"
#include <string.h>

enum { STEREO = 1, SIXTEEN_BITS = 2 };
/* The most that Septet asks for at once, and the largest frame. */
enum { CHUNK_FRAMES = 512, LARGEST_FRAME = 4 };

/* The game's latest settings. Its callback is null from the moment that it closes the stream. */
static volatile mm_stream asked;
static volatile uint32_t position;

/* What Septet is playing, which only the lock's holder touches. */
static SeptetHandle feed;
static mm_word format;
static uint8_t volume = 127;

/* A callback must be asked for a multiple of four frames, and Septet has room for any number, so
   what is over waits here. */
static struct {
    uint32_t words[CHUNK_FRAMES * LARGEST_FRAME / 4];
    uint32_t frames;
    uint32_t frames_taken;
} chunk;

static void ask_the_game(uint32_t frames)
{
    mm_stream_func callback = asked.callback;
    uint32_t wanted = clamp((frames + 3) & ~3u, 0, CHUNK_FRAMES);
    chunk.frames = callback ? clamp(callback(wanted, chunk.words, format), 0, wanted) : 0;
    chunk.frames_taken = 0;
}

/* `room` is in samples. Returns frames. */
static uint32_t fill(void *samples, uint32_t room)
{
    uint32_t width = format & STEREO ? 2 : 1;
    uint32_t frame_bytes = format & SIXTEEN_BITS ? 2 * width : width;
    uint32_t wanted = room / width;
    uint32_t filled = 0;
    /* What was left over, and then one new chunk. */
    for (bool has_asked = false; filled < wanted && !has_asked;) {
        if (chunk.frames_taken == chunk.frames) {
            ask_the_game(wanted - filled);
            has_asked = true;
        }
        uint32_t frames = clamp(chunk.frames - chunk.frames_taken, 0, wanted - filled);
        const char *from = (const char *)chunk.words + chunk.frames_taken * frame_bytes;
        memcpy((char *)samples + filled * frame_bytes, from, frames * frame_bytes);
        chunk.frames_taken += frames;
        filled += frames;
    }
    return filled;
}

static uint32_t fill_pcm8(void *user, SeptetHandle stream, int8_t *samples, uint32_t room, bool *is_last)
{
    (void)user, (void)stream, (void)is_last;
    return fill(samples, room);
}

static uint32_t fill_pcm16(void *user, SeptetHandle stream, int16_t *samples, uint32_t room, bool *is_last)
{
    (void)user, (void)stream, (void)is_last;
    return fill(samples, room);
}

static void note_position(void)
{
    uint32_t frames;
    if (septet_get_position(feed, &frames) == SEPTET_OK)
        position = frames;
}

static SeptetResult refill(const struct Call *call)
{
    (void)call;
    if (!feed)
        return SEPTET_OK;
    note_position();
    return format & SIXTEEN_BITS ? septet_update_with(fill_pcm16, NULL)
                                 : septet_update_with_pcm8(fill_pcm8, NULL);
}

SeptetResult septet_mm_update(void)
{
    if (feed && !asked.manual)
        return refill(NULL);
    note_position();
    return septet_update();
}

static SeptetResult close_feed(const struct Call *call)
{
    (void)call;
    TRY(septet_stop(feed));
    feed = 0;
    return SEPTET_OK;
}

static SeptetResult open_feed(const struct Call *call)
{
    TRY(close_feed(call));
    mm_stream stream = asked;
    if (stream.format > MM_STREAM_16BIT_STEREO || stream.sampling_rate > UINT16_MAX)
        return SEPTET_ERROR_OUT_OF_RANGE;
    format = stream.format;
    chunk.frames = chunk.frames_taken = 0;
    position = 0;

    SeptetSource source = {.kind = SEPTET_FEED, .id = stream.sampling_rate, .index = format & STEREO ? 2 : 1};
    SeptetOptions options = septet_default_options();
    options.volume = volume;
    options.priority = 127;
    /* Septet keeps a margin in its ring, so one that lasts under a 20th of a second would run dry. */
    options.buffer_frames = clamp(stream.buffer_length, stream.sampling_rate / 20, UINT32_MAX);
    TRY(septet_play(&source, &options, &feed));
    return refill(call);
}

static SeptetResult set_volume(const struct Call *call)
{
    volume = clamp(call->value, 0, 127);
    return septet_set_volume(feed, volume);
}

void mmStreamOpen(mm_stream *stream)
{
    if (!stream || !stream->callback) {
        septet_mm_check(__func__, SEPTET_ERROR_BAD_POINTER);
        return;
    }
    /* The stream before it must not be filled by the new callback. */
    mmStreamClose();
    uint32_t interrupts = disable_interrupts();
    asked = *stream;
    restore_interrupts(interrupts);
    SUBMIT(open_feed, 0, 0);
}

void mmStreamClose(void)
{
    asked.callback = NULL;
    SUBMIT(close_feed, 0, 0);
}

mm_word mmStreamGetPosition(void)
{
    if (septet_mm_lock()) {
        note_position();
        septet_mm_unlock();
    }
    return position;
}

void mmStreamUpdate(void) { SUBMIT(refill, 0, 0); }
void mmStreamVolume(mm_byte level) { SUBMIT(set_volume, 0, level); }
