/* The same drive with the link for efcgen live on its UART. It runs until it is stopped. */
#include "blower_q15_live.h"
#include "control.h"

static blower_q15_t blower;
static blower_q15_live_t live;
static int32_t buffer[2048];

void SysTick_Handler(void)
{
    control(&blower, &live.in, &live.out);
    blower_q15_live_sample(&live);
}

int main(void)
{
    blower_q15_init(&blower);
    blower_q15_live_init(&live, &blower, buffer, sizeof buffer / sizeof buffer[0]);
    live.in.command = BLOWER_Q15_IN_COMMAND(1500.0);
    uart_start();
    timer_start(BLOWER_Q15_RATE_HZ);
    for (;;) {
        const int received = uart_read();
        const int to_send = uart_can_write() ? blower_q15_live_transmit(&live) : -1;

        if (received >= 0) {
            blower_q15_live_receive(&live, (unsigned char)received);
        }
        if (to_send >= 0) {
            uart_write((unsigned char)to_send);
        }
        if (received < 0 && to_send < 0) {
            wait_for_interrupt();
        }
    }
}
