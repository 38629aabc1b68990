# Checks the agent. A firmware needs none of this: it compiles meshcert_agent.c with its own sources.
#   make test    the unit tests, under the address and undefined-behaviour sanitizers
#   make fuzz    the fuzzer, likewise; SEED and LINES choose the run
#   make size    the code size on a Cortex-M3
OUT ?= ../../target/agent
CROSS ?= arm-none-eabi-
SEED ?= 1
LINES := 200000

STRICT := -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror
SANITIZED := $(STRICT) -I. -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test fuzz size
.SECONDARY:

test: $(OUT)/unit
	$<

fuzz: $(OUT)/fuzz
	$< $(SEED) $(LINES)

size: $(OUT)/cortex-m3.o
	$(CROSS)size $<

$(OUT)/%: test/%.c $(OUT)/bench.o $(OUT)/meshcert_agent.o
	$(CC) $(SANITIZED) $^ -o $@

vpath %.c test
$(OUT)/%.o: %.c meshcert_agent.h test/bench.h | $(OUT)
	$(CC) $(SANITIZED) -c $< -o $@

$(OUT)/cortex-m3.o: meshcert_agent.c meshcert_agent.h | $(OUT)
	$(CROSS)gcc $(STRICT) -mcpu=cortex-m3 -mthumb -Os -ffreestanding -c $< -o $@

$(OUT):
	mkdir -p $@
