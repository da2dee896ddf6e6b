/* The ARM7's program on calico: the services of the SDK's own, with Septet in place of Maxmod. */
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
    /* It also powers the sound hardware, so it stays even in a game that plays nothing through it. */
    soundStartServer(MAIN_THREAD_PRIO - 0x10);
    micStartServer(MAIN_THREAD_PRIO - 0x18);
#if WIFI
    wlmgrStartServer(MAIN_THREAD_PRIO - 8);
#endif

    septet_install();
    while (pmMainLoop())
        threadWaitForVBlank();
    septet_uninstall();
    return 0;
}
