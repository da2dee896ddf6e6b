/* Name this file among the ARM7's objects on calico. The SDK's own script allows 16 KiB more, and
   then the flashcart's driver is dropped at start-up, without a word. */
ASSERT(__wram_bss_end <= 0x0380B000,
    "Septet: this ARM7 program reaches past 0x0380B000, where calico keeps the flashcart's DLDI driver, so files would fail on a flashcart. Make it smaller: try DRIVER=plain or WIFI=0")
