/* The ARM7's program on BlocksDS: the services of the SDK's own, with Septet in place of Maxmod. */
#include <nds.h>
#include <septet_adapter.h>
#if WIFI
#include <dswifi7.h>
#endif

static volatile bool was_power_button_pressed;

static void on_power_button(void)
{
    was_power_button_pressed = true;
}

static bool are_exit_keys_down(void)
{
    /* A key's bit is clear while it is down. */
    return (REG_KEYINPUT & (KEY_L | KEY_R | KEY_START | KEY_SELECT)) == 0;
}

static void on_vblank(void)
{
    inputGetAndSend();
#if WIFI
    Wifi_Update();
#endif
}

static void start_services(void)
{
    irqInit();
    fifoInit();
#if WIFI
    installWifiFIFO();
#endif
    installSoundFIFO();
    installSystemFIFO();
    if (isDSiMode())
        installCameraFIFO();
    setPowerButtonCB(on_power_button);
    initClockIRQTimer(LIBNDS_DEFAULT_TIMER_RTC);
    irqSet(IRQ_VBLANK, on_vblank);
    irqEnable(IRQ_VBLANK);
}

int main(void)
{
    enableSound();
    readUserSettings();
    ledBlink(0);
    touchInit();
    start_services();

    septet_install();
    while (!was_power_button_pressed && !are_exit_keys_down())
        swiWaitForVBlank();
    septet_uninstall();
    return 0;
}
