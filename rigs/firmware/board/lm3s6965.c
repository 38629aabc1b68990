/* The firmware on QEMU's lm3s6965evb, a Cortex-M3, with the agent on UART0. Build with REAL_CLOCK as 0 or 1. */
#include "firmware.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define CLOCK_GATE_1 REGISTER(0x400fe104)
#define CLOCK_GATE_1_UART0 1u
#define UART_DATA REGISTER(0x4000c000)
#define UART_FLAGS REGISTER(0x4000c018)
#define UART_RX_EMPTY (1u << 4)
#define UART_TX_FULL (1u << 5)
#define UART_LINE_CONTROL REGISTER(0x4000c02c)
#define UART_8_BITS_WITH_FIFO 0x70u
#define UART_CONTROL REGISTER(0x4000c030)
#define UART_ENABLE_BOTH_WAYS 0x301u
#define UART_INTERRUPT_MASK REGISTER(0x4000c038)
#define UART_RX_OR_RX_TIMEOUT 0x50u
#define UART_IRQ 5
#define SYSTICK_CONTROL REGISTER(0xe000e010)
#define SYSTICK_INTERRUPT_ON_CORE_CLOCK 7u
#define SYSTICK_RELOAD REGISTER(0xe000e014)
#define NVIC_ENABLE REGISTER(0xe000e100)
#define RESET_CONTROL REGISTER(0xe000ed0c)
#define RESET_REQUEST 0x05fa0004u

/* As QEMU starts it. Silicon would also need its oscillator, pins and baud rate set. */
#define CORE_HZ 12500000

const char board_name[] = "amp-node on lm3s6965evb";

static volatile uint32_t milliseconds;

uint32_t board_milliseconds(void) {
    return milliseconds;
}

void board_put(char character) {
    while (UART_FLAGS & UART_TX_FULL) {
    }
    UART_DATA = (uint8_t)character;
}

static void on_tick(void) {
    milliseconds++;
}

/* The interrupt only ends the sleep. The FIFO is enough, since the host sends one request at a time. */
static void on_uart(void) {
    UART_INTERRUPT_MASK = 0;
}

/* The host notices the reboot, and records it against the scenario. */
static void on_fault(void) {
    for (const char *log = "\namp-node: processor fault\n"; *log; log++) {
        board_put(*log);
    }
    RESET_CONTROL = RESET_REQUEST;
    for (;;) {
    }
}

/* With interrupts held back, a byte that arrives just before the WFI still ends it. */
static void sleep_until_interrupt(void) {
    __asm__ volatile("cpsid i" ::: "memory");
    UART_INTERRUPT_MASK = UART_RX_OR_RX_TIMEOUT;
    if (UART_FLAGS & UART_RX_EMPTY) {
        __asm__ volatile("wfi");
    }
    __asm__ volatile("cpsie i" ::: "memory");
}

static void run(void) {
    CLOCK_GATE_1 |= CLOCK_GATE_1_UART0;
    UART_LINE_CONTROL = UART_8_BITS_WITH_FIFO;
    UART_CONTROL = UART_ENABLE_BOTH_WAYS;
    NVIC_ENABLE = 1u << UART_IRQ;
    if (REAL_CLOCK) {
        SYSTICK_RELOAD = CORE_HZ / 1000 - 1;
        SYSTICK_CONTROL = SYSTICK_INTERRUPT_ON_CORE_CLOCK;
    }
    firmware_init(REAL_CLOCK);
    for (;;) {
        while (!(UART_FLAGS & UART_RX_EMPTY)) {
            char character = (char)UART_DATA;
            firmware_input(&character, 1);
        }
        firmware_idle(); /* The next tick ends the sleep, however long it might have been. */
        sleep_until_interrupt();
    }
}

/* From lm3s6965.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

void on_reset(void) {
    for (uint32_t *from = data_image, *to = data_start; to < data_end;) {
        *to++ = *from++;
    }
    for (uint32_t *word = bss_start; word < bss_end;) {
        *word++ = 0;
    }
    run();
}

/* Handlers are numbered from the reset, exception 1. */
__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[16 + UART_IRQ])(void);
} vectors = {stack_top, {[0] = on_reset, [1] = on_fault, [2] = on_fault, [14] = on_tick, [15 + UART_IRQ] = on_uart}};
