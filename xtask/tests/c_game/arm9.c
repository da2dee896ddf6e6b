/* Calls the whole interface. It leaves the line of its first failure, if any, at RESULT. */
#include <septet.h>
#include <string.h>

#define RESULT ((volatile uint32_t *)0x02300000)
#define FIFO_CONTROL (*(volatile uint16_t *)0x04000184)
#define LINE (*(volatile uint16_t *)0x04000006)
#define EXPECT(condition) do { if (!(condition) && !RESULT[1]) RESULT[1] = __LINE__; } while (0)
#define OK(call) EXPECT((call) == SEPTET_OK)

extern const char sdat[], sdat_end[], sbnk[], sbnk_end[], swar[], swar_end[], swav[], swav_end[];
static char memory[64 << 10];

static void send_on(uint32_t channel, uint32_t word)
{
    if (!(FIFO_CONTROL & 2))
        *(volatile uint32_t *)0x04000188 = word << 6 | channel;
}

static void send(uint32_t word)
{
    send_on(9, word);
}

static bool read_archive(void *user, uint32_t offset, void *buffer, uint32_t bytes)
{
    EXPECT(septet_update() == SEPTET_ERROR_REENTERED);
    return memcpy(buffer, (const char *)user + offset, bytes);
}

/* 500 Hz at 8 kHz. */
static uint32_t feed(void *made, SeptetHandle stream, int16_t *samples, uint32_t room, bool *is_last)
{
    for (uint32_t index = 0; index < room; index++)
        samples[index] = ++*(uint32_t *)made & 8 ? 8000 : -8000;
    *is_last = !stream;
    return room;
}

static uint32_t feed_pcm8(void *asked, SeptetHandle stream, int8_t *samples, uint32_t room, bool *is_last)
{
    *(SeptetHandle *)asked = stream;
    memset(samples, 0, room);
    *is_last = true;
    return room;
}

static void *allocate(uint32_t bytes)
{
    static char spare[128 << 10] __attribute__((aligned(32)));
    return bytes <= sizeof spare ? spare : NULL;
}

static void wait(int frames)
{
    static uint32_t made;
    while (frames--) {
        while (LINE == 192) {}
        while (LINE != 192) {}
        OK(septet_update_with(feed, &made));
    }
}

static void control(SeptetHandle duet)
{
    uint32_t position;
    int16_t value;
    SeptetEvent event;
    SeptetStatus status;
    OK(septet_set_meters(true) | septet_set_volume(duet, 64) | septet_set_pan(duet, -9) | septet_set_pitch(duet, 64));
    OK(septet_set_tempo(duet, 512) | septet_set_track_volume(duet, 1, 127) | septet_mute_tracks(duet, 2, true));
    OK(septet_set_bus_volume(SEPTET_BUS_MUSIC, 127) | septet_set_master_volume(100) | septet_reserve_channels(0x10));
    OK(septet_set_variable(duet, 5, -7) | septet_seek(duet, 960) | septet_set_reverb(40, 20));
    wait(6);
    OK(septet_get_position(duet, &position) | septet_get_variable(duet, 5, &value) | septet_get_status(&status));
    EXPECT(position > 960 && position < 1000 && value == -7 && status.tick_cycles == 1234 && status.memory_used > 13000);
    /* The note is on the second of these if a tick came before the seek. */
    int first = status.loudness[5], second = status.loudness[6];
    EXPECT(status.loudness[4] == -1 && ((first == 1024 && second == -1) || (first == -1 && second == 1024)));
    do
        OK(septet_next_event(&event));
    while (event.kind != SEPTET_EVENT_NONE && event.sound != duet);
    EXPECT(event.kind == SEPTET_EVENT_BEAT);
    EXPECT(septet_set_looping(duet, false) == SEPTET_ERROR_WRONG_KIND && septet_seek_module(duet, 0, 0) == SEPTET_ERROR_WRONG_KIND);
    EXPECT(septet_get_module_position(duet, &(SeptetModulePosition){0}) == SEPTET_ERROR_NOT_FOUND);
    OK(septet_pause(duet) | septet_resume(duet) | septet_fade_to(duet, 9, 1) | septet_set_reverb(0, 0));
    OK(septet_suspend() | septet_wake() | septet_fade_out(duet, septet_ticks_from_millis(20)));
    wait(6);
    EXPECT(!septet_is_playing(duet) && septet_get_position(duet, &position) == SEPTET_ERROR_NOT_FOUND);
}

static void end_sounds_in_every_way(void)
{
    SeptetSamples samples = {.data = swav + 36, .bytes = 400, .rate = 8000, .coding = SEPTET_PCM8, .looped = 1};
    SeptetHandle waves[3], feed_handle, asked = 0;
    for (int index = 0; index < 3; index++)
        OK(septet_play_samples(&samples, NULL, &waves[index]));
    OK(septet_set_priority(waves[0], 0) | septet_cut(waves[0]));
    wait(1);
    EXPECT(!septet_is_playing(waves[0]) && septet_is_playing(waves[1]));
    OK(septet_play(&(SeptetSource){.kind = SEPTET_FEED, .id = 8000, .index = 1}, NULL, &feed_handle));
    OK(septet_update_with_pcm8(feed_pcm8, &asked) | septet_stop_bus(SEPTET_BUS_EFFECTS));
    EXPECT(asked == feed_handle && septet_is_playing(feed_handle) && !septet_is_playing(waves[2]));
    OK(septet_cut_all());
    EXPECT(!septet_is_playing(feed_handle));
}

static void borrow_memory(void)
{
    SeptetReverbSide echo = {.delay_frames = 40000, .rate = 32728, .depth = 40, .pan = -64};
    void *spare;
    EXPECT(septet_set_reverb_side(SEPTET_LEFT, &echo) == SEPTET_ERROR_OUT_OF_MEMORY);
    OK(septet_set_memory_source(allocate));
    OK(septet_set_reverb_side(SEPTET_LEFT, &echo));
    OK(septet_take_spare_memory(&spare));
    EXPECT(spare == NULL);
    OK(septet_set_reverb_side(SEPTET_LEFT, NULL));
    OK(septet_take_spare_memory(&spare));
    EXPECT(spare == allocate(1));
}

/* An ARM7 that hears the hello only after the memory has been given back must leave it alone. */
static uint32_t held_back;

static void hold_back(uint32_t word)
{
    held_back = word;
}

static void release_before_an_answer(void)
{
    static char copy[SEPTET_MIN_MEMORY];
    OK(septet_init(memory, sizeof memory, hold_back));
    EXPECT(septet_start() == SEPTET_ERROR_NO_ANSWER);
    OK(septet_release());
    memcpy(copy, memory, sizeof copy);
    send(held_back);
    for (int frames = 10; frames--;) {
        while (LINE == 192) {}
        while (LINE != 192) {}
    }
    __asm__ volatile("" ::: "memory");
    EXPECT(!memcmp(copy, memory, sizeof copy));
}

int main(void)
{
    char on_the_stack[SEPTET_MIN_MEMORY / 2];
    SeptetHandle handle, other;
    FIFO_CONTROL = 0xC008;
    EXPECT(septet_update() == SEPTET_ERROR_NOT_STARTED);
    EXPECT(septet_init(on_the_stack, sizeof on_the_stack, send) == SEPTET_ERROR_NOT_IN_MAIN_RAM);
    EXPECT(septet_init(NULL, 9999, send) == SEPTET_ERROR_BAD_POINTER);
    OK(septet_init(memory, sizeof memory, send));
    OK(septet_start());
    EXPECT(septet_start() == SEPTET_ERROR_ALREADY_STARTED && septet_get_status(NULL) == SEPTET_ERROR_BAD_POINTER);
    EXPECT(septet_mount(swav, swav_end - swav) == SEPTET_ERROR_BAD_DATA);
    EXPECT(septet_play(NULL, NULL, NULL) == SEPTET_ERROR_BAD_POINTER);
    EXPECT(!strcmp(septet_result_text(SEPTET_ERROR_NO_ARCHIVE), "no archive is mounted"));

    OK(septet_mount(sdat, sdat_end - sdat));
    wait(10);
    OK(septet_play_sequence(0, &handle));
    wait(60);
    OK(septet_crossfade(handle, &(SeptetSource){.kind = SEPTET_FEED, .id = 8000, .index = 1}, 9, &other));
    wait(60);
    EXPECT(!septet_is_playing(handle) && septet_is_playing(other));
    OK(septet_stop(other));
    OK(septet_unmount());

    OK(septet_mount_reader(read_archive, (void *)sdat));
    EXPECT(septet_play_effect(0, 0, NULL) == SEPTET_ERROR_NOT_LOADED);
    OK(septet_load(SEPTET_SEQUENCE, 1));
    OK(septet_play_sequence(1, &handle));
    OK(septet_unload(SEPTET_SEQUENCE, 1));
    control(handle);

    SeptetSource note = {.kind = SEPTET_EMBEDDED_BANK, .key = 60, .velocity = 127}, wave = {.kind = SEPTET_EMBEDDED_WAVE};
    SeptetOptions options = septet_default_options();
    OK(septet_embed_bank(sbnk, sbnk_end - sbnk, (const void *[]){swar}, (uint32_t[]){swar_end - swar}, 1, &note.id));
    OK(septet_embed_wave(swav, swav_end - swav, &wave.id));
    OK(septet_play(&note, &options, &handle) | septet_play(&wave, NULL, &other));
    OK(septet_note_off(handle));
    send_on(2, 1);
    send_on(2, 0);
    wait(2);
    EXPECT(!septet_is_playing(other));
    end_sounds_in_every_way();
    borrow_memory();
    OK(septet_set_voices(16) | septet_set_mixer_budget(35));
    OK(septet_stop_all() | septet_shutdown());
    OK(septet_start());
    send_on(2, 2);
    OK(septet_release());
    RESULT[0] = 0xD0E;
    /* With no cache, waiting out the timeout takes many seconds. */
    release_before_an_answer();
    RESULT[2] = 0xD0E;
    for (;;)
        __asm__ volatile("");
}
