/* hardware.h for QEMU's mps2-an385, which has no ADC and no PWM unit: a model of the paper's motor stands behind them. */
#include <math.h>

#include "board.h"
#include "hardware.h"

#define CLOCK_HZ 25000000u
#define SYSTICK ((volatile uint32_t *)0xE000E010) /* Control, reload, current. */
#define UART ((volatile uint32_t *)0x40004000)

enum { UART_DATA, UART_STATE, UART_CONTROL, UART_DIVIDER = 4 };
enum { UART_TX_FULL = 1, UART_RX_FULL = 2 };

static const float resistance = 1.38f, inductance = 3.21e-3f, flux = 0.148f, pole_pairs = 4, inertia = 2e-3f;
static const float friction = 0.01f; /* N m s: 1 N m at about 1000 rpm. */
static const float bus = 300, adc_span = 4096, pwm_period = 3600;
static const float sqrt3 = 1.7320508f, two_pi = 6.2831853f;

static float period;
static float i_alpha, i_beta;
static float angle = 1; /* Electrical. The drive does not know where the rotor rests. */
static float shaft;     /* In rad/s. */
static float v_alpha, v_beta;
static uint16_t gates;

void timer_start(uint32_t hertz)
{
    period = 1.0f / (float)hertz;
    SYSTICK[1] = CLOCK_HZ / hertz - 1;
    SYSTICK[2] = 0;
    SYSTICK[0] = 7; /* Run, interrupt, on the processor's clock. */
}

int16_t adc_read(adc_channel_t channel)
{
    const float amperes = channel == ADC_A ? i_alpha : ((channel == ADC_B ? sqrt3 : -sqrt3) * i_beta - i_alpha) / 2;
    const float share = channel == ADC_BUS ? bus / 450 : 0.5f + amperes / 32;
    return (int16_t)fminf(fmaxf(share * adc_span + 0.5f, 0), adc_span - 1);
}

/* One period passes under the voltage that was written before; then the new one is loaded. */
void pwm_write(int16_t a, int16_t b, int16_t c, uint16_t enabled)
{
    const float speed = pole_pairs * shaft;
    const float sine = sinf(angle + speed * period / 2), cosine = cosf(angle + speed * period / 2);
    const float torque = 1.5f * pole_pairs * flux * (i_beta * cosine - i_alpha * sine);

    i_alpha += period * (v_alpha - resistance * i_alpha + speed * flux * sine) / inductance;
    i_beta += period * (v_beta - resistance * i_beta - speed * flux * cosine) / inductance;
    if (!gates) {
        i_alpha = i_beta = 0; /* The bus drives the current to 0 through the diodes, in about a period. */
    }
    shaft += period * (torque - friction * shaft) / inertia;
    angle = fmodf(angle + speed * period, two_pi);

    v_alpha = bus * (float)(2 * a - b - c) / (3 * pwm_period);
    v_beta = bus * (float)(b - c) / (sqrt3 * pwm_period);
    gates = enabled;
}

void uart_start(void)
{
    UART[UART_DIVIDER] = CLOCK_HZ / 115200;
    UART[UART_CONTROL] = 3; /* Transmit and receive. */
}

int uart_read(void)
{
    return UART[UART_STATE] & UART_RX_FULL ? (int)UART[UART_DATA] : -1;
}

int uart_can_write(void)
{
    return !(UART[UART_STATE] & UART_TX_FULL);
}

void uart_write(unsigned char byte)
{
    UART[UART_DATA] = byte;
}

void wait_for_interrupt(void)
{
    __asm__ volatile("wfi" : : : "memory");
}

static char *append(char *end, const char *text, int32_t number)
{
    char digits[10];
    unsigned count = 0;
    uint32_t rest = (uint32_t)(number < 0 ? -number : number);

    while (*text != '\0') {
        *end++ = *text++;
    }
    if (number < 0) {
        *end++ = '-';
    }
    do {
        digits[count++] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    while (count > 0) {
        *end++ = digits[--count];
    }
    return end;
}

void show_status(int locked, int32_t rpm)
{
    char line[80];
    char *end = append(line, "locked ", locked);

    end = append(end, ", estimated rpm ", rpm);
    end = append(end, ", model's rpm ", (int32_t)(shaft * 60 / two_pi));
    *end++ = '\n';
    *end = '\0';
    board_print(line, (unsigned)(end - line));
}
