/* Feeds the link noise, damaged requests, and well-framed requests with hostile contents. The sanitizers watch its memory.
   Only a whole request to set a tunable, with the right hash, may change one. It prints how many did, and how many were answered. */
#include <stdio.h>
#include <stdlib.h>

#include "meter_q15_live.h"

enum { ROUNDS = 100000, WORDS = 50, SET = 3, START = 4 };

static meter_q15_t meter;
static meter_q15_live_t live;
static uint32_t seed = 1;
static long replies;

static uint32_t below(uint32_t limit)
{
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    return seed % limit;
}

static void feed(unsigned byte)
{
    int sent = 0;
    meter_q15_live_receive(&live, (unsigned char)byte);
    while (meter_q15_live_transmit(&live) >= 0) {
        sent = 1;
    }
    replies += sent;
}

static size_t append(unsigned char *frame, size_t length, uint32_t word)
{
    for (int k = 0; k < 4; k++) {
        frame[length++] = (unsigned char)(word >> (8 * k));
    }
    return length;
}

static uint32_t crc32(const unsigned char *bytes, size_t count)
{
    uint32_t crc = ~0u;
    for (size_t bit = 0; bit < 8 * count; bit++) {
        crc = (crc >> 1) ^ (((crc ^ (bytes[bit / 8] >> (bit % 8))) & 1) ? 0xEDB88320u : 0);
    }
    return ~crc;
}

/* Its body has mostly the right length for its command, and mostly small numbers, so that it gets past the first checks. */
static size_t request(unsigned char *frame, uint32_t hash)
{
    static const size_t usual[] = { 0, 0, 4, 8, 52, 4, 0 };
    size_t length, end;

    frame[0] = (unsigned char)below(7);
    frame[1] = (unsigned char)below(256);
    length = append(frame, 2, hash);
    end = length + (below(4) ? usual[frame[0]] + (frame[0] == START ? 2 * below(15) : 0) : below(150));
    while (length < end) {
        frame[length] = (unsigned char)(below(30) == 0 ? below(256) : length % 2 ? 0 : below(frame[0] == START ? 6 : 3));
        length++;
    }
    return append(frame, length, crc32(frame, length));
}

int main(void)
{
    int32_t *const buffer = malloc(WORDS * sizeof *buffer);
    long changes = 0;

    meter_q15_init(&meter);
    meter_q15_live_init(&live, &meter, buffer, WORDS);
    for (long round = 0; round < ROUNDS; round++) {
        const int32_t gain = meter.gain, bias = meter.bias, trim = meter.trim;
        const uint32_t harm = below(8);
        unsigned char frame[200];
        size_t length = request(frame, METER_Q15_LIVE_HASH ^ (harm == 0 ? 1u << below(32) : 0));

        if (harm == 1) {
            frame[below((uint32_t)length)] ^= (unsigned char)(1 + below(255));
        }
        length = harm == 2 ? below((uint32_t)length) : length;
        feed(0xC0);
        for (size_t k = 0; k < length; k++) {
            if (harm == 3) {
                feed(below(256));
            } else if (frame[k] == 0xC0 || frame[k] == 0xDB) {
                feed(0xDB);
                feed(frame[k] == 0xC0 ? 0xDC : 0xDD);
            } else {
                feed(frame[k]);
            }
        }
        feed(0xC0);
        for (uint32_t steps = 1 + below(8); steps > 0; steps--) {
            live.in.x = (int16_t)below(1601);
            meter_q15_step(&meter, &live.in, &live.out);
            meter_q15_live_sample(&live);
        }

        if (gain != meter.gain || bias != meter.bias || trim != meter.trim) {
            if (harm < 4 || frame[0] != SET || meter.gain < METER_Q15_SET_GAIN(0.5) || meter.bias < 0) {
                printf("Round %ld changed a tunable.\n", round);
                return 1;
            }
            changes++;
        }
    }
    printf("%ld %ld", changes, replies);
    free(buffer);
    return 0;
}
