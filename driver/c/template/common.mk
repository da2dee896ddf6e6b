# What both SDKs' makefiles share. SEPTET is the folder that `./x sdk` wrote.
SEPTET ?= ..
NAME ?= game
# 1 adds the SDK's Wi-Fi service to the ARM7's program.
WIFI ?= 0
# `extended` leaves out the software mixer, and `plain` extended instruments too.
DRIVER ?= mixer
ifeq ($(filter mixer extended plain,$(DRIVER)),)
$(error DRIVER is '$(DRIVER)'; it must be mixer, extended or plain)
endif
SEPTET7 := $(if $(filter extended,$(DRIVER)),septet7,septet7_$(DRIVER))

CFLAGS += -O2 -Wall -mthumb -ffunction-sections -fdata-sections -D__NDS__ -DWIFI=$(WIFI)
CFLAGS += -I$(SEPTET)/include -Ibuild
LDFLAGS += -L$(SEPTET)/lib -Wl,--gc-sections
ADAPTER := $(SEPTET)/adapters/septet_$(SDK).c

$(NAME).nds: build/arm9.elf build/arm7.elf
	$(NDSTOOL) -c $@ -9 build/arm9.elf -7 build/arm7.elf

build/sound.sdat: $(wildcard sound/*)
	septet build sound/sound.sarc -o $@

build/arm9.elf: $(wildcard source/*.c) $(ADAPTER) build/sound.sdat build/options
	$(CC) $(CFLAGS) -DARM9 $(ARM9_FLAGS) $(filter %.c,$^) $(LDFLAGS) -lseptet9 $(ARM9_LIBS) -o $@

build/arm7.elf: arm7/$(SDK).c $(ADAPTER) build/options
	$(CC) $(CFLAGS) -DARM7 $(ARM7_FLAGS) $(filter %.c,$^) $(LDFLAGS) -l$(SEPTET7) $(ARM7_LIBS) $(ARM7_SCRIPTS) -o $@

# Changes when a switch does, so that both programs are built again.
OPTIONS := $(SDK) $(WIFI) $(DRIVER) $(MAIN_RAM)
build/options: always
	@mkdir -p build
	@echo '$(OPTIONS)' | cmp -s - $@ || echo '$(OPTIONS)' > $@

.PHONY: always clean
clean:
	rm -rf build $(NAME).nds
