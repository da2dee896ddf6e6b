/* What game.c needs of BlocksDS's ARM9 beyond the stand-in: FIFO words handled in an interrupt, a
   heap, and a file system whose only file is the sound bank. */
#include <nds.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#define FIFO_CONTROL IO16(0x184)
enum { RECEIVE_EMPTY = 1 << 8, INTERRUPT_ON_DATA = 1 << 10, BANK_FILE = 3 };

__asm__(".section .rodata\n"
        ".balign 4\n"
        ".global soundbank_bin\n"
        "soundbank_bin: .incbin \"soundbank.bin\"\n"
        "soundbank_end:\n"
        ".text");
extern const char soundbank_bin[], soundbank_end[];

static WordHandler handlers[16];

__attribute__((target("arm"))) static void on_interrupt(void)
{
    IO32(0x214) = IRQ_FIFO_NOT_EMPTY;
    while (!(FIFO_CONTROL & RECEIVE_EMPTY)) {
        u32 packed = IO32(0x100000);
        if (handlers[packed & 15])
            handlers[packed & 15](packed >> 4, NULL);
    }
}

/* The BIOS looks for the handler at the end of the DTCM, and runs it on the interrupt mode's stack. */
__attribute__((target("arm"), noinline)) static void enable_interrupts(void)
{
    enum { DTCM = 0x0B000000, DTCM_END = DTCM + 0x4000 };
    __asm__ volatile("mcr p15, 0, %0, c9, c1, 0" ::"r"(DTCM | 0x0A));
    __asm__ volatile("mcr p15, 0, %0, c1, c0, 0" ::"r"(0x12078));
    *(Handler volatile *)(DTCM_END - 4) = on_interrupt;
    REG_IE = IRQ_FIFO_NOT_EMPTY;
    FIFO_CONTROL = 0x8000 | INTERRUPT_ON_DATA;
    register u32 stack __asm__("r0") = DTCM_END - 0x40;
    __asm__ volatile("msr cpsr_c, #0xD2\n mov sp, %0\n msr cpsr_c, #0x1F" ::"r"(stack) : "memory");
}

void fifoSetValue32Handler(u32 channel, WordHandler handler, void *user)
{
    (void)user;
    handlers[channel] = handler;
    enable_interrupts();
}

void *_sbrk(ptrdiff_t bytes)
{
    static char heap[1 << 20];
    static char *end = heap;
    if (end + bytes > heap + sizeof heap)
        return (void *)-1;
    end += bytes;
    return end - bytes;
}

static long file_position;

int _open(const char *name)
{
    file_position = 0;
    return strcmp(name, "nitro:/soundbank.bin") == 0 ? BANK_FILE : -1;
}

long _lseek(int file, long offset, int origin)
{
    (void)file;
    long size = soundbank_end - soundbank_bin;
    file_position = offset + (origin == SEEK_SET ? 0 : origin == SEEK_CUR ? file_position : size);
    return file_position;
}

int _read(int file, void *buffer, size_t bytes)
{
    (void)file;
    size_t left = soundbank_end - soundbank_bin - file_position;
    bytes = bytes < left ? bytes : left;
    memcpy(buffer, soundbank_bin + file_position, bytes);
    file_position += bytes;
    return bytes;
}

int _close(void) { return 0; }
int _write(void) { return -1; }
int _fstat(void) { return -1; }
int _isatty(void) { return 0; }
