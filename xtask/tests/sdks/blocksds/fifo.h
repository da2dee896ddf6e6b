/* The FIFO, on either CPU: each word has a channel in its low four bits. */
#include <nds.h>

#define FIFO_CONTROL IO16(0x184)
enum { EXIT_REQUEST = 1 };

struct Message {
    u32 channel;
    u32 word;
};

bool fifoSendValue32(u32 channel, u32 word)
{
    bool has_room = !(FIFO_CONTROL & 2);
    if (has_room)
        IO32(0x188) = word << 4 | channel;
    return has_room;
}

static bool fifo_receive(struct Message *message)
{
    if (FIFO_CONTROL & 0x100)
        return false;
    u32 packed = IO32(0x100000);
    *message = (struct Message){.channel = packed & 15, .word = packed >> 4};
    return true;
}
