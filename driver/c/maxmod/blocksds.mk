# Builds a BlocksDS game that was written for Maxmod with Septet instead. In the game's makefile,
#
#     include $(BLOCKSDS)/sys/default_makefiles/rom_arm9/Makefile
#
# becomes
#
#     include path/to/sdk/maxmod/blocksds.mk

SEPTET := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)
SEPTET_COMMAND ?= septet
# More for `septet mmutil`, such as --budget 1M.
MMUTIL_FLAGS ?=
BLOCKSDS ?= /opt/blocksds/core

SEPTET_BUILD := build/septet
SEPTET_BANK := $(SEPTET_BUILD)/bank/soundbank.bin
SEPTET_HEADERS := $(SEPTET_BUILD)/soundbank.h
SEPTET_WIFI := $(if $(findstring dswifi,$(ARM7ELF) $(LIBS)),1,0)

# The SDK's rules would run mmutil on these folders, so they are kept from it.
SEPTET_AUDIO := $(if $(AUDIODIRS),$(sort $(shell find -L $(AUDIODIRS) -regex '.*\.\(it\|mod\|s3m\|wav\|xm\)')))
override AUDIODIRS :=

# As with Maxmod, the bank is a file if the game has a file system, and is linked in otherwise.
ifneq ($(SEPTET_AUDIO),)
ifeq ($(strip $(NITROFSDIR)),)
SOURCES_C += $(SEPTET_BUILD)/soundbank_bin.c
SEPTET_HEADERS += $(SEPTET_BUILD)/soundbank_bin.h
else
override NITROFSDIR += $(SEPTET_BUILD)/bank
endif
endif

override ARM7ELF := $(SEPTET_BUILD)/build/arm7.elf
LIBS := -lseptet9 $(filter-out -lmm9,$(or $(LIBS),-lnds9))
LIBDIRS := $(SEPTET) $(filter-out %/maxmod,$(LIBDIRS))
INCLUDEDIRS += $(SEPTET_BUILD)
SOURCES_C += $(wildcard $(SEPTET)/maxmod/*.c) $(SEPTET)/adapters/septet_blocksds.c

include $(BLOCKSDS)/sys/default_makefiles/rom_arm9/Makefile

$(ROM): $(ARM7ELF)

# Flags that came from the environment would go back into it, with the ARM9's added.
$(ARM7ELF): $(SEPTET)/lib/libseptet7.a
	@echo "  SEPTET  $@"
	@$(MKDIR) -p $(SEPTET_BUILD)
	$(V)CFLAGS= LDFLAGS= $(MAKE) -s -C $(SEPTET_BUILD) -I $(SEPTET)/template \
		-f $(SEPTET)/template/Makefile.blocksds \
		VPATH=$(SEPTET)/template SEPTET=$(SEPTET) WIFI=$(SEPTET_WIFI) build/arm7.elf
	@touch $@

ifneq ($(SEPTET_AUDIO),)
$(OBJS): | $(SEPTET_HEADERS)
$(ROM): $(SEPTET_BUILD)/soundbank.h

$(SEPTET_BUILD)/soundbank.h: $(SEPTET_AUDIO)
	@echo "  SEPTET  $^"
	$(V)$(SEPTET_COMMAND) mmutil $^ -d -o$(SEPTET_BANK) -h$@ $(MMUTIL_FLAGS)
	@touch $@

$(SEPTET_BUILD)/soundbank_bin.h: $(SEPTET_BUILD)/soundbank.h
	@echo "  BIN2C   soundbank.bin"
	$(V)$(BLOCKSDS)/tools/bin2c/bin2c $(SEPTET_BANK) $(SEPTET_BUILD)

$(SEPTET_BUILD)/soundbank_bin.c: $(SEPTET_BUILD)/soundbank_bin.h ;
$(SEPTET_BUILD)/bank: $(SEPTET_BUILD)/soundbank.h ;
endif
