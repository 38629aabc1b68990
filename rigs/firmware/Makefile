# The example firmware; see README.md.
#   make host     OUT/amp-node, a static program, and OUT/Dockerfile
#   make board    OUT/amp-node.elf and OUT/amp-node-real-clock.elf, for QEMU's lm3s6965evb
OUT ?= ../../target/firmware
AGENT ?= ../agent
CROSS ?= arm-none-eabi-
HOST_FLAGS ?= -O1 -static

COMMON := -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Wshadow $(CFLAGS) -Iamp -Iport -I$(AGENT)
CORTEX_M3 := $(COMMON) -mcpu=cortex-m3 -mthumb -Os -ffreestanding

SOURCES := $(wildcard amp/*.c port/*.c) meshcert_agent.c
HEADERS := $(wildcard amp/*.h port/*.h) $(AGENT)/meshcert_agent.h
vpath meshcert_agent.c $(AGENT)

HOST_OBJECTS := $(patsubst %.c,$(OUT)/host/%.o,$(SOURCES) board/host.c)
BOARD_OBJECTS := $(patsubst %.c,$(OUT)/cortex-m3/%.o,$(SOURCES) board/freestanding.c)

.PHONY: all host board
all: host board
host: $(OUT)/amp-node $(OUT)/Dockerfile
board: $(OUT)/amp-node.elf $(OUT)/amp-node-real-clock.elf

$(OUT)/amp-node: $(HOST_OBJECTS)
	$(CC) $(HOST_FLAGS) $^ -o $@

$(OUT)/Dockerfile: Dockerfile $(OUT)/amp-node
	cp $< $@

$(OUT)/amp-node.elf: REAL_CLOCK := 0
$(OUT)/amp-node-real-clock.elf: REAL_CLOCK := 1
$(OUT)/amp-node.elf $(OUT)/amp-node-real-clock.elf: board/lm3s6965.ld board/lm3s6965.c $(BOARD_OBJECTS)
	$(CROSS)gcc $(CORTEX_M3) -DREAL_CLOCK=$(REAL_CLOCK) -nostdlib -T $^ -o $@

$(OUT)/host/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(COMMON) $(HOST_FLAGS) -c $< -o $@

$(OUT)/cortex-m3/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CROSS)gcc $(CORTEX_M3) -c $< -o $@
