/* board_measure. Timer 1 counts cycles in 16 bits. Timer 0 counts them in 1024s, which tells how often timer 1 wrapped,
   up to 262,144 cycles. Arguments arrive in r24, r22, r20 and r18; the result leaves in r25:r22. */
#define __SFR_OFFSET 0
#include <avr/io.h>

    .section .text.board_measure, "ax"
    .global board_measure
board_measure:
    push r28
    push r29
    in r28, SPL
    in r29, SPH
    ldi r26, lo8(step_stack_top - 1)
    ldi r27, hi8(step_stack_top - 1)
    out SPL, r26
    out SPH, r27
    movw r30, r18
    ldi r26, (1 << CS02) | (1 << CS00)
    out TCCR0B, r26
    out TCNT0, r1
    ldi r26, 1 << TOV0
    out TIFR0, r26
    ldi r26, 1 << CS10
    sts TCCR1B, r26
    sts TCNT1H, r1
    sts TCNT1L, r1
    icall
    lds r22, TCNT1L
    lds r23, TCNT1H
    in r24, TCNT0
    in r26, TIFR0
    out TCCR0B, r1
    sts TCCR1B, r1

    /* Wraps = (timer 0 - timer 1 / 1024 + 32) / 64: the 32 absorbs the prescaler's phase. */
    mov r25, r23
    lsr r25
    lsr r25
    sub r24, r25
    subi r24, -32
    swap r24
    lsr r24
    lsr r24
    andi r24, 3
    clr r25
    sbrs r26, TOV0
    rjmp 1f
    ldi r22, 0xFF
    ldi r23, 0xFF
    movw r24, r22
1:  out SPL, r28
    out SPH, r29
    pop r29
    pop r28
    ret
