/* The ARM7's program on calico: input, system services and Septet. */
#include <calico.h>
#include <septet_adapter.h>

int main(void)
{
    envReadNvramSettings();
    keypadStartExtServer();
    lcdSetIrqMask(DISPSTAT_IE_ALL, DISPSTAT_IE_VBLANK);
    irqEnable(IRQ_VBLANK);
    rtcInit();
    rtcSyncTime();
    pmInit();
    blkInit();
    touchInit();
    touchStartServer(80, MAIN_THREAD_PRIO);
    /* It powers the sound hardware and looks after sleep, so it stays even though it plays nothing. */
    soundStartServer(MAIN_THREAD_PRIO - 0x10);

    septet_install();
    while (pmMainLoop())
        threadWaitForVBlank();
    septet_uninstall();
    return 0;
}
