/* Going offline in good order: say GOODBYE until every neighbour has answered, a few times at most (2.3.6). */
#include "internal.h"

#define MAX_GOODBYES 4

static void say_goodbye(amp_node *node) {
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (node->links[link].awaits_goodbye_ack) {
            link_send(node, link, AMP_GOODBYE, node->links[link].peer);
        }
    }
    node->shutdown.goodbyes++;
    timer_start(node, &node->shutdown.timer, AMP_GOODBYE_WAIT_MS);
}

static bool all_have_answered(const amp_node *node) {
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        if (node->links[link].awaits_goodbye_ack) {
            return false;
        }
    }
    return true;
}

void amp_shut_down(amp_node *node) {
    if (node->power != AMP_RUNNING) {
        return;
    }
    node->power = AMP_LEAVING;
    for (unsigned link = 0; link < AMP_LINKS; link++) {
        node->links[link].awaits_goodbye_ack = link_carries_traffic(node, link);
    }
    say_goodbye(node);
}

void shutdown_receive(amp_node *node, unsigned link, const amp_message *message) {
    if (message->type == AMP_GOODBYE_ACK) {
        node->links[link].awaits_goodbye_ack = false;
    } else if (message->type == AMP_GOODBYE) {
        neighbour_on_goodbye(node, link, message);
    }
}

void shutdown_run(amp_node *node) {
    bool timed_out = timer_fires(node, &node->shutdown.timer);
    if (all_have_answered(node) || (timed_out && node->shutdown.goodbyes == MAX_GOODBYES)) {
        node->power = AMP_STOPPED;
        amp_platform_power_off(node);
    } else if (timed_out) {
        say_goodbye(node);
    }
}
