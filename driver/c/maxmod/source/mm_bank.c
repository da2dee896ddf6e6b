/* Starting up, the sound bank, and loading from it.
 *
 * The bank is an SDAT in which module n is sequence n. It has a sequence archive for each sample,
 * which gives their count, and its last wave archives hold one sample each, in order. */
#include "layer.h"
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Where an SDAT has its size and the offset of its INFO block, and where that has its lists. */
enum { SIZE_OFFSET = 0x08, INFO_OFFSET = 0x18 };
enum { SEQUENCE_LIST = 0x08, SEQUENCE_ARCHIVE_LIST = 0x0C, WAVE_ARCHIVE_LIST = 0x14 };
enum { CACHE_LINE = 32 };

static struct {
    /* One or the other. */
    const uint8_t *bytes;
    FILE *file;
    mm_word module_count;
    mm_word sample_count;
    mm_word first_sample_archive;
    /* How often each sample has been loaded. */
    uint16_t *sample_loads;
} bank;

static void *allocate(uint32_t bytes)
{
    return memalign(CACHE_LINE, bytes);
}

static SeptetResult connect(void)
{
    static char memory[SEPTET_MIN_MEMORY];
    static bool is_connected;
    if (is_connected)
        return SEPTET_OK;
    SeptetResult result = septet_connect(memory, sizeof memory);
    if (result != SEPTET_OK) {
        septet_release();
        return result;
    }
    is_connected = true;
    septet_set_pulse(septet_mm_pulse);
    return septet_set_memory_source(allocate);
}

static SeptetResult free_spare_memory(void)
{
    for (;;) {
        void *spare;
        TRY(septet_take_spare_memory(&spare));
        if (!spare)
            return SEPTET_OK;
        free(spare);
    }
}

static bool read_bank(void *user, uint32_t offset, void *buffer, uint32_t bytes)
{
    (void)user;
    if (bank.bytes)
        return memcpy(buffer, bank.bytes + offset, bytes);
    return fseek(bank.file, offset, SEEK_SET) == 0 && fread(buffer, 1, bytes, bank.file) == bytes;
}

static uint32_t word_at(uint32_t offset)
{
    uint32_t word;
    return read_bank(NULL, offset, &word, sizeof word) ? word : 0;
}

static uint32_t length_of_list(uint32_t list)
{
    uint32_t info = word_at(INFO_OFFSET);
    uint32_t offset = word_at(info + list);
    return offset ? word_at(info + offset) : 0;
}

static SeptetResult close_bank(void)
{
    TRY(septet_unmount());
    if (bank.file)
        fclose(bank.file);
    free(bank.sample_loads);
    memset(&bank, 0, sizeof bank);
    return free_spare_memory();
}

static SeptetResult count_items(void)
{
    uint32_t samples = length_of_list(SEQUENCE_ARCHIVE_LIST);
    bank.sample_loads = calloc(samples + 1, sizeof *bank.sample_loads);
    if (!bank.sample_loads)
        return SEPTET_ERROR_OUT_OF_MEMORY;
    bank.first_sample_archive = length_of_list(WAVE_ARCHIVE_LIST) - samples;
    bank.sample_count = samples;
    bank.module_count = length_of_list(SEQUENCE_LIST);
    return SEPTET_OK;
}

uint16_t septet_mm_archive_of_sample(mm_word id)
{
    return bank.first_sample_archive + id;
}

/* Each of the next functions is run with the lock held, on the argument of a game's call. */

static SeptetResult start(uintptr_t nothing)
{
    (void)nothing;
    return connect();
}

static SeptetResult mount_memory(uintptr_t address)
{
    TRY(connect());
    TRY(close_bank());
    if (!address)
        return SEPTET_ERROR_BAD_POINTER;
    bank.bytes = (const uint8_t *)address;
    /* Maxmod's own bank has something else where the size would be. */
    if (memcmp(bank.bytes, "SDAT", 4) != 0)
        return SEPTET_ERROR_BAD_DATA;
    TRY(septet_mount(bank.bytes, word_at(SIZE_OFFSET)));
    return count_items();
}

static SeptetResult mount_file(uintptr_t name)
{
    TRY(connect());
    TRY(close_bank());
    if (!name)
        return SEPTET_ERROR_BAD_POINTER;
    bank.file = fopen((const char *)name, "rb");
    if (!bank.file)
        return SEPTET_ERROR_READ_FAILED;
    TRY(septet_mount_reader(read_bank, NULL));
    return count_items();
}

static SeptetResult load(uint32_t kind, uint16_t id)
{
    SeptetResult result = septet_load(kind, id);
    if (result != SEPTET_OK)
        free_spare_memory();
    return result;
}

static SeptetResult load_module(uintptr_t id)
{
    return id < bank.module_count ? load(SEPTET_SEQUENCE, id) : SEPTET_ERROR_NOT_FOUND;
}

static SeptetResult unload_module(uintptr_t id)
{
    if (id >= bank.module_count)
        return SEPTET_ERROR_NOT_FOUND;
    TRY(septet_unload(SEPTET_SEQUENCE, id));
    return free_spare_memory();
}

static SeptetResult load_sample(uintptr_t id)
{
    if (id >= bank.sample_count)
        return SEPTET_ERROR_NOT_FOUND;
    TRY(load(SEPTET_WAVE_ARCHIVE, septet_mm_archive_of_sample(id)));
    bank.sample_loads[id] = clamp(bank.sample_loads[id] + 1, 0, UINT16_MAX);
    return SEPTET_OK;
}

static SeptetResult unload_sample(uintptr_t id)
{
    if (id >= bank.sample_count)
        return SEPTET_ERROR_NOT_FOUND;
    if (bank.sample_loads[id] == 0 || --bank.sample_loads[id] != 0)
        return SEPTET_OK;
    TRY(septet_unload(SEPTET_WAVE_ARCHIVE, septet_mm_archive_of_sample(id)));
    return free_spare_memory();
}

/* These calls give an answer and use the C library, so they cannot be queued. */
static SeptetResult run_now(const char *name, SeptetResult (*run)(uintptr_t), uintptr_t argument)
{
    SeptetResult result = SEPTET_ERROR_REENTERED;
    if (septet_mm_lock()) {
        result = run(argument);
        septet_mm_unlock();
    }
    septet_mm_check(name, result);
    return result;
}

bool mmInitDefault(const char *soundbank_file)
{
    return run_now(__func__, mount_file, (uintptr_t)soundbank_file) == SEPTET_OK;
}

bool mmInitDefaultMem(mm_addr soundbank)
{
    return run_now(__func__, mount_memory, (uintptr_t)soundbank) == SEPTET_OK;
}

bool mmInitNoSoundbank(void)
{
    return run_now(__func__, start, 0) == SEPTET_OK;
}

bool mmInit(mm_ds_system *system)
{
    (void)system;
    return run_now(__func__, start, 0) == SEPTET_OK;
}

void mmSoundBankInFiles(const char *filename)
{
    run_now(__func__, mount_file, (uintptr_t)filename);
}

void mmSoundBankInMemory(mm_addr address)
{
    run_now(__func__, mount_memory, (uintptr_t)address);
}

mm_word mmGetModuleCount(void)
{
    return bank.module_count;
}

mm_word mmGetSampleCount(void)
{
    return bank.sample_count;
}

mm_word mmLoad(mm_word module_ID)
{
    return run_now(__func__, load_module, module_ID);
}

mm_word mmUnload(mm_word module_ID)
{
    return run_now(__func__, unload_module, module_ID);
}

mm_word mmLoadEffect(mm_word sample_ID)
{
    return run_now(__func__, load_sample, sample_ID);
}

mm_word mmUnloadEffect(mm_word sample_ID)
{
    return run_now(__func__, unload_sample, sample_ID);
}
