/* A small chip. Its stack lies at the start of RAM, so that an overflow harms no data. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  STACK : ORIGIN = 0x20000000, LENGTH = 10K
  RAM   : ORIGIN = 0x20002800, LENGTH = 118K
}

_stack_end = ORIGIN(STACK);
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
