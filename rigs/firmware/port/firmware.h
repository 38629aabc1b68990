/* The test build as a board sees it: the AMP stack behind the agent. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include "meshcert_agent.h"

void firmware_init(bool real_clock);

void firmware_input(const void *bytes, size_t length);

/* Returns how many milliseconds the board may sleep if no input comes, or MC_NEVER. */
uint32_t firmware_idle(void);

/* The board provides these. */
extern const char board_name[];
void board_put(char character);
uint32_t board_milliseconds(void);

#endif
