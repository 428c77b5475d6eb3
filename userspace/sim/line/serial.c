// SPDX-License-Identifier: GPL-2.0-only
/* The serial line, which carries the bare frames of the model's family. */
#include "port.h"

static const struct sim_protocol *family(const struct sim_display *display)
{
	return sim_is_planar(display) ? &sim_planar_frames : &sim_maxell_frames;
}

void sim_frames_receive(struct sim_port *port, uint8_t byte)
{
	family(port->display)->receive(port, byte);
}

void sim_frames_decode(struct sim_exchange *exchange)
{
	family(exchange->display)->decode(exchange);
}

enum sim_outcome sim_frames_execute(struct sim_exchange *exchange)
{
	return family(exchange->display)->execute(exchange);
}

void sim_frames_encode(struct sim_exchange *exchange)
{
	family(exchange->display)->encode(exchange);
}

/* Notes that the request is the table's @row. */
void sim_decoded(struct sim_exchange *exchange, const struct sim_row *row)
{
	exchange->row = row;
	exchange->control = row->control;
	exchange->frame.control = sim_table(exchange->display)->controls[row->control].name;
	exchange->frame.operation = row->operation;
	exchange->frame.label = row->label;
	exchange->frame.value = row->code;
}

const struct sim_protocol sim_serial = {
	.name = "serial",
	.wired = true,
	.receive = sim_frames_receive,
	.decode = sim_frames_decode,
	.execute = sim_frames_execute,
	.encode = sim_frames_encode,
};
