/* The ARM7's program on BlocksDS: input, system services and Septet. */
#include <nds.h>
#include <septet_adapter.h>

static volatile bool is_leaving;

static void on_power_button(void)
{
    is_leaving = true;
}

int main(void)
{
    enableSound();
    readUserSettings();
    touchInit();
    irqInit();
    fifoInit();
    installSystemFIFO();
    setPowerButtonCB(on_power_button);
    initClockIRQTimer(LIBNDS_DEFAULT_TIMER_RTC);
    irqSet(IRQ_VBLANK, inputGetAndSend);
    irqEnable(IRQ_VBLANK);

    septet_install();
    while (!is_leaving)
        swiWaitForVBlank();
    septet_uninstall();
    return 0;
}
