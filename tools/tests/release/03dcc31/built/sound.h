/* Written by septet. Change the sources, not this file. */
#ifndef SEPTET_IDS_SOUND_H
#define SEPTET_IDS_SOUND_H

#define PLAIN 0
#define SHAPED 1
#define FROM_MIDI 2
#define EFFECTS 0
#define PLAIN_BANK 0
#define SHAPED_BANK 1
#define WAVES 0
#define MUSIC 0
#define LEVEL 0
#define AMBIENCE 0
#define RAIN 0
#define CLICK 0
#define PAD 0
#define BEEP 1
#define KIT 2
#define KEYS 3

#endif
