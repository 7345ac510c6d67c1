/* Added to the toolchain's own script, which goes with avr-libc's start-up code. The command line defines flash_bytes and
   ram_bytes. RAM starts at 0x100, and the linker sees it at 0x800000 above that. */
step_stack_top = 0x800100 + ram_bytes - 128;
step_stack_bottom = _end;
ASSERT(step_stack_bottom < step_stack_top, "RAM overflowed")
ASSERT(__data_load_end <= flash_bytes, "flash overflowed")
