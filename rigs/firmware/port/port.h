/* What the files of the port share. */
#ifndef PORT_H
#define PORT_H

#include "amp.h"
#include "meshcert_agent.h"

/* The last link joins the two nodes of a soft gateway; the host has the others. */
#define INNER_LINK (AMP_LINKS - 1)

/* port.c */
extern mc_agent port_agent;
extern amp_node port_nodes[2]; /* The second runs only in a soft gateway. */
amp_address port_read_address(const char *field);
bool port_read_option(const char *field);

/* platform.c */
void platform_seed(mc_value seed);

/* soft_gateway.c */
void soft_gateway_reset(void);
void soft_gateway_pass(const amp_node *from, const uint8_t *frame, size_t length);
/* Returns whether there was anything to deliver. */
bool soft_gateway_deliver(void);

/* burst.c */
void burst_handle(mc_agent *agent);
bool burst_is_running(void);
/* True if a burst swallows the frame. */
bool burst_takes(unsigned link, const uint8_t *frame, size_t length);

#endif
