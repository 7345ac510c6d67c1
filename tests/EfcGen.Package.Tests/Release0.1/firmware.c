#include <stdio.h>

#include "fan_q15.h"
#include "gauge_q15.h"

int main(void)
{
    static fan_q15_t fan;
    const fan_q15_in_t rest = { 0, 0, 0, FAN_Q15_IN_COMMAND(100.0) };
    const gauge_q15_in_t in = { GAUGE_Q15_IN_X(8.0), 1, GAUGE_Q15_IN_TURN(0.5) };
    fan_q15_out_t duties;
    gauge_q15_out_t out;
    gauge_q15_t gauge;

    fan_q15_init(&fan);
    fan_q15_step(&fan, &rest, &duties);
    gauge_q15_init(&gauge);
    gauge_q15_set_rate(&gauge, GAUGE_Q15_SET_RATE(0.5));
    gauge_q15_step(&gauge, &in, &out);
    printf("%.2f %.2f %d %d", out.level * GAUGE_Q15_LSB_OUT_LEVEL, out.phase * GAUGE_Q15_LSB_OUT_PHASE, out.high, duties.locked);
    return 0;
}
