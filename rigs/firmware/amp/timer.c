/* One-shot timers on a clock that wraps. */
#include "internal.h"

static void wake_within(amp_node *node, uint32_t milliseconds) {
    if (milliseconds < node->time_to_next_timer) {
        node->time_to_next_timer = milliseconds;
    }
}

void timer_start(amp_node *node, amp_timer *timer, uint32_t milliseconds) {
    timer->running = true;
    timer->due = amp_platform_now() + milliseconds;
    wake_within(node, milliseconds);
}

bool timer_fires(amp_node *node, amp_timer *timer) {
    if (!timer->running) {
        return false;
    }
    int32_t left = (int32_t)(timer->due - amp_platform_now());
    if (left > 0) {
        wake_within(node, (uint32_t)left);
        return false;
    }
    timer->running = false;
    return true;
}
