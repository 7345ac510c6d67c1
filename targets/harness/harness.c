/* Plays a script of inputs to a design and prints what came of each step, as lines of "@" and hexadecimal bytes.
   The bytes: the ticks of an empty call; for each step any snapshot of the instance, its ticks and its outputs; the stack's
   depth; the instance, with which the next part of a long script starts. efcgen writes subject.h and reads the lines. */
#include "board.h"
#include "subject.h"

enum { END, RESET, RESTORE, TUNE, STEP, STEP_AGAIN, SNAPSHOT, CALL };
enum { PAINT = 0xA5, LINE_BYTES = 48 };

extern const uint8_t script[];

static const uint8_t *next = script;
static char line[2 * LINE_BYTES + 3];
static unsigned length;

static SUBJECT(t) self;
static SUBJECT_IN in[SUBJECT_SAMPLES];
static SUBJECT_OUT out[SUBJECT_SAMPLES];

static void receive(void *value, unsigned size)
{
    uint8_t *bytes = value;
    while (size-- > 0) {
        *bytes++ = board_read(next++);
    }
}

static void flush(void)
{
    line[0] = '@';
    line[length + 1] = '\n';
    line[length + 2] = '\0';
    board_print(line, length + 2);
    length = 0;
}

static void send(const void *value, unsigned size)
{
    const uint8_t *bytes = value;
    for (; size > 0; size--, bytes++) {
        line[++length] = "0123456789abcdef"[*bytes >> 4];
        line[++length] = "0123456789abcdef"[*bytes & 15];
        if (length == 2 * LINE_BYTES) {
            flush();
        }
    }
}

static void send_word(uint32_t word)
{
    send(&word, sizeof word);
}

static void send_instance(void)
{
    send_word(sizeof self);
    send(&self, sizeof self);
}

static void nothing(void)
{
}

static void tune(void)
{
    uint16_t index;
    receive(&index, sizeof index);
#define SET(number, type, setter) if (index == number) { type raw; receive(&raw, sizeof raw); setter(&self, raw); }
    SUBJECT_TUNABLES(SET)
}

/* Calls an entry between two steps, or the step between two calls of the entry that is measured. */
static void call(void)
{
    uint16_t index;
    receive(&index, sizeof index);
    SUBJECT_CALLS
}

static void receive_inputs(void)
{
    unsigned k;
    for (k = 0; k < SUBJECT_SAMPLES; k++) {
#define RECEIVE(member) receive(&in[k].member, sizeof in[k].member);
        SUBJECT_INPUTS(RECEIVE)
    }
}

static void step(void)
{
    unsigned k;
    send_word(board_measure(&self, SUBJECT_ARGUMENTS, (board_function_t)SUBJECT_STEP));
    for (k = 0; k < SUBJECT_SAMPLES; k++) {
#define SEND(member) send(&out[k].member, sizeof out[k].member);
        SUBJECT_OUTPUTS(SEND)
    }
}

int main(void)
{
    volatile uint8_t *mark;
    uint8_t command;

    send_word(board_measure(&self, in, out, nothing));
    for (mark = step_stack_bottom; mark != step_stack_top; mark++) {
        *mark = PAINT;
    }

    while ((command = board_read(next++)) != END) {
        if (command == RESET) {
            SUBJECT(init)(&self);
        } else if (command == RESTORE) {
            receive(&self, sizeof self);
        } else if (command == SNAPSHOT) {
            send_instance();
        } else if (command == TUNE) {
            tune();
        } else if (command == CALL) {
            call();
        } else {
            if (command == STEP) {
                receive_inputs();
            }
            step();
        }
    }

    for (mark = step_stack_bottom; mark != step_stack_top && *mark == PAINT; mark++) {
    }
    send_word(mark == step_stack_bottom ? UINT32_MAX : (uint32_t)(step_stack_top - mark));
    send_instance();
    flush();
    board_exit(0);
    return 0;
}
