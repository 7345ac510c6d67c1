/* Puts the script that the harness plays into flash. */
    .section .text.script, "a"
    .global script
script:
    .incbin "script.bin"
    .balign 4
