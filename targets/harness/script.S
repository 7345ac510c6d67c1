/* Puts the script that the harness plays into flash. */
    .section .text.script, "a"
    .global script
script:
    .incbin "script.bin"
    .fill (. - script) & 1     /* Code may follow, at an even address. */
